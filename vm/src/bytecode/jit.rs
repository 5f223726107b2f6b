//! Machine code for the functions and loops that run often.
//!
//! A hot unit of bytecode is built into a [`graph`], which [`optimise`] improves and [`codegen`]
//! hands to Cranelift. Machine code keeps slots in the processor's registers, and does only what is
//! common. For anything else it *deoptimises*: all of its calls return, and their frames are written
//! where the interpreter would have kept them. The interpreter goes on from there, until it next
//! enters a hot function or loop.
//!
//! So no machine code is under way when the machine collects, grows its stack, reports a fault,
//! compiles or pauses. Roots, call stacks and limits are the interpreter's own.

#![allow(unsafe_code)]

mod backend;
mod budget;
mod build;
mod codegen;
mod compile;
mod context;
mod deoptimise;
mod entries;
mod graph;
mod lessons;
mod native_stack;
mod optimise;
mod payoff;
mod routines;
mod survey;
mod unit;
mod verify;
mod workload;

use rustc_hash::FxHashSet;

use super::machine::{Machine, Trap};
use super::profile::Profile;
use super::{Engine, FaultKind, Options, Program};
use backend::Backend;
use budget::Budget;
use build::DisplayState;
use codegen::Entry;
use context::{Code, Ending, REGISTER_ARGS, SharedContext};
use entries::Entries;
use graph::Reason;
use lessons::Lessons;
use native_stack::StackUse;
pub use native_stack::{NativeStack, STACK_FOR_SLICES, with_native_stack};
use payoff::Payoff;
use survey::Survey;

/// After this many calls or passes, a function or loop is compiled if the budget allows it.
const HOT_VISITS: i32 = 1_000;
const HOT_VISITS_IF_EAGER: i32 = 40;
/// A call counts as this many visits if machine code had to deoptimise to make it.
const VISITS_PER_MISSED_CALL: i32 = 15;

pub fn new_profile(program: &Program, options: &Options) -> Profile {
    let threshold = match options.engine {
        Engine::Jit => 0,
        _ if options.tuning.is_eager => HOT_VISITS_IF_EAGER,
        _ => HOT_VISITS,
    };
    Profile::new(program.code.len(), threshold)
}

impl Machine<'_> {
    /// Runs machine code for the hot function or loop that was just entered, if it can have some.
    pub(super) fn run_hot(&mut self, native_stack: NativeStack) -> Result<(), Trap> {
        if self.jit.is_none()
            && let (Some(budget), Some(profile)) = (self.new_budget(), &mut self.profile)
            && !budget.may_try(self.position.address, profile)
        {
            // A large program must run for a while before it is worth verifying.
            profile.reset(self.position.address);
            return Ok(());
        }
        let display = DisplayState::of(&self.console.display);
        let jit = self.jit.take().filter(|jit| jit.display == display);
        let outcome = jit.map_or_else(|| Jit::new(self).map(Box::new), Ok).and_then(|mut jit| {
            let outcome = jit.take_over(self, native_stack);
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

    fn new_budget(&self) -> Option<Budget> {
        let has_budget = self.options.engine == Engine::Auto && !self.options.tuning.is_eager;
        has_budget.then(|| Budget::new(self.program))
    }
}

/// The machine code of one run, which lasts across its pauses. It holds addresses in the program.
pub struct Jit {
    backend: Backend,
    context: SharedContext,
    survey: Survey,
    entries: Entries,
    stack_use: StackUse,
    /// All the code is for a display in this state.
    display: DisplayState,
    /// For each record of an exit, the address of the unit that it belongs to.
    owners: Vec<usize>,
    lessons: Lessons,
    /// The addresses of the units that cannot be compiled.
    too_large: FxHashSet<usize>,
    /// The function that machine code last had to deoptimise to call.
    missed_call: Option<usize>,
    /// This is `None` if whatever is hot is to be compiled at once, and always entered.
    budget: Option<Budget>,
    payoff: Payoff,
}

impl Jit {
    /// Fails with the reason why this program or this system cannot have machine code.
    fn new(machine: &Machine<'_>) -> Result<Jit, String> {
        let program = machine.program;
        verify::verify(program)?;
        let mut jit = Jit {
            backend: Backend::new()?,
            context: SharedContext::new(),
            survey: Survey::new(program),
            entries: Entries::empty(),
            stack_use: StackUse::default(),
            display: DisplayState::of(&machine.console.display),
            owners: Vec::new(),
            lessons: Lessons::default(),
            too_large: FxHashSet::default(),
            missed_call: None,
            budget: machine.new_budget(),
            payoff: Payoff::default(),
        };
        let entry = Entry { function: None, register_args: REGISTER_ARGS };
        jit.entries = Entries::new(jit.make_code(&build::stand_in(), entry, program)?, program);
        jit.owners.push(program.start_address());
        Ok(jit)
    }

    /// Runs machine code from where the machine stands, unless that is better interpreted for now.
    /// The outer error is the reason why there can be none.
    fn take_over(
        &mut self,
        machine: &mut Machine<'_>,
        native_stack: NativeStack,
    ) -> Result<Result<(), Trap>, String> {
        let address = machine.position.address;
        if self.entries.get(address).is_none() {
            self.compile(address, machine)?;
            if let (Some(_), Some(profile)) = (self.entries.get(address), &mut machine.profile) {
                self.payoff.wake_callers(profile);
            }
        }
        Ok(self.entries.get(address).map_or(Ok(()), |code| self.enter(code, machine, native_stack)))
    }

    fn enter(
        &mut self,
        code: Code,
        machine: &mut Machine<'_>,
        native_stack: NativeStack,
    ) -> Result<(), Trap> {
        if machine.fuel <= 0 {
            return Ok(());
        }
        if machine.stack.len() < machine.stack_needed() {
            return Err(Trap::StackFull);
        }
        let (address, depth) = (machine.position.address, self.stack_use.depth(native_stack));
        // SAFETY: `code` was compiled for this context, this machine, its position and its display,
        // and `backend` still holds it. Both stacks have room, and the program has been verified.
        let (ending, crossing) = unsafe { self.context.call(code, machine, depth) };
        if let (Some(budget), Some(profile)) = (&mut self.budget, &mut machine.profile) {
            let outcome = self.payoff.settle(address, crossing);
            budget.earn(outcome.saved);
            if let Some(visits) = outcome.rest {
                profile.rest(address, visits);
            }
        }
        match (ending?, &mut machine.profile) {
            (Ending::Exited(_, Reason::NoCode), Some(profile)) => {
                let callee = machine.position.address;
                // As after a call by the interpreter, which counts a visit too.
                if !self.too_large.contains(&callee)
                    && profile.add_visits(callee, VISITS_PER_MISSED_CALL)
                {
                    self.missed_call = Some(callee);
                    return Err(Trap::Hot);
                }
            }
            // The guard before a loop tests the fuel too, so without fuel its guess may be right.
            (Ending::Exited(record, reason), Some(profile)) if machine.fuel > 0 => {
                let (program, unit) = (machine.program, self.owners[record]);
                if self.lessons.learn(unit, reason) {
                    self.entries.set(unit, None, program);
                    profile.reset(unit);
                    profile.fade(program.addresses_of_function_at(machine.position.address));
                }
            }
            _ => {}
        }
        Ok(())
    }
}
