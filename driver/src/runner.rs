//! Running a program.

mod run_loop;
#[cfg(test)]
mod tests;

use std::fmt;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::display::Viewer;
use crate::error::contain_panics;
use crate::{DisplayEvent, Engine, Error, Execution, Pace, Picture, Program, Settings};
use run_loop::RunLoop;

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
    settings: Settings,
    /// Without one, each run gets a new seed.
    seed: Option<u64>,
    timeout: Option<Duration>,
    stop_flag: Option<Arc<AtomicBool>>,
    debug_output: Option<Box<dyn Write + 'a>>,
    waits: bool,
    viewer: Option<Viewer<'a>>,
    heartbeat: Option<Heartbeat<'a>>,
    instructions: Option<u64>,
    picture: Option<Picture>,
}

type Heartbeat<'a> = Box<dyn FnMut(&Picture) -> Option<Pace> + 'a>;

/// Has a run with a stop flag call `heartbeat` every few milliseconds, so that a viewer need
/// not wait for the program to draw. `None` keeps the pace. A language with no display never calls it.
pub fn with_heartbeat<'a>(
    runner: Runner<'a>,
    heartbeat: impl FnMut(&Picture) -> Option<Pace> + 'a,
) -> Runner<'a> {
    Runner { heartbeat: runner.program.has_display().then(|| Box::new(heartbeat) as _), ..runner }
}

impl<'a> Runner<'a> {
    pub(crate) fn new(program: &'a Program) -> Runner<'a> {
        Runner {
            program,
            input: Box::new(io::empty()),
            output: Box::new(io::sink()),
            flushes_lines: false,
            settings: Settings::default(),
            seed: None,
            timeout: None,
            stop_flag: None,
            debug_output: None,
            waits: true,
            viewer: None,
            heartbeat: None,
            instructions: None,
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
        self.settings.engine = engine;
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
    pub fn max_memory(mut self, bytes: usize) -> Runner<'a> {
        self.settings.max_memory = bytes;
        self
    }

    /// Gives VYPcode a stack of this many words instead of 65,535. Other languages ignore it.
    pub fn stack_words(mut self, words: u64) -> Runner<'a> {
        self.settings.stack_words = words;
        self
    }

    /// Where the debugging instructions of target code print. Without it, they do nothing.
    pub fn debug_output(self, output: impl Write + 'a) -> Runner<'a> {
        Runner { debug_output: Some(Box::new(output)), ..self }
    }

    /// Whether to print each instruction of target code to the [debug output](Self::debug_output).
    pub fn trace(mut self, traces: bool) -> Runner<'a> {
        self.settings.traces = traces;
        self
    }

    /// Gives PArL and PArIR a display of this size instead of 36 by 36 pixels. Each side is kept
    /// between 1 and [`Picture::MAX_SIDE`].
    pub fn display(mut self, width: usize, height: usize) -> Runner<'a> {
        self.settings.display = (width, height);
        self
    }

    /// Makes the program's random numbers the same in every run, as PArL and as its PArIR alike.
    pub fn seed(mut self, seed: u64) -> Runner<'a> {
        self.seed = Some(seed);
        self
    }

    /// Whether to wait when the program asks for a delay. A viewer hears of it either way.
    pub fn delays(mut self, waits: bool) -> Runner<'a> {
        self.waits = waits;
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
        self.viewer = Some(Box::new(viewer));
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
        let seed = self.seed.unwrap_or_else(random_seed);
        let settings = Settings { seed, debugs: self.debug_output.is_some(), ..self.settings };
        let result = contain_panics(|| {
            let execution = Execution::start(self.program, &settings)?;
            quern_vm::bytecode::with_stack_for_slices(|| RunLoop::new(self, execution).run())
        });
        match result {
            Err(Error::Failed(_) | Error::Io(_)) if self.is_stopped() => Err(Error::Stopped),
            result => result,
        }
    }

    fn is_stopped(&self) -> bool {
        self.stop_flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }
}

impl fmt::Debug for Runner<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runner").field("program", self.program).finish_non_exhaustive()
    }
}

/// A seed for a run whose user has chosen none.
pub fn random_seed() -> u64 {
    RandomState::new().hash_one(())
}
