//! `quern run`: compile a program and run it on the terminal's input and output.

use std::path::PathBuf;

use clap::ValueEnum;
use quern_driver::{Compiler, Language};

use crate::display::DisplayArgs;
use crate::options::idle::{COMPILED, DRAWING, EXTENSIBLE, TRACED, given};
use crate::options::language::LanguageArgs;
use crate::options::limits::LimitArgs;
use crate::problem::Problem;
use crate::terminal::messages;
use crate::terminal::signals::Run;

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
    let status = messages::tell_report(&compiler.check(&name)?);
    if status != 0 {
        return Ok(status);
    }
    let program = compiler.program(&name)?;
    args.display.check_destinations(&args.file)?;
    let text = compiler.text(&name)?;
    args.warn_of_idle_options(&name, language);

    let engine = match args.engine.unwrap_or(Engine::Auto) {
        Engine::Auto => quern_driver::Engine::Auto,
        Engine::Vm => quern_driver::Engine::Vm,
        Engine::Jit => quern_driver::Engine::Jit,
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
            messages::tell(&scope.warnings(&options, name, &[language]));
        }
    }
}
