//! Telling a text's language without the help of a file ending.
//!
//! The text may have a mistake in it, so it is not enough to ask who accepts it. A language of one
//! instruction a line is known by how many lines its reader accepts, and a source language by
//! phrases that the others lack.

mod instructions;
mod phrases;

use crate::source::Source;
use crate::{Diagnostic, Label, Language, Report, Severity};

/// The start of a long text says enough.
const SAMPLE_BYTES: usize = 32 << 10;

pub(crate) fn recognise(text: &str) -> Option<Language> {
    let text = text.trim_start_matches('\u{feff}');
    if is_ippe_xml(text) {
        return Some(Language::IppeXml);
    }
    if has_vypcode_header(text) {
        return Some(Language::VypCode);
    }
    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    instructions::recognise(sample).or_else(|| phrases::recognise(text))
}

fn is_ippe_xml(text: &str) -> bool {
    text.trim_start().starts_with('<')
        && text.contains("<program")
        && (text.contains("<tac") || text.contains("\"IPPeCode\""))
}

fn has_vypcode_header(text: &str) -> bool {
    let lines = text.split(['\n', '\r']).filter(|line| !line.is_empty());
    lines.take(2).any(|line| line.starts_with("# VYPcode:"))
}

/// One error in place of the many in `report`, if the text is in another language than `assumed`.
pub(crate) fn wrong_language(
    report: &Report,
    source: &Source,
    assumed: Language,
) -> Option<Report> {
    let first = report.diagnostics().iter().find(|it| it.severity == Severity::Error)?;
    let found = recognise(&source.text).filter(|&found| found != assumed)?;
    let (found_name, ending) = found.name_and_ending();
    let (assumed_name, assumed_ending) = assumed.name_and_ending();
    let is_its_source = found.target_ending() == Some(assumed_ending);
    // A few lines of VYPcode with mistakes in them may well be good IPPeCode, and so on.
    if !is_its_source && instructions::shares_names(found, assumed) {
        return None;
    }
    let hint = if is_its_source {
        format!("compile it to {assumed_name} first, or give the file the ending `.{ending}`")
    } else {
        format!("give the file the ending `.{ending}`")
    };
    let diagnostic = Diagnostic {
        message: format!("this file holds {found_name}, but is being read as {assumed_name}"),
        primary: Label { text: String::new(), ..first.primary.clone() },
        related: Vec::new(),
        hint: Some(hint),
        replacement: None,
        respelling: None,
        ..first.clone()
    };
    Some(Report::from_diagnostics(vec![diagnostic], report.exit_status(), source.clone()))
}
