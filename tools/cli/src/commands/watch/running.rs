//! `--run`: programs on a thread of their own, which the next build stops.

use std::fs::File;
use std::io::{self, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use quern_driver::{Program, Runner};

use crate::display::DisplayArgs;
use crate::options::format::Format;
use crate::problem::Problem;
use crate::terminal::messages;
use crate::terminal::open_line::{self, Tracked};
use crate::terminal::signals::Run;
use crate::terminal::timed_input::TimedInput;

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
        let run = Run::start();
        let (stop, (alive, ended)) = (Arc::clone(&run.stop), mpsc::channel());
        thread::spawn(move || {
            let (_alive, run) = (alive, run);
            let flag = &run.stop;
            for Ready { name, text, program } in programs.iter().take_while(|_| !flag.load(Relaxed))
            {
                let runner = || runner(program, input.as_deref(), format, flag);
                let status = display.present(runner, flag, format == Format::Human, text);
                open_line::finish();
                let status = status.unwrap_or_else(|problem| problem.tell());
                messages::tell(&if flag.load(Relaxed) {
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
    let runner = program.runner().input(BufReader::new(input)).output(Tracked(output));
    Ok(runner.flush_lines(true))
}
