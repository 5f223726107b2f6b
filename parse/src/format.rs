//! The formatter. It decides only what stands in the *gaps* between tokens, so it cannot lose one.
//!
//! [`tokens`] says which neighbours get a blank. [`statements`] gives each statement its lines, and
//! [`wrapping`] breaks those that are too long. Last, [`write`] puts the comments back in their gaps.

mod statements;
mod tokens;
mod wrapping;
mod write;

use quern_db::Dialect;

use tokens::Tokens;

const WIDTH: usize = 100;
const INDENT: usize = 4;
/// Deeper levels stand no further right, or a short file could fill the memory with blanks.
const MAX_INDENTATION: usize = 80;

/// Formats a text that has no lexical or syntax error. `None` means that it grew past `max_bytes`.
pub fn format(text: &str, dialect: Dialect, max_bytes: usize) -> Option<String> {
    let code = text.trim_start_matches('\u{feff}');
    let tokens = Tokens::new(code, dialect);
    let mut layout = Layout { gaps: vec![Gap::Inline; tokens.count() + 1], tokens, column: 0 };
    layout.file();
    write::write(&layout, &text[..text.len() - code.len()], max_bytes)
}

struct Layout<'a> {
    tokens: Tokens<'a>,
    /// The gap before each token, and the one before the end of the file.
    gaps: Vec<Gap>,
    /// Where the last token that has been placed ends.
    column: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Gap {
    /// The token goes on in the same line.
    Inline,
    Break {
        indentation: u8,
        place: Place,
    },
}

/// Where a line break stands, which decides about the empty lines and the comments there.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    AmongStatements,
    BeforeEndOfBlock,
    WithinStatement,
    BeforeClosingBracket,
}

impl Layout<'_> {
    fn break_before(&mut self, token: usize, indentation: usize, place: Place) {
        self.column = indentation.min(MAX_INDENTATION);
        self.gaps[token] = Gap::Break { indentation: self.column as u8, place };
    }

    /// Leaves a token in the present line, unless a comment before it ends that line.
    fn go_on_to(&mut self, token: usize, indentation: usize) {
        if self.tokens.must_break_before(token) {
            self.break_before(token, indentation, Place::WithinStatement);
        } else {
            self.column += self.tokens.gap_width(token);
        }
    }

    fn pass(&mut self, token: usize) {
        self.column += self.tokens.width(token..token + 1);
    }
}
