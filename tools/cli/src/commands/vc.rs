//! `quern vc`: what the VC course's first four assignments should print.

use std::path::PathBuf;

use clap::ValueEnum;
use quern_driver::Error;
use quern_driver::vc::{Assignment, solve};

use crate::files::input::{SourceText, name_of};
use crate::problem::Problem;
use crate::terminal::{messages, stdout};

#[derive(clap::Args)]
pub struct Args {
    stage: Stage,
    /// The VC program, or - for standard input
    file: PathBuf,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Stage {
    /// Assignment 1: a line for each token
    Scan,
    /// Assignment 2: whether the syntax is right
    #[value(alias = "recognize")]
    Recognise,
    /// Assignment 3: the text of the .vcu file
    Unparse,
    /// Assignment 4: the semantic errors, by the course's numbers
    Check,
}

impl From<Stage> for Assignment {
    fn from(stage: Stage) -> Assignment {
        match stage {
            Stage::Scan => Assignment::Scanner,
            Stage::Recognise => Assignment::Recogniser,
            Stage::Unparse => Assignment::Parser,
            Stage::Check => Assignment::Checker,
        }
    }
}

/// The status is 0 whatever the verdict, as the course's is.
pub fn vc(Args { stage, file }: &Args) -> Result<u8, Problem> {
    let (assignment, name) = (Assignment::from(*stage), name_of(file));
    let solution = match solve(assignment, &name, &SourceText::read(file)?.text) {
        Ok(solution) => solution,
        Err(Error::Rejected(report)) => return Ok(messages::tell_report(&report)),
        Err(error) => return Err(error.into()),
    };
    stdout::print(solution.text.as_bytes())?;
    if assignment == Assignment::Parser && !solution.is_successful {
        // Standard output is probably going to a file, where nobody would see the verdict.
        messages::tell(&format!("{name} has a syntax error, so there is no tree to unparse\n"));
    }
    Ok(0)
}
