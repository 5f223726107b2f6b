//! Loop-invariant code motion: what is the same on every pass is done once, before the loop.
//!
//! Arithmetic can always move. A load can move if the loop does not write to its place, and if the
//! checks that make it safe, such as that for null, have moved before it.

use rustc_hash::FxHashSet;

use super::guess::Guess;
use crate::bytecode::jit::graph::{End, Flow, Graph, Loop, Op, Place, Value};

pub fn hoist_invariants(graph: &mut Graph, flow: &Flow, wrong_guesses: &FxHashSet<usize>) -> bool {
    let mut has_changed = false;
    for body in flow.loops() {
        let guess = Guess::about(&body, graph, wrong_guesses);
        has_changed |= hoist_from(&body, guess.as_ref(), graph, flow);
    }
    has_changed
}

fn hoist_from(body: &Loop, guess: Option<&Guess>, graph: &mut Graph, flow: &Flow) -> bool {
    let ops = body.nodes(graph).into_iter().map(|value| graph[value].op);
    let effects: FxHashSet<Op> = ops.filter(|op| op.has_effect()).collect();
    let is_written = |place: Place| effects.iter().any(|op| op.may_write(place));
    // This is set once an invariant test has stayed in the loop. A later load may depend on it.
    let mut has_left_test = false;
    let mut has_changed = false;
    for &block in &body.blocks {
        let is_certain = flow.is_on_every_pass(block, body);
        for value in std::mem::take(&mut graph[block].nodes) {
            let is_invariant = |&arg: &Value| body.is_invariant(graph.resolve(arg), graph);
            let can_move = graph[value].args.iter().all(is_invariant)
                && match graph[value].op {
                    Op::Load(place @ Place::Global(_)) => !is_written(place),
                    Op::Load(place) => is_certain && !has_left_test && !is_written(place),
                    Op::Guard => {
                        let can_move = is_certain && guess.is_some();
                        has_left_test |= is_certain && !can_move;
                        can_move
                    }
                    _ => graph.is_movable(value),
                };
            match guess {
                _ if !can_move => graph.append(block, value),
                Some(guess) if graph[value].op == Op::Guard => {
                    guess.require(graph.arg(value, 0), body, graph);
                }
                _ => graph.append(body.preheader, value),
            }
            has_changed |= can_move;
        }
        if let End::Branch { condition, targets, .. } = graph[block].end {
            // The other way may leave the loop, or go round an inner one.
            let must_be_passed = targets.iter().any(|&it| flow.is_on_every_pass(it, body));
            has_left_test |= must_be_passed && body.is_invariant(graph.resolve(condition), graph);
        }
    }
    has_changed
}
