//! Errors and warnings.

use std::ops::Range;

use gen_lsp_types::{self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity};
use quern_driver::{Diagnostic, Label, Severity};

use super::File;
use crate::refusal::Refusal;
use crate::text::Span;

/// More would slow the editor down on every keystroke, and tell its user nothing.
const MAX_PUBLISHED: usize = 200;

pub fn of_file(file: &File<'_>) -> Result<Vec<lsp::Diagnostic>, Refusal> {
    let report = file.compiler.check(file.uri)?;
    let mut found: Vec<&Diagnostic> = report.diagnostics().iter().collect();
    // A flood of warnings must not push an error out.
    found.sort_by_key(|diagnostic| diagnostic.severity != Severity::Error);

    let shown = found.iter().take(MAX_PUBLISHED).map(|diagnostic| describe(file, diagnostic));
    let count = found.get(MAX_PUBLISHED).map(|first_left_out| {
        let message = format!("showing {MAX_PUBLISHED} of {} errors and warnings", found.len());
        entry(
            file.text.span(range_of(&first_left_out.primary)),
            DiagnosticSeverity::Information,
            &message,
        )
    });
    Ok(shown.chain(count).collect())
}

/// Stands at the top of a file that could not be checked, which would otherwise look correct.
pub fn of_failure(refusal: &Refusal) -> lsp::Diagnostic {
    entry(Span::default(), DiagnosticSeverity::Error, &refusal.message)
}

pub fn describe(file: &File<'_>, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let mut lines = vec![diagnostic.message.clone(), diagnostic.primary.text.clone()];
    let mut related = Vec::new();
    for label in &diagnostic.related {
        if file.client.related_information {
            let location = file.location(range_of(label));
            related.push(DiagnosticRelatedInformation { location, message: label.text.clone() });
        } else {
            lines.push(format!("line {}: {}", label.start.line, label.text));
        }
    }
    lines.extend(diagnostic.hint.iter().map(|hint| format!("hint: {hint}")));
    lines.extend(diagnostic.course_code.map(|code| format!("the course calls this error {code}")));
    lines.retain(|line| !line.is_empty());

    let span = file.text.span(range_of(&diagnostic.primary));
    lsp::Diagnostic {
        code: Some(lsp::Code::String(diagnostic.code.into())),
        related_information: (!related.is_empty()).then_some(related),
        ..entry(span, severity(diagnostic), &lines.join("\n"))
    }
}

pub fn range_of(label: &Label) -> Range<usize> {
    label.start.offset..label.end.offset
}

fn severity(diagnostic: &Diagnostic) -> DiagnosticSeverity {
    if diagnostic.severity == Severity::Error {
        DiagnosticSeverity::Error
    } else {
        DiagnosticSeverity::Warning
    }
}

fn entry(span: Span, severity: DiagnosticSeverity, message: &str) -> lsp::Diagnostic {
    lsp::Diagnostic {
        range: span,
        severity: Some(severity),
        source: Some("quern".into()),
        message: lsp::Message::String(message.into()),
        ..Default::default()
    }
}
