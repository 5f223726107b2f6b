//! `quern debug`: a prompt at which a program runs forwards and backwards.

mod breakpoints;
mod commands;
mod frames;
mod inspecting;
mod listing;
mod moving;
mod prompt;
mod session;
mod stops;

use std::fs;
use std::path::{Path, PathBuf};

use quern_driver::debug::{self, Debugger};
use quern_driver::{Compiler, MAX_SOURCE_BYTES, Settings, random_seed};

use crate::display::DrawingArgs;
use crate::files::input::is_dash;
use crate::options::idle::{DRAWING, EXTENSIBLE};
use crate::options::language::LanguageArgs;
use crate::options::limits::MemoryArgs;
use crate::problem::Problem;
use crate::terminal::messages;
use prompt::Prompt;
use session::Session;

#[derive(clap::Args)]
#[command(after_help = "At the prompt, `help` lists the commands. They may also come from a pipe.")]
pub struct Args {
    /// The source program or the target code
    file: PathBuf,
    /// What the program reads [default: it asks for each line]
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    #[command(flatten)]
    memory: MemoryArgs,
    #[command(flatten)]
    drawing: DrawingArgs,
    #[command(flatten)]
    language: LanguageArgs,
}

pub fn debug(args: &Args) -> Result<u8, Problem> {
    if is_dash(&args.file) || args.input.as_deref().is_some_and(is_dash) {
        let message = "standard input carries the debugger's commands, so name a file and not -";
        return Err(Problem::wrong_use(message.to_owned()));
    }
    let mut compiler = Compiler::new();
    let (source, language, dialect) = args.language.read(&args.file)?;
    let name = source.add_to(&mut compiler, language, dialect)?;
    let status = messages::tell_report(&compiler.check(&name)?);
    if status != 0 {
        return Ok(status);
    }
    for (scope, options) in [(DRAWING, args.drawing.given()), (EXTENSIBLE, args.language.given())] {
        messages::tell(&scope.warnings(&options, &name, &[language]));
    }

    let program = debug::program(&compiler, &name)?;
    let mut debugger = Debugger::start(&program, &args.settings())?;
    if let Some(path) = &args.input {
        debugger.feed(&read_input(path)?);
        debugger.close_input();
    }
    Session::new(debugger, Prompt::open()?, &name, compiler.text(&name)?, language).converse()?;
    Ok(0)
}

impl Args {
    fn settings(&self) -> Settings {
        let defaults = Settings::default();
        Settings {
            max_memory: self.memory.bytes(),
            display: self.drawing.display.unwrap_or(defaults.display),
            seed: self.drawing.seed.unwrap_or_else(random_seed),
            debugs: true,
            ..defaults
        }
    }
}

fn read_input(path: &Path) -> Result<Vec<u8>, Problem> {
    let read = |file| debug::read_input(file, MAX_SOURCE_BYTES);
    fs::File::open(path).and_then(read).map_err(|error| Problem::unreadable(path, error))
}
