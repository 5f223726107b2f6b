//! Deoptimisation: rebuilding the interpreter's frames from what machine code has saved.
//!
//! The unit that exits first notes its exit, and returns without fuel. That makes its caller take
//! the exit after the call, and so on, until the outermost unit has returned to Rust.

use super::graph::{Exit, Frame, Reason};
use crate::bytecode::heap::Word;
use crate::bytecode::machine::{Machine, Trap};
use crate::bytecode::stack::Position;
use crate::bytecode::{FaultKind, Instr};

/// Describes one exit of some machine code.
pub struct Record {
    pub state: Exit<Source>,
    /// How many words the exit saves.
    pub saved: usize,
    /// How many slots and fields are written from those words and from constants.
    pub written: usize,
}

/// Where the content of a slot or field comes from.
#[derive(Clone, Copy)]
pub enum Source {
    Constant(Word),
    /// The saved word with this index.
    Word(usize),
    /// The same, where the word's low half is an `f32`.
    Single(usize),
    /// The exit's virtual object with this index.
    Object(usize),
}

/// An exit that has been taken.
pub struct Departure<'a> {
    pub state: &'a Exit<Source>,
    /// The index in the stack of its unit's frame.
    pub base: usize,
    pub saved: &'a [Word],
}

impl Machine<'_> {
    /// Takes over from machine code. The innermost departure comes first.
    pub(super) fn deoptimise<'a>(
        &mut self,
        departures: impl Iterator<Item = Departure<'a>> + Clone,
    ) -> Result<(), Trap> {
        let classes = &self.program.classes;
        let objects = departures.clone().flat_map(|departure| &departure.state.objects);
        let has_room = self.heap.overdraw(objects.map(|object| classes.size(object.shape)).sum());

        // Inlined calls, and functions that call nothing, have not checked for room on the stack.
        let first = departures.clone().next().expect("machine code has taken an exit");
        let innermost = first.state.innermost();
        self.position =
            Position { address: innermost.address, base: first.base + innermost.offset };
        let needed = self.position.base + self.program.max_reach + super::context::REGISTER_ARGS;
        if needed > self.stack.len() {
            self.stack.reserve_exact(needed - self.stack.len());
            self.stack.resize(needed, 0);
        }
        self.fuel = first.word(first.state.fuel, &[]).cast_signed();

        for departure in departures {
            let has_objects = has_room.is_some() && !departure.state.objects.is_empty();
            let objects = if has_objects { self.rebuild_objects(&departure) } else { Vec::new() };
            for frame in &departure.state.frames {
                self.write_frame(frame, &departure, &objects);
            }
        }
        if first.state.reason == Reason::NoCode {
            self.start_callee();
        }
        Ok(has_room.ok_or(FaultKind::OutOfMemory)?)
    }

    fn rebuild_objects(&mut self, departure: &Departure<'_>) -> Vec<Word> {
        let described = &departure.state.objects;
        let allocate = |shape: usize| self.heap.new_object(shape as u32, &self.program.classes);
        let objects: Result<Vec<Word>, _> =
            described.iter().map(|it| it.shape).map(allocate).collect();
        let objects = objects.expect("room has been made for them");
        for (&object, description) in objects.iter().zip(described) {
            for (field, &source) in (1..).zip(&description.fields) {
                *self.heap.field(object, field) = departure.word(source, &objects);
            }
        }
        objects
    }

    fn write_frame(&mut self, frame: &Frame<Source>, departure: &Departure<'_>, objects: &[Word]) {
        let base = departure.base + frame.offset;
        for &(slot, source) in &frame.slots {
            self.stack[base + slot.index()] = departure.word(source, objects);
        }
        if base < self.position.base {
            let call = self.program.code[frame.address - 1].as_call().expect("a call is under way");
            let return_address: *const Instr = &self.program.code[frame.address];
            self.stack[base + call.frame_size as usize - 1] = return_address.addr() as Word;
        }
    }

    /// The innermost frame holds the arguments of a call. This finds its function, and pays for it.
    fn start_callee(&mut self) {
        let caller =
            self.position.caller(&self.stack, self.program).expect("machine code made the call");
        let address = match self.program.code[caller.address] {
            Instr::CallVirtual(call) => {
                let receiver = self.stack[self.position.base];
                self.program.classes.method(self.heap.shape(receiver), call.callee)
            }
            Instr::Call(call) => call.callee,
            _ => unreachable!("a return address follows a call"),
        };
        self.position.address = address as usize;
        self.fuel -= i64::from(self.program.call_costs[address as usize]);
    }
}

impl Departure<'_> {
    fn word(&self, source: Source, objects: &[Word]) -> Word {
        match source {
            Source::Constant(word) => word,
            Source::Word(index) => self.saved[index],
            Source::Single(index) => f64::from(f32::from_bits(self.saved[index] as u32)).to_bits(),
            // There is none if memory has run out, and then the run ends.
            Source::Object(index) => objects.get(index).copied().unwrap_or_default(),
        }
    }
}
