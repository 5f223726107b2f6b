//! Load elimination: a place that was read or written, and cannot have changed, is not read again.

use crate::bytecode::jit::graph::{Block, Flow, Graph, Op, Place, Value};

/// Only the latest contents are kept in mind, so that the pass takes linear time.
const MAX_KNOWN: usize = 32;

#[derive(Clone, Copy, PartialEq)]
struct Content {
    place: Place,
    operands: [Option<Value>; 2],
    value: Value,
}

pub fn remove_repeated_loads(graph: &mut Graph, flow: &Flow) -> bool {
    let mut at_end: Vec<Vec<Content>> = vec![Vec::new(); graph.block_count()];
    let mut has_changed = false;
    for &block in &flow.order {
        let mut known = known_at_start(block, &at_end, graph, flow);
        graph.rewrite(block, |graph, value| {
            let (op, args) = (graph[value].op, &graph[value].args[..]);
            if op.has_effect() {
                known.retain(|it| !op.may_write(it.place) || is_elsewhere(value, it, graph));
            }
            let content = match (op, args) {
                (Op::Load(place), _) => Content::new(place, args, value),
                (Op::Store(place), [operands @ .., stored]) => {
                    Content::new(place, operands, *stored)
                }
                _ => return None,
            };
            let is_same = |it: &&Content| {
                (it.place, it.operands) == (content.place, content.operands)
                    && graph[it.value].ty == graph[value].ty
            };
            if let (Op::Load(_), Some(earlier)) = (op, known.iter().find(is_same)) {
                has_changed = true;
                return Some(earlier.value);
            }
            known.drain(..known.len().saturating_sub(MAX_KNOWN));
            known.push(content);
            None
        });
        at_end[block.index()] = known;
    }
    has_changed
}

impl Content {
    fn new(place: Place, operands: &[Value], value: Value) -> Content {
        Content { place, operands: [0, 1].map(|index| operands.get(index).copied()), value }
    }
}

fn known_at_start(
    block: Block,
    at_end: &[Vec<Content>],
    graph: &Graph,
    flow: &Flow,
) -> Vec<Content> {
    let Some((first, others)) = flow.predecessors(block).split_first() else { return Vec::new() };
    let mut known = at_end[first.index()].clone();
    match flow.loop_at(block) {
        Some(body) => {
            for value in body.nodes(graph).into_iter().filter(|&it| graph[it].op.has_effect()) {
                known.retain(|it| !graph[value].op.may_write(it.place));
            }
        }
        // Nothing is known yet at the end of a block that leads back here.
        None => known.retain(|it| others.iter().all(|other| at_end[other.index()].contains(it))),
    }
    known
}

/// Whether `store` is sure to write to another object or element than that of `content`.
fn is_elsewhere(store: Value, content: &Content, graph: &Graph) -> bool {
    match (graph[store].op, &graph[store].args[..], content.operands) {
        (Op::Store(Place::Field(..)), &[object, _], [Some(other), _]) => {
            let is_older =
                |it: Value| graph.is_fresh(it) || matches!(graph[it].op, Op::Argument(_));
            object != other && graph.is_fresh(object) && is_older(other)
        }
        (Op::Store(place), &[_, index, _], [_, Some(other)]) => {
            // Arrays never overlap, so another index is another element, in whichever array.
            let [index, other] = [index, other].map(|it| match graph.as_int(it) {
                Some(constant) => (None, constant),
                None => {
                    let (base, added) = graph.split_sum(it);
                    (Some(base), added)
                }
            });
            place == content.place && index.0 == other.0 && index.1 != other.1
        }
        _ => false,
    }
}
