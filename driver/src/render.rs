//! Diagnostics as text for people, drawn by codespan-reporting.

mod excerpt;

use std::borrow::Cow;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Config};

use crate::lines::Lines;
use crate::source::Source;
use crate::{Diagnostic, Label, Severity};
use excerpt::Excerpt;

/// A message may quote a name, and a name may be of any length.
const MAX_MESSAGE_BYTES: usize = 600;
const MAX_RELATED_LABELS: usize = 10;

/// Whether rendered text has colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// Text alone.
    #[default]
    Plain,
    /// With a terminal's escape sequences.
    Ansi,
}

pub(crate) struct Renderer<'s> {
    name: &'s str,
    lines: Lines<'s>,
    output: Buffer,
}

impl<'s> Renderer<'s> {
    pub(crate) fn new(source: &'s Source, style: Style) -> Renderer<'s> {
        let output = if style == Style::Ansi { Buffer::ansi() } else { Buffer::no_color() };
        Renderer { name: &source.name, lines: Lines::new(&source.text), output }
    }

    /// Draws `diagnostic`, with `note` under its hint.
    pub(crate) fn diagnostic(&mut self, diagnostic: &Diagnostic, note: Option<String>) {
        let related = diagnostic.related.iter().take(MAX_RELATED_LABELS);
        let labels: Vec<&Label> = [&diagnostic.primary].into_iter().chain(related).collect();
        let excerpt = Excerpt::new(self.name, &self.lines, &labels);
        let text = |text| printable(text, MAX_MESSAGE_BYTES);

        let underlines = labels.iter().enumerate().map(|(index, label)| {
            let draw =
                if index == 0 { codespan::Label::primary } else { codespan::Label::secondary };
            draw((), excerpt.range(label)).with_message(text(&label.text))
        });
        let number = diagnostic
            .course_code
            .map(|number| format!("note: the course calls this error {number}"));
        let hint = diagnostic.hint.as_ref().map(|hint| format!("hint: {}", text(hint)));
        let severity = match diagnostic.severity {
            Severity::Error => codespan::Severity::Error,
            Severity::Warning => codespan::Severity::Warning,
        };
        let drawing = codespan::Diagnostic::new(severity)
            .with_code(diagnostic.code)
            .with_message(text(&diagnostic.message))
            .with_labels_iter(underlines)
            .with_notes_iter(hint.into_iter().chain(number).chain(note));
        let drawn =
            term::emit_to_write_style(&mut self.output, &Config::default(), &excerpt, &drawing);
        debug_assert!(drawn.is_ok(), "an excerpt holds every line that is drawn");
    }

    pub(crate) fn finish(self) -> String {
        String::from_utf8_lossy(self.output.as_slice()).into_owned()
    }
}

/// `text` without its middle if it is longer than `limit` bytes, and with nothing in it that a
/// terminal would obey.
pub(crate) fn printable(text: &str, limit: usize) -> String {
    let mut short = Cow::from(text);
    if text.len() > limit {
        let head = &text[..text.floor_char_boundary(limit / 2)];
        let tail = &text[text.ceil_char_boundary(text.len() - limit / 2)..];
        short = format!("{head}…{tail}").into();
    }
    short.replace(|character: char| character.is_control() && character != '\t', "\u{FFFD}")
}
