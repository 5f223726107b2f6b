//! `quern run`: compile a program and run it on the terminal's input and output.

use std::io::{self, BufReader, ErrorKind, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use clap::ValueEnum;
use quern::{Compiler, Error, Program, Runner};

use super::display::DisplayArgs;
use super::draft;
use super::input::LanguageArgs;
use super::output;
use super::problem::Problem;
use super::timed_input::TimedInput;

#[derive(clap::Args)]
pub struct Args {
    /// The source file, or - for standard input
    file: PathBuf,
    /// What runs the program
    #[arg(long, value_enum, default_value_t = Engine::Auto)]
    engine: Engine,
    /// Log each instruction of target code on standard error
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    limits: LimitArgs,
    #[command(flatten)]
    display: DisplayArgs,
    #[command(flatten)]
    language: LanguageArgs,
}

#[derive(clap::Args)]
pub struct LimitArgs {
    /// Stop the program after this long
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// Stop the program when it needs more memory than this [default: 1024]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..))]
    max_memory: Option<u32>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Engine {
    /// The interpreter, and machine code for what runs often
    Auto,
    /// The bytecode interpreter
    Vm,
    /// Machine code for each function that is called
    Jit,
}

pub fn run(args: &Args) -> Result<u8, Problem> {
    let mut compiler = Compiler::new();
    let name = args.language.load(&args.file, &mut compiler)?;
    let report = compiler.check(&name)?;
    if output::tell_report(&report) != 0 {
        return Ok(report.exit_status());
    }
    let program = compiler.program(&name)?;
    args.display.check_destinations(&args.file)?;

    let stop = Arc::new(AtomicBool::new(false));
    if args.display.saves() {
        // Ctrl-C then only stops the run, and what it has drawn is still saved.
        let stop = Arc::clone(&stop);
        let _ = ctrlc::set_handler(move || {
            if stop.swap(true, Ordering::Relaxed) {
                draft::exit_between_writes(output::INTERRUPTED);
            }
        });
    }
    let engine = match args.engine {
        Engine::Auto => quern::Engine::Auto,
        Engine::Vm => quern::Engine::Vm,
        Engine::Jit => quern::Engine::Jit,
    };
    let runner = || Ok(args.limits.runner(&program).engine(engine).trace(args.trace));
    args.display.present(runner, &stop, true, compiler.text(&name)?)
}

impl LimitArgs {
    /// A run within these limits, on standard input and output.
    pub fn runner<'a>(&self, program: &'a Program) -> Runner<'a> {
        let runner = program.runner().output(io::stdout()).flush_lines(io::stdout().is_terminal());
        let runner = match self.timeout {
            Some(timeout) => {
                let start = Instant::now();
                let input = TimedInput::until(move || start.elapsed() >= timeout);
                runner.timeout(timeout).input(BufReader::new(input))
            }
            None => runner.input(io::stdin().lock()),
        };
        match self.max_memory {
            Some(mebibytes) => runner.max_memory((mebibytes as usize).saturating_mul(1 << 20)),
            None => runner,
        }
    }
}

/// Shows a run-time error if there is one, and gives the exit status.
pub fn tell_outcome(outcome: Result<(), Error>) -> Result<u8, Problem> {
    match outcome {
        Ok(()) => Ok(0),
        Err(Error::Failed(failure)) => {
            output::tell(&failure.render(output::style()));
            Ok(failure.exit_status())
        }
        Err(Error::Stopped) => Ok(output::INTERRUPTED),
        Err(Error::Io(error)) if error.kind() == ErrorKind::BrokenPipe => Ok(0),
        Err(Error::Io(error)) => Err(Problem::console(error)),
        Err(error) => Err(error.into()),
    }
}

pub fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds above zero")
}
