//! A compiled program, and running it.

use std::io::{self, BufRead, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;
use std::{fmt, thread};

use quern_vm::{Console, Limits, bytecode};

use crate::error::contain_panics;
use crate::source::Source;
use crate::{Error, failure};

/// A compiled file. It needs no [`Compiler`](crate::Compiler), is cheap to clone, and may run any
/// number of times, on several threads at once.
#[derive(Clone)]
pub struct Program {
    code: Arc<bytecode::Program>,
    source: Source,
}

impl Program {
    pub(crate) fn new(code: bytecode::Program, source: Source) -> Program {
        Program { code: Arc::new(code), source }
    }

    /// Prepares a run: with empty input, its output thrown away, 1 GiB of memory and no timeout.
    pub fn runner(&self) -> Runner<'_> {
        Runner {
            program: self,
            input: Box::new(io::empty()),
            output: Box::new(io::sink()),
            flushes_lines: false,
            timeout: None,
            max_memory: Limits::DEFAULT_MAX_MEMORY,
        }
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("source", &self.source).finish_non_exhaustive()
    }
}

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
    timeout: Option<Duration>,
    max_memory: usize,
}

impl<'a> Runner<'a> {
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

    /// Stops the program after this long.
    ///
    /// It cannot interrupt the input or the output. One that may block should itself fail with
    /// [`io::ErrorKind::TimedOut`], which ends the run in the same way.
    pub fn timeout(self, timeout: Duration) -> Runner<'a> {
        Runner { timeout: Some(timeout), ..self }
    }

    /// Stops the program when its data and its call stack need more than this many bytes.
    pub fn max_memory(self, bytes: usize) -> Runner<'a> {
        Runner { max_memory: bytes, ..self }
    }

    /// Runs the program from its start, on this thread.
    ///
    /// Fails with [`Error::Failed`] on a run-time error or at a limit, and with [`Error::Io`] if
    /// the input or the output does.
    pub fn run(&mut self) -> Result<(), Error> {
        contain_panics(|| {
            let limits = Limits { max_memory: self.max_memory, ..Limits::default() };
            let timer = self.timeout.map(|timeout| start_timer(timeout, Arc::clone(&limits.stop)));
            let _timer = timer.transpose().map_err(Error::Io)?;
            let console = Console::new(&mut self.input, &mut self.output);
            let options = bytecode::Options { limits, ..Default::default() };
            let outcome = self.program.code.run(console.flush_lines(self.flushes_lines), &options);
            outcome.map_err(|fault| failure::explain(fault, &self.program.source))
        })
    }
}

impl fmt::Debug for Runner<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runner").field("program", self.program).finish_non_exhaustive()
    }
}

/// Sets `stop` after `timeout`. Dropping the result ends the timer's thread sooner.
fn start_timer(timeout: Duration, stop: Arc<AtomicBool>) -> io::Result<mpsc::Sender<()>> {
    let (keep_waiting, finished) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        let _ = finished.recv_timeout(timeout);
        stop.store(true, Ordering::Relaxed);
    })?;
    Ok(keep_waiting)
}
