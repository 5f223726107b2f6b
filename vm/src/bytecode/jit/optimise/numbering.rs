//! Global value numbering: a computation or a test that has been made on every way to a place is
//! not repeated there.

use rustc_hash::FxHashMap;

use crate::bytecode::Relation;
use crate::bytecode::jit::graph::{Block, End, Flow, Graph, Op, Type, Value};

type Expression = (Op, Type, [Option<Value>; 3]);

pub fn number_values(graph: &mut Graph, flow: &Flow) -> bool {
    let mut known = Known { flow, values: FxHashMap::default() };
    let mut has_changed = false;
    for &block in &flow.order {
        graph.rewrite(block, |graph, value| {
            let earlier = match graph[value].op {
                Op::Guard => {
                    let condition = graph.arg(value, 0);
                    let outcome = known.outcome(graph, condition, block);
                    known.add_test(graph, condition, true, block);
                    outcome.filter(|&it| graph.as_int(it) == Some(1))
                }
                op if op.is_pure() => known.find_or_add(expression(graph, value), value, block),
                _ => None,
            };
            has_changed |= earlier.is_some();
            earlier
        });
        if let End::Branch { condition, targets: targets @ [then, otherwise], chance } =
            graph[block].end
        {
            let condition = graph.resolve(condition);
            if let Some(condition) = known.outcome(graph, condition, block) {
                graph[block].end = End::Branch { condition, targets, chance };
                has_changed = true;
            }
            known.add_test(graph, condition, true, then);
            known.add_test(graph, condition, false, otherwise);
        }
    }
    has_changed
}

struct Known<'a> {
    flow: &'a Flow,
    /// The values of an expression, each with the block from which on it is available.
    values: FxHashMap<Expression, Vec<(Block, Value)>>,
}

impl Known<'_> {
    fn find_or_add(&mut self, expression: Expression, value: Value, block: Block) -> Option<Value> {
        let found = self.find(&expression, block);
        if found.is_none() {
            self.values.entry(expression).or_default().push((block, value));
        }
        found
    }

    fn find(&self, expression: &Expression, block: Block) -> Option<Value> {
        let mut values = self.values.get(expression)?.iter();
        values.rfind(|&&(from, _)| self.flow.dominates(from, block)).map(|&(_, value)| value)
    }

    /// The constant that `test` is known to be in `block`.
    fn outcome(&self, graph: &Graph, test: Value, block: Block) -> Option<Value> {
        self.find(&expression(graph, test), block).filter(|&it| graph.as_int(it).is_some())
    }

    /// From here on the same test is a constant, and so is its opposite. Cleaning the graph then
    /// removes the guards and branches that depend on them.
    fn add_test(&mut self, graph: &mut Graph, test: Value, holds: bool, block: Block) {
        let (op, ty, args) = expression(graph, test);
        if let (Op::Compare(Relation::EQ), [Some(shape), Some(class), _], true) = (op, args, holds)
            && let Some([object]) = graph.args_of(shape, Op::Shape)
            && graph.as_int(class).is_some_and(|class| class != 0)
        {
            // An object of some class is not null.
            let (null, outcome) = (graph.int(0), graph.int(1));
            let is_not_null = (Op::Compare(Relation::NE), ty, [Some(object), Some(null), None]);
            self.values.entry(is_not_null).or_default().push((block, outcome));
        }
        let opposite = match op {
            Op::Compare(_) => graph.opposite_of(test),
            Op::Below => None,
            _ => return,
        };
        for (op, holds) in [(op, holds)].into_iter().chain(opposite.map(|op| (op, !holds))) {
            let outcome = graph.int(holds.into());
            self.values.entry((op, ty, args)).or_default().push((block, outcome));
        }
    }
}

fn expression(graph: &Graph, value: Value) -> Expression {
    let node = &graph[value];
    let mut args = [0, 1, 2].map(|index| node.args.get(index).map(|&arg| graph.resolve(arg)));
    if matches!(node.op, Op::Add | Op::Mul) && node.ty == Type::Int {
        args[..2].sort_unstable_by_key(|arg| arg.map(Value::index));
    }
    (node.op, node.ty, args)
}
