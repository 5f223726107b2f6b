//! Range analysis: the least and the greatest number that each integer can be.
//!
//! A value's range follows from those of its operands, as narrowed by the branches that lead to
//! it. Around a loop that would take as many rounds as the loop has passes, so a range that keeps
//! growing is *widened* in a few large steps, and then narrowed again.

mod interval;

use rustc_hash::FxHashMap;

use crate::bytecode::jit::graph::{Block, End, Flow, Graph, Op, Place, Type, Value};
use crate::bytecode::{Element, Relation};
pub use interval::Interval;

/// If the ranges have not settled by then, nothing is known.
const MAX_ROUNDS: usize = 24;
const NARROWING_ROUNDS: usize = 2;
/// Each use of a value looks through all the facts about it, so no more than these are kept.
const MAX_FACTS: usize = 48;

pub struct Ranges<'a> {
    flow: &'a Flow,
    /// This is `None` for a value that has not been reached yet.
    ranges: Vec<Option<Interval>>,
    facts: FxHashMap<Value, Vec<Fact>>,
}

/// What a value is known to be in the blocks that `block` dominates.
#[derive(Clone, Copy)]
struct Fact {
    block: Block,
    test: Test,
    other: Value,
}

#[derive(Clone, Copy)]
enum Test {
    Signed(Relation),
    Below,
}

impl<'a> Ranges<'a> {
    pub fn new(graph: &Graph, flow: &'a Flow) -> Ranges<'a> {
        let mut ranges =
            Ranges { flow, ranges: vec![None; graph.value_count()], facts: facts(graph, flow) };
        let has_cycle = flow.order.iter().any(|&block| flow.starts_cycle(block));
        if (0..MAX_ROUNDS).all(|_| ranges.update(graph, true) && has_cycle) {
            ranges.ranges.fill(Some(Interval::ALL));
        }
        if has_cycle {
            (0..NARROWING_ROUNDS).for_each(|_| _ = ranges.update(graph, false));
        }
        ranges
    }

    /// The range of `value` where `block` uses it.
    pub fn at(&self, block: Block, value: Value, graph: &Graph) -> Interval {
        let holds = |fact: &&Fact| self.flow.dominates(fact.block, block);
        let facts = self.facts.get(&value).into_iter().flatten().filter(holds);
        facts.fold(self.of(value, graph), |range, fact| match fact.test {
            Test::Signed(relation) => range.given(relation, self.of(fact.other, graph)),
            Test::Below => range.given_below(self.of(fact.other, graph)),
        })
    }

    pub fn of(&self, value: Value, graph: &Graph) -> Interval {
        let found = || self.ranges.get(value.index()).copied().flatten();
        let by_op = if graph[value].op == Op::Wrap32 { Interval::INT32 } else { Interval::ALL };
        graph.as_int(value).map(Interval::only).or_else(found).unwrap_or(by_op)
    }

    /// Works out each range again, and tells whether that of a parameter has changed.
    fn update(&mut self, graph: &Graph, widens: bool) -> bool {
        let mut has_changed = false;
        for &block in &self.flow.order {
            for (index, &param) in graph[block].params.iter().enumerate() {
                let passed = self.flow.predecessors(block).iter().filter_map(|&from| {
                    let arg = graph[from].end.args()[index];
                    let is_reached =
                        self.ranges[arg.index()].is_some() || graph.as_int(arg).is_some();
                    is_reached.then(|| self.at(from, arg, graph))
                });
                let mut range = passed.reduce(Interval::union).unwrap_or(Interval::ALL);
                let earlier = self.ranges[param.index()];
                if let Some(earlier) = earlier.filter(|_| widens && self.flow.starts_cycle(block)) {
                    range = earlier.widened_to(range);
                }
                has_changed |= self.ranges[param.index()].replace(range) != Some(range);
            }
            for &value in &graph[block].nodes {
                self.ranges[value.index()] = Some(self.result(block, value, graph));
            }
        }
        has_changed
    }

    fn result(&self, block: Block, value: Value, graph: &Graph) -> Interval {
        let arg = |index: usize| self.at(block, graph[value].args[index], graph);
        match graph[value].op {
            _ if graph[value].ty != Type::Int => Interval::ALL,
            Op::Add | Op::Step => arg(0).combine(arg(1), i64::checked_add),
            Op::Sub => match divisor_if_remainder(value, graph) {
                Some(divisor) => arg(0).remainder(self.at(block, divisor, graph)),
                None => arg(0).combine(arg(1), i64::checked_sub),
            },
            Op::Mul => arg(0).combine(arg(1), i64::checked_mul),
            Op::Div => arg(0).quotient(arg(1)),
            Op::Rem => arg(0).remainder(arg(1)),
            Op::And if arg(0).least >= 0 && arg(1).least >= 0 => {
                Interval::new(0, arg(0).greatest.min(arg(1).greatest))
            }
            Op::And if arg(1).least >= 0 => Interval::new(0, arg(1).greatest),
            Op::Wrap32 if arg(0).is_within(Interval::INT32) => arg(0),
            Op::Wrap32 | Op::ConvertToInt32 | Op::Load(Place::Element(Element::Int32, _)) => {
                Interval::INT32
            }
            Op::Load(Place::Element(Element::Bool, _)) => Interval::new(0, u8::MAX.into()),
            Op::Compare(_) | Op::Below => Interval::new(0, 1),
            Op::Select => arg(1).union(arg(2)),
            Op::ArrayLength => Interval::new(0, u32::MAX.into()),
            Op::StringLength | Op::NarrowLength => Interval::new(0, 1 << 40),
            _ => Interval::ALL,
        }
    }
}

/// Languages without a remainder spell it `a - a / b * b`. This gives the `b` of such a difference.
fn divisor_if_remainder(difference: Value, graph: &Graph) -> Option<Value> {
    let [dividend, product] = graph.args_of(difference, Op::Sub)?;
    let [left, right] = graph.args_of(product, Op::Mul)?;
    let is_match = |&(quotient, divisor): &(Value, Value)| {
        graph.args_of(quotient, Op::Div) == Some([dividend, divisor])
    };
    [(left, right), (right, left)].into_iter().find(is_match).map(|(_, divisor)| divisor)
}

/// What the branches say about the values that they compare.
fn facts(graph: &Graph, flow: &Flow) -> FxHashMap<Value, Vec<Fact>> {
    let mut facts = FxHashMap::<Value, Vec<Fact>>::default();
    for &block in &flow.order {
        let End::Branch { condition, targets: [then, otherwise], .. } = graph[block].end else {
            continue;
        };
        let mut add = |value, block, test, other| {
            let known = facts.entry(value).or_default();
            if known.len() < MAX_FACTS {
                known.push(Fact { block, test, other });
            }
        };
        match (graph[condition].op, &graph[condition].args[..]) {
            (Op::Compare(relation), &[left, right]) if graph[left].ty == Type::Int => {
                for (block, relation) in [(then, relation), (otherwise, relation.negated())] {
                    add(left, block, Test::Signed(relation), right);
                    add(right, block, Test::Signed(relation.mirrored()), left);
                }
            }
            (Op::Below, &[left, right]) => add(left, then, Test::Below, right),
            _ => {}
        }
    }
    facts.retain(|&value, _| graph.as_int(value).is_none());
    facts
}
