//! A run of a program that the caller drives, a slice of fuel at a time.

use std::convert::Infallible;

use quern_vm::bytecode::Tuning;
use quern_vm::machine::{Console, Stop, Stream};
use quern_vm::{bytecode, vypcode};

use crate::error::contain_panics;
use crate::explained::{AnyMachine, explained};
use crate::program::Code;
use crate::{Error, Picture, Program, failure, target};

/// A run that can be paused and resumed. It never blocks, sleeps or reads a clock.
///
/// ```
/// use quern_driver::{Compiler, Execution, Language, Settings, Stop};
///
/// let mut compiler = Compiler::new();
/// compiler.set_file("a.vyp", "void main(void) { print(readInt() * 2); }", Language::Vyp)?;
/// let program = compiler.program("a.vyp")?;
///
/// let mut execution = Execution::start(&program, &Settings::default())?;
/// assert!(matches!(execution.run(1000), Stop::WantsInput));
/// execution.feed(b"21\n");
/// assert!(matches!(execution.run(1000), Stop::Finished));
/// assert_eq!(execution.take_output(), b"42");
/// # Ok::<(), quern_driver::Error>(())
/// ```
pub struct Execution<'p> {
    machine: AnyMachine<'p>,
    state: State,
}

enum State {
    Running,
    /// The program came to this end on overdrawn fuel, and the caller has not heard of it yet.
    Ending(Stop<Error>),
    Over,
}

/// What a run depends on, besides its program and its input. A machine ignores what it cannot use.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// How many bytes the program's data and call stack may take together.
    pub max_memory: usize,
    /// The display's width and height. Each is kept between 1 and [`Picture::MAX_SIDE`].
    pub display: (usize, usize),
    /// Where the program's random numbers start.
    pub seed: u64,
    /// What runs a program of a source language.
    pub engine: Engine,
    /// The size of VYPcode's stack.
    pub stack_words: u64,
    /// Whether target code writes warnings, and what its debugging instructions show.
    pub debugs: bool,
    /// Whether target code that `debugs` writes each instruction too.
    pub traces: bool,
    /// For testing the collector: how many words are allocated between two collections.
    pub fixed_nursery: Option<usize>,
    /// For testing the JIT.
    pub tuning: Tuning,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            max_memory: quern_vm::DEFAULT_MAX_MEMORY,
            display: quern_db::DEFAULT_DISPLAY,
            seed: 0,
            engine: Engine::Auto,
            stack_words: vypcode::DEFAULT_STACK_WORDS,
            debugs: false,
            traces: false,
            fixed_nursery: None,
            tuning: Tuning::default(),
        }
    }
}

impl Settings {
    pub(crate) fn console(&self) -> Console {
        let size = <[usize; 2]>::from(self.display).map(|side| side.clamp(1, Picture::MAX_SIDE));
        Console::new(size.into(), self.seed)
    }

    pub(crate) fn for_target(&self) -> target::Options {
        let Settings { max_memory, stack_words, debugs, traces, .. } = *self;
        target::Options { max_memory, stack_words, debugs, traces: traces && debugs }
    }
}

/// What runs a program that was compiled from a source language. All give the same results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Starts in the interpreter, and makes machine code for what runs often, where it can.
    #[default]
    Auto,
    /// The bytecode interpreter alone.
    Vm,
    /// Makes machine code for each function when it is first called.
    Jit,
}

impl<'p> Execution<'p> {
    /// Gives a run that stands before the program's first instruction.
    pub fn start(program: &'p Program, settings: &Settings) -> Result<Execution<'p>, Error> {
        let Settings { max_memory, fixed_nursery, tuning, .. } = *settings;
        let (console, source) = (settings.console(), &program.source);
        contain_panics(|| {
            let machine = match &program.code {
                Code::Bytecode(code, dialect) => {
                    let engine = match settings.engine {
                        Engine::Auto => bytecode::Engine::Auto,
                        Engine::Vm => bytecode::Engine::Interpreter,
                        Engine::Jit => bytecode::Engine::Jit,
                    };
                    let machine = code.start(
                        console,
                        bytecode::Options { max_memory, engine, fixed_nursery, tuning },
                    );
                    explained(machine, |fault| failure::explain(fault, source, *dialect))
                }
                Code::Target(code) => code.start(source, console, settings.for_target()),
            };
            Ok(Execution { machine, state: State::Running })
        })
    }

    /// Runs on with this much fuel, and says why it stopped.
    ///
    /// The machine may overdraw its fuel a little. It then stops with `OutOfFuel` even if the
    /// program has ended, so whether a program keeps to a limit does not depend on the slices.
    pub fn run(&mut self, fuel: u64) -> Stop<Error> {
        match std::mem::replace(&mut self.state, State::Over) {
            State::Running => {}
            State::Ending(stop) => return stop,
            State::Over => {
                return Stop::Failed(Error::Internal("a run was resumed after its end".to_owned()));
            }
        }
        let limit = self.fuel_used().saturating_add(fuel);
        let stop = contain_panics(|| Ok(self.machine.run(fuel))).unwrap_or_else(Stop::Failed);
        if !matches!(stop, Stop::Finished | Stop::Failed(_)) {
            self.state = State::Running;
        } else if self.fuel_used() > limit {
            self.state = State::Ending(stop);
            return Stop::OutOfFuel;
        }
        stop
    }

    /// Adds to the program's input. The bytes may be cut anywhere.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.console().input.feed(bytes);
    }

    /// Says that the input ends after what has been fed.
    pub fn close_input(&mut self) {
        self.console().input.close();
    }

    /// What the program has printed since the last call. Any debugging text is dropped.
    pub fn take_output(&mut self) -> Vec<u8> {
        let mut output = Vec::new();
        let Ok(()) = self.console().output.take(|stream, bytes| {
            if stream == Stream::Standard {
                output.extend_from_slice(bytes);
            }
            Ok::<(), Infallible>(())
        });
        output
    }

    /// The same with any debugging text and warnings, in the order in which they were written.
    pub fn take_streams(&mut self) -> Vec<(Stream, Vec<u8>)> {
        let mut parts = Vec::new();
        let Ok(()) = self.console().output.take(|stream, bytes| {
            parts.push((stream, bytes.to_vec()));
            Ok::<(), Infallible>(())
        });
        parts
    }

    /// A copy of what the display shows.
    pub fn picture(&mut self) -> Picture {
        Picture::take_from(&mut self.console().display.clone())
    }

    /// The fuel that the run has used since its start.
    pub fn fuel_used(&self) -> u64 {
        self.machine.fuel_used()
    }

    /// How many instructions have been completed. Only target code counts them.
    pub fn instructions(&self) -> Option<u64> {
        self.machine.instructions()
    }

    /// The failure to report if the caller gives up here, with its line and its call stack.
    pub fn out_of_time(&self) -> Error {
        let Err(error) = contain_panics::<Infallible, _>(|| Err(self.machine.out_of_time()));
        error
    }

    pub(crate) fn console(&mut self) -> &mut Console {
        self.machine.console()
    }

    pub(crate) fn wind_up(&mut self) {
        self.machine.wind_up();
    }
}
