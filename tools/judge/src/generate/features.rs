//! The parts of a language that one program may use. Drawing them anew for each program is known
//! as swarm testing.

use fastrand::Rng;

use super::Options;
use super::grammar::Grammar;

#[derive(Clone, Copy, PartialEq)]
pub enum Feature {
    Arrays,
    Blocks,
    Branches,
    Casts,
    Classes,
    Colours,
    Comparisons,
    Constructors,
    DeepExpressions,
    /// Variables without a first value, and functions that end without `return`.
    Defaults,
    Division,
    Drawing,
    EdgeLiterals,
    /// Side effects in operands and arguments.
    Effects,
    Escapes,
    Floats,
    ForLoops,
    /// Functions that are defined below their callers.
    ForwardCalls,
    Functions,
    Globals,
    /// Small functions that keep a divisor from zero, an index in range, and so on.
    Helpers,
    Initialisers,
    Input,
    /// `break`, `continue` and an early `return`.
    Jumps,
    Logic,
    LongLoop,
    ManyArguments,
    ManyLocals,
    Negation,
    Not,
    Overloads,
    Recursion,
    RunTimeErrors,
    Shadowing,
    /// Several variables in one definition.
    SharedDefinitions,
    StringFunctions,
    Strings,
    Super,
    Visibility,
    WhileLoops,
}

use Feature::*;

/// Those that every language has. A grammar adds its own.
const SHARED: &[Feature] = &[
    Branches,
    Comparisons,
    DeepExpressions,
    EdgeLiterals,
    Effects,
    Functions,
    Helpers,
    Jumps,
    Logic,
    LongLoop,
    ManyArguments,
    ManyLocals,
    Not,
    Recursion,
    Shadowing,
    WhileLoops,
];

pub struct Features(Vec<Feature>);

impl Features {
    pub fn draw(rng: &mut Rng, grammar: &Grammar, options: &Options) -> Features {
        let usual = 25 + 5 * options.size;
        let is_drawn = |feature: &Feature| {
            let percent = match feature {
                Classes | ManyLocals | ManyArguments if options.size < 2 => 0,
                DeepExpressions | LongLoop | ManyLocals | ManyArguments | RunTimeErrors => {
                    usual / 4
                }
                // These matter only beside another feature.
                Super | Helpers | Constructors => 70,
                _ => usual,
            };
            rng.usize(..100) < percent
        };
        Features(SHARED.iter().chain(&grammar.features).copied().filter(is_drawn).collect())
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.0.contains(&feature)
    }
}
