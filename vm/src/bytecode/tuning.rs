//! Switches that let tests look at the JIT's optimisations one at a time.

use std::fmt::Display;

/// An optimisation of the JIT. Whether it runs must never change what a program does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    Inlining,
    EscapeAnalysis,
    ValueNumbering,
    LoadElimination,
    Hoisting,
    RangeAnalysis,
    Selects,
    CountedLoops,
    Vectorisation,
    Carrying,
    Division,
}

impl Pass {
    pub const ALL: [Pass; 11] = [
        Pass::Inlining,
        Pass::EscapeAnalysis,
        Pass::ValueNumbering,
        Pass::LoadElimination,
        Pass::Hoisting,
        Pass::RangeAnalysis,
        Pass::Selects,
        Pass::CountedLoops,
        Pass::Vectorisation,
        Pass::Carrying,
        Pass::Division,
    ];
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    pub skipped: Option<Pass>,
    /// `Engine::Auto` compiles after a few dozen visits, whatever that costs.
    pub is_eager: bool,
    /// Is shown each graph that gets machine code, after the name of its function.
    pub observer: Option<fn(&str, &dyn Display)>,
}

impl Tuning {
    pub(super) fn runs(self, pass: Pass) -> bool {
        self.skipped != Some(pass)
    }
}
