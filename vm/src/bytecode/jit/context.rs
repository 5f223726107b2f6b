//! The border between Rust and machine code: how one calls the other, and the memory they share.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::{ptr, thread};

use super::NativeStackLimit;
use crate::bytecode::fuel::Fuel;
use crate::bytecode::heap::{Heap, RawHeap, Word};
use crate::bytecode::machine::{Machine, Trap};
use crate::bytecode::stack::{INLINING_ROOM, Position};

/// How many arguments go in registers. The others go in the callee's frame.
pub const REGISTER_ARGS: usize = 5;

/// Takes the address of its frame, the fuel and the arguments. Code that has fewer parameters
/// ignores the rest, as the C convention allows.
#[cfg(not(all(windows, target_arch = "x86_64")))]
pub type Code = unsafe extern "C" fn(*mut Word, Fuel, Word, Word, Word, Word, Word) -> Returned;
/// The convention of Windows would not return two words in registers.
#[cfg(all(windows, target_arch = "x86_64"))]
pub type Code =
    unsafe extern "sysv64" fn(*mut Word, Fuel, Word, Word, Word, Word, Word) -> Returned;

#[repr(C)]
pub struct Returned {
    result: Word,
    /// The fuel that is left, or [`DEOPTIMISED`].
    fuel: Fuel,
}

/// Code returns this in place of its fuel to say that its caller must deoptimise too.
pub const DEOPTIMISED: Fuel = i32::MIN as Fuel;
/// A routine's overdraft is cut off here, so that real fuel never falls to [`DEOPTIMISED`].
const LEAST_FUEL: Fuel = DEOPTIMISED / 2;

#[repr(C)]
pub struct Context {
    pub heap: RawHeap,
    pub globals: *mut Word,
    /// Machine code keeps the fuel in a register, and hands it over here at routines and exits.
    pub fuel: Fuel,
    /// The highest that a function's frame may be.
    pub frame_limit: *mut Word,
    /// The lowest that the processor's stack pointer may be.
    pub native_stack_limit: usize,
    /// This is null until machine code must deoptimise, which it checks after every routine. From then
    /// on it is the frame of the innermost unit.
    pub exit_frame: *mut Word,
    /// In the low half, the address that the interpreter is to go on from. In the high half, how
    /// many words after `exit_frame` its frame is. One word keeps the many exits short.
    pub exit: u64,

    machine: *mut (),
    /// Why a routine failed.
    trouble: Option<thread::Result<Trap>>,
}

/// A context that never moves, so that code can hold its address.
pub struct SharedContext(*mut Context);

impl SharedContext {
    pub fn new() -> SharedContext {
        SharedContext(Box::into_raw(Box::new(Context {
            fuel: 0,
            heap: Heap::default().raw(),
            globals: ptr::null_mut(),
            frame_limit: ptr::null_mut(),
            native_stack_limit: usize::MAX,
            exit_frame: ptr::null_mut(),
            exit: 0,
            machine: ptr::null_mut(),
            trouble: None,
        })))
    }

    pub fn address(&self) -> *const Context {
        self.0
    }

    /// Runs `code` and moves the machine to where it ends. Tells whether its function returned.
    ///
    /// `code` must have been compiled for this context, this machine and its position, and the
    /// machine's stack must be as large as it needs. The machine must have fuel.
    pub unsafe fn call(
        &mut self,
        code: Code,
        machine: &mut Machine<'_>,
        native_limit: NativeStackLimit,
    ) -> Result<bool, Trap> {
        // Taken out, so that a routine's use of the machine cannot touch them.
        let mut stack = std::mem::take(&mut machine.stack);
        let mut globals = std::mem::take(&mut machine.globals);
        let (base, fuel) = (machine.position.base, machine.fuel);
        let [a, b, c, d, e]: [Word; REGISTER_ARGS] = std::array::from_fn(|arg| stack[base + arg]);
        let limit = stack.len() - machine.program.max_reach - INLINING_ROOM;
        let bottom = stack.as_mut_ptr();

        // SAFETY: the context is this value's own, and no reference to it is held while the code
        // runs. Nothing resizes the heap, the stack or the globals until the code is back.
        let (returned, context) = unsafe {
            let context = &mut *self.0;
            context.heap = machine.heap.raw();
            context.globals = globals.as_mut_ptr();
            context.frame_limit = bottom.add(limit);
            context.native_stack_limit = native_limit.0;
            context.exit_frame = ptr::null_mut();
            context.machine = ptr::from_mut(machine).cast();
            (code(bottom.add(base), fuel, a, b, c, d, e), &mut *self.0)
        };
        (machine.stack, machine.globals) = (stack, globals);
        machine.heap.catch_up(&context.heap);

        if context.exit_frame.is_null() {
            machine.fuel = returned.fuel;
            machine.position =
                machine.position.finish(returned.result, &mut machine.stack, machine.program);
            return Ok(true);
        }
        machine.fuel = context.fuel;
        let frame = (context.exit_frame.addr() - bottom.addr()) / size_of::<Word>();
        let (address, offset) = (context.exit as u32 as usize, (context.exit >> 32) as usize);
        machine.position = Position { address, base: frame + offset };
        match context.trouble.take() {
            None => Ok(false),
            Some(Ok(trap)) => Err(trap),
            Some(Err(panic)) => resume_unwind(panic),
        }
    }
}

impl Drop for SharedContext {
    fn drop(&mut self) {
        // SAFETY: it came from a box, and no code that knows its address is running.
        drop(unsafe { Box::from_raw(self.0) });
    }
}

impl Context {
    /// Like [`Context::serve`], for work that costs fuel.
    #[inline(always)]
    pub fn serve_for_fuel(
        &mut self,
        work: impl FnOnce(&mut Machine<'_>) -> Result<Word, Trap>,
    ) -> Word {
        let mut fuel = self.fuel;
        let result = self.serve(|machine| {
            machine.fuel = fuel;
            let outcome = work(machine);
            fuel = machine.fuel;
            outcome
        });
        self.fuel = fuel.max(LEAST_FUEL);
        result
    }

    /// Does `work` for the machine code that is running, which must deoptimise if it fails.
    #[inline(always)]
    pub fn serve(&mut self, work: impl FnOnce(&mut Machine<'_>) -> Result<Word, Trap>) -> Word {
        // SAFETY: only machine code hands out a context, during `SharedContext::call`, which has
        // lent the machine to it.
        let machine = unsafe { &mut *self.machine.cast::<Machine<'_>>() };
        machine.heap.catch_up(&self.heap);
        // A panic cannot pass through machine code.
        let outcome = catch_unwind(AssertUnwindSafe(|| work(machine)));
        self.heap.top = machine.heap.used();
        self.trouble = Some(match outcome {
            Ok(Ok(result)) => return result,
            Ok(Err(trap)) => Ok(trap),
            Err(panic) => Err(panic),
        });
        // Any address but null tells machine code to deoptimise. The exit that follows writes the real frame.
        self.exit_frame = ptr::dangling_mut();
        0
    }
}
