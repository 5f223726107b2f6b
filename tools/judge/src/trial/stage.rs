//! Judging the VC course's first four assignments, by no more than the course marks.

use quern_driver::vc::{self, Assignment, Solution};

use super::call::{Call, Caller, Request};
use super::{Failure, Halt, Kind, Outcome};
use crate::case::Case;

/// The checker's errors that the course does not ask for.
const OPTIONAL: [&str; 2] = ["*30:", "*31:"];

/// The source to give the command and what it should print, unless the assignment does not decide that.
pub fn exercise(
    assignment: Assignment,
    case: &Case,
    is_strict: bool,
) -> Option<(String, Solution)> {
    // The course never tests a last line without a newline.
    let mut source = case.program.clone();
    if !source.is_empty() && !source.ends_with('\n') {
        source.push('\n');
    }
    let solution = vc::solve(assignment, "program.vc", &source).ok()?;
    let is_plain = |it: char| it.is_ascii_graphic() || " \t\r\n".contains(it);
    let applies = match assignment {
        Assignment::Scanner | Assignment::Recogniser => true,
        Assignment::Parser => solution.is_successful,
        Assignment::Checker => solution.text.contains("Pass 2"),
    };
    (applies && (is_strict || source.chars().all(is_plain))).then_some((source, solution))
}

pub fn examine(caller: &Caller, assignment: Assignment, case: &Case) -> Result<Outcome, Halt> {
    let is_strict = caller.setup.is_strict;
    let Some((source, solution)) = exercise(assignment, case, is_strict) else { return Ok(None) };
    let request = Request { source: &source, source_ending: "vc", out_ending: "vcu", input: "" };
    let call = caller.call(&request)?;
    let is_in_file = assignment == Assignment::Parser || caller.setup.command.contains("{out}");
    let output = call.files.first().filter(|_| is_in_file).unwrap_or(&call.stdout);
    let failure = match assignment {
        _ if call.status.is_none() => call.breakdown(),
        Assignment::Scanner => scanner(&call, output, &solution, is_strict),
        Assignment::Recogniser => recogniser(&call, output, &solution),
        Assignment::Parser => unparser(&call, output, &solution),
        Assignment::Checker => checker(&call, output, &solution, is_strict),
    };
    Ok(failure.map(|failure| Failure {
        output: output.clone(),
        expected_output: Some(solution.text),
        status: call.status,
        ..call.breakdown().unwrap_or(failure)
    }))
}

fn scanner(call: &Call, output: &str, solution: &Solution, is_strict: bool) -> Outcome {
    // How a scanner recovers from an error is free.
    if !is_strict && solution.text.lines().any(|line| line.starts_with("ERROR:")) {
        return (!has_error(call, output)).then(|| call.acceptance());
    }
    let is_chatter = |line: &&str| !line.starts_with("Kind") && !line.starts_with("ERROR");
    let [actual, expected] = [output, &solution.text]
        .map(|text| text.trim_end().lines().skip_while(is_chatter).collect());
    let (found, right, explanation) = first_difference(actual, expected)?;
    let [found, right] = [found, right].map(|line| line.split(", position").next().unwrap_or(line));
    let kind = right.split(", spelling").next().unwrap_or(right);
    let symptom = if found == right { "position" } else { kind };
    Some(Failure::new(Kind::WrongOutput, "the tokens are wrong", symptom).explained(explanation))
}

fn recogniser(call: &Call, output: &str, solution: &Solution) -> Outcome {
    let wrong = |summary| Some(Failure::new(Kind::WrongOutput, summary, summary));
    match (verdict(output), solution.is_successful) {
        (None, _) => wrong("the command does not say whether compilation was successful"),
        (Some(false), true) => Some(call.refusal()),
        (Some(true), false) => Some(call.acceptance()),
        (Some(false), false) if !has_error(call, output) => {
            wrong("the command prints no ERROR line")
        }
        _ => None,
    }
}

fn unparser(call: &Call, output: &str, solution: &Solution) -> Outcome {
    if verdict(&call.stdout) == Some(false) {
        return Some(call.refusal());
    }
    let is_chatter =
        |line: &&str| ["=======", "Compilation was", "[#"].iter().any(|it| line.starts_with(it));
    let actual: Vec<_> = output.lines().filter(|line| !is_chatter(line)).collect();
    let actual = actual.join("\n");
    let [actual, expected] =
        [&actual, &solution.text].map(|text| text.trim_matches('\n').lines().collect());
    let (found, right, explanation) = first_difference(actual, expected)?;
    let symptom = if found.trim() == right.trim() { "indentation" } else { "" };
    let summary = "the unparsed program is wrong";
    Some(Failure::new(Kind::WrongOutput, summary, symptom).explained(explanation))
}

fn checker(call: &Call, output: &str, solution: &Solution, is_strict: bool) -> Outcome {
    let counts = |error: &&str| is_strict || !OPTIONAL.iter().any(|it| error.starts_with(it));
    let [found, expected] = [output, &solution.text]
        .map(|text| text.lines().filter_map(numbered_error).filter(counts).collect::<Vec<_>>());
    if expected.is_empty() {
        let has_only_optional = found.is_empty() && OPTIONAL.iter().any(|it| output.contains(it));
        if has_only_optional && !is_strict {
            return None;
        }
        let symptom = |failure| match found.first() {
            Some(&error) => Failure { symptom: error.into(), ..failure },
            None => failure,
        };
        let success = Solution { text: String::new(), is_successful: true };
        return recogniser(call, output, &success).map(symptom);
    }
    let required = if is_strict { &expected[..] } else { &expected[..1] };
    let Some(&missing) = required.iter().find(|error| !output.contains(**error)) else {
        let extra = found.iter().find(|error| is_strict && !expected.contains(error))?;
        let summary = format!("the checker also reports `{extra}`");
        return Some(Failure::new(Kind::WrongOutput, summary, *extra));
    };
    let kind = if verdict(output) == Some(true) { Kind::Accepted } else { Kind::WrongOutput };
    Some(Failure::new(kind, format!("the checker does not report `{missing}`"), missing))
}

/// The `*N: TEXT` that the course's marking searches for, without the details that follow it.
fn numbered_error(line: &str) -> Option<&str> {
    let error = &line[line.find('*').filter(|_| line.contains("ERROR"))?..];
    let (number, text) = error[1..].split_once(": ")?;
    number.parse::<u8>().ok()?;
    // Two of the texts have a colon of their own.
    let text = text.strip_prefix("invalid initialiser: ").unwrap_or(text);
    let details =
        [": ", " (found"].iter().filter_map(|it| text.find(it)).min().unwrap_or(text.len());
    Some(error[..error.len() - text.len() + details].trim_end())
}

fn verdict(output: &str) -> Option<bool> {
    let line = output.lines().rfind(|line| line.contains("successful"))?;
    Some(!line.contains("unsuccessful"))
}

fn has_error(call: &Call, output: &str) -> bool {
    output.contains("ERROR") || call.stderr.contains("ERROR")
}

/// The first pair of lines that differ, and an explanation that shows them.
fn first_difference<'t>(
    actual: Vec<&'t str>,
    expected: Vec<&'t str>,
) -> Option<(&'t str, &'t str, String)> {
    let index =
        (0..actual.len().max(expected.len())).find(|&it| actual.get(it) != expected.get(it))?;
    let [found, right] = [actual, expected].map(|it| it.get(index).copied().unwrap_or("(nothing)"));
    Some((found, right, format!("expected: {right}\n  actual: {found}")))
}
