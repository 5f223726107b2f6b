//! Strength reduction of division by a constant, for dividends that the ranges show to be small or
//! not negative. Cranelift handles any dividend, but needs a longer sequence.

use super::ranges::{Interval, Ranges};
use crate::bytecode::jit::graph::{Block, Flow, Graph, Op, Value};

pub fn multiply_instead(graph: &mut Graph, flow: &Flow) -> bool {
    let divisor_of = |value: Value| {
        let is_division = matches!(graph[value].op, Op::Div | Op::Rem);
        is_division.then(|| graph.as_int(graph.arg(value, 1))).flatten().filter(|&it| it > 1)
    };
    let divisions: Vec<(Value, i64)> =
        graph.nodes().filter_map(|it| Some((it, divisor_of(it)?))).collect();
    if divisions.is_empty() {
        return false;
    }
    let ranges = Ranges::new(graph, flow);
    let dividend_of = |value: Value| ranges.at(graph[value].block, graph.arg(value, 0), graph);
    let divisions: Vec<_> =
        divisions.into_iter().map(|(it, by)| (it, by, dividend_of(it))).collect();
    let mut pending = divisions.into_iter().peekable();
    for &block in &flow.order {
        graph.rewrite(block, |graph, value| {
            let (_, divisor, range) = pending.next_if(|next| next.0 == value)?;
            divide(graph[value].op, graph.arg(value, 0), range, divisor, block, graph)
        });
    }
    true
}

fn divide(
    op: Op,
    dividend: Value,
    range: Interval,
    divisor: i64,
    block: Block,
    graph: &mut Graph,
) -> Option<Value> {
    let bits = i64::from((divisor - 1).ilog2() + 1);
    if range.least >= 0 && divisor.count_ones() == 1 {
        let (op, operand) =
            if op == Op::Div { (Op::ShiftRight, bits) } else { (Op::And, divisor - 1) };
        return Some(graph.push_with(block, op, dividend, operand));
    }
    if !range.is_within(Interval::INT32) || bits > 31 {
        return None;
    }
    // The reciprocal, rounded up, with enough bits that its error never changes a quotient.
    let shift = bits + i64::from(range.greatest.max(!range.least).max(1).ilog2() + 1);
    let reciprocal = (1 << shift) / divisor + 1;
    let product = graph.push_with(block, Op::Mul, dividend, reciprocal);
    let mut quotient = graph.push_with(block, Op::ShiftRight, product, shift);
    if range.least < 0 {
        // The shift has rounded a negative quotient down, and division rounds towards zero.
        let sign = graph.push_with(block, Op::ShiftRight, dividend, 63);
        quotient = graph.push_int(block, Op::Sub, [quotient, sign]);
    }
    if op == Op::Div {
        return Some(quotient);
    }
    let multiple = graph.push_with(block, Op::Mul, quotient, divisor);
    Some(graph.push_int(block, Op::Sub, [dividend, multiple]))
}
