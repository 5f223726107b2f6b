//! Finds the *induction variables* of a loop: the values that change by the same step on each pass.

use rustc_hash::FxHashMap;

use crate::bytecode::jit::graph::{Block, Graph, Loop, Op, Type, Value};
use crate::bytecode::jit::optimise::ranges::{Interval, Ranges};

/// Longer chains of operations are not followed, so that the recursion stays shallow.
const MAX_DEPTH: usize = 24;
/// A range within this one is taken to come from the program's own constants.
const NARROW: Interval = Interval::new(0, 1 << 24);

/// On pass number `n`, counted from zero, the value is `start + constant + n * step`. The start and
/// the step are computed before the loop.
#[derive(Clone, Copy)]
pub struct Linear {
    pub start: Value,
    pub constant: i64,
    pub step: Value,
    /// Otherwise the value is that sum wrapped to 32 bits.
    pub is_exact: bool,
}

pub struct Induction<'a> {
    pub body: &'a Loop,
    ranges: &'a Ranges<'a>,
    /// Here a `Linear` that is not exact only says what the low 32 bits are.
    found: FxHashMap<Value, Option<Linear>>,
}

impl Linear {
    pub fn on_pass(self, pass: Value, block: Block, graph: &mut Graph) -> Value {
        let moved = graph.push_int(block, Op::Mul, [pass, self.step]);
        let sum = graph.push_int(block, Op::Add, [self.start, moved]);
        graph.push_with(block, Op::Add, sum, self.constant)
    }
}

impl<'a> Induction<'a> {
    pub fn new(body: &'a Loop, ranges: &'a Ranges<'a>) -> Induction<'a> {
        Induction { body, ranges, found: FxHashMap::default() }
    }

    pub fn of(&mut self, value: Value, graph: &mut Graph) -> Option<Linear> {
        let value = graph.resolve(value);
        let fits_32_bits = self.ranges.of(value, graph).is_within(Interval::INT32);
        let linear = self.find(value, 0, graph)?;
        (linear.is_exact || fits_32_bits || self.is_wrapped_variable(value, graph))
            .then_some(linear)
    }

    /// The greatest that `value` can be in `block`, if it is never negative, and its range is so
    /// narrow that it must come from the program's own constants.
    pub fn greatest_of(&self, value: Value, block: Block, graph: &mut Graph) -> Option<Linear> {
        let (range, zero) = (self.ranges.at(block, value, graph), graph.int(0));
        let greatest = Linear { start: zero, constant: range.greatest, step: zero, is_exact: true };
        range.is_within(NARROW).then_some(greatest)
    }

    /// A variable that is stepped in 32 bits fits in them if its start does, which the caller checks.
    fn is_wrapped_variable(&self, value: Value, graph: &Graph) -> bool {
        graph[value].op == Op::Param
            && graph[graph.jump_arg(self.body.latches[0], value)].op == Op::Wrap32
    }

    fn find(&mut self, value: Value, depth: usize, graph: &mut Graph) -> Option<Linear> {
        if let Some(&found) = self.found.get(&value) {
            return found;
        }
        let is_possible = graph[value].ty == Type::Int && depth < MAX_DEPTH;
        let found = is_possible.then(|| self.derive(value, depth + 1, graph)).flatten();
        self.found.insert(value, found);
        found
    }

    fn derive(&mut self, value: Value, depth: usize, graph: &mut Graph) -> Option<Linear> {
        let (before, op) = (self.body.preheader, graph[value].op);
        if self.body.is_invariant(value, graph) {
            let step = graph.int(0);
            return Some(starting_at(value, step, true, graph));
        }
        if op == Op::Param {
            return (graph[value].block == self.body.header)
                .then(|| self.variable(value, graph))?;
        }
        if !matches!(op, Op::Wrap32 | Op::Add | Op::Sub | Op::Mul) {
            return None;
        }
        let left = self.find(graph.arg(value, 0), depth, graph)?;
        if op == Op::Wrap32 {
            return Some(Linear { is_exact: false, ..left });
        }
        let right = self.find(graph.arg(value, 1), depth, graph)?;
        let is_exact = left.is_exact && right.is_exact;
        if op != Op::Mul {
            let combine = if op == Op::Add { i64::wrapping_add } else { i64::wrapping_sub };
            let start = graph.push_int(before, op, [left.start, right.start]);
            let step = graph.push_int(before, op, [left.step, right.step]);
            return Some(Linear {
                start,
                constant: combine(left.constant, right.constant),
                step,
                is_exact,
            });
        }
        let (moving, fixed) =
            if graph.as_int(left.step) == Some(0) { (right, left) } else { (left, right) };
        if graph.as_int(fixed.step) != Some(0) {
            return None;
        }
        let [first, factor] =
            [moving, fixed].map(|it| graph.push_with(before, Op::Add, it.start, it.constant));
        let [start, step] =
            [first, moving.step].map(|it| graph.push_int(before, Op::Mul, [it, factor]));
        Some(starting_at(start, step, is_exact, graph))
    }

    /// Follows a parameter's next value back to the parameter, and adds up the steps on the way.
    fn variable(&self, param: Value, graph: &mut Graph) -> Option<Linear> {
        let (body, mut step, mut is_exact) = (self.body, graph.int(0), true);
        let mut next = graph.jump_arg(body.latches[0], param);
        while next != param {
            let op = graph[next].op;
            if op == Op::Wrap32 {
                (next, is_exact) = (graph.arg(next, 0), false);
                continue;
            }
            let [left, right] = graph.args_of(next, Op::Add).or(graph.args_of(next, Op::Sub))?;
            let (earlier, amount) = match body.is_invariant(right, graph) {
                true => (left, right),
                false if op == Op::Add && body.is_invariant(left, graph) => (right, left),
                false => return None,
            };
            (next, step) = (earlier, graph.push_int(body.preheader, op, [step, amount]));
        }
        Some(starting_at(graph.jump_arg(body.preheader, param), step, is_exact, graph))
    }
}

fn starting_at(first: Value, step: Value, is_exact: bool, graph: &mut Graph) -> Linear {
    let (start, constant) = match graph.as_int(first) {
        Some(constant) => (graph.int(0), constant),
        None => graph.split_sum(first),
    };
    Linear { start, constant, step, is_exact }
}
