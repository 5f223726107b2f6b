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
mod context;
mod deoptimise;
mod entries;
mod graph;
mod lessons;
mod native_stack;
mod optimise;
mod routines;
mod survey;
mod unit;
mod verify;

use rustc_hash::FxHashSet;

use super::machine::{Machine, Trap};
use super::profile::Profile;
use super::{Engine, FaultKind, Options, Program};
use backend::Backend;
use budget::Budget;
use build::{DisplayState, Environment};
use codegen::{Entry, Surroundings};
use context::{Code, Ending, MAX_SAVED, REGISTER_ARGS, SharedContext};
use entries::Entries;
use graph::{Graph, Reason};
use lessons::Lessons;
use native_stack::StackUse;
pub use native_stack::{NativeStack, STACK_FOR_SLICES, with_native_stack};
use survey::Survey;
use unit::Unit;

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
    /// This is `None` if whatever is hot is to be compiled at once.
    budget: Option<Budget>,
}

impl Jit {
    /// Fails with the reason why this program or this system cannot have machine code.
    fn new(machine: &Machine<'_>) -> Result<Jit, String> {
        let Machine { program, options, .. } = machine;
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
            budget: (options.engine == Engine::Auto && !options.tuning.is_eager)
                .then(Budget::default),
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
        }
        Ok(self.entries.get(address).map_or(Ok(()), |code| self.enter(code, machine, native_stack)))
    }

    fn compile(&mut self, address: usize, machine: &mut Machine<'_>) -> Result<(), String> {
        let (program, fuel_used) = (machine.program, machine.fuel_used_so_far());
        let Some(profile) = &mut machine.profile else { return Ok(()) };
        let earned = self.budget.as_ref().map_or(0, |budget| budget.earned(profile, fuel_used));
        if self.budget.as_ref().is_some_and(|budget| !budget.may_try(address, earned)) {
            profile.reset(address);
            return Ok(());
        }
        let unit = Unit::starting_at(address, program);
        let is_trivial =
            self.budget.is_some() && unit.as_ref().is_some_and(|unit| unit.is_trivial(program));
        if is_trivial && self.missed_call != Some(address) {
            // Entering it would cost more than interpreting it, so it waits for machine code to call it.
            profile.exclude(address);
            return Ok(());
        }
        if let Some(outer) = unit.as_ref().and_then(|unit| unit.better_with_outer(program, profile))
        {
            profile.add_visits(outer, HOT_VISITS);
            profile.reset(address);
            return Ok(());
        }
        let environment = Environment {
            program,
            survey: &self.survey,
            profile,
            heap: &machine.heap,
            globals: &machine.globals,
            display: self.display,
            lessons: &self.lessons,
            tuning: machine.options.tuning,
        };
        let graph = unit.as_ref().and_then(|unit| optimised_graph(unit, &environment));
        let (Some(unit), Some(graph)) = (unit, graph) else {
            profile.exclude(address);
            self.too_large.insert(address);
            return Ok(());
        };
        if self
            .budget
            .as_mut()
            .is_some_and(|budget| !budget.try_spend(address, graph.size(), earned))
        {
            profile.reset(address);
            return Ok(());
        }
        if is_trivial {
            profile.exclude(address);
        }
        if let Some(observer) = machine.options.tuning.observer {
            observer(&program.functions[unit.function].symbol, &graph);
        }
        let function = unit.is_function.then_some(unit.function);
        let register_args = function.map_or(0, |index| program.functions[index].param_count);
        let code = self.make_code(&graph, Entry { function, register_args }, program)?;
        self.owners.resize(self.context.records().len(), address);
        self.entries.set(address, Some(code), program);
        Ok(())
    }

    fn make_code(
        &mut self,
        graph: &Graph,
        entry: Entry,
        program: &Program,
    ) -> Result<Code, String> {
        let (context, first_record) = (self.context.address(), self.context.records().len());
        let (survey, entries) = (&self.survey, &self.entries);
        let surroundings = Surroundings { program, survey, entries, context, first_record };
        let compiled = self.backend.compile(graph, entry, &surroundings)?;
        self.context.records().extend(compiled.records);
        self.stack_use.add(graph, compiled.frame_bytes);
        Ok(compiled.code)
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
        let (fuel, depth) = (machine.fuel, self.stack_use.depth(native_stack));
        // SAFETY: `code` was compiled for this context, this machine, its position and its display,
        // and `backend` still holds it. Both stacks have room, and the program has been verified.
        let ending = unsafe { self.context.call(code, machine, depth) };
        self.budget.iter_mut().for_each(|budget| budget.note_machine_code(fuel - machine.fuel));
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
            // A check before a loop also stands in for its first poll.
            (Ending::Exited(record, reason), Some(profile)) if machine.fuel > 0 => {
                let (program, unit) = (machine.program, self.owners[record]);
                if self.lessons.learn(unit, reason) {
                    self.entries.set(unit, None, program);
                    profile.reset(unit);
                    profile.fade(
                        program.functions[program.function_at(machine.position.address)]
                            .code
                            .clone(),
                    );
                }
            }
            _ => {}
        }
        Ok(())
    }
}

/// Gives `None` if the unit turns out too large.
fn optimised_graph(unit: &Unit, environment: &Environment<'_>) -> Option<Graph> {
    let mut graph = build::build(unit, environment)?;
    optimise::optimise(&mut graph, environment);
    let fits = graph.exits().all(|exit| exit.values().count() <= MAX_SAVED);
    fits.then_some(graph)
}
