//! `quern run`: compile a program and run it on the terminal's input and output.

use std::io::{self, BufReader, ErrorKind, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use clap::ValueEnum;
use quern::{Compiler, Error, Language, Program, Runner};

use super::display::DisplayArgs;
use super::idle_options::{COMPILED, DRAWING, EXTENSIBLE, TRACED, given};
use super::input::LanguageArgs;
use super::open_line::{self, Tracked};
use super::output;
use super::problem::Problem;
use super::signals::Run;
use super::timed_input::TimedInput;

#[derive(clap::Args)]
pub struct Args {
    /// The source file, or - for standard input
    file: PathBuf,
    /// What runs the program [default: auto]
    #[arg(long, value_enum)]
    engine: Option<Engine>,
    /// Log each instruction of VYPcode or PArIR on standard error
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
    let (source, language, dialect) = args.language.read(&args.file)?;
    let name = source.add_to(&mut compiler, language, dialect)?;
    let report = compiler.check(&name)?;
    if output::tell_report(&report) != 0 {
        return Ok(report.exit_status());
    }
    let program = compiler.program(&name)?;
    args.display.check_destinations(&args.file)?;
    let text = compiler.text(&name)?;
    args.warn_of_idle_options(&name, language);

    let engine = match args.engine.unwrap_or(Engine::Auto) {
        Engine::Auto => quern::Engine::Auto,
        Engine::Vm => quern::Engine::Vm,
        Engine::Jit => quern::Engine::Jit,
    };
    let run = Run::start();
    let runner = || Ok(args.limits.runner(&program, &run).engine(engine).trace(args.trace));
    args.display.present(runner, &run.stop, true, text)
}

impl Args {
    fn warn_of_idle_options(&self, name: &str, language: Language) {
        let scopes = [
            (COMPILED, given([("--engine", self.engine.is_some())])),
            (TRACED, given([("--trace", self.trace)])),
            (DRAWING, self.display.given()),
            (EXTENSIBLE, self.language.given()),
        ];
        for (scope, options) in scopes {
            output::tell(&scope.warnings(&options, name, &[language]));
        }
    }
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
            open_line::finish();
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
