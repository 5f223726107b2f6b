//! Works out from a loop's test its *trip count*: how many passes it will make, at the most.

use super::induction::Induction;
use crate::bytecode::Relation;
use crate::bytecode::jit::graph::{Block, End, Flow, Graph, Loop, Op, Value};
use crate::bytecode::jit::optimise::guess::Guess;

/// Numbers below this in size can be added without overflowing 32 bits.
const SMALL: i64 = 1 << 30;

/// A test that lets the loop go on while `first + pass * step < limit`.
pub struct TripCount {
    /// The block that ends in the test.
    pub test: Block,
    pub goes_on_if_true: bool,
    first: Value,
    step: Value,
    limit: Value,
    /// What must hold for that to be so.
    condition: Value,
}

impl TripCount {
    pub fn find(
        induction: &mut Induction<'_>,
        graph: &mut Graph,
        flow: &Flow,
    ) -> Option<TripCount> {
        let body = induction.body;
        let mut tests =
            body.blocks.iter().rev().filter(|&&block| flow.is_on_every_pass(block, body));
        tests.find_map(|&test| TripCount::from_test(test, induction, graph))
    }

    /// Whether `block` comes after the test, so that the last pass does not reach it.
    pub fn misses_last(&self, block: Block, flow: &Flow) -> bool {
        block != self.test && flow.dominates(self.test, block)
    }

    /// The number of the last pass, counted from zero.
    pub fn last(&self, guess: &Guess, body: &Loop, graph: &mut Graph) -> Value {
        guess.require(self.condition, body, graph);
        let (before, zero) = (body.preheader, graph.int(0));
        let distance = graph.push_int(before, Op::Sub, [self.limit, self.first]);
        let is_ahead = graph.push_with(before, Op::Compare(Relation::GT), distance, 0);
        let distance = graph.push_int(before, Op::Select, [is_ahead, distance, zero]);
        let slack = graph.push_with(before, Op::Add, self.step, -1);
        let rounded_up = graph.push_int(before, Op::Add, [distance, slack]);
        graph.push_int(before, Op::Div, [rounded_up, self.step])
    }

    fn from_test(
        test: Block,
        induction: &mut Induction<'_>,
        graph: &mut Graph,
    ) -> Option<TripCount> {
        let (body, before) = (induction.body, induction.body.preheader);
        let End::Branch { condition, targets, .. } = graph[test].end else { return None };
        let [goes_on_if_true, goes_on_if_false] = targets.map(|target| body.contains(target));
        let Op::Compare(relation) = graph[condition].op else { return None };
        let relation = if goes_on_if_true { relation } else { relation.negated() };
        let (left, right) = (graph.arg(condition, 0), graph.arg(condition, 1));
        let (counter, relation, limit) = match body.is_invariant(right, graph) {
            true => (left, relation, right),
            false => (right, relation.mirrored(), left),
        };
        if goes_on_if_true == goes_on_if_false || !body.is_invariant(limit, graph) {
            return None;
        }
        let counter = induction.of(counter, graph)?;

        // Counting down is counting up with every sign turned round.
        let [less, equal, greater] = relation.outcomes();
        let direction = match (less, greater) {
            (true, false) => 1,
            (false, true) => -1,
            (true, true) => graph.as_int(counter.step).filter(|step| matches!(step, 1 | -1))?,
            (false, false) => return None,
        };
        let first = graph.push_with(before, Op::Add, counter.start, counter.constant);
        let [first, step, limit] =
            [first, counter.step, limit].map(|it| graph.push_with(before, Op::Mul, it, direction));

        let step_less_one = graph.push_with(before, Op::Add, step, -1);
        let mut conditions = vec![graph.push_with(before, Op::Below, step_less_one, SMALL - 1)];
        conditions.extend([first, limit].map(|it| is_small(it, before, graph)));
        if less && greater {
            // A counter that is tested with `!=` must not start beyond its limit.
            conditions.push(graph.push_int(before, Op::Compare(Relation::LE), [first, limit]));
        }
        let both = |one, other| graph.push_int(before, Op::And, [one, other]);
        let condition = conditions.into_iter().reduce(both)?;
        let limit = graph.push_with(before, Op::Add, limit, equal.into());
        let trip_count = TripCount { test, goes_on_if_true, first, step, limit, condition };
        (graph.as_int(condition) != Some(0)).then_some(trip_count)
    }
}

pub fn is_small(value: Value, block: Block, graph: &mut Graph) -> Value {
    let shifted = graph.push_with(block, Op::Add, value, SMALL);
    graph.push_with(block, Op::Below, shifted, 2 * SMALL)
}
