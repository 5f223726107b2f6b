//! `vypint`: the interpreter as the course specifies it.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, value_parser};
use quern_driver::{Compiler, Dialect, Language};

use crate::files::input::SourceText;
use crate::options::arguments::parse_or_exit;
use crate::options::limits::LimitArgs;
use crate::problem::{Problem, contain_panics};
use crate::terminal::ending::tell_outcome;
use crate::terminal::messages;
use crate::terminal::open_line::{self, Tracked};
use crate::terminal::signals::{self, Run};

pub const INVALID_ARGUMENTS: u8 = 20;
const INTERNAL_ERROR: u8 = 30;
const MAX_SIZE: u64 = i64::MAX as u64;

/// Runs VYPcode
#[derive(Parser)]
#[command(name = "vypint", version, args_override_self = true)]
struct Args {
    /// The program, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    machine: MachineArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

/// The options of the VYPcode machine.
#[derive(clap::Args)]
pub struct MachineArgs {
    /// How many general registers there are
    #[arg(short, long, value_name = "N", default_value_t = 8)]
    #[arg(value_parser = value_parser!(u64).range(1..=MAX_SIZE))]
    pub regs: u64,
    /// How many words the stack has
    #[arg(short, long, value_name = "N", default_value_t = 65535)]
    #[arg(value_parser = value_parser!(u64).range(1..=MAX_SIZE))]
    pub stack: u64,
    /// Print each instruction on standard error before it runs
    #[arg(short, long)]
    verbose: bool,
    /// Print no trace, and nothing for the debugging instructions
    #[arg(short = 'S', long)]
    silent: bool,
    /// Print how many instructions ran, on standard error
    #[arg(long)]
    stats: bool,
}

pub fn main() -> ExitCode {
    signals::install();
    let args: Args = parse_or_exit(INVALID_ARGUMENTS);
    let tell = |problem: Problem, exit_status| Problem { exit_status, ..problem }.tell();
    let mut compiler = Compiler::new();
    let dialect = Dialect::from(Language::VypCode).registers(args.machine.regs);
    let loaded = SourceText::read(&args.file)
        .and_then(|source| source.add_to(&mut compiler, Language::VypCode, dialect));
    ExitCode::from(match loaded {
        Ok(name) => contain_panics(|| run(&args, &compiler, &name))
            .unwrap_or_else(|it| tell(it, INTERNAL_ERROR)),
        Err(problem) => tell(problem, INVALID_ARGUMENTS),
    })
}

fn run(args: &Args, compiler: &Compiler, name: &str) -> Result<u8, Problem> {
    let status = messages::tell_report(&compiler.check(name)?);
    if status != 0 {
        return Ok(status);
    }
    let program = compiler.program(name)?;
    let run = Run::start();
    let mut runner = args
        .limits
        .runner(&program, &run)
        .stack_words(args.machine.stack)
        .trace(args.machine.verbose);
    if !args.machine.silent {
        runner = runner.debug_output(Tracked(io::stderr()));
    }
    let status = tell_outcome(runner.run());
    if let Some(count) = runner.instructions().filter(|_| args.machine.stats) {
        open_line::finish();
        messages::tell(&format!("instructions: {count}\n"));
    }
    status
}
