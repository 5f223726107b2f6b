//! A position in one line, and the small things that can be read there.

use std::ops::Range;

use crate::vypcode::{Problem, ProblemKind};

#[derive(Clone, Copy, Default)]
pub struct Cursor<'t> {
    /// The whole text up to the end of the line, so that offsets are the file's.
    text: &'t str,
    pub at: usize,
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t str, at: usize) -> Cursor<'t> {
        Cursor { text, at }
    }

    pub fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    pub fn since(&self, start: usize) -> Range<usize> {
        start..self.at
    }

    pub fn text_since(&self, start: usize) -> &'t str {
        &self.text[start..self.at]
    }

    /// Whether only a comment is left, if anything.
    pub fn is_at_end(&self) -> bool {
        matches!(self.peek(), None | Some(b'#' | b';'))
    }

    pub fn eat(&mut self, byte: u8) -> bool {
        if self.peek() != Some(byte) {
            return false;
        }
        self.at += 1;
        true
    }

    pub fn next_character(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        self.at += character.len_utf8();
        Some(character)
    }

    /// `is_wanted` must accept only ASCII.
    pub fn take_while(&mut self, is_wanted: impl Fn(u8) -> bool) -> &'t str {
        let start = self.at;
        while self.peek().is_some_and(&is_wanted) {
            self.at += 1;
        }
        self.text_since(start)
    }

    /// Tells whether there were any.
    pub fn skip_blanks(&mut self) -> bool {
        !self.take_while(|byte| matches!(byte, b' ' | b'\t' | 0x0B | 0x0C)).is_empty()
    }

    pub fn name(&mut self) -> Option<&'t str> {
        self.peek().filter(|&byte| is_in_name(byte) && !byte.is_ascii_digit())?;
        Some(self.take_while(is_in_name))
    }

    /// What stands between two operands. `next` describes the second.
    pub fn separator(&mut self, next: &str) -> Result<(), Problem> {
        let has_comma = self.eat(b',');
        let has_blanks = self.skip_blanks();
        if self.is_at_end() {
            Err(self.expected(next))
        } else if !has_comma && self.peek() == Some(b',') {
            Err(self.expected(next).hint("a comma must follow its operand without a blank"))
        } else if has_comma || has_blanks {
            Ok(())
        } else {
            Err(self.expected("a comma or a blank"))
        }
    }

    pub fn end_of_line(&mut self) -> Result<(), Problem> {
        self.skip_blanks();
        if self.is_at_end() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    pub fn expected(&self, what: &str) -> Problem {
        let mut after = *self;
        if !self.is_at_end() && after.take_while(is_in_name).is_empty() {
            after.next_character();
        }
        let message = match after.text_since(self.at) {
            "" => format!("expected {what}, found the end of the line"),
            found if found.is_ascii() => format!("expected {what}, found `{found}`"),
            found => format!("expected {what}, found `{}`", found.escape_debug()),
        };
        Problem::new(ProblemKind::UnexpectedToken, after.since(self.at), message)
    }
}

pub fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b':' | b'@' | b'_')
}
