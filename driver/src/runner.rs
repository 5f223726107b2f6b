//! Running a program.

#[cfg(test)]
mod tests;
mod timer;

use std::fmt;
use std::io::{self, BufRead, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use quern_vm::{Console, Limits, bytecode};

use crate::display::{Display, DisplaySettings};
use crate::error::contain_panics;
use crate::program::Code;
use crate::target::Settings;
use crate::{DisplayEvent, Error, Pace, Picture, Program, failure};
use timer::{is_set, start_timer};

/// A [`Program`] with the input, output and limits to run it with.
///
/// ```
/// use std::time::Duration;
/// use quern::{Compiler, Language};
///
/// let mut compiler = Compiler::new();
/// compiler.set_file("endless.vyp", "void main(void) { while (1) {} }", Language::Vyp)?;
/// let program = compiler.program("endless.vyp")?;
///
/// let outcome = program.runner().timeout(Duration::from_millis(10)).max_memory(1 << 20).run();
/// assert_eq!(outcome.unwrap_err().exit_status(), 30);
/// # Ok::<(), quern::Error>(())
/// ```
#[must_use = "nothing happens until `run` is called"]
pub struct Runner<'a> {
    program: &'a Program,
    input: Box<dyn BufRead + 'a>,
    output: Box<dyn Write + 'a>,
    flushes_lines: bool,
    machine: bytecode::Options,
    timeout: Option<Duration>,
    stop_flag: Option<Arc<AtomicBool>>,
    max_memory: usize,
    stack_words: Option<u64>,
    debug_output: Option<Box<dyn Write + 'a>>,
    traces: bool,
    instructions: Option<u64>,
    display: DisplaySettings<'a>,
    picture: Option<Picture>,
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

impl<'a> Runner<'a> {
    pub(crate) fn new(program: &'a Program) -> Runner<'a> {
        Runner {
            program,
            input: Box::new(io::empty()),
            output: Box::new(io::sink()),
            flushes_lines: false,
            machine: bytecode::Options::default(),
            timeout: None,
            stop_flag: None,
            max_memory: Limits::DEFAULT_MAX_MEMORY,
            stack_words: None,
            debug_output: None,
            traces: false,
            instructions: None,
            display: DisplaySettings::default(),
            picture: None,
        }
    }

    /// What the program reads.
    pub fn input(self, input: impl BufRead + 'a) -> Runner<'a> {
        Runner { input: Box::new(input), ..self }
    }

    /// Where the program prints. Output is buffered, and flushed before the program might wait
    /// for input and however it ends.
    pub fn output(self, output: impl Write + 'a) -> Runner<'a> {
        Runner { output: Box::new(output), ..self }
    }

    /// Whether to flush the output after each line too, for someone who is watching it.
    pub fn flush_lines(self, flushes_lines: bool) -> Runner<'a> {
        Runner { flushes_lines, ..self }
    }

    /// Chooses the engine. Target code has only one, and ignores this.
    pub fn engine(mut self, engine: Engine) -> Runner<'a> {
        self.machine.engine = match engine {
            Engine::Auto => bytecode::Engine::Auto,
            Engine::Vm => bytecode::Engine::Interpreter,
            Engine::Jit => bytecode::Engine::Jit,
        };
        self
    }

    /// Stops the program after this long.
    ///
    /// It cannot interrupt the input or the output. One that may block should itself fail with
    /// [`io::ErrorKind::TimedOut`], which ends the run in the same way.
    pub fn timeout(self, timeout: Duration) -> Runner<'a> {
        Runner { timeout: Some(timeout), ..self }
    }

    /// Ends the run with [`Error::Stopped`] soon after any thread sets `flag`. The run only reads
    /// the flag, so one may serve many runs.
    ///
    /// It cannot interrupt the input or the output. One that may block should itself fail once the
    /// flag is set.
    ///
    /// ```
    /// use std::sync::Arc;
    /// use std::sync::atomic::{AtomicBool, Ordering};
    /// use quern::{Compiler, Error, Language};
    ///
    /// let mut compiler = Compiler::new();
    /// compiler.set_file("endless.vyp", "void main(void) { while (1) {} }", Language::Vyp)?;
    /// let program = compiler.program("endless.vyp")?;
    ///
    /// let stop = Arc::new(AtomicBool::new(false));
    /// let flag = Arc::clone(&stop);
    /// let run = std::thread::spawn(move || program.runner().stop_flag(flag).run());
    /// stop.store(true, Ordering::Relaxed);
    /// assert!(matches!(run.join().unwrap(), Err(Error::Stopped)));
    /// # Ok::<(), quern::Error>(())
    /// ```
    pub fn stop_flag(self, flag: Arc<AtomicBool>) -> Runner<'a> {
        Runner { stop_flag: Some(flag), ..self }
    }

    /// Stops the program when its data and its call stack need more than this many bytes.
    pub fn max_memory(self, bytes: usize) -> Runner<'a> {
        Runner { max_memory: bytes, ..self }
    }

    /// Gives VYPcode a stack of this many words instead of 65,535. Other languages ignore it.
    pub fn stack_words(self, words: u64) -> Runner<'a> {
        Runner { stack_words: Some(words), ..self }
    }

    /// Where the debugging instructions of target code print. Without it, they do nothing.
    pub fn debug_output(self, output: impl Write + 'a) -> Runner<'a> {
        Runner { debug_output: Some(Box::new(output)), ..self }
    }

    /// Whether to print each instruction of target code to the [debug output](Self::debug_output).
    pub fn trace(self, traces: bool) -> Runner<'a> {
        Runner { traces, ..self }
    }

    /// Gives PArL and PArIR a display of this size instead of 36 by 36 pixels. Each side is kept
    /// between 1 and [`Picture::MAX_SIDE`].
    pub fn display(mut self, width: usize, height: usize) -> Runner<'a> {
        self.display.size = [width, height].map(|side| side.clamp(1, Picture::MAX_SIDE)).into();
        self
    }

    /// Makes the program's random numbers the same in every run, as PArL and as its PArIR alike.
    pub fn seed(mut self, seed: u64) -> Runner<'a> {
        self.display.seed = Some(seed);
        self
    }

    /// Whether to wait when the program asks for a delay. A viewer hears of it either way.
    pub fn delays(mut self, waits: bool) -> Runner<'a> {
        self.display.waits = waits;
        self
    }

    /// Calls `viewer` whenever the program draws or asks for a delay. The program waits for it.
    ///
    /// ```
    /// use quern::{Compiler, DisplayEvent, Language, Pace};
    ///
    /// let mut compiler = Compiler::new();
    /// compiler.set_file("a.parl", "__clear #0000ff; __delay 40; __clear #00ff00; __delay 40;", Language::Parl)?;
    /// let mut frames = Vec::new();
    /// let program = compiler.program("a.parl")?;
    /// let runner = program.runner().delays(false);
    /// runner.viewer(|picture, event| {
    ///     frames.extend(matches!(event, DisplayEvent::Delay(_)).then(|| picture.pixels()[0]));
    ///     Pace::Run
    /// }).run()?;
    /// assert_eq!(frames, [0x0000ff, 0x00ff00]);
    /// # Ok::<(), quern::Error>(())
    /// ```
    pub fn viewer(mut self, viewer: impl FnMut(&Picture, DisplayEvent) -> Pace + 'a) -> Runner<'a> {
        self.display.viewer = Some(Box::new(viewer));
        self
    }

    /// What the display showed when the last run ended, however it did. `None` before the first.
    pub fn picture(&self) -> Option<&Picture> {
        self.picture.as_ref()
    }

    /// How many instructions the last run completed, however it ended. Only target code counts them.
    ///
    /// ```
    /// use quern::{Compiler, Language};
    ///
    /// let mut compiler = Compiler::new();
    /// compiler.set_file("a.vypcode", "LABEL start\nMULI $0, 6, 7\nWRITEI $0", Language::VypCode)?;
    /// let program = compiler.program("a.vypcode")?;
    /// let mut runner = program.runner();
    /// runner.run()?;
    /// assert_eq!(runner.instructions(), Some(2));
    /// # Ok::<(), quern::Error>(())
    /// ```
    pub fn instructions(&self) -> Option<u64> {
        self.instructions
    }

    /// Runs the program from its start, on this thread.
    ///
    /// Fails with [`Error::Failed`] on a run-time error or at a limit, and with [`Error::Io`] if
    /// the input or the output does.
    pub fn run(&mut self) -> Result<(), Error> {
        match self.run_machine() {
            Err(Error::Failed(_) | Error::Io(_)) if is_set(&self.stop_flag) => Err(Error::Stopped),
            result => result,
        }
    }

    fn run_machine(&mut self) -> Result<(), Error> {
        contain_panics(|| {
            // A machine heeds one flag, and a timer must not set the caller's.
            let stop = self.stop_flag.clone().filter(|_| self.timeout.is_none());
            let limits = Limits { max_memory: self.max_memory, stop: stop.unwrap_or_default() };
            let timer = self.timeout.map(|timeout| {
                start_timer(timeout, self.stop_flag.clone(), Arc::clone(&limits.stop))
            });
            let _timer = timer.transpose().map_err(Error::Io)?;
            let stop = Arc::clone(&limits.stop);
            let mut display = Display::new(&mut self.display, &stop);
            let console = Console::new(&mut self.input, &mut self.output).with_pad(&mut display);
            let (console, source) = (console.flush_lines(self.flushes_lines), &self.program.source);
            let result = match &self.program.code {
                Code::Bytecode(code, dialect) => {
                    let options = bytecode::Options { limits, ..self.machine.clone() };
                    code.run(console, &options)
                        .map_err(|fault| failure::explain(fault, source, *dialect))
                }
                Code::Target(code) => {
                    let debug_output = self.debug_output.as_mut().map(|output| output as _);
                    let (stack_words, traces) = (self.stack_words, self.traces);
                    let settings = Settings { limits, stack_words, debug_output, traces };
                    let outcome = code.run(source, console, settings);
                    self.instructions = Some(outcome.instructions);
                    outcome.result
                }
            };
            self.picture = Some(display.picture);
            result
        })
    }
}

impl fmt::Debug for Runner<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runner").field("program", self.program).finish_non_exhaustive()
    }
}
