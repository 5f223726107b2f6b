//! If-conversion: a branch that only chooses between two cheap values becomes a select.
//!
//! A processor loses some fifteen cycles when it mispredicts a branch, and never mispredicts a
//! select. But a select computes both values, so a branch that nearly always goes one way stays.

use crate::bytecode::jit::graph::{Block, End, Flow, Graph, Op, Type, Value};

/// For how many operations a branch may be replaced, and how often it must go its rarer way.
const TRADE_OFFS: [(usize, f32); 2] = [(3, 0.02), (7, 0.15)];

pub fn replace_branches(graph: &mut Graph, flow: &Flow) -> bool {
    let mut has_changed = false;
    // Inner branches come first, so that the branch around them can follow.
    for &block in flow.order.iter().rev() {
        has_changed |= replace_branch(block, graph).is_some();
    }
    has_changed
}

fn replace_branch(block: Block, graph: &mut Graph) -> Option<()> {
    let End::Branch { condition, targets, chance } = graph[block].end else { return None };
    let [End::Jump(join, then), End::Jump(other_join, otherwise)] =
        targets.map(|it| &graph[it].end)
    else {
        return None;
    };
    let nodes = || targets.iter().flat_map(|&target| &graph[target].nodes).copied();
    if join != other_join || !nodes().all(|value| is_cheap(value, graph)) {
        return None;
    }
    let pairs: Vec<(Value, Value)> = then.iter().copied().zip(otherwise.iter().copied()).collect();
    // Processors have no instruction that selects between two floats, so it costs several.
    let cost_of = |&(one, other): &(Value, Value)| match graph[one].ty {
        _ if one == other => 0,
        Type::Int => 1,
        _ => 3,
    };
    let cost = nodes().count() + pairs.iter().map(cost_of).sum::<usize>();
    let rarer = chance.map_or(TRADE_OFFS[0].1, |chance| chance.min(1.0 - chance));
    if cost > 0 && !TRADE_OFFS.iter().any(|&(most, least)| cost <= most && rarer >= least) {
        return None;
    }

    let join = *join;
    targets.into_iter().for_each(|target| graph.move_nodes(target, block));
    let select = |(then, otherwise): (Value, Value)| {
        graph.push(block, Op::Select, graph[then].ty, &[condition, then, otherwise])
    };
    let args = pairs.into_iter().map(select).collect();
    graph[block].end = End::Jump(join, args);
    Some(())
}

fn is_cheap(value: Value, graph: &Graph) -> bool {
    graph.is_movable(value)
        && !matches!(
            graph[value].op,
            Op::Div | Op::Rem | Op::StringLength | Op::NarrowLength | Op::OrderKey
        )
}
