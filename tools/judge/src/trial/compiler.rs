//! Judging a compiler: whether it takes the right programs, and what its code then does.

use quern_driver::{Language, usual_ending};

use super::call::{Call, Caller, Request};
use super::jvm::Jvm;
use super::listing::{self, Finder};
use super::{Failure, Halt, Outcome, complaint, machine};
use crate::case::Case;

/// What a course asks of a compiler.
struct Course {
    find_code: Finder,
    /// Whether each kind of error has its exit status.
    has_statuses: bool,
    /// `None` if the code runs on the JVM.
    machine: Option<machine::Target>,
}

impl Course {
    fn of(language: Language) -> Course {
        let (find_code, has_statuses, machine): (Finder, _, _) = match language {
            Language::Vc => (listing::jasmin, false, None),
            Language::Parl => (listing::parir, false, Some(machine::PARIR)),
            _ => (listing::vypcode, true, Some(machine::VYPCODE)),
        };
        Course { find_code, has_statuses, machine }
    }
}

pub fn examine(caller: &Caller, jvm: Option<&Jvm>, case: &Case) -> Result<Outcome, Halt> {
    let setup = &caller.setup;
    let language = setup.subject.language;
    let course = Course::of(language);
    let call = caller.call(&Request {
        source: &case.program,
        source_ending: usual_ending(language),
        out_ending: language.target_ending().unwrap_or("out"),
        input: "",
    })?;
    // An empty file is the right VYPcode for a program that does nothing. So if there is any file,
    // what is on standard output is chatter.
    let is_in_file = language == Language::Vyp && !call.files.is_empty();
    let code = match listing::find(&call, course.find_code) {
        Some(code) if is_in_file && code == call.stdout => Some(call.files[0].clone()),
        code => code.or_else(|| is_in_file.then(String::new)),
    };

    if case.expected.is_rejected {
        let failure = if course.has_statuses {
            call.expect_error(&case.expected.statuses)
        } else {
            expect_any_rejection(&call, code.as_deref())
        };
        return Ok(failure.map(|failure| Failure { code, ..failure }));
    }
    let Some(code) = code.filter(|_| call.status == Some(0)) else {
        return Ok(Some(call.refusal()));
    };
    let failure = match (course.machine, jvm) {
        (Some(target), _) => target.examine(&code, case, setup),
        (None, Some(jvm)) => caller.waiting.time(|| jvm.examine(&code, case, setup))?,
        (None, None) => unreachable!("the examiner starts a JVM for Jasmin"),
    };
    Ok(failure.map(|failure| {
        // A wrapper may hide the status of a compiler that died halfway through its code.
        let message = complaint::excerpt(&call.stderr);
        Failure { code: Some(code), ..call.breakdown().unwrap_or(Failure { message, ..failure }) }
    }))
}

/// Where no statuses are specified, any way of saying no will do.
fn expect_any_rejection(call: &Call, code: Option<&str>) -> Outcome {
    if call.status.is_some() && call.stdout.lines().any(|line| line.starts_with("ERROR")) {
        return None;
    }
    let is_code = |line: &str| code.is_some_and(|code| code.contains(line));
    let mut words = call.stdout.lines().chain(call.stderr.lines());
    let is_rejected = call.status != Some(0)
        || code.is_none()
        || words.any(|line| complaint::reports_error(line) && !is_code(line));
    call.breakdown().or_else(|| (!is_rejected).then(|| call.acceptance()))
}
