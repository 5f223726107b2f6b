//! `--run`: programs on a thread of their own, which the next build stops.

use std::fs::File;
use std::io::{self, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use quern::{Program, Runner};

use crate::cli::display::DisplayArgs;
use crate::cli::job::Format;
use crate::cli::output;
use crate::cli::problem::Problem;
use crate::cli::timed_input::TimedInput;

/// A program that is stuck writing to a full pipe holds up the builds no longer than this.
const TIME_TO_STOP: Duration = Duration::from_millis(500);

/// A program to run, with the name and the text of its file.
pub struct Ready {
    pub name: String,
    pub text: String,
    pub program: Program,
}

pub struct Running {
    stop: Arc<AtomicBool>,
    /// Hangs up when the thread ends.
    ended: Receiver<()>,
}

impl Running {
    /// Runs the named programs one after another.
    pub fn start(
        programs: Vec<Ready>,
        input: Option<PathBuf>,
        format: Format,
        display: DisplayArgs,
    ) -> Running {
        let stop = Arc::new(AtomicBool::new(false));
        let (flag, (alive, ended)) = (Arc::clone(&stop), mpsc::channel());
        thread::spawn(move || {
            let _alive = alive;
            for Ready { name, text, program } in programs.iter().take_while(|_| !flag.load(Relaxed))
            {
                let runner = || runner(program, input.as_deref(), format, &flag);
                let status = display.present(runner, &flag, format == Format::Human, text);
                finish_line();
                let status = status.unwrap_or_else(|problem| problem.tell());
                output::tell(&if flag.load(Relaxed) {
                    format!("{name}: stopped\n")
                } else {
                    format!("{name}: exited with status {status}\n")
                });
            }
        });
        Running { stop, ended }
    }

    pub fn stop(self) {
        self.stop.store(true, Relaxed);
        let _ = self.ended.recv_timeout(TIME_TO_STOP);
    }
}

fn runner<'a>(
    program: &'a Program,
    input: Option<&Path>,
    format: Format,
    stop: &'a AtomicBool,
) -> Result<Runner<'a>, Problem> {
    let input: Box<dyn Read> = match input {
        Some(path) => Box::new(File::open(path).map_err(|error| Problem::unreadable(path, error))?),
        None => Box::new(TimedInput::until(|| stop.load(Relaxed))),
    };
    let output: Box<dyn Write> = match format {
        Format::Human => Box::new(io::stdout()),
        Format::Json => Box::new(io::stderr()),
    };
    let runner = program.runner().input(BufReader::new(input)).output(LineTracker(output));
    Ok(runner.flush_lines(true))
}

/// Ends a line that a program left open, so that what follows starts on its own.
pub fn finish_line() {
    if IS_MID_LINE.swap(false, Relaxed) {
        output::tell("\n");
    }
}

static IS_MID_LINE: AtomicBool = AtomicBool::new(false);

struct LineTracker<W>(W);

impl<W: Write> Write for LineTracker<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.0.write(bytes)?;
        if let Some(&last) = bytes[..written].last() {
            IS_MID_LINE.store(last != b'\n', Relaxed);
        }
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
