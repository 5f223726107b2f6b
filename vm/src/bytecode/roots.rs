//! Finds the slots that hold live references.
//!
//! Frames are never cleared, so a slot that is not live may hold anything. Liveness is worked out
//! from the bytecode, and only for the functions that a collection finds on the stack.

use rustc_hash::FxHashMap;

use super::heap::Word;
use super::liveness::Liveness;
use super::stack::Position;
use super::{Kind, Program, Slot};

#[derive(Default)]
pub struct Roots {
    by_function: FxHashMap<usize, Liveness>,
    by_point: FxHashMap<Point, Box<[Slot]>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    address: usize,
    /// The instruction is a call that has read its arguments, not one that is about to run.
    is_calling: bool,
}

impl Roots {
    /// Visits the live references of every frame. The instruction at `top` is about to run.
    pub fn visit(
        &mut self,
        program: &Program,
        stack: &mut [Word],
        top: Position,
        visit: &mut dyn FnMut(&mut Word),
    ) {
        let mut next = Some(top);
        while let Some(position) = next {
            let point = Point { address: position.address, is_calling: position.base != top.base };
            let live = self.by_point.entry(point);
            for slot in live.or_insert_with(|| live_at(point, program, &mut self.by_function)) {
                visit(&mut stack[position.base + slot.index()]);
            }
            next = position.caller(stack, program);
        }
    }
}

fn live_at(point: Point, program: &Program, cache: &mut FxHashMap<usize, Liveness>) -> Box<[Slot]> {
    let index = program.function_at(point.address);
    let function = &program.functions[index];
    let (code, kinds) = (program.code_of(function), program.slots_of(function));
    let at = point.address - function.code.start;
    if function.clears_references && at > 0 {
        return references(kinds).collect();
    }
    if function.clears_references {
        return references(&kinds[..function.param_count]).collect();
    }
    let liveness = cache.entry(index).or_insert_with(|| Liveness::new(code, references(kinds)));
    if point.is_calling { liveness.during_call(at, code) } else { liveness.before(at, code) }
}

pub fn references(kinds: &[Kind]) -> impl Iterator<Item = Slot> {
    (0..).zip(kinds).filter(|(_, kind)| **kind == Kind::Reference).map(|(index, _)| Slot(index))
}
