//! The border between Rust and machine code: how one calls the other, and the memory they share.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::{mem, ptr, thread};

use super::deoptimise::{Departure, Record};
use super::graph::Reason;
use crate::bytecode::fuel::Fuel;
use crate::bytecode::heap::{Heap, RawHeap, Word};
use crate::bytecode::machine::{Machine, Trap};
use crate::bytecode::stack::INLINING_ROOM;

/// How many arguments go in registers. The others go in the callee's frame.
pub const REGISTER_ARGS: usize = 4;
/// The most words that one exit may save.
pub const MAX_SAVED: usize = 1024;
/// A routine returns this in place of its fuel to say that machine code must exit.
pub const TRAPPED: Fuel = Fuel::MIN;

/// Takes the address of its frame, the fuel and the arguments. Code that has fewer parameters
/// ignores the rest, as the C convention allows.
#[cfg(not(all(windows, target_arch = "x86_64")))]
pub type Code = unsafe extern "C" fn(*mut Word, Fuel, Word, Word, Word, Word) -> Returned;
/// The convention of Windows would not return two words in registers.
#[cfg(all(windows, target_arch = "x86_64"))]
pub type Code = unsafe extern "sysv64" fn(*mut Word, Fuel, Word, Word, Word, Word) -> Returned;

#[repr(C)]
pub struct Returned {
    pub result: Word,
    pub fuel: Fuel,
}

#[repr(C)]
pub struct Context {
    pub heap: RawHeap,
    pub globals: *mut Word,
    /// A word before the first pixel, so that pixels are reached as the elements of an array are.
    pub before_pixels: *mut u32,
    /// The highest that the frame of a function that makes calls may be.
    pub frame_limit: *mut Word,
    /// Where an exit puts its values.
    pub saved: [Word; MAX_SAVED],

    machine: *mut (),
    /// Why a routine failed.
    trouble: Option<thread::Result<Trap>>,
    records: Vec<Record>,
    /// The exits that have been taken, as their records and their frames, and all that they saved.
    exits: Vec<(usize, *mut Word)>,
    all_saved: Vec<Word>,
    crossing: Crossing,
}

/// How a call of machine code has ended, if not with a trap.
pub enum Ending {
    Returned,
    /// The index of the record of the innermost exit, and its reason.
    Exited(usize, Reason),
}

/// How much a call of machine code has done, and how much it has taken to hand back.
#[derive(Clone, Copy, Default)]
pub struct Crossing {
    pub fuel: Fuel,
    /// The frames that deoptimising has written, and the slots and fields.
    pub frames: usize,
    pub words: usize,
    /// It has ended at a call of a function that has no machine code.
    pub has_missed_call: bool,
}

/// A context that never moves, so that code can hold its address.
pub struct SharedContext(*mut Context);

impl SharedContext {
    pub fn new() -> SharedContext {
        SharedContext(Box::into_raw(Box::new(Context {
            heap: Heap::default().raw(),
            globals: ptr::null_mut(),
            before_pixels: ptr::null_mut(),
            frame_limit: ptr::null_mut(),
            saved: [0; MAX_SAVED],
            machine: ptr::null_mut(),
            trouble: None,
            records: Vec::new(),
            exits: Vec::new(),
            all_saved: Vec::new(),
            crossing: Crossing::default(),
        })))
    }

    pub fn address(&self) -> *const Context {
        self.0
    }

    pub fn records(&mut self) -> &mut Vec<Record> {
        // SAFETY: the context is this value's own, and machine code runs only during `call`.
        unsafe { &mut (*self.0).records }
    }

    /// Runs `code` and moves the machine to where it ends. The calls that it makes may reach
    /// `depth` words up the stack, beyond which they exit.
    ///
    /// `code` must have been compiled for this context, this machine, its position and its display.
    /// The machine's stack must be as large as it needs, and the processor's must suffice for `depth`.
    pub unsafe fn call(
        &mut self,
        code: Code,
        machine: &mut Machine<'_>,
        depth: usize,
    ) -> (Result<Ending, Trap>, Crossing) {
        // Taken out, so that a routine's use of the machine cannot touch them.
        let (mut stack, mut globals) =
            (mem::take(&mut machine.stack), mem::take(&mut machine.globals));
        let (base, fuel_before) = (machine.position.base, machine.fuel);
        // A function pays for its own call, which the interpreter has done already.
        let fuel =
            machine.fuel.wrapping_add(machine.program.call_costs[machine.position.address].into());
        let [a, b, c, d]: [Word; REGISTER_ARGS] = std::array::from_fn(|arg| stack[base + arg]);
        let limit = (stack.len() - machine.program.max_reach - INLINING_ROOM).min(base + depth);
        let bottom = stack.as_mut_ptr();

        // SAFETY: the context is this value's own, and no reference to it is held while the code
        // runs. Nothing resizes the heap, the stack, the globals or the display until it is back.
        let (returned, context) = unsafe {
            let context = &mut *self.0;
            context.heap = machine.heap.raw();
            context.globals = globals.as_mut_ptr();
            context.before_pixels =
                machine.console.display.pixels.as_mut_ptr().wrapping_byte_sub(size_of::<Word>());
            context.frame_limit = bottom.add(limit);
            context.machine = ptr::from_mut(machine).cast();
            (code(bottom.add(base), fuel, a, b, c, d), &mut *self.0)
        };
        (machine.stack, machine.globals) = (stack, globals);
        machine.heap.catch_up(&context.heap);
        let mut crossing = mem::take(&mut context.crossing);
        let ending = if context.exits.is_empty() {
            machine.fuel = returned.fuel;
            machine.position =
                machine.position.finish(returned.result, &mut machine.stack, machine.program);
            Ok(Ending::Returned)
        } else {
            context.hand_back(machine, bottom.addr())
        };
        crossing.fuel = fuel_before.saturating_sub(machine.fuel);
        if let Ok(Ending::Exited(_, Reason::NoCode)) = ending {
            crossing.has_missed_call = true;
            // The callee has been paid for, but it is the interpreter that will run it.
            crossing.fuel -= Fuel::from(machine.program.call_costs[machine.position.address]);
        }
        (ending, crossing)
    }
}

impl Drop for SharedContext {
    fn drop(&mut self) {
        // SAFETY: it came from a box, and no code that knows its address is running.
        drop(unsafe { Box::from_raw(self.0) });
    }
}

impl Context {
    /// Does `work` for the machine code that is running, which must exit if it fails.
    #[inline(always)]
    pub fn serve(
        &mut self,
        fuel: Fuel,
        work: impl FnOnce(&mut Machine<'_>) -> Result<Word, Trap>,
    ) -> Returned {
        // SAFETY: only machine code hands out a context, during `SharedContext::call`, which has
        // lent the machine to it.
        let machine = unsafe { &mut *self.machine.cast::<Machine<'_>>() };
        machine.heap.catch_up(&self.heap);
        machine.fuel = fuel;
        // A panic cannot pass through machine code.
        let outcome = catch_unwind(AssertUnwindSafe(|| work(machine)));
        self.heap.top = machine.heap.used();
        match outcome {
            Ok(Ok(result)) => Returned { result, fuel: machine.fuel },
            Ok(Err(trap)) => self.trap(Ok(trap)),
            Err(panic) => self.trap(Err(panic)),
        }
    }

    /// The heap, for a routine that only reads it and cannot fail.
    #[inline(always)]
    pub fn heap(&mut self) -> &mut Heap {
        // SAFETY: as in `serve`.
        unsafe { &mut (*self.machine.cast::<Machine<'_>>()).heap }
    }

    pub fn note_exit(&mut self, record: usize, frame: *mut Word) {
        self.exits.push((record, frame));
        let Record { state, saved, written } = &self.records[record];
        self.all_saved.extend(&self.saved[..*saved]);
        self.crossing.frames += state.frames.len();
        self.crossing.words += written;
    }

    #[cold]
    fn trap(&mut self, trouble: thread::Result<Trap>) -> Returned {
        self.trouble = Some(trouble);
        Returned { result: 0, fuel: TRAPPED }
    }

    /// `bottom` is the address that the stack had while machine code ran.
    fn hand_back(&mut self, machine: &mut Machine<'_>, bottom: usize) -> Result<Ending, Trap> {
        let departures = self.exits.iter().scan(&self.all_saved[..], |rest, &(record, frame)| {
            let Record { state, saved, .. } = &self.records[record];
            let saved = rest.split_off(..*saved).expect("each exit has saved its words");
            Some(Departure { state, base: (frame.addr() - bottom) / size_of::<Word>(), saved })
        });
        let (innermost, fuel_after_routine) = (self.exits[0].0, machine.fuel);
        let outcome = machine.deoptimise(departures);
        self.exits.clear();
        self.all_saved.clear();
        match self.trouble.take() {
            None => {
                outcome.and(Ok(Ending::Exited(innermost, self.records[innermost].state.reason)))
            }
            Some(Ok(trap)) => {
                machine.fuel = fuel_after_routine;
                outcome.and(Err(trap))
            }
            Some(Err(panic)) => resume_unwind(panic),
        }
    }
}
