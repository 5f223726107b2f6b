//! One run of a program: its state, and the loop that handles the traps of the two engines.

use std::mem;

use super::fuel::Fuel;
use super::heap::{Full, Heap, Word};
#[cfg(feature = "jit")]
use super::jit::{self, Jit};
use super::memory::History;
use super::profile::Profile;
use super::roots::Roots;
use super::stack::Position;
use super::{Fault, FaultKind, Frame, Program, Tuning};
use crate::fault::MAX_REPORTED_FRAMES;
use crate::machine::{self, Console, Stop};

#[derive(Clone, Debug)]
pub struct Options {
    /// In bytes, for the heap and the stack together.
    pub max_memory: usize,
    pub engine: Engine,
    /// For testing the collector: the words between two collections. With none, every allocation
    /// starts one of the young objects and one of all.
    pub fixed_nursery: Option<usize>,
    pub tuning: Tuning,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            max_memory: crate::DEFAULT_MAX_MEMORY,
            engine: Engine::Auto,
            fixed_nursery: None,
            tuning: Tuning::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// Interprets, and makes machine code for what runs often, if it can.
    #[default]
    Auto,
    Interpreter,
    /// Makes machine code for each function and loop when it is first reached.
    Jit,
}

pub(super) struct Machine<'a> {
    pub program: &'a Program,
    pub options: Options,
    pub console: Console,
    /// The fuel that is left of the current slice.
    pub fuel: Fuel,
    /// What the earlier slices have used.
    fuel_used: u64,
    state: State,
    pub heap: Heap,
    /// How many words are allocated between one collection and the next.
    pub nursery: usize,
    /// The heap is collected in full before it grows beyond this many words.
    pub heap_budget: usize,
    pub history: History,
    pub globals: Vec<Word>,
    /// A line that was read when the heap had no room for it.
    pub pending_line: Option<String>,
    /// Only the two engines write return addresses, and they trust them.
    pub stack: Vec<Word>,
    /// The instruction to run next, or the one that failed.
    pub position: Position,
    /// This is `None` if no machine code is to be made.
    pub profile: Option<Box<Profile>>,
    /// Most runs are too short to need the JIT, so it is made when code first gets hot.
    #[cfg(feature = "jit")]
    pub jit: Option<Box<Jit>>,
    pub roots: Roots,
}

/// What the machine must do first when it is resumed.
#[derive(Clone)]
enum State {
    NotStarted,
    /// It runs the instruction at its position.
    BeforeInstruction,
    /// It steps over the routine or the mark at its position, which has done its work.
    AfterRoutine,
    /// It reports this end, which the program reached on overdrawn fuel.
    Ending(Stop<FaultKind>),
    /// The run has ended or panicked. Its stack can no longer be trusted.
    Over,
}

/// Why an engine has handed control back to the machine.
pub(super) enum Trap {
    Halt,
    HeapFull(Full),
    /// The function that was just entered has no room for its frame.
    StackFull,
    /// The function or loop that was just entered has machine code, or deserves it.
    Hot,
    /// The debugger wants to stop at the mark that was just passed.
    Mark,
    Fault(Box<FaultKind>),
    // After these two, the instruction has not run, and must be tried again.
    OutOfFuel,
    WantsInput,
    // After these three, a routine has done its work, and the caller must hear of it.
    HasOutput,
    Drawn,
    Delay {
        milliseconds: i64,
    },
}

impl From<Full> for Trap {
    fn from(full: Full) -> Trap {
        Trap::HeapFull(full)
    }
}

impl<E: Into<FaultKind>> From<E> for Trap {
    /// Only the box is made out of line, so that the interpreter's compiler sees that this is a trap.
    #[inline(always)]
    fn from(error: E) -> Trap {
        Trap::Fault(boxed(error.into()))
    }
}

#[cold]
#[inline(never)]
fn boxed(kind: FaultKind) -> Box<FaultKind> {
    Box::new(kind)
}

impl machine::Machine for Machine<'_> {
    type Fault = Fault;

    fn run(&mut self, fuel: u64) -> Stop<Fault> {
        self.run_slice(fuel, Self::interpret)
    }

    fn fuel_used(&self) -> u64 {
        self.fuel_used
    }

    fn console(&mut self) -> &mut Console {
        &mut self.console
    }

    fn out_of_time(&self) -> Fault {
        self.fault(FaultKind::OutOfTime)
    }
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, console: Console, options: Options) -> Self {
        Machine {
            program,
            options,
            console,
            fuel: 0,
            fuel_used: 0,
            state: State::NotStarted,
            heap: Heap::from_image(&program.heap_image),
            nursery: 0,
            heap_budget: 0,
            history: History::default(),
            globals: vec![0; program.globals.len()],
            pending_line: None,
            stack: Vec::new(),
            position: Position { address: program.start_address(), base: 0 },
            profile: None,
            #[cfg(feature = "jit")]
            jit: None,
            roots: Roots::default(),
        }
    }

    /// Runs for this much fuel, with `interpret` as the interpreter.
    pub fn run_slice(
        &mut self,
        fuel: u64,
        interpret: impl FnMut(&mut Self) -> Trap,
    ) -> Stop<Fault> {
        let given = Fuel::try_from(fuel).unwrap_or(Fuel::MAX);
        self.fuel = given;
        let stop = self.resume(interpret).unwrap_or_else(Stop::Failed);
        self.fuel_used += given.abs_diff(self.fuel);
        self.state = match stop {
            // Engines notice an overdraft at different places. Holding the end back makes a limit
            // give the same verdict in all of them.
            Stop::Finished | Stop::Failed(_) if self.fuel < 0 => {
                self.state = State::Ending(stop);
                return Stop::OutOfFuel;
            }
            Stop::Finished | Stop::Failed(_) => State::Over,
            Stop::HasOutput | Stop::Drawn | Stop::WantsToWait(_) | Stop::Step(_) => {
                State::AfterRoutine
            }
            _ => State::BeforeInstruction,
        };
        stop.map_fault(|kind| self.fault(kind))
    }

    /// Whether the run has ended on overdrawn fuel, and the next slice will say how.
    pub fn is_ending(&self) -> bool {
        matches!(self.state, State::Ending(_))
    }

    /// A copy for the interpreter alone, whose heap has no free words.
    pub fn fork(&self) -> Self {
        Machine {
            options: self.options.clone(),
            console: self.console.clone(),
            state: self.state.clone(),
            heap: self.heap.without_room(),
            globals: self.globals.clone(),
            pending_line: self.pending_line.clone(),
            stack: self.stack.clone(),
            profile: None,
            #[cfg(feature = "jit")]
            jit: None,
            roots: Roots::default(),
            ..*self
        }
    }

    fn resume(
        &mut self,
        interpret: impl FnMut(&mut Self) -> Trap,
    ) -> Result<Stop<FaultKind>, FaultKind> {
        match mem::replace(&mut self.state, State::Over) {
            State::NotStarted => {
                self.start_profile()?;
                self.start_heap()?;
            }
            State::BeforeInstruction => {}
            State::AfterRoutine => self.step_over_routine(),
            State::Ending(stop) => return Ok(stop),
            State::Over => panic!("a machine was resumed after its run had ended"),
        }
        #[cfg(feature = "jit")]
        if self.profile.is_some() {
            return jit::with_native_stack(|stack| {
                self.run_engines(interpret, |it| it.run_hot(stack))
            });
        }
        self.run_engines(interpret, |_| Ok(()))
    }

    fn start_profile(&mut self) -> Result<(), FaultKind> {
        match self.options.engine {
            #[cfg(feature = "jit")]
            Engine::Auto | Engine::Jit => {
                self.profile = Some(Box::new(jit::new_profile(self.program, &self.options)));
                Ok(())
            }
            #[cfg(not(feature = "jit"))]
            Engine::Jit => Err(FaultKind::NoJit("Quern was built without its JIT".to_owned())),
            _ => Ok(()),
        }
    }

    /// The routines that stop the machine have no result, so their destination gets a zero.
    fn step_over_routine(&mut self) {
        let Position { address, base } = self.position;
        if let Some(dst) = self.program.code[address].operands().dst {
            self.stack[base + dst.index()] = 0;
        }
        self.position.address += 1;
    }

    /// Interprets, but lets `run_hot` take over wherever the code is hot.
    fn run_engines(
        &mut self,
        mut interpret: impl FnMut(&mut Self) -> Trap,
        mut run_hot: impl FnMut(&mut Self) -> Result<(), Trap>,
    ) -> Result<Stop<FaultKind>, FaultKind> {
        loop {
            let mut trap = Some(interpret(self));
            while let Some(Trap::Hot) = trap {
                trap = run_hot(self).err();
            }
            match trap {
                None | Some(Trap::Hot) => {}
                Some(Trap::HeapFull(Full(needed))) => self.make_room(needed)?,
                Some(Trap::StackFull) => self.grow_stack()?,
                Some(Trap::Fault(kind)) => return Err(*kind),
                Some(Trap::Halt) => return Ok(Stop::Finished),
                // The debugger knows the offset.
                Some(Trap::Mark) => return Ok(Stop::Step(0)),
                Some(Trap::OutOfFuel) => return Ok(Stop::OutOfFuel),
                Some(Trap::WantsInput) => return Ok(Stop::WantsInput),
                Some(Trap::HasOutput) => return Ok(Stop::HasOutput),
                Some(Trap::Drawn) => return Ok(Stop::Drawn),
                Some(Trap::Delay { milliseconds }) => return Ok(Stop::wait(milliseconds)),
            }
        }
    }

    fn fault(&self, kind: FaultKind) -> Fault {
        let frame = |Position { address, .. }| {
            let function = self.program.function_at(address);
            let name = self.program.functions[function].source_name();
            Frame { function, name: name.to_owned(), site: self.program.sites[address] }
        };
        let mut calls = self.position.calls(&self.stack, self.program).fuse();
        let frames = calls.by_ref().take(MAX_REPORTED_FRAMES).map(frame).collect();
        Fault { kind, frames, omitted_frames: calls.count() }
    }
}
