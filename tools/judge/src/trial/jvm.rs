//! Running a student's Jasmin on the JVM.

mod worker;

use std::fs;
use std::sync::atomic::AtomicBool;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::call::NAME;
use super::files::{read_capped, scratch_folder};
use super::{Failure, Halt, Kind, Outcome, Setup, check_stop, complaint};
use crate::case::Case;
use worker::Worker;

/// What would end the worker or reach its streams, and what a program gets instead.
const STAND_INS: [(&str, &str); 4] = [
    ("java/lang/System/exit(", "quern/Worker/exit("),
    ("java/lang/System.exit(", "quern/Worker/exit("),
    ("java/io/FileDescriptor/out ", "quern/Worker/out "),
    ("java/io/FileDescriptor/in ", "quern/Worker/in "),
];

/// One JVM serves every program, because starting it takes far longer than running them.
pub struct Jvm {
    /// `None` after an endless program, which can only be ended together with its JVM.
    worker: Mutex<Option<Worker>>,
    folder: TempDir,
    time_to_start: Duration,
}

/// How a program ended, as `Worker.java` tells it.
struct Ending {
    kind: String,
    /// An exit status, or the line of the code that threw.
    number: usize,
    detail: String,
    output: String,
}

impl Jvm {
    pub fn start(stop: &AtomicBool) -> Result<Jvm, Halt> {
        let start = Instant::now();
        let folder = scratch_folder()?;
        worker::build(folder.path(), stop)?;
        let worker = Mutex::new(Some(Worker::start(folder.path(), stop)?));
        Ok(Jvm { worker, folder, time_to_start: start.elapsed() })
    }

    pub fn time_to_start(&self) -> Duration {
        self.time_to_start
    }

    pub fn examine(&self, code: &str, case: &Case, setup: &Setup) -> Result<Outcome, Halt> {
        let Ending { kind, number, detail, output } = self.run(code, &case.input, &setup.stop)?;
        let expects_error = !case.expected.statuses.contains(&0);
        let has_failed = kind == "threw" || number != 0;
        let bad_code = |summary: &str, symptom: &str| {
            let line = number.checked_sub(1).and_then(|index| code.lines().nth(index));
            let place = line.map(|line| format!("line {number}: {}\n", line.trim()));
            let explanation = complaint::excerpt(&(place.unwrap_or_default() + &detail));
            Some(Failure::new(Kind::BadCode, summary, symptom).explained(explanation))
        };
        let first_line = detail.lines().next().unwrap_or_default();
        let exception = first_line.split(':').next().unwrap_or_default();
        let failure = match &*kind {
            "unassembled" => unportable_escape(code).or_else(|| {
                bad_code("Jasmin refuses the code", &complaint::without_particulars(first_line))
            }),
            "unverified" => {
                // The verifier names the class and the method in brackets before its reason.
                let reason = first_line.rsplit(") ").next().unwrap_or_default();
                let reason = if exception.ends_with("VerifyError") { reason } else { exception };
                let summary = format!("the JVM refuses the code: {reason}");
                bad_code(&summary, &complaint::without_particulars(reason))
            }
            // The course does not say what a run-time error does.
            _ if expects_error && !setup.is_strict => None,
            "endless" => Some(Failure::endless()),
            "threw" if !expects_error => {
                bad_code(&format!("the compiled code throws {exception}"), exception)
            }
            _ if expects_error && !has_failed => {
                Some(Failure::wrong_status("the compiled code", 0, &case.expected.statuses))
            }
            _ if output != case.expected.output => Some(Failure::wrong_output()),
            _ => unportable_escape(code),
        };
        let status = match &*kind {
            "ended" => i32::try_from(number).ok(),
            "endless" => None,
            _ => Some(1),
        };
        Ok(failure.map(|failure| Failure { status, output, ..failure }))
    }

    fn run(&self, code: &str, input: &str, stop: &AtomicBool) -> Result<Ending, Halt> {
        let mut slot = self.worker.lock().unwrap_or_else(PoisonError::into_inner);
        let folder = self.folder.path();
        fs::write(folder.join("program.j"), adapt(code))?;
        fs::write(folder.join("input"), input)?;
        // A JVM may die through no fault of the program, so the program gets a second one.
        for _ in 0..2 {
            let mut worker = slot.take().map_or_else(|| Worker::start(folder, stop), Ok)?;
            let reply = worker.run(stop);
            check_stop(stop)?;
            let Some((kind, number)) = reply else { continue };
            *slot = (kind != "endless").then_some(worker);
            let [detail, output] = ["detail", "output"]
                .map(|name| read_capped(&folder.join(name)).unwrap_or_default());
            return Ok(Ending { kind, number, detail, output });
        }
        let detail = "an error that ends the JVM".into();
        Ok(Ending { kind: "threw".into(), number: 0, detail, output: String::new() })
    }
}

/// Makes code fit to run in the worker, keeping the numbers of its lines.
fn adapt(code: &str) -> String {
    // The course's compilers name the class after the path as typed, which may be no legal name.
    let header = code.lines().find_map(|line| line.trim().strip_prefix(".class"));
    let mut class = header.unwrap_or_default().trim();
    for modifier in ["public ", "final ", "super "] {
        class = class.strip_prefix(modifier).unwrap_or(class).trim_start();
    }
    let path = (class.contains(['/', '\\']) && class.ends_with(NAME)).then_some((class, NAME));
    let adapt_line = |line: &str| {
        let replacements = STAND_INS.into_iter().chain(path).filter(|_| string_in(line).is_none());
        replacements.fold(line.to_owned(), |line, (from, to)| line.replace(from, to)) + "\n"
    };
    code.lines().map(adapt_line).collect()
}

/// What follows the opening quote, if the line loads a string.
fn string_in(line: &str) -> Option<&str> {
    let (instruction, string) = line.split_once('"')?;
    matches!(instruction.trim(), "ldc" | "ldc_w").then_some(string)
}

/// Later versions of Jasmin take escapes that the course's does not.
fn unportable_escape(code: &str) -> Outcome {
    code.lines().zip(1..).find_map(|(line, number)| {
        let mut characters = string_in(line)?.chars();
        let escape = loop {
            match characters.next()? {
                '"' => return None,
                '\\' => match characters.next()? {
                    escape @ ('\\' | 'u') => break escape,
                    _ => continue,
                },
                _ => {}
            }
        };
        let summary = format!("the course's Jasmin 1.06 would refuse `\\{escape}` in a string");
        let hint = "Write an octal escape instead, such as `\\134` for a backslash.";
        let explanation = complaint::excerpt(&format!("line {number}: {}\n{hint}", line.trim()));
        Some(Failure::new(Kind::NotPortable, summary, format!("\\{escape}")).explained(explanation))
    })
}
