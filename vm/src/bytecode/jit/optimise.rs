//! The passes that improve a graph, in the order in which they run.

mod carry;
mod checks;
mod counted;
mod division;
mod escape;
mod guess;
mod hoist;
mod loads;
mod numbering;
mod ranges;
mod selects;
mod vectorise;

use super::build::Environment;
use super::graph::{Flow, Graph};
use crate::bytecode::{Pass, Tuning};

/// Removing an object can free the objects in its fields, to this depth.
const ESCAPE_ROUNDS: usize = 4;

pub fn optimise(graph: &mut Graph, env: &Environment<'_>) {
    let flow = graph.clean();
    let mut passes = Passes { graph, flow, tuning: env.tuning };
    let wrong_guesses = &env.lessons.wrong_guesses;

    for _ in 0..ESCAPE_ROUNDS {
        if !passes.run(Pass::EscapeAnalysis, escape::remove_objects) {
            break;
        }
    }
    passes.run(Pass::ValueNumbering, numbering::number_values);
    passes.run(Pass::LoadElimination, loads::remove_repeated_loads);
    passes.run(Pass::Hoisting, |graph, flow| hoist::hoist_invariants(graph, flow, wrong_guesses));
    passes.run(Pass::ValueNumbering, numbering::number_values);
    if passes.run(Pass::RangeAnalysis, checks::remove_needless_checks) {
        passes.run(Pass::ValueNumbering, numbering::number_values);
    }
    passes.run(Pass::Selects, selects::replace_branches);
    if passes
        .run(Pass::CountedLoops, |graph, flow| counted::rewrite_loops(graph, flow, wrong_guesses))
    {
        passes.run(Pass::ValueNumbering, numbering::number_values);
        passes.run(Pass::Vectorisation, vectorise::vectorise_loops);
        passes.run(Pass::Carrying, carry::carry_stored_elements);
    }
    passes.run(Pass::Division, division::multiply_instead);
}

struct Passes<'a> {
    graph: &'a mut Graph,
    flow: Flow,
    tuning: Tuning,
}

impl Passes<'_> {
    /// Each pass gets a clean graph, and tells whether it has changed it.
    fn run(&mut self, pass: Pass, work: impl FnOnce(&mut Graph, &Flow) -> bool) -> bool {
        let has_changed = self.tuning.runs(pass) && work(self.graph, &self.flow);
        if has_changed {
            self.flow = self.graph.clean();
        }
        has_changed
    }
}
