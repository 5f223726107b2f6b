//! Removes the tests whose outcome the ranges decide, bounds checks among them, and stops cutting
//! a result down to 32 bits where it cannot overflow.

use super::ranges::{Interval, Ranges};
use crate::bytecode::Relation;
use crate::bytecode::jit::graph::{Flow, Graph, Op, Type};

pub fn remove_needless_checks(graph: &mut Graph, flow: &Flow) -> bool {
    let ranges = Ranges::new(graph, flow);
    let mut has_changed = false;
    for &block in &flow.order {
        // Not `rewrite`, because the ranges are about the operands as they were.
        for value in graph[block].nodes.clone() {
            let args = &graph[value].args;
            if args.first().is_none_or(|&arg| graph[arg].ty != Type::Int) {
                continue;
            }
            let range = |index: usize| ranges.at(block, args[index], graph);
            let outcome = match graph[value].op {
                Op::Compare(relation) => range(0).decide(relation, range(1)),
                Op::Below if range(0).least >= 0 && range(1).least >= 0 => {
                    range(0).decide(Relation::LT, range(1))
                }
                Op::Wrap32 if range(0).is_within(Interval::INT32) => {
                    graph.replace(value, args[0]);
                    has_changed = true;
                    continue;
                }
                _ => None,
            };
            if let Some(holds) = outcome {
                let constant = graph.int(holds.into());
                graph.replace(value, constant);
                has_changed = true;
            }
        }
    }
    has_changed
}
