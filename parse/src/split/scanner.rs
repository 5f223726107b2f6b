//! A lexer so rough that it suits every language: it knows comments, strings and words.

use memchr::{memchr, memchr2, memchr3, memmem, memrchr};

use crate::lexer::{is_blank, is_word_byte, string_length};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rough<'a> {
    Word(&'a str),
    Symbol(u8),
    /// A string, an unclosed comment or a character outside ASCII.
    Other,
    End,
}

/// A position in the text. Copy it to look ahead.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    text: &'a str,
    pub offset: usize,
    /// Where the next `"` is, unless that is not past `offset`.
    next_quote: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Scanner<'a> {
        Scanner {
            text,
            next_quote: 0,
            offset: text.len() - text.trim_start_matches('\u{feff}').len(),
        }
    }

    pub fn peek(mut self) -> Rough<'a> {
        self.next()
    }

    #[inline]
    pub fn next(&mut self) -> Rough<'a> {
        self.skip_trivia();
        let rest = &self.text[self.offset..];
        let (rough, length) = match rest.as_bytes() {
            [] => (Rough::End, 0),
            [b'"', ..] => (Rough::Other, string_length(rest).0),
            [b'/', b'*', ..] => (Rough::Other, rest.len()),
            [first, ..] if is_word_byte(*first) => {
                let length = rest.bytes().take_while(|&byte| is_word_byte(byte)).count();
                (Rough::Word(&rest[..length]), length)
            }
            [first, ..] if first.is_ascii() => (Rough::Symbol(*first), 1),
            _ => (Rough::Other, rest.ceil_char_boundary(1)),
        };
        self.offset += length;
        rough
    }

    /// How many blanks start the line that holds `offset`.
    pub fn indentation(&self, offset: usize) -> usize {
        let before = &self.text.as_bytes()[..offset];
        let line = &before[memrchr(b'\n', before).map_or(0, |at| at + 1)..];
        line.iter().take_while(|&&byte| is_blank(byte)).count()
    }

    /// Passes blanks and comments, but not a comment that is never closed.
    #[inline]
    pub fn skip_trivia(&mut self) {
        loop {
            self.offset += match &self.text.as_bytes()[self.offset..] {
                [first, ..] if is_blank(*first) => 1,
                rest @ [b'/', b'/', ..] => memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
                [b'/', b'*', rest @ ..] => match memmem::find(rest, b"*/") {
                    Some(length) => length + 4,
                    None => return,
                },
                _ => return,
            };
        }
    }

    /// Passes the `}` that matches a `{` just read, and tells whether there was one.
    ///
    /// Nearly all of a file goes through this loop, so it leaps from one brace to the next.
    pub fn close_block(&mut self) -> bool {
        let bytes = self.text.as_bytes();
        let mut depth = 1;
        while depth > 0 {
            if self.next_quote <= self.offset {
                self.next_quote =
                    memchr(b'"', &bytes[self.offset..]).map_or(bytes.len(), |at| self.offset + at);
            }
            let plain = &bytes[self.offset..self.next_quote];
            self.offset += memchr3(b'{', b'}', b'/', plain).unwrap_or(plain.len());
            match self.next() {
                Rough::Symbol(b'{') => depth += 1,
                Rough::Symbol(b'}') => depth -= 1,
                Rough::End => return false,
                _ => {}
            }
        }
        true
    }
}
