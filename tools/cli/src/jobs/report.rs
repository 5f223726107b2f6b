//! Telling the user what came of a job.

use crate::jobs::job::Outcome;
use crate::jobs::json;
use crate::options::format::Format;
use crate::problem::{Problem, contain_panics};
use crate::terminal::{messages, stdout};

pub fn tell(outcome: &Outcome, format: Format) -> Result<(), Problem> {
    if format == Format::Json {
        return json::print_build(outcome);
    }
    let tell = || Ok(outcome.report.as_ref().map_or_else(Problem::tell, messages::tell_report));
    contain_panics(tell).unwrap_or_else(|problem: Problem| problem.tell());
    outcome.text.as_ref().map_or(Ok(()), |text| stdout::print(text.as_bytes()))
}
