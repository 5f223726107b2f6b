//! Rewrites an inner loop over arrays whose number of passes is known when it starts.
//!
//! An index that moves by the same step on each pass is within bounds if its first and last values
//! are. So two checks before the loop replace one on every pass. The loop gets a counter from zero,
//! each array is reached from an address worked out beforehand, and the other variables that move
//! in step are computed from the counter only where they are needed. The fuel is one of those.

mod induction;
mod trip_count;

use rustc_hash::{FxHashMap, FxHashSet};

use super::guess::Guess;
use super::ranges::Ranges;
use crate::bytecode::Relation;
use crate::bytecode::jit::graph::{Block, End, Flow, Graph, Loop, Op, Place, Type, Value};
use induction::{Induction, Linear};
use trip_count::{TripCount, is_small};

/// A loop may run about this many operations without a look at the fuel.
const MAX_UNPOLLED_WORK: usize = 1 << 28;
/// The most elements that an access may lie from its address, as a constant.
const MAX_DISPLACEMENT: u64 = 1 << 24;

pub fn rewrite_loops(graph: &mut Graph, flow: &Flow, wrong_guesses: &FxHashSet<usize>) -> bool {
    let mut loops = flow.loops();
    loops.retain(|body| {
        let ops = || body.nodes(graph).into_iter().map(|value| graph[value].op);
        body.is_innermost
            && body.latches.len() == 1
            && ops().any(|op| op.element_access().is_some())
            && !ops().any(|op| matches!(op, Op::Call { .. }))
    });
    if loops.is_empty() {
        return false;
    }
    let ranges = Ranges::new(graph, flow);
    for body in &loops {
        if let Some(guess) = Guess::about(body, graph, wrong_guesses).filter(|it| !it.is_brief) {
            rewrite_loop(&guess, Induction::new(body, &ranges), graph, flow);
        }
    }
    // Even a loop that was left alone has had nodes pushed before it.
    true
}

fn rewrite_loop(
    guess: &Guess,
    mut induction: Induction<'_>,
    graph: &mut Graph,
    flow: &Flow,
) -> Option<()> {
    let body = induction.body;
    let (before, nodes, poll) = (body.preheader, body.nodes(graph), body.poll(graph)?);
    let trip_count = TripCount::find(&mut induction, graph, flow)?;
    let checks = linear_checks(&trip_count, &mut induction, graph, flow);
    let accesses = linear_accesses(&checks, &trip_count, &mut induction, graph, flow);
    if accesses.is_empty() {
        return None;
    }
    let variables: Vec<(Value, Linear)> = (graph[body.header].params.clone().into_iter())
        .filter_map(|param| Some((param, induction.of(param, graph)?)))
        .collect();

    let last = trip_count.last(guess, body, graph);
    let most = (MAX_UNPOLLED_WORK / nodes.len()) as i64;
    let mut condition = graph.push_with(before, Op::Below, last, most);
    for check in &checks {
        let is_within = check.holds_throughout(last, before, graph);
        condition = graph.push_int(before, Op::And, [condition, is_within]);
    }
    for &(param, _) in variables.iter().filter(|(_, linear)| !linear.is_exact) {
        let start = graph.jump_arg(before, param);
        let wrapped = graph.push_int(before, Op::Wrap32, [start]);
        let fits = graph.push_int(before, Op::Compare(Relation::EQ), [start, wrapped]);
        condition = graph.push_int(before, Op::And, [condition, fits]);
    }
    if graph.as_int(condition) == Some(0) {
        return None;
    }
    let mut needless: Vec<Value> = checks.iter().map(|check| check.guard).collect();
    // A routine may cost any amount of fuel, so a loop that calls one keeps its poll.
    if !nodes.iter().any(|&value| graph[value].op.spends_fuel()) {
        let has_fuel = graph.push_with(before, Op::Compare(Relation::GT), guess.fuel(), 0);
        condition = graph.push_int(before, Op::And, [condition, has_fuel]);
        needless.push(poll);
    }
    guess.require(condition, body, graph);
    body.blocks.iter().for_each(|&block| graph[block].nodes.retain(|it| !needless.contains(it)));

    let mut counters = Counters { body, by_step: FxHashMap::default() };
    let header_nodes = std::mem::take(&mut graph[body.header].nodes);
    let one = graph.int(1);
    let pass = counters.stepping_by(one, graph);
    // The mask changes nothing, but keeps Cranelift from working with the counter's old value.
    let masked_pass = graph.push_with(body.header, Op::And, pass, u32::MAX.into());
    for (param, linear) in variables {
        let value = linear.on_pass(masked_pass, body.header, graph);
        let value =
            if linear.is_exact { value } else { graph.push_int(body.header, Op::Wrap32, [value]) };
        graph.replace(param, value);
    }
    for (access, index) in accesses {
        counters.address(access, index, graph);
    }
    graph[body.header].nodes.extend(header_nodes);
    let relation = if trip_count.goes_on_if_true { Relation::LT } else { Relation::GE };
    let test = graph.push_int(trip_count.test, Op::Compare(relation), [pass, last]);
    if let End::Branch { condition, .. } = &mut graph[trip_count.test].end {
        *condition = test;
    }
    Some(())
}

/// A bounds check whose index moves in step with the loop, or is known to stay small.
struct Check {
    guard: Value,
    /// The index as the loop computes it, and as a function of the pass.
    value: Value,
    index: Linear,
    length: Value,
    /// It comes after the loop's test, so the last pass does not reach it.
    misses_last_pass: bool,
}

impl Check {
    fn holds_throughout(&self, last: Value, before: Block, graph: &mut Graph) -> Value {
        let (first, own_last) = (
            graph.int(0),
            graph.push_with(before, Op::Add, last, -i64::from(self.misses_last_pass)),
        );
        let mut holds = is_small(self.index.step, before, graph);
        for pass in [first, own_last] {
            let index = self.index.on_pass(pass, before, graph);
            let is_within = graph.push_int(before, Op::Below, [index, self.length]);
            holds = graph.push_int(before, Op::And, [holds, is_within]);
        }
        if !self.misses_last_pass {
            return holds;
        }
        let is_never_reached = graph.push_with(before, Op::Compare(Relation::EQ), last, 0);
        graph.push_int(before, Op::Or, [holds, is_never_reached])
    }
}

fn linear_checks(
    trip_count: &TripCount,
    induction: &mut Induction<'_>,
    graph: &mut Graph,
    flow: &Flow,
) -> Vec<Check> {
    let body = induction.body;
    // A test such as `i > 0` is probably there to keep an index such as `i - 1` within bounds.
    let tests_counter = body.blocks.iter().any(|&block| match graph[block].end {
        End::Branch { condition, .. } if block != trip_count.test => {
            let operands = graph[condition].args.clone();
            operands.into_iter().all(|operand| induction.of(operand, graph).is_some())
        }
        _ => false,
    });
    let nodes = body.nodes(graph);
    let check = |guard: Value| {
        let block = graph[guard].block;
        let [value, length] = graph.args_of(graph.args_of::<1>(guard, Op::Guard)?[0], Op::Below)?;
        let is_likely = flow.is_on_every_pass(block, body) || !tests_counter;
        if !is_likely || !body.is_invariant(length, graph) {
            return None;
        }
        let index =
            induction.of(value, graph).or_else(|| induction.greatest_of(value, block, graph))?;
        Some(Check {
            guard,
            value,
            index,
            length,
            misses_last_pass: trip_count.misses_last(block, flow),
        })
    };
    nodes.into_iter().filter_map(check).collect()
}

/// The loads and stores whose index moves in step. An index that may have wrapped at 32 bits
/// counts only if a check before the loop will show that it does not.
fn linear_accesses(
    checks: &[Check],
    trip_count: &TripCount,
    induction: &mut Induction<'_>,
    graph: &mut Graph,
    flow: &Flow,
) -> Vec<(Value, Linear)> {
    let body = induction.body;
    let nodes = body.nodes(graph);
    let access = |access: Value| {
        graph[access].op.element_access()?;
        let (value, misses_last) =
            (graph.arg(access, 1), trip_count.misses_last(graph[access].block, flow));
        let index = induction.of(value, graph)?;
        let covers =
            |check: &Check| check.value == value && (misses_last || !check.misses_last_pass);
        let is_known = index.is_exact || checks.iter().any(covers);
        (is_known && body.is_invariant(graph.arg(access, 0), graph)).then_some((access, index))
    };
    nodes.into_iter().filter_map(access).collect()
}

/// Strength reduction: counters that start at zero, so that no index needs a multiplication.
struct Counters<'a> {
    body: &'a Loop,
    by_step: FxHashMap<Value, Value>,
}

impl Counters<'_> {
    /// It starts one step early, and is stepped first thing in each pass.
    fn stepping_by(&mut self, step: Value, graph: &mut Graph) -> Value {
        let Loop { preheader, header, ref latches, .. } = *self.body;
        if graph.as_int(step) == Some(0) {
            return step;
        }
        *self.by_step.entry(step).or_insert_with(|| {
            let param = graph.add_param(header, Type::Int);
            let counter = graph.push_int(header, Op::Step, [param, step]);
            let start = graph.push_with(preheader, Op::Mul, step, -1);
            graph.add_jump_arg(preheader, start);
            graph.add_jump_arg(latches[0], counter);
            counter
        })
    }

    /// Has `access` use an address that is computed before the loop, and a counter.
    fn address(&mut self, access: Value, index: Linear, graph: &mut Graph) {
        let Some((element, _)) = graph[access].op.element_access() else { return };
        let before = self.body.preheader;
        let displacement =
            if index.constant.unsigned_abs() <= MAX_DISPLACEMENT { index.constant } else { 0 };
        let start = graph.push_with(before, Op::Add, index.start, index.constant - displacement);
        let distance = graph.push_with(before, Op::Mul, start, element.bytes() as i64);
        let address = graph.push_int(before, Op::Add, [graph.arg(access, 0), distance]);
        let counter = self.stepping_by(index.step, graph);
        let node = &mut graph[access];
        node.args[..2].copy_from_slice(&[address, counter]);
        if let Op::Load(place) | Op::Store(place) = &mut node.op {
            *place = Place::Element(element, displacement as i32);
        }
    }
}
