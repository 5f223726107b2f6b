//! `ippe-parser`: IPPeCode's text to its XML, as the course specifies it.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use quern_driver::{Compiler, Error, Language};

use crate::files::draft;
use crate::files::input::{SourceText, is_dash};
use crate::files::protect::refuse_overwriting;
use crate::options::arguments::parse_or_exit;
use crate::problem::{FILE_TROUBLE, Problem, contain_panics};
use crate::terminal::signals;
use crate::terminal::{messages, stdout};

/// Checks the syntax of an IPPeCode program, and writes it as XML
#[derive(Parser)]
#[command(name = "ippe-parser", version)]
struct Args {
    /// The program, or - for standard input
    source: PathBuf,
    /// The file to write, or - for standard output
    #[arg(default_value = "out.xml")]
    output: PathBuf,
}

pub fn main() -> ExitCode {
    signals::install();
    let outcome = contain_panics(|| convert(&parse_or_exit(FILE_TROUBLE)));
    ExitCode::from(outcome.unwrap_or_else(|problem| problem.tell()))
}

fn convert(Args { source, output: destination }: &Args) -> Result<u8, Problem> {
    let mut compiler = Compiler::new();
    let name = SourceText::read(source)?.add_to(
        &mut compiler,
        Language::IppeCode,
        Language::IppeCode.into(),
    )?;
    match compiler.target_code(&name) {
        Ok(xml) if is_dash(destination) => stdout::print(xml.as_bytes())?,
        Ok(xml) => {
            refuse_overwriting(source, destination)?;
            draft::write_file(destination, xml.as_bytes())?;
        }
        Err(Error::Rejected(report)) => return Ok(messages::tell_report(&report)),
        Err(error) => return Err(error.into()),
    }
    Ok(0)
}
