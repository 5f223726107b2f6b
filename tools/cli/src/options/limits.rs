//! The options that limit a run.

use std::io::{self, BufReader, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use quern_driver::{Program, Runner, Settings};

use crate::terminal::open_line::Tracked;
use crate::terminal::signals::Run;
use crate::terminal::timed_input::TimedInput;

#[derive(clap::Args)]
pub struct LimitArgs {
    /// Stop the program after this long
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    #[command(flatten)]
    memory: MemoryArgs,
}

#[derive(clap::Args)]
pub struct MemoryArgs {
    /// Stop the program when it needs more memory than this [default: 1024]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..))]
    max_memory: Option<u32>,
}

impl LimitArgs {
    /// A runner within these limits, on standard input and output, which a signal stops.
    pub fn runner<'a>(&self, program: &'a Program, run: &Run) -> Runner<'a> {
        let (start, timeout, stop) = (Instant::now(), self.timeout, Arc::clone(&run.stop));
        let input = TimedInput::until(move || {
            stop.load(Ordering::Relaxed) || timeout.is_some_and(|it| start.elapsed() >= it)
        });
        let mut runner = program.runner().stop_flag(Arc::clone(&run.stop));
        runner = runner.input(BufReader::new(input)).output(Tracked(io::stdout()));
        runner = runner.flush_lines(io::stdout().is_terminal());
        if let Some(timeout) = timeout {
            runner = runner.timeout(timeout);
        }
        runner.max_memory(self.memory.bytes())
    }
}

impl MemoryArgs {
    pub fn bytes(&self) -> usize {
        let bytes = self.max_memory.map(|mebibytes| (mebibytes as usize).saturating_mul(1 << 20));
        bytes.unwrap_or_else(|| Settings::default().max_memory)
    }
}

pub fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds above zero")
}
