//! The interpreter's state at a place where machine code may hand the run back to it.

use super::Value;
use crate::bytecode::Slot;
use crate::bytecode::heap::Shape;

/// `V` says where a value comes from: a node at first, and later a word that machine code saves.
#[derive(Clone)]
pub struct Exit<V = Value> {
    /// The unit's own frame, and then those of the calls that were inlined on the way here.
    pub frames: Vec<Frame<V>>,
    pub objects: Vec<VirtualObject<V>>,
    pub fuel: V,
    pub reason: Reason,
}

#[derive(Clone)]
pub struct Frame<V = Value> {
    /// The instruction to go on from. If a call is under way, it is the one after that call.
    pub address: usize,
    /// How many words after the unit's frame this one starts.
    pub offset: usize,
    pub slots: Vec<(Slot, V)>,
}

/// An object that machine code has not allocated, and that the interpreter needs.
#[derive(Clone)]
pub struct VirtualObject<V = Value> {
    /// What stands for it in slots and fields.
    pub name: V,
    pub shape: Shape,
    pub fields: Vec<V>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The interpreter has something to do: to report an error, to collect or to pause.
    Ordinary,
    /// The fuel has run out at the start of a loop. `is_brief` says that it makes few passes.
    Loop { is_brief: bool },
    /// What the code assumed about the loop or call at this address has proved wrong.
    WrongGuess(usize),
    /// The call had never been made when the unit was compiled, so it was left out.
    Unprofiled,
    /// The function that was called has no machine code. Only its arguments are known.
    NoCode,
}

impl<V: Copy> Exit<V> {
    pub fn values(&self) -> impl Iterator<Item = V> {
        let slots = self.frames.iter().flat_map(|frame| frame.slots.iter().map(|slot| slot.1));
        let fields = self.objects.iter().flat_map(|object| object.fields.iter().copied());
        slots.chain(fields).chain([self.fuel])
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut V> {
        let slots = self.frames.iter_mut().flat_map(|frame| &mut frame.slots).map(|it| &mut it.1);
        let fields = self.objects.iter_mut().flat_map(|object| &mut object.fields);
        slots.chain(fields).chain([&mut self.fuel])
    }

    pub fn map<W>(&self, mut convert: impl FnMut(V) -> W) -> Exit<W> {
        let frames = self.frames.iter().map(|frame| {
            let slots = frame.slots.iter().map(|&(slot, value)| (slot, convert(value))).collect();
            Frame { address: frame.address, offset: frame.offset, slots }
        });
        let frames = frames.collect();
        let objects = self.objects.iter().map(|object| VirtualObject {
            name: convert(object.name),
            shape: object.shape,
            fields: object.fields.iter().map(|&field| convert(field)).collect(),
        });
        let objects = objects.collect();
        Exit { frames, objects, fuel: convert(self.fuel), reason: self.reason }
    }

    pub fn innermost(&self) -> &Frame<V> {
        self.frames.last().expect("an exit has a frame")
    }
}
