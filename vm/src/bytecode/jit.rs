//! Machine code for the functions and loops that run often.
//!
//! Machine code keeps slots in the processor's registers, and does only what is common. For
//! anything else it *leaves*: each of its calls writes its live slots and its return address where
//! the interpreter would have kept them, and returns. The interpreter goes on from there, until it
//! next enters a hot function or loop.
//!
//! So no machine code is under way when the machine collects, grows its stack, reports a fault or
//! compiles. Roots, call stacks and limits are the interpreter's own.

#![allow(unsafe_code)]

mod backend;
mod budget;
mod context;
mod routines;
mod survey;
mod translate;
mod unit;

use super::heap::NULL;
use super::heat::Heat;
use super::machine::{Machine, Trap};
use super::{Engine, FaultKind, Instr};
use backend::Backend;
use budget::Budget;
use context::{Code, SharedContext};
use survey::Survey;
use translate::Environment;
use unit::Unit;

/// How often a function or loop is entered between one bid for the budget and the next.
const HOT_VISITS: i32 = 1_000;
/// What it counts for when machine code has to leave because its callee has none.
const VISITS_PER_MISSED_CALL: i32 = 15;
/// Half is for machine code, which leaves when it has used that up. The rest is for what it calls.
const NATIVE_STACK_BYTES: usize = 8 << 20;

/// Runs the program to its end. Its machine code lasts no longer than that.
pub fn run(machine: &mut Machine<'_, '_>) -> Result<(), FaultKind> {
    let is_eager = machine.options.engine == Engine::Jit;
    let threshold = if is_eager { 0 } else { HOT_VISITS };
    machine.heat = Some(Heat::new(machine.program.code.len(), threshold));
    stacker::grow(NATIVE_STACK_BYTES, || {
        // Most runs are short, and never need it.
        let mut jit = None;
        machine.run_to_end(|machine| {
            let outcome = match jit.get_or_insert_with(|| Jit::new(machine)) {
                Ok(jit) => jit.take_over(machine),
                Err(why) => Err(why.clone()),
            };
            match outcome {
                Ok(outcome) => outcome,
                Err(why) if is_eager => Err(FaultKind::NoJit(why).into()),
                Err(_) => {
                    machine.heat = None;
                    Ok(())
                }
            }
        })
    })
}

/// The machine code of one run. It holds the addresses of that run's program and stop flag.
struct Jit {
    backend: Backend,
    context: SharedContext,
    survey: Survey,
    /// For each instruction, the code that starts there. Machine code finds its callees here.
    entries: Box<[Option<Code>]>,
    /// `None` if everything is to be compiled at once.
    budget: Option<Budget>,
}

impl Jit {
    /// Fails with the reason why this system cannot have machine code.
    fn new(machine: &Machine<'_, '_>) -> Result<Jit, String> {
        Ok(Jit {
            backend: Backend::new()?,
            context: SharedContext::new(NATIVE_STACK_BYTES / 2)?,
            survey: Survey::new(machine.program),
            entries: vec![None; machine.program.code.len()].into(),
            budget: (machine.options.engine == Engine::Auto).then(Budget::default),
        })
    }

    /// Runs machine code from where the machine stands, unless that is better interpreted for now.
    /// The outer error is the reason why there can be none.
    fn take_over(&mut self, machine: &mut Machine<'_, '_>) -> Result<Result<(), Trap>, String> {
        let address = machine.position.address;
        if self.entries[address].is_none() {
            self.compile(address, machine)?;
        }
        Ok(self.entries[address].map_or(Ok(()), |code| self.enter(code, machine)))
    }

    fn compile(&mut self, address: usize, machine: &mut Machine<'_, '_>) -> Result<(), String> {
        let (program, Some(heat)) = (machine.program, &mut machine.heat) else { return Ok(()) };
        if self.budget.as_ref().is_some_and(|budget| !budget.may_try(address, heat)) {
            heat.cool(address);
            return Ok(());
        }
        let environment = Environment {
            program,
            survey: &self.survey,
            heat,
            entries: &self.entries,
            context: self.context.address(),
            stop: &machine.options.limits.stop,
        };
        let unit = Unit::starting_at(address, program);
        let draft = unit.as_ref().and_then(|unit| self.backend.translate(unit, &environment));
        let (Some(unit), Some(draft)) = (unit, draft) else {
            heat.freeze(address);
            return Ok(());
        };
        if let Some(budget) = &mut self.budget {
            if !budget.try_spend(address, draft.size, heat) {
                heat.cool(address);
                return Ok(());
            }
            // Then only machine code will call it.
            if unit.is_trivial(program) {
                heat.freeze(address);
            }
        }
        self.entries[address] = Some(self.backend.finish(draft)?);
        Ok(())
    }

    fn enter(&mut self, code: Code, machine: &mut Machine<'_, '_>) -> Result<(), Trap> {
        if machine.stack.len() < machine.stack_needed() {
            return Err(Trap::StackFull);
        }
        // SAFETY: `code` was compiled for this context, this machine and its position, and
        // `backend` still holds it. The stack has the room that it needs.
        let has_returned = unsafe { self.context.call(code, machine)? };
        self.budget.iter_mut().for_each(Budget::note_crossing);
        if !has_returned
            && let Some(callee) = next_callee(machine)
            && let Some(heat) = &mut machine.heat
        {
            heat.add_visits(callee, VISITS_PER_MISSED_CALL);
        }
        Ok(())
    }
}

/// The address of the function that the machine is about to call, if it is.
fn next_callee(machine: &Machine<'_, '_>) -> Option<usize> {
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
