//! Turns a unit's bytecode into a graph, and inlines calls on the way.
//!
//! Wherever ways join, the block takes a parameter for every live slot and for the fuel. That is
//! right for any bytecode, and cleaning the graph drops the parameters that turn out not to vary.

mod body;
mod call;
mod control;
mod display;
mod inlining;
mod instruction;
mod memory;
mod string;

use super::context::REGISTER_ARGS;
use super::graph::{Block, End, Exit, Frame, Graph, Op, Reason, Type, Value};
use super::lessons::Lessons;
use super::survey::Survey;
use super::unit::Unit;
use crate::bytecode::heap::{Heap, Word};
use crate::bytecode::profile::Profile;
use crate::bytecode::{Program, Relation, Slot, Tuning};
use body::Body;
pub use display::DisplayState;

/// The most values, and mentions of them in jumps and exits, that a graph may be built with.
pub const MAX_SIZE: usize = 60_000;

/// What the compiler may know of the run.
pub struct Environment<'a> {
    pub program: &'a Program,
    pub survey: &'a Survey,
    pub profile: &'a Profile,
    pub heap: &'a Heap,
    pub globals: &'a [Word],
    pub display: DisplayState,
    pub lessons: &'a Lessons,
    pub tuning: Tuning,
}

/// Gives the graph and its size, or `None` if that grows beyond `max_size`.
pub fn build(unit: &Unit, env: &Environment<'_>, max_size: usize) -> Option<(Graph, usize)> {
    let mut graph = Graph::new();
    let fuel = graph.push_int(Graph::ENTRY, Op::Fuel, []);
    let mut builder = Builder {
        graph,
        env,
        unit,
        way: Way { block: Graph::ENTRY, fuel, frequency: 1.0 },
        body: Body::new(unit.function, unit.code.clone(), 0, env.program),
        callers: Vec::new(),
        args: Vec::new(),
        mentions: 0,
        max_size,
        inlined: 0,
        makes_calls: false,
    };
    let stack_check = builder.enter();
    builder.translate_body()?;
    if let Some(check) = stack_check.filter(|_| !builder.makes_calls) {
        let holds = builder.graph.int(1);
        builder.graph.replace(check, holds);
    }
    for (way, result) in std::mem::take(&mut builder.body.returns) {
        builder.way = way;
        let result = builder.coerce(result, Type::Int);
        builder.end(End::Return([result, way.fuel]));
    }
    let size = builder.size();
    Some((builder.graph, size))
}

/// The graph of what machine code calls in place of a function that has none.
pub fn stand_in() -> Graph {
    let mut graph = Graph::new();
    let fuel = graph.push_int(Graph::ENTRY, Op::Fuel, []);
    let argument = |slot: u32| (Slot(slot), graph.push_int(Graph::ENTRY, Op::Argument(slot), []));
    let frame =
        Frame { address: 0, offset: 0, slots: (0..REGISTER_ARGS as u32).map(argument).collect() };
    let exit = Exit { frames: vec![frame], objects: Vec::new(), fuel, reason: Reason::NoCode };
    graph[Graph::ENTRY].end = End::Exit(Box::new(exit));
    graph
}

struct Builder<'a> {
    graph: Graph,
    env: &'a Environment<'a>,
    unit: &'a Unit,
    way: Way,
    body: Body<'a>,
    /// The functions that the body is inlined into, outermost first, and their frames meanwhile.
    callers: Vec<(usize, Frame)>,
    /// The arguments of the next call, after the first.
    args: Vec<Value>,
    /// How many values the jumps and exits mention.
    mentions: usize,
    max_size: usize,
    /// The size of all that has been inlined.
    inlined: usize,
    makes_calls: bool,
}

/// A way through the code, which has got as far as the end of `block`.
#[derive(Clone, Copy)]
struct Way {
    block: Block,
    fuel: Value,
    /// How often it is taken each time that the unit is entered, according to the profile.
    frequency: f32,
}

impl Builder<'_> {
    /// Takes the live slots. A function also pays for its call, and gives its test for room on the
    /// stacks, which it needs only if it makes calls itself.
    fn enter(&mut self) -> Option<Value> {
        for slot in self.body.live_before(self.unit.entry()) {
            let word = self.push(Op::Argument(slot.0), []);
            self.set(slot, word);
        }
        self.unit.is_function.then(|| {
            self.spend(self.env.program.call_costs[self.unit.entry()].into());
            let has_room = self.push(Op::HasStackRoom, []);
            let exit = self.exit_to(self.unit.entry(), Reason::Ordinary);
            self.guard(has_room, exit);
            has_room
        })
    }

    fn size(&self) -> usize {
        self.graph.value_count() + self.mentions
    }

    fn get(&mut self, slot: Slot) -> Value {
        let ty = self.body.type_of(slot);
        self.body.slots.get(&slot).copied().unwrap_or_else(|| self.graph.constant(ty, 0))
    }

    fn set(&mut self, slot: Slot, value: Value) {
        let value = self.coerce(value, self.body.type_of(slot));
        self.body.slots.insert(slot, value);
    }

    /// The same content in another type, where `Int` stands for the word that a slot would hold.
    fn coerce(&mut self, value: Value, ty: Type) -> Value {
        let op = match (self.graph[value].ty, ty) {
            (from, to) if from == to => return value,
            (Type::Int, Type::Float) | (Type::Float, Type::Int) => Op::Reinterpret,
            (Type::Float, _) | (_, Type::Float) => Op::Convert,
            _ => {
                let widened = self.coerce(value, Type::Float);
                return self.coerce(widened, ty);
            }
        };
        self.graph.push(self.way.block, op, ty, &[value])
    }

    /// The word in a slot.
    fn word(&mut self, slot: Slot) -> Value {
        let value = self.get(slot);
        self.coerce(value, Type::Int)
    }

    fn push<const N: usize>(&mut self, op: Op, args: [Value; N]) -> Value {
        self.graph.push_int(self.way.block, op, args)
    }

    fn push_with(&mut self, op: Op, left: Value, right: i64) -> Value {
        self.graph.push_with(self.way.block, op, left, right)
    }

    /// Pushes an operation that may leave the current instruction to the interpreter.
    fn attempt(&mut self, op: Op, args: &[Value]) -> Value {
        let exit = self.exit_to(self.body.address, Reason::Ordinary);
        self.graph.push_with_exit(self.way.block, op, args, exit)
    }

    fn end(&mut self, end: End) {
        self.graph[self.way.block].end = end;
    }

    fn spend(&mut self, cost: i64) {
        self.way.fuel = self.push_with(Op::Add, self.way.fuel, -cost);
    }

    /// A *poll* is a test of the fuel. If that has run out, the interpreter goes on from `address`.
    fn poll(&mut self, address: usize, reason: Reason) {
        let has_fuel = self.push_with(Op::Compare(Relation::GT), self.way.fuel, 0);
        let exit = self.exit_to(address, reason);
        self.guard(has_fuel, exit);
    }

    /// The current instruction fails unless `condition` holds. The interpreter will then report
    /// the error and end the run, so it needs no slot but these.
    fn fail_unless(&mut self, condition: Value, operands: &[(Slot, Value)]) {
        let callers = self.callers.iter().map(|(_, it)| Frame { slots: Vec::new(), ..*it });
        let Body { address, offset, .. } = self.body;
        let frames = callers.chain([Frame { address, offset, slots: operands.to_vec() }]).collect();
        let (objects, fuel) = (Vec::new(), self.way.fuel);
        self.guard(condition, Exit { frames, objects, fuel, reason: Reason::Ordinary });
    }

    /// The current instruction fails if `operand` is zero. It has a `slot` unless it is a constant.
    fn fail_if_zero(&mut self, operand: Value, slot: Option<Slot>) {
        let is_not_zero = self.push_with(Op::Compare(Relation::NE), operand, 0);
        let zero = slot.map(|slot| (slot, self.graph.int(0)));
        self.fail_unless(is_not_zero, zero.as_slice());
    }

    fn guard(&mut self, condition: Value, exit: Exit) {
        self.graph.push_with_exit(self.way.block, Op::Guard, &[condition], exit);
    }

    /// The state in which the interpreter can go on from `address`.
    fn exit_to(&mut self, address: usize, reason: Reason) -> Exit {
        let own = self.frame(address, &self.body.live_before(address));
        let frames = self.callers.iter().map(|(_, frame)| frame.clone()).chain([own]).collect();
        let exit = Exit { frames, objects: Vec::new(), fuel: self.way.fuel, reason };
        self.mentions += exit.values().count();
        exit
    }

    fn frame(&mut self, address: usize, live: &[Slot]) -> Frame {
        let slots = live.iter().map(|&slot| (slot, self.get(slot))).collect();
        Frame { address, offset: self.body.offset, slots }
    }
}
