//! Escape analysis: an object that is only used for its fields is never allocated.
//!
//! Its fields become ordinary values, which is called scalar replacement. An exit that mentions
//! the object lists those values, so that the object can be rebuilt for the interpreter.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::bytecode::heap::Shape;
use crate::bytecode::jit::graph::{
    Block, End, Exit, Flow, Graph, Op, Place, Type, Value, VirtualObject,
};

/// An object is left alone if a field beyond this word is used.
const MAX_FIELD: u32 = 32;
/// The most objects that one round removes.
const MAX_OBJECTS: usize = 100;

pub fn remove_objects(graph: &mut Graph, flow: &Flow) -> bool {
    let escaping = escaping_values(graph, flow);
    let stays = |&it: &Value| matches!(graph[it].op, Op::New(_)) && !escaping.contains(it.index());
    let objects: Vec<Value> = graph.nodes().filter(stays).take(MAX_OBJECTS).collect();
    let mut has_changed = false;
    for object in objects {
        if let (Op::New(shape), Some(fields)) = (graph[object].op, fields_of(object, graph, flow)) {
            Replacement { object, shape, fields }.apply(graph, flow);
            has_changed = true;
        }
    }
    has_changed
}

/// The values that are used other than by an exit, or to reach a field.
fn escaping_values(graph: &Graph, flow: &Flow) -> FixedBitSet {
    let mut escaping = FixedBitSet::with_capacity(graph.value_count());
    for &block in &flow.order {
        for &value in &graph[block].nodes {
            let harmless = usize::from(field_access(value, graph).is_some());
            escaping.extend(graph[value].args[harmless..].iter().map(|arg| arg.index()));
        }
        escaping.extend(graph[block].end.args().iter().map(|arg| arg.index()));
    }
    escaping
}

/// The object that a load or a store reaches into, the index of the field, and its type.
fn field_access(value: Value, graph: &Graph) -> Option<(Value, usize, Type)> {
    let (word, content) = match graph[value].op {
        Op::Load(Place::Field(word, _)) => (word, value),
        Op::Store(Place::Field(word, _)) => (word, graph.arg(value, 1)),
        _ => return None,
    };
    (word <= MAX_FIELD).then(|| (graph[value].args[0], word as usize - 1, graph[content].ty))
}

#[derive(Clone, Copy, Default)]
struct Field {
    /// This is `None` if the field is never used.
    ty: Option<Type>,
    /// It is assigned outside the block that makes the object, so joins need a parameter for it.
    varies: bool,
}

/// Gives `None` if a field is used with two types.
fn fields_of(object: Value, graph: &Graph, flow: &Flow) -> Option<Vec<Field>> {
    let mut fields = Vec::new();
    for block in dominated_by(graph[object].block, flow) {
        for &value in &graph[block].nodes {
            let Some((_, index, ty)) = field_access(value, graph).filter(|it| it.0 == object)
            else {
                continue;
            };
            fields.resize(fields.len().max(index + 1), Field::default());
            if fields[index].ty.replace(ty).is_some_and(|earlier| earlier != ty) {
                return None;
            }
            fields[index].varies |= graph[value].op.has_effect() && block != graph[object].block;
        }
    }
    Some(fields)
}

fn dominated_by(dominator: Block, flow: &Flow) -> impl Iterator<Item = Block> {
    flow.order.iter().copied().filter(move |&block| flow.dominates(dominator, block))
}

struct Replacement {
    object: Value,
    shape: Shape,
    fields: Vec<Field>,
}

impl Replacement {
    fn apply(&self, graph: &mut Graph, flow: &Flow) {
        let home = graph[self.object].block;
        let types: Vec<Type> = self.fields.iter().map(|it| it.ty.unwrap_or(Type::Int)).collect();
        let varying = || (0..types.len()).filter(|&index| self.fields[index].varies);
        let is_join = |&block: &Block| block != home && flow.predecessors(block).len() > 1;

        let mut at_end = FxHashMap::<Block, Vec<Value>>::default();
        for block in dominated_by(home, flow) {
            let mut contents = match block == home {
                true => types.iter().map(|&ty| graph.constant(ty, 0)).collect(),
                false => at_end[&flow.immediate_dominator(block)].clone(),
            };
            if is_join(&block) {
                varying().for_each(|index| contents[index] = graph.add_param(block, types[index]));
            }
            self.rewrite(block, &mut contents, graph);
            at_end.insert(block, contents);
        }
        for join in dominated_by(home, flow).filter(is_join) {
            for from in flow.predecessors(join) {
                varying().for_each(|index| graph.add_jump_arg(*from, at_end[from][index]));
            }
        }
        graph[home].nodes.retain(|&value| value != self.object);
        let node = &mut graph[self.object];
        (node.op, node.exit, node.block) = (Op::Virtual, None, Graph::ENTRY);
    }

    /// Keeps `contents` up to date with the stores of `block`, and answers its loads from them.
    fn rewrite(&self, block: Block, contents: &mut [Value], graph: &mut Graph) {
        graph.rewrite(block, |graph, value| {
            if let Some(exit) = &mut graph[value].exit {
                self.describe_in(exit, contents);
            }
            let (_, index, _) = field_access(value, graph).filter(|it| it.0 == self.object)?;
            if graph[value].op.has_effect() {
                contents[index] = graph.arg(value, 1);
            }
            Some(contents[index])
        });
        if let End::Exit(exit) = &mut graph[block].end {
            self.describe_in(exit, contents);
        }
    }

    fn describe_in(&self, exit: &mut Exit, contents: &[Value]) {
        if exit.values().any(|value| value == self.object) {
            let (name, shape, fields) = (self.object, self.shape, contents.to_vec());
            exit.objects.push(VirtualObject { name, shape, fields });
        }
    }
}
