//! Machine code for the functions and loops that run often.
//!
//! Machine code keeps slots in the processor's registers, and does only what is common. For
//! anything else it *deoptimises*: each of its calls writes its live slots and its return address
//! where the interpreter would have kept them, and returns. The interpreter goes on from there,
//! until it next enters a hot function or loop.
//!
//! So no machine code is under way when the machine collects, grows its stack, reports a fault,
//! compiles or pauses. Roots, call stacks and limits are the interpreter's own.

#![allow(unsafe_code)]

mod backend;
mod budget;
mod context;
mod routines;
mod survey;
mod translate;
mod unit;
mod verify;

use super::heap::NULL;
use super::machine::{Machine, Trap};
use super::profile::Profile;
use super::{Engine, FaultKind, Instr, Program};
use backend::Backend;
use budget::Budget;
use context::{Code, SharedContext};
use survey::Survey;
use translate::Environment;
use unit::Unit;

/// After this many calls or passes, a function or loop is compiled if the budget allows it.
const HOT_VISITS: i32 = 1_000;
/// A call counts as this many visits if machine code had to deoptimise to make it.
const VISITS_PER_MISSED_CALL: i32 = 15;
/// Machine code deoptimises when it has used this much of the processor's stack.
const NATIVE_STACK_BYTES: usize = 4 << 20;
/// This much more is kept for Cranelift, and for the routines that machine code calls.
const SPARE_STACK_BYTES: usize = 2 << 20;

pub fn new_profile(program: &Program, engine: Engine) -> Profile {
    Profile::new(program.code.len(), if engine == Engine::Jit { 0 } else { HOT_VISITS })
}

/// What [`with_native_stack`] needs, and some more for its callers.
pub const STACK_FOR_SLICES: usize = NATIVE_STACK_BYTES + SPARE_STACK_BYTES + (512 << 10);

/// The lowest address of the current stack that machine code may use.
#[derive(Clone, Copy)]
pub struct NativeStackLimit(usize);

/// Runs `work` on a stack that has room for machine code. Each slice of a run asks anew, because
/// it may be called from a different depth.
pub fn with_native_stack<T>(work: impl FnOnce(NativeStackLimit) -> T) -> T {
    const NEEDED: usize = NATIVE_STACK_BYTES + SPARE_STACK_BYTES;
    stacker::maybe_grow(NEEDED, NEEDED, || {
        // Where stacks cannot be measured or switched, no call in machine code may start.
        let has_room = stacker::remaining_stack().is_some_and(|left| left > NATIVE_STACK_BYTES);
        let here = std::ptr::from_ref(&has_room).addr();
        work(NativeStackLimit(if has_room { here - NATIVE_STACK_BYTES } else { usize::MAX }))
    })
}

impl Machine<'_> {
    /// Runs machine code for the hot function or loop that was just entered, if it can have some.
    pub(super) fn run_hot(&mut self, limit: NativeStackLimit) -> Result<(), Trap> {
        let jit = self.jit.take().map_or_else(|| Jit::new(self).map(Box::new), Ok);
        let outcome = jit.and_then(|mut jit| {
            let outcome = jit.take_over(self, limit);
            self.jit = Some(jit);
            outcome
        });
        match outcome {
            Ok(outcome) => outcome,
            Err(why) if self.options.engine == Engine::Jit => Err(FaultKind::NoJit(why).into()),
            Err(_) => {
                self.profile = None;
                Ok(())
            }
        }
    }
}

/// The machine code of one run, which lasts across its pauses. It holds addresses in the program.
pub struct Jit {
    backend: Backend,
    context: SharedContext,
    survey: Survey,
    /// For each instruction, the code that starts there. Machine code finds its callees here.
    entries: Box<[Option<Code>]>,
    /// This is `None` if everything is to be compiled at once.
    budget: Option<Budget>,
}

impl Jit {
    /// Fails with the reason why this program or this system cannot have machine code.
    fn new(machine: &Machine<'_>) -> Result<Jit, String> {
        verify::verify(machine.program)?;
        Ok(Jit {
            backend: Backend::new()?,
            context: SharedContext::new(),
            survey: Survey::new(machine.program),
            entries: vec![None; machine.program.code.len()].into(),
            budget: (machine.options.engine == Engine::Auto).then(Budget::default),
        })
    }

    /// Runs machine code from where the machine stands, unless that is better interpreted for now.
    /// The outer error is the reason why there can be none.
    fn take_over(
        &mut self,
        machine: &mut Machine<'_>,
        limit: NativeStackLimit,
    ) -> Result<Result<(), Trap>, String> {
        let address = machine.position.address;
        if self.entries[address].is_none() {
            self.compile(address, machine)?;
        }
        Ok(self.entries[address].map_or(Ok(()), |code| self.enter(code, machine, limit)))
    }

    fn compile(&mut self, address: usize, machine: &mut Machine<'_>) -> Result<(), String> {
        let (program, Some(profile)) = (machine.program, &mut machine.profile) else {
            return Ok(());
        };
        if self.budget.as_ref().is_some_and(|budget| !budget.may_try(address, profile)) {
            profile.reset(address);
            return Ok(());
        }
        let environment = Environment {
            program,
            survey: &self.survey,
            profile,
            entries: &self.entries,
            context: self.context.address(),
        };
        let unit = Unit::starting_at(address, program);
        let draft = unit.as_ref().and_then(|unit| self.backend.translate(unit, &environment));
        let (Some(unit), Some(draft)) = (unit, draft) else {
            profile.exclude(address);
            return Ok(());
        };
        if let Some(budget) = &mut self.budget {
            if !budget.try_spend(address, draft.size, profile) {
                profile.reset(address);
                return Ok(());
            }
            // Entering it would cost more than interpreting it, so only machine code calls it.
            if unit.is_trivial(program) {
                profile.exclude(address);
            }
        }
        self.entries[address] = Some(self.backend.finish(draft)?);
        Ok(())
    }

    fn enter(
        &mut self,
        code: Code,
        machine: &mut Machine<'_>,
        limit: NativeStackLimit,
    ) -> Result<(), Trap> {
        if machine.fuel <= 0 {
            return Ok(());
        }
        if machine.stack.len() < machine.stack_needed() {
            return Err(Trap::StackFull);
        }
        // SAFETY: `code` was compiled for this context, this machine and its position, and
        // `backend` still holds it. The stack has the room that it needs, and the program has
        // been verified.
        let has_returned = unsafe { self.context.call(code, machine, limit)? };
        self.budget.iter_mut().for_each(Budget::note_crossing);
        if !has_returned
            && let Some(callee) = next_callee(machine)
            && let Some(profile) = &mut machine.profile
        {
            profile.add_visits(callee, VISITS_PER_MISSED_CALL);
        }
        Ok(())
    }
}

/// The address of the function that the machine is about to call, if it is.
fn next_callee(machine: &Machine<'_>) -> Option<usize> {
    let callee = match machine.program.code[machine.position.address] {
        Instr::Call(call) => call.callee,
        Instr::CallVirtual(call) => match machine.stack
            [machine.position.base + call.first_arg.index()]
        {
            NULL => return None,
            receiver => machine.program.classes.method(machine.heap.shape(receiver), call.callee),
        },
        _ => return None,
    };
    Some(callee as usize)
}
