//! Running a student's VYPcode or PArIR on our machines.

use quern_driver::{Compiler, Diagnostic, Error, Language, Program, Settings, Severity, Style};

use super::{Failure, Kind, Outcome, Setup, complaint};
use crate::case::{Case, Expected};
use crate::reference::{self, Run};

/// Enough for most programs, and little enough that an endless loop costs next to nothing.
const FIRST_FUEL: u64 = 2_000_000;
/// How many times as long as our own code a student's may run before it counts as endless.
const MAX_SLOWDOWN: u64 = 200;
const MAX_FUEL: u64 = 100 * reference::FUEL;

#[derive(Clone, Copy)]
pub struct Target {
    language: Language,
    file_name: &'static str,
    /// Whether the code has a way to end with a run-time error.
    can_fail: bool,
    is_same_output: fn(&str, &str) -> bool,
}

pub const VYPCODE: Target = Target {
    language: Language::VypCode,
    file_name: "program.vypcode",
    can_fail: true,
    is_same_output: |actual, expected| actual == expected,
};

pub const PARIR: Target = Target {
    language: Language::ParIr,
    file_name: "program.parir",
    can_fail: false,
    is_same_output: is_same_log,
};

impl Target {
    pub fn examine(self, code: &str, case: &Case, setup: &Setup) -> Outcome {
        let mut compiler = Compiler::new();
        compiler.set_file(self.file_name, code, self.language).ok()?;
        let report = compiler.check(self.file_name).ok()?;
        let explained = |kind, summary: &str, diagnostic: &Diagnostic| {
            let summary = format!("{summary}{}", diagnostic.message);
            let failure = Failure::new(kind, summary, symptom(diagnostic, code));
            failure.explained(quote(diagnostic, code))
        };
        if let Some(error) = report.diagnostics().iter().find(|it| it.severity == Severity::Error) {
            let failure = explained(Kind::BadCode, "the compiled code does not load: ", error);
            return Some(Failure { status: Some(report.exit_status().into()), ..failure });
        }
        if !self.can_fail && !case.expected.statuses.contains(&0) {
            return None;
        }
        let run = self.run(&compiler.program(self.file_name).ok()?, case, setup)?;
        let status = run.error.as_ref().map_or(0, Error::exit_status);
        let failure = self.compare(&run, status, code, &case.expected, setup).or_else(|| {
            let warning = report.diagnostics().iter().find(|it| it.code == "not-portable")?;
            let symptom = complaint::without_particulars(&warning.message);
            Some(Failure { symptom, ..explained(Kind::NotPortable, "", warning) })
        })?;
        let status = (!run.is_endless).then_some(status.into());
        Some(Failure { status, output: run.output, ..failure })
    }

    /// Code that runs long or overflows the stack is measured against Quern's own code.
    /// `None` if that does so too, as the case then asks too much of the machine to judge by.
    fn run(self, program: &Program, case: &Case, setup: &Setup) -> Option<Run> {
        let run = reference::run(program, &case.input, FIRST_FUEL).ok()?;
        let is_overflow = |run: &Run| run.fails_with("outside-stack");
        if !run.is_endless && !is_overflow(&run) {
            return Some(run);
        }
        let ours = self.run_ours(case, setup).filter(|it| !it.is_endless && !is_overflow(it))?;
        let fuel = ours.fuel_used.saturating_mul(MAX_SLOWDOWN).min(MAX_FUEL);
        if !run.is_endless || fuel <= FIRST_FUEL {
            return Some(run);
        }
        reference::run(program, &case.input, fuel).ok()
    }

    fn run_ours(self, case: &Case, setup: &Setup) -> Option<Run> {
        let code = reference::target_code(&case.program, setup.subject.dialect()).ok()?;
        reference::compile_and_run(&code, &case.input, self.language.into(), MAX_FUEL / 10).ok()
    }

    fn compare(
        self,
        run: &Run,
        status: u8,
        code: &str,
        expected: &Expected,
        setup: &Setup,
    ) -> Outcome {
        let rendered = |failure: Failure| match run.fault() {
            Some(fault) => failure.explained(fault.render(Style::Plain)),
            None => failure,
        };
        if run.is_endless {
            return Some(rendered(Failure::endless()));
        }
        if !expected.statuses.contains(&status) {
            return Some(rendered(match run.fault() {
                Some(fault) if expected.statuses.contains(&0) => {
                    let diagnostic = fault.diagnostic();
                    let summary = format!("the compiled code fails: {}", diagnostic.message);
                    Failure::new(Kind::BadCode, summary, symptom(diagnostic, code))
                }
                _ => Failure::wrong_status("the compiled code", status.into(), &expected.statuses),
            }));
        }
        // It is left open how much is printed before a run-time error is noticed.
        let is_cut_elsewhere = status != 0
            && !setup.is_strict
            && (run.output.starts_with(&expected.output)
                || expected.output.starts_with(&run.output));
        if !is_cut_elsewhere && !(self.is_same_output)(&run.output, &expected.output) {
            return Some(rendered(Failure::wrong_output()));
        }
        compare_pixels(run.pixels.as_deref().unwrap_or_default(), expected.pixels.as_ref()?)
    }
}

/// The kind of fault, and the name of the instruction at fault.
fn symptom(diagnostic: &Diagnostic, code: &str) -> String {
    let instruction = line_of(diagnostic, code).split_whitespace().next().unwrap_or_default();
    format!("{} at {instruction}", diagnostic.code)
}

fn quote(diagnostic: &Diagnostic, code: &str) -> String {
    let Diagnostic { message, primary, hint, .. } = diagnostic;
    let line = line_of(diagnostic, code).trim();
    let hint = hint.as_deref().unwrap_or_default();
    complaint::excerpt(&format!("line {}: {line}\n{message}\n{hint}", primary.start.line))
}

fn line_of<'c>(diagnostic: &Diagnostic, code: &'c str) -> &'c str {
    code.lines().nth(diagnostic.primary.start.line - 1).unwrap_or_default()
}

/// Compares numbers by value, allowing for another order of rounding in those with a fraction.
fn is_same_log(actual: &str, expected: &str) -> bool {
    let value = |word: &str| match word {
        "true" => Some(1.0),
        "false" => Some(0.0),
        _ => word.parse::<f64>().ok(),
    };
    let is_close = |a: f64, b: f64| a == b || b.fract() != 0.0 && (a - b).abs() <= b.abs() * 1e-12;
    let is_same = |(a, b)| a == b || value(a).zip(value(b)).is_some_and(|(a, b)| is_close(a, b));
    let (actual, expected) = (actual.split_whitespace(), expected.split_whitespace());
    actual.clone().count() == expected.clone().count() && actual.zip(expected).all(is_same)
}

/// `actual` is empty for a black display.
fn compare_pixels(actual: &[u32], expected: &[u32]) -> Outcome {
    const SHOWN: usize = 5;
    let (width, height) = Settings::default().display;
    let drawn = |index: usize| actual.get(index).copied().unwrap_or(0);
    let wrong: Vec<_> = (0..expected.len()).filter(|&it| drawn(it) != expected[it]).collect();
    if wrong.is_empty() {
        return None;
    }
    let mut explanation = format!("Wrong pixels: {}. y counts from the bottom.", wrong.len());
    for &index in wrong.iter().take(SHOWN) {
        let (x, y) = (index % width, (height - 1).saturating_sub(index / width));
        let (drawn, right) = (drawn(index), expected[index]);
        explanation += &format!("\n({x}, {y}) is #{drawn:06x} instead of #{right:06x}");
    }
    let summary = "the compiled code draws the wrong picture";
    Some(Failure::new(Kind::WrongOutput, summary, "pixels").explained(explanation))
}
