//! Errors and warnings.

use std::ops::Range;

use quern_driver::{Diagnostic, Label, Severity};
use serde_json::{Value, json};

use super::File;
use crate::refusal::Refusal;
use crate::text::Span;

/// More would slow the editor down on every keystroke, and tell its user nothing.
const MAX_PUBLISHED: usize = 200;

// The protocol's `DiagnosticSeverity`.
const ERROR: u8 = 1;
const WARNING: u8 = 2;
const INFORMATION: u8 = 3;

pub fn of_file(file: &File<'_>) -> Result<Vec<Value>, Refusal> {
    let report = file.compiler.check(file.uri)?;
    let mut found: Vec<&Diagnostic> = report.diagnostics().iter().collect();
    // A flood of warnings must not push an error out.
    found.sort_by_key(|diagnostic| severity(diagnostic));

    let shown = found.iter().take(MAX_PUBLISHED).map(|diagnostic| describe(file, diagnostic));
    let count = found.get(MAX_PUBLISHED).map(|first_left_out| {
        let message = format!("showing {MAX_PUBLISHED} of {} errors and warnings", found.len());
        entry(file.text.span(range_of(&first_left_out.primary)), INFORMATION, &message)
    });
    Ok(shown.chain(count).collect())
}

/// Stands at the top of a file that could not be checked, which would otherwise look correct.
pub fn of_failure(refusal: &Refusal) -> Value {
    entry(Span::default(), ERROR, &refusal.message)
}

pub fn describe(file: &File<'_>, diagnostic: &Diagnostic) -> Value {
    let mut lines = vec![diagnostic.message.clone(), diagnostic.primary.text.clone()];
    let mut related = Vec::new();
    for label in &diagnostic.related {
        if file.client.related_information {
            let location = file.location(range_of(label));
            related.push(json!({ "location": location, "message": label.text }));
        } else {
            lines.push(format!("line {}: {}", label.start.line, label.text));
        }
    }
    lines.extend(diagnostic.hint.iter().map(|hint| format!("hint: {hint}")));
    lines.extend(diagnostic.course_code.map(|code| format!("the course calls this error {code}")));
    lines.retain(|line| !line.is_empty());

    let span = file.text.span(range_of(&diagnostic.primary));
    let mut entry = entry(span, severity(diagnostic), &lines.join("\n"));
    entry["code"] = diagnostic.code.into();
    if !related.is_empty() {
        entry["relatedInformation"] = related.into();
    }
    entry
}

pub fn range_of(label: &Label) -> Range<usize> {
    label.start.offset..label.end.offset
}

fn severity(diagnostic: &Diagnostic) -> u8 {
    if diagnostic.severity == Severity::Error { ERROR } else { WARNING }
}

fn entry(span: Span, severity: u8, message: &str) -> Value {
    json!({ "range": span, "severity": severity, "source": "quern", "message": message })
}
