//! A lexer so rough that it suits every language: it knows comments, strings and words.

use memchr::{memchr2, memmem, memrchr};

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
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Scanner<'a> {
        Scanner { text, offset: text.len() - text.trim_start_matches('\u{feff}').len() }
    }

    pub fn peek(mut self) -> Rough<'a> {
        self.next()
    }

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
    /// Nearly all of a file goes through this loop, so it looks at four characters only.
    pub fn close_block(&mut self) -> bool {
        const MATTERS: [bool; 256] = {
            let mut table = [false; 256];
            table[b'{' as usize] = true;
            table[b'}' as usize] = true;
            table[b'"' as usize] = true;
            table[b'/' as usize] = true;
            table
        };
        let mut depth = 1;
        while depth > 0 {
            let rest = &self.text.as_bytes()[self.offset..];
            let plain = rest.iter().position(|&byte| MATTERS[usize::from(byte)]);
            self.offset += plain.unwrap_or(rest.len());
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
