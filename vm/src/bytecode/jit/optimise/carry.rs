//! Predictive commoning: an element that one pass stores and the next loads stays in a register.
//!
//! Tables in dynamic programming are filled like that, as in `row[j] = max(row[j - 1], ...)`. The
//! trip through memory would add several cycles to a chain on which every pass has to wait.

use rustc_hash::FxHashMap;

use crate::bytecode::jit::graph::{Block, Flow, Graph, Loop, Op, Place, Value};

pub fn carry_stored_elements(graph: &mut Graph, flow: &Flow) -> bool {
    let mut has_changed = false;
    let mut loops = flow.loops();
    loops.retain(|body| always_finishes_pass(body, graph));
    for body in &loops {
        for load in body.nodes(graph) {
            has_changed |= carry(load, body, graph, flow).is_some();
        }
    }
    has_changed
}

/// Such a loop is sure to make its first store, so the element before that one is safe to read: it
/// is at worst the array's header.
fn always_finishes_pass(body: &Loop, graph: &Graph) -> bool {
    let [.., test, latch] = body.blocks[..] else { return false };
    let stays = |&block: &Block| graph[block].end.successors().iter().all(|&it| body.contains(it));
    body.is_innermost
        && body.latches == [latch]
        && graph[latch].nodes.iter().all(|&it| !graph[it].op.has_effect())
        && body.blocks.iter().all(|block| *block == test || stays(block))
        && body
            .nodes(graph)
            .iter()
            .all(|&it| graph[it].exit.is_none() && !graph[it].op.spends_fuel())
}

fn carry(load: Value, body: &Loop, graph: &mut Graph, flow: &Flow) -> Option<()> {
    let Op::Load(place @ Place::Element(element, displacement)) = graph[load].op else {
        return None;
    };
    let operands @ [address, pass] = [0, 1].map(|index| graph.arg(load, index));
    let [counter, step] = graph.args_of(pass, Op::Step)?;
    let is_counter = graph[counter].block == body.header && graph.as_int(step) == Some(1);
    let store = Op::Store(Place::Element(element, displacement + 1));

    // Every store that could reach the element must be the expected one.
    let nodes = body.nodes(graph);
    let is_expected = |it: Value| graph.args_of(it, store) == Some(operands);
    let writers = nodes.iter().copied().filter(|&it| graph[it].op.may_write(place));
    let is_sole_writer = writers.clone().all(is_expected) && writers.clone().next().is_some();
    if !is_counter
        || !is_sole_writer
        || !body.is_invariant(address, graph)
        || !is_in_array(address, graph)
    {
        return None;
    }

    let mut stored = FxHashMap::<Block, Value>::default();
    for &block in &body.blocks {
        let from = if block == body.header { &[] } else { flow.predecessors(block) };
        let before: Vec<Value> = from.iter().filter_map(|it| stored.get(it).copied()).collect();
        let own = graph[block].nodes.iter().rfind(|&&it| graph[it].op == store);
        let own = own.map(|&it| graph.arg(it, 2));
        let value = match before[..] {
            _ if own.is_some() => own,
            _ if before.is_empty() || before.len() < from.len() => None,
            [only] => Some(only),
            _ => {
                from.iter().zip(before).for_each(|(&from, value)| graph.add_jump_arg(from, value));
                Some(graph.add_param(block, graph[load].ty))
            }
        };
        stored.extend(value.map(|value| (block, value)));
    }
    let next = *stored.get(&body.latches[0])?;

    let first_pass =
        graph.push_with(body.preheader, Op::Add, graph.jump_arg(body.preheader, counter), 1);
    let first = graph.push(body.preheader, Op::Load(place), graph[load].ty, &[address, first_pass]);
    let carried = graph.add_param(body.header, graph[load].ty);
    graph.add_jump_arg(body.preheader, first);
    graph.add_jump_arg(body.latches[0], next);
    graph.replace(load, carried);
    Some(())
}

/// Pixels have no header before them.
fn is_in_array(address: Value, graph: &Graph) -> bool {
    let start = graph.args_of(address, Op::Add).map_or(address, |[start, _]| start);
    graph[start].op == Op::Elements
}
