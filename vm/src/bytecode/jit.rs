//! Machine code for the functions and loops that run often.
//!
//! Machine code keeps slots in the processor's registers, and does only what is common. For
//! anything else it *leaves*: each of its calls writes its live slots and its return address where
//! the interpreter would have kept them, and returns. The interpreter goes on from there, until it
//! next enters a hot function or loop.
//!
//! So no machine code is under way when the machine collects, grows its stack, reports a fault or
//! compiles. Roots, call stacks and limits are the interpreter's own, and cannot differ from them.

#![allow(unsafe_code)]

mod backend;
mod context;
mod routines;
mod survey;
mod translate;
mod unit;

use rustc_hash::FxHashSet;

use super::heap::NULL;
use super::heat::Heat;
use super::machine::{Machine, Trap};
use super::{Engine, FaultKind, Instr};
use backend::Backend;
use context::{Code, SharedContext};
use survey::Survey;
use translate::Environment;
use unit::Unit;

/// Interpreting a small function this often takes about as long as compiling it.
const HOT_VISITS: i32 = 12_000;
/// A unit with more instructions than this waits for more visits, in proportion to its size.
const SMALL_UNIT: usize = 200;
const VISITS_PER_INSTRUCTION: i32 = 50;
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
            let jit = jit.get_or_insert_with(|| Jit::new(machine)).as_mut();
            match jit.map_err(|why| why.clone()).and_then(|jit| Ok((jit.code_for(machine)?, jit))) {
                Ok((Some(code), jit)) => jit.enter(code, machine),
                Ok((None, _)) => Ok(()),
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
    /// The large units that have been told to wait once.
    postponed: FxHashSet<usize>,
}

impl Jit {
    /// Fails with the reason why this system cannot have machine code.
    fn new(machine: &Machine<'_, '_>) -> Result<Jit, String> {
        Ok(Jit {
            backend: Backend::new()?,
            context: SharedContext::new(NATIVE_STACK_BYTES / 2)?,
            survey: Survey::new(machine.program),
            entries: vec![None; machine.program.code.len()].into(),
            postponed: FxHashSet::default(),
        })
    }

    /// The code for where the machine stands, unless that is better interpreted for now.
    fn code_for(&mut self, machine: &mut Machine<'_, '_>) -> Result<Option<Code>, String> {
        let (program, address) = (machine.program, machine.position.address);
        let (None, Some(heat)) = (self.entries[address], &mut machine.heat) else {
            return Ok(self.entries[address]);
        };
        let Some(unit) = Unit::starting_at(address, program) else {
            heat.add(address, i32::MIN);
            return Ok(None);
        };
        let is_large = unit.code.len() > SMALL_UNIT && machine.options.engine == Engine::Auto;
        if is_large && self.postponed.insert(address) {
            heat.add(address, -VISITS_PER_INSTRUCTION * unit.code.len() as i32);
            return Ok(None);
        }
        let environment = Environment {
            program,
            survey: &self.survey,
            heat,
            entries: &self.entries,
            context: self.context.address(),
            stop: &machine.options.limits.stop,
        };
        let code = self.backend.compile(&unit, &environment)?;
        if code.is_none() {
            heat.add(address, i32::MIN);
        }
        self.entries[address] = code;
        Ok(code)
    }

    fn enter(&mut self, code: Code, machine: &mut Machine<'_, '_>) -> Result<(), Trap> {
        if machine.stack.len() < machine.stack_needed() {
            return Err(Trap::StackFull);
        }
        // SAFETY: `code` was compiled for this context, this machine and its position, and
        // `backend` still holds it. The stack has the room that it needs.
        let has_returned = unsafe { self.context.call(code, machine)? };
        if !has_returned
            && let Some(callee) = next_callee(machine)
            && let Some(heat) = &mut machine.heat
        {
            heat.add(callee, VISITS_PER_MISSED_CALL);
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
