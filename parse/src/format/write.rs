//! Writes the tokens with their new gaps. A comment stays in its gap, and not a byte of it changes.

use std::iter::repeat_n;

use super::tokens::Tokens;
use super::{Gap, INDENT, Layout, Place};
use crate::token::TokenKind as T;

struct Writer<'a> {
    tokens: &'a Tokens<'a>,
    line_end: &'static str,
    out: String,
    /// Whether nothing of the program has been written yet.
    is_at_start: bool,
}

pub(super) fn write(layout: &Layout<'_>, prefix: &str, max_bytes: usize) -> Option<String> {
    let tokens = &layout.tokens;
    let mut out = String::with_capacity(tokens.text.len() * 5 / 4);
    out += prefix;
    let mut writer = Writer { tokens, line_end: line_end(tokens), out, is_at_start: true };
    for (token, &gap) in layout.gaps.iter().enumerate() {
        match gap {
            Gap::Inline => writer.inline_gap(token),
            Gap::Break { indentation, place } => writer.break_gap(token, indentation.into(), place),
        }
        writer.out += tokens.text_of(token);
        writer.is_at_start = false;
        if writer.out.len() > max_bytes {
            return None;
        }
    }
    Some(writer.out)
}

impl Writer<'_> {
    fn inline_gap(&mut self, token: usize) {
        let mut needs_blank = self.tokens.follows_blank(token);
        // The width is the same as with a blank before each comment, which the layout counted on.
        let hugs =
            !needs_blank && matches!(self.tokens.kind(token - 1), T::OpenParen | T::OpenBracket);
        for (index, comment) in self.tokens.comments_before(token).enumerate() {
            self.out.extend((index > 0 || !hugs).then_some(' '));
            self.out += comment.text;
            needs_blank |= hugs && self.tokens.partner(token - 1) != token
                || self.tokens.kind(token) == T::CloseBrace;
        }
        self.out.extend(needs_blank.then_some(' '));
    }

    fn break_gap(&mut self, token: usize, indentation: usize, place: Place) {
        let ends_contents = matches!(place, Place::BeforeEndOfBlock | Place::BeforeClosingBracket);
        let is_among_statements =
            !matches!(place, Place::WithinStatement | Place::BeforeClosingBracket);
        let mut keeps_empty_line =
            is_among_statements && token > 0 && self.tokens.kind(token - 1) != T::OpenBrace;
        for comment in self.tokens.comments_before(token) {
            if comment.starts_line() || self.is_at_start {
                let indentation = indentation + if ends_contents { INDENT } else { 0 };
                self.start_line(indentation, keeps_empty_line && has_empty_line(comment.before));
                keeps_empty_line = is_among_statements;
            } else {
                self.out.push(' ');
            }
            self.out += comment.text;
            self.is_at_start = false;
        }
        let is_last = ends_contents || token == self.tokens.count();
        let blanks = self.tokens.blanks_before(token);
        self.start_line(indentation, keeps_empty_line && !is_last && has_empty_line(blanks));
    }

    fn start_line(&mut self, indentation: usize, leaves_one_empty: bool) {
        if !self.is_at_start {
            self.out.extend(repeat_n(self.line_end, 1 + usize::from(leaves_one_empty)));
            self.out.extend(repeat_n(' ', indentation));
        }
    }
}

fn has_empty_line(blanks: &str) -> bool {
    first_line_end(blanks)
        .is_some_and(|(at, end)| first_line_end(&blanks[at + end.len()..]).is_some())
}

/// The file's kind of line end, which is the first one outside a comment.
fn line_end(tokens: &Tokens<'_>) -> &'static str {
    let in_gap = |token| {
        let before_comments = tokens.comments_before(token).map(|comment| comment.before);
        before_comments.chain([tokens.blanks_before(token)]).find_map(first_line_end)
    };
    (0..=tokens.count()).find_map(in_gap).map_or("\n", |(_, end)| end)
}

fn first_line_end(text: &str) -> Option<(usize, &'static str)> {
    let at = text.find(['\n', '\r'])?;
    ["\r\n", "\n", "\r"].into_iter().find(|end| text[at..].starts_with(end)).map(|end| (at, end))
}
