//! Checks made once before a loop, in place of checks on each of its passes.
//!
//! Such a check is a guess: it can fail although the loop would have ended in time. Then the
//! interpreter runs the loop as it was written, and the unit is compiled again without the guess.
//! So the loop has two versions, but the careful one is only made if it is needed.

use rustc_hash::FxHashSet;

use crate::bytecode::jit::graph::{Exit, Graph, Loop, Op, Reason, Value};

/// The state in which the interpreter can run a loop from its start.
pub struct Guess {
    exit: Exit,
    /// The loop makes few passes, according to the profile.
    pub is_brief: bool,
}

impl Guess {
    /// Gives `None` if nothing may be guessed about the loop.
    pub fn about(body: &Loop, graph: &mut Graph, wrong: &FxHashSet<usize>) -> Option<Guess> {
        let mut exit = *graph[body.poll(graph)?].exit.clone()?;
        let address = exit.innermost().address;
        if wrong.contains(&address) {
            return None;
        }
        let is_brief = exit.reason == Reason::Loop { is_brief: true };
        exit.values_mut().for_each(|value| *value = on_first_pass(*value, body, graph));
        Some(Guess { exit: Exit { reason: Reason::WrongGuess(address), ..exit }, is_brief })
    }

    /// The fuel that is left when the first pass has been paid for.
    pub fn fuel(&self) -> Value {
        self.exit.fuel
    }

    /// Enters the loop only if `condition` holds.
    pub fn require(&self, condition: Value, body: &Loop, graph: &mut Graph) {
        graph.push_with_exit(body.preheader, Op::Guard, &[condition], self.exit.clone());
    }
}

/// Computes, before the loop, a value that the header computes before its poll.
fn on_first_pass(value: Value, body: &Loop, graph: &mut Graph) -> Value {
    let value = graph.resolve(value);
    if body.is_invariant(value, graph) {
        return value;
    }
    if graph[value].op == Op::Param {
        return graph.jump_arg(body.preheader, value);
    }
    let mut args = graph[value].args.clone();
    args.iter_mut().for_each(|arg| *arg = on_first_pass(*arg, body, graph));
    graph.push(body.preheader, graph[value].op, graph[value].ty, &args)
}
