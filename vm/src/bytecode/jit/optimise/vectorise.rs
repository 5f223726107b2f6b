//! Vectorisation: a counted loop without branches does several passes at once, one in each lane.
//!
//! Each lane does just what its pass would have done, in the same order, so even floats come out
//! the same to the bit. Sums of integers may be split among the lanes, but sums of floats may not.
//!
//! The vector loop goes before the original one, which makes the remaining passes and at least the
//! last. It also makes all of them if a store is too close to another access for them to be
//! done together.

mod lanes;

use rustc_hash::FxHashSet;

use super::ranges::{Interval, Ranges};
use crate::bytecode::Relation;
use crate::bytecode::jit::graph::{Block, End, Flow, Graph, Loop, Op, Type, Value};
use lanes::{Lanes, VECTOR_BYTES};

/// The most pairs of accesses that are tested for overlap.
const MAX_OVERLAP_TESTS: usize = 16;

pub fn vectorise_loops(graph: &mut Graph, flow: &Flow) -> bool {
    let loops = flow.loops();
    let candidates: Vec<Candidate<'_>> =
        loops.iter().filter_map(|it| Candidate::new(it, graph)).collect();
    if candidates.is_empty() {
        return false;
    }
    let ranges = Ranges::new(graph, flow);
    candidates.iter().for_each(|candidate| _ = candidate.vectorise(&ranges, graph));
    true
}

struct Candidate<'a> {
    body: &'a Loop,
    nodes: Vec<Value>,
    /// The number of the pass, and that of the last.
    pass: Value,
    last: Value,
    /// The header's other parameters, each of which must be a sum.
    sums: Vec<Value>,
    accesses: Vec<Access>,
    /// The size of every element that the loop touches.
    bytes: usize,
}

#[derive(Clone, Copy)]
struct Access {
    address: Value,
    displacement: i64,
    is_store: bool,
}

impl<'a> Candidate<'a> {
    /// The loop must be as `counted` leaves it, and consist of its header and a jump back.
    fn new(body: &'a Loop, graph: &Graph) -> Option<Candidate<'a>> {
        let [header, latch] = body.blocks[..] else { return None };
        let End::Branch { condition, targets, .. } = graph[header].end else { return None };
        let relation = if targets[0] == latch { Relation::LT } else { Relation::GE };
        let [pass, last] = graph.args_of(condition, Op::Compare(relation))?;
        let [counter, step] = graph.args_of(pass, Op::Step)?;
        if graph.as_int(step) != Some(1)
            || graph[latch].nodes.iter().any(|&it| !graph[it].op.is_pure())
        {
            return None;
        }
        let (nodes, mut accesses, mut sizes) =
            (body.nodes(graph), Vec::new(), FxHashSet::default());
        for &value in &nodes {
            match graph[value].op {
                op if let Some((element, displacement)) = op.element_access() => {
                    let address =
                        Some(graph.arg(value, 0)).filter(|_| graph.arg(value, 1) == pass)?;
                    let displacement = i64::from(displacement) * element.bytes() as i64;
                    accesses.push(Access { address, displacement, is_store: op.has_effect() });
                    sizes.insert(element.bytes());
                }
                op if op.is_pure() => {}
                _ => return None,
            }
        }
        let bytes = sizes.iter().copied().next().filter(|_| sizes.len() == 1)?;
        let sums: Vec<Value> =
            graph[header].params.iter().copied().filter(|&it| it != counter).collect();
        let stores = accesses.iter().filter(|access| access.is_store).count();
        let is_worthwhile = stores + sums.len() > 0 && stores * accesses.len() <= MAX_OVERLAP_TESTS;
        let candidate = Candidate { body, nodes, pass, last, sums, accesses, bytes };
        (is_worthwhile && candidate.sums.iter().all(|&sum| candidate.is_sum(sum, graph)))
            .then_some(candidate)
    }

    /// Whether the loop does nothing with `param` but to add to it, always or under a condition.
    fn is_sum(&self, param: Value, graph: &Graph) -> bool {
        let mut running = FxHashSet::from_iter([param]);
        for &value in &self.nodes {
            let uses: Vec<bool> =
                graph[value].args.iter().map(|arg| running.contains(arg)).collect();
            match (graph[value].op, &uses[..]) {
                _ if !uses.contains(&true) => continue,
                (Op::Wrap32, _)
                | (Op::Add, [true, false] | [false, true])
                | (Op::Sub, [true, false])
                | (Op::Select, [false, true, true]) => running.insert(value),
                _ => return false,
            };
        }
        let next = |sum: Value| graph.jump_arg(self.body.latches[0], sum);
        graph[param].ty == Type::Int
            && self.sums.iter().all(|&sum| running.contains(&next(sum)) == (sum == param))
    }

    fn vectorise(&self, ranges: &Ranges<'_>, graph: &mut Graph) -> Option<()> {
        let Loop { preheader, header, ref latches, .. } = *self.body;
        let width = (VECTOR_BYTES / self.bytes) as i64;
        let vector_loop = graph.add_block();
        let counter = graph.add_param(vector_loop, Type::Int);
        let pass = graph.push_with(vector_loop, Op::Step, counter, width);

        let mut lanes = Lanes::new(self, ranges, vector_loop, pass, graph);
        let next_sums =
            self.sums.iter().map(|&sum| graph.jump_arg(latches[0], sum)).collect::<Vec<_>>();
        let wraps = self.bytes < 8;
        if wraps && !next_sums.iter().all(|&next| ranges.of(next, graph).is_within(Interval::INT32))
        {
            return None;
        }
        let partial_sums = lanes.translate_loop(&next_sums, graph)?;
        let can_start = self.can_start(width, graph);

        // Nothing has led to the new blocks so far, so the loop could still be left as it was.
        let End::Jump(_, entry_args) = std::mem::take(&mut graph[preheader].end) else {
            return None;
        };
        let [start, skip] = graph.branch(preheader, can_start, Some(0.99));
        let mut args = vec![graph.int(-width)];
        args.extend(self.sums.iter().map(|_| lanes.zero(start, graph)));
        graph[start].end = End::Jump(vector_loop, args);

        let last_start = graph.push_with(preheader, Op::Add, self.last, -2 * width);
        let has_room = graph.push_int(vector_loop, Op::Compare(Relation::LE), [pass, last_start]);
        let [again, done] = graph.branch(vector_loop, has_room, Some(0.99));
        graph[again].end = End::Jump(vector_loop, [&[pass], &partial_sums[..]].concat());

        let params = graph[header].params.clone();
        let resumed = params.iter().zip(&entry_args).map(|(param, &initial)| {
            match self.sums.iter().position(|sum| sum == param) {
                Some(index) => total(initial, partial_sums[index], wraps, done, graph),
                None => graph.push_with(done, Op::Add, pass, width - 1),
            }
        });
        let resumed = resumed.collect();
        let join = graph.add_block();
        let joined = params.iter().map(|_| graph.add_param(join, Type::Int)).collect();
        graph[done].end = End::Jump(join, resumed);
        graph[skip].end = End::Jump(join, entry_args);
        graph[join].end = End::Jump(header, joined);
        Some(())
    }

    /// Whether there are enough passes, and each store is at the very place of any other access or
    /// else a whole vector away from it.
    fn can_start(&self, width: i64, graph: &mut Graph) -> Value {
        let (before, reach) = (self.body.preheader, VECTOR_BYTES as i64 - 1);
        let mut can_start = graph.push_with(before, Op::Compare(Relation::GE), self.last, width);
        for store in self.accesses.iter().filter(|access| access.is_store) {
            for other in &self.accesses {
                let distance = graph.push_int(before, Op::Sub, [other.address, store.address]);
                let distance = graph.push_with(
                    before,
                    Op::Add,
                    distance,
                    other.displacement - store.displacement,
                );
                let shifted = graph.push_with(before, Op::Add, distance, reach);
                let is_near = graph.push_with(before, Op::Below, shifted, 2 * reach + 1);
                let [is_far, is_same] = [is_near, distance]
                    .map(|it| graph.push_with(before, Op::Compare(Relation::EQ), it, 0));
                let is_safe = graph.push_int(before, Op::Or, [is_far, is_same]);
                can_start = graph.push_int(before, Op::And, [can_start, is_safe]);
            }
        }
        can_start
    }
}

fn total(
    initial: Value,
    partial_sums: Value,
    wraps: bool,
    block: Block,
    graph: &mut Graph,
) -> Value {
    let added = graph.push_int(block, Op::SumOfLanes, [partial_sums]);
    let total = graph.push_int(block, Op::Add, [initial, added]);
    if wraps { graph.push_int(block, Op::Wrap32, [total]) } else { total }
}
