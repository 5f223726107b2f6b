//! `--format json`: one line for each file.

use quern_driver::{Diagnostic, Severity};
use serde_json::{Value, json};

use crate::jobs::job::Outcome;
use crate::problem::Problem;
use crate::terminal::stdout;

/// How many errors are listed, and apart from them how many warnings.
const MAX_LISTED: usize = 1000;

pub fn print_build(outcome: &Outcome) -> Result<(), Problem> {
    let Outcome { source, report, elapsed, executed, .. } = outcome;
    let diagnostics = match report {
        Ok(report) => list(report.diagnostics()),
        Err(Problem { code, message, .. }) => {
            vec![entry(Severity::Error, (code, None), message, [1; 4], Vec::new())]
        }
    };
    let line = json!({
        "event": "build",
        "file": source.to_string_lossy(),
        "exit_code": outcome.exit_status(),
        "elapsed_ms": elapsed.as_micros() as f64 / 1000.0,
        "executed": {
            "parse": executed.parse,
            "resolve": executed.resolve,
            "layout": executed.layout,
            "infer": executed.infer,
            "lower": executed.lower,
            "emit": executed.emit,
        },
        "diagnostics": diagnostics,
    });
    stdout::print(format!("{line}\n").as_bytes())
}

fn list(diagnostics: &[Diagnostic]) -> Vec<Value> {
    let (mut errors, mut warnings) = (0, 0);
    let listed = diagnostics.iter().filter(|diagnostic| {
        let count =
            if diagnostic.severity == Severity::Error { &mut errors } else { &mut warnings };
        *count += 1;
        *count <= MAX_LISTED
    });
    let listed: Vec<&Diagnostic> = listed.collect();
    let left_out = diagnostics.len() - listed.len();

    let describe = |(index, diagnostic): (usize, &&Diagnostic)| {
        let mut notes = notes(diagnostic);
        if left_out > 0 && index + 1 == listed.len() {
            notes.push(format!("{left_out} more are left out"));
        }
        let (start, end) = (diagnostic.primary.start, diagnostic.primary.end);
        let place = [start.line, start.column, end.line, end.column];
        entry(
            diagnostic.severity,
            (diagnostic.code, diagnostic.course_code),
            &diagnostic.message,
            place,
            notes,
        )
    };
    listed.iter().enumerate().map(describe).collect()
}

/// What the human format writes under the message.
fn notes(diagnostic: &Diagnostic) -> Vec<String> {
    let label = Some(diagnostic.primary.text.clone()).filter(|text| !text.is_empty());
    let related = diagnostic.related.iter().map(|label| {
        format!("line {}, column {}: {}", label.start.line, label.start.column, label.text)
    });
    label.into_iter().chain(related).chain(diagnostic.hint.clone()).collect()
}

fn entry(
    severity: Severity,
    (code, course_code): (&str, Option<u8>),
    message: &str,
    [line, column, end_line, end_column]: [usize; 4],
    notes: Vec<String>,
) -> Value {
    json!({
        "severity": severity.name(),
        "code": code,
        "message": message,
        "course_code": course_code,
        "line": line,
        "column": column,
        "end_line": end_line,
        "end_column": end_column,
        "notes": notes,
    })
}
