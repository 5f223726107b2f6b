//! A lexer so rough that it suits every language: it knows comments, strings and words.

use memchr::{memchr, memchr3, memrchr2};

use crate::lexer::{comment_length, is_blank, is_word_byte, string_length};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RawToken<'a> {
    Word(&'a str),
    Symbol(u8),
    /// A string, an unclosed comment or a character outside ASCII.
    Other,
    End,
}

/// Says for each byte whether a scan must stop at it. A table is quicker than five comparisons.
const IS_LANDMARK: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < table.len() {
        table[byte] = matches!(byte as u8, b'{' | b'}' | b'(' | b'"' | b'/');
        byte += 1;
    }
    table
};

/// A position in the text. Copy it to look ahead.
#[derive(Clone, Copy)]
pub(crate) struct Scanner<'a> {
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

    pub fn text_since(&self, start: usize) -> &'a str {
        &self.text[start..self.offset]
    }

    /// Whether the last token was a `}` at the very start of a line, as ends a tidy definition.
    pub fn follows_unindented_brace(&self) -> bool {
        matches!(self.text.as_bytes()[..self.offset], [.., b'\n' | b'\r', b'}'])
    }

    pub fn peek(mut self) -> RawToken<'a> {
        self.next()
    }

    /// Passes `symbol` if it comes next.
    pub fn eat(&mut self, symbol: u8) -> bool {
        let mut ahead = *self;
        ahead.skip_trivia();
        let found = self.text.as_bytes().get(ahead.offset) == Some(&symbol);
        if found {
            self.offset = ahead.offset + 1;
        }
        found
    }

    pub fn at_word(mut self) -> bool {
        self.skip_trivia();
        self.text.as_bytes().get(self.offset).is_some_and(|&byte| is_word_byte(byte))
    }

    #[inline(always)]
    pub fn next(&mut self) -> RawToken<'a> {
        self.skip_trivia();
        let (start, rest) = (self.offset, &self.text.as_bytes()[self.offset..]);
        let (token, length) = match rest {
            [] => (RawToken::End, 0),
            [first, ..] if is_word_byte(*first) => {
                let length = rest.iter().position(|&byte| !is_word_byte(byte));
                let length = length.unwrap_or(rest.len());
                (RawToken::Word(&self.text[start..start + length]), length)
            }
            [b'"', ..] => (RawToken::Other, string_length(&self.text[start..]).0),
            [b'/', b'*', ..] => (RawToken::Other, rest.len()),
            [first, ..] if first.is_ascii() => (RawToken::Symbol(*first), 1),
            _ => (RawToken::Other, self.text[start..].ceil_char_boundary(1)),
        };
        self.offset += length;
        token
    }

    /// Leaps to the run of words before the next brace, `(`, string, comment or `keyword`, and
    /// gives the offset where that run ends.
    pub fn leap_to_landmark(&mut self, keyword: Option<&str>) -> usize {
        let rest = &self.text.as_bytes()[self.offset..];
        let keyword = keyword.unwrap_or("{").as_bytes();
        let is_landmark = |(at, &byte): (usize, &u8)| {
            IS_LANDMARK[usize::from(byte)] || byte == keyword[0] && rest[at..].starts_with(keyword)
        };
        let length = rest.iter().enumerate().position(is_landmark).unwrap_or(rest.len());
        let landmark = self.offset + length;
        let last_sign = rest[..length].iter().rposition(|&it| !is_word_byte(it) && !is_blank(it));
        self.offset += last_sign.map_or(0, |at| at + 1);
        landmark
    }

    /// How many blanks start the line that holds `offset`.
    pub fn indentation(&self, offset: usize) -> usize {
        let before = &self.text.as_bytes()[..offset];
        let line = &before[memrchr2(b'\n', b'\r', before).map_or(0, |at| at + 1)..];
        line.iter().take_while(|&&byte| is_blank(byte)).count()
    }

    /// Passes blanks and comments, but not a comment that is never closed.
    #[inline(always)]
    pub fn skip_trivia(&mut self) {
        let bytes = self.text.as_bytes();
        while let Some(&byte) = bytes.get(self.offset) {
            self.offset += match byte {
                _ if is_blank(byte) => 1,
                b'/' if let Some(length) = comment_length(&bytes[self.offset..]) => length,
                _ => return,
            };
        }
    }

    /// Passes the `}` that matches a `{` just read, and tells whether there was one.
    pub fn close_block(&mut self) -> bool {
        let mut depth = 1;
        while depth > 0 {
            let Some(step) = self.pass_brace() else { return false };
            depth += step;
        }
        true
    }

    /// Passes the next brace, and gives 1 if it opens a block and -1 if it closes one.
    ///
    /// Nearly all of a file goes through this loop, so it leaps over what lies between.
    #[inline(always)]
    pub fn pass_brace(&mut self) -> Option<i64> {
        let bytes = self.text.as_bytes();
        loop {
            if self.next_quote <= self.offset {
                self.next_quote =
                    memchr(b'"', &bytes[self.offset..]).map_or(bytes.len(), |at| self.offset + at);
            }
            let plain = &bytes[self.offset..self.next_quote];
            self.offset += memchr3(b'{', b'}', b'/', plain).unwrap_or(plain.len());
            let rest = &bytes[self.offset..];
            self.offset += match rest {
                [] => return None,
                &[brace @ (b'{' | b'}'), ..] => {
                    self.offset += 1;
                    return Some(if brace == b'{' { 1 } else { -1 });
                }
                [b'"', ..] => string_length(&self.text[self.offset..]).0,
                [b'/', b'/' | b'*', ..] => comment_length(rest).unwrap_or(rest.len()),
                _ => 1,
            };
        }
    }
}
