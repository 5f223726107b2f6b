//! Finds the patterns of habits in a line of source text, whether or not its language can lex it.
//!
//! A pattern is a list of elements with blanks between them. `a|b` is either of two elements.
//!
//! | Element | Stands for |
//! |---|---|
//! | `START`, `END` | The start of a statement, and the end of the line |
//! | `NAME`, `NUMBER`, `STRING` | One token of that kind. Keywords other than `void` count as names |
//! | `TYPE` | A word that is a type in a well-known language |
//! | `VALUE` | A token that can end an operand |
//! | `HEX`, `GLUED` | An integer such as `0xFF`, and any other with letters or `_` in it |
//! | `UNCLOSED` | A string that its line does not close |
//! | `GROUP` | Round brackets and what is between them |
//! | `…` | Any tokens but `;` and `{`, or none |
//! | `BAR` | A vertical bar |
//! | Anything else | That word, or those signs |

use std::ops::Range;

use crate::lexer::{is_word_byte, string_length};
use crate::split::scanner::{RawToken, Scanner};

/// How many bytes of a line are read on either side of an error, which bounds the search.
const REACH: usize = 160;

const TYPES: [&str; 13] = [
    "int", "float", "bool", "boolean", "colour", "color", "string", "String", "void", "double",
    "char", "long", "short",
];

const BEFORE_OPERAND: [&str; 6] = ["return", "else", "and", "or", "not", "__print"];

pub(super) struct Line<'a> {
    file: &'a str,
    start: usize,
    text: &'a str,
    /// Where each token starts in `text`.
    tokens: Vec<usize>,
}

impl<'a> Line<'a> {
    pub fn around(file: &'a str, offset: usize) -> Line<'a> {
        let from = file.ceil_char_boundary(offset.saturating_sub(REACH));
        let to = file.floor_char_boundary(offset + REACH);
        let start = file[from..offset].rfind(['\n', '\r']).map_or(from, |at| from + at + 1);
        let end = file[offset..to].find(['\n', '\r']).map_or(to, |at| offset + at);
        let text = &file[start..end];
        let mut scanner = Scanner::new(text);
        let tokens = std::iter::from_fn(|| {
            scanner.skip_trivia();
            let start = scanner.offset;
            (scanner.next() != RawToken::End).then_some(start)
        });
        Line { file, start, text, tokens: tokens.collect() }
    }

    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// With the lines that are indented under this one, and those that close or continue them.
    pub fn with_block(&self) -> Range<usize> {
        let indentation = |line: &str| line.len() - line.trim_start().len();
        let belongs = |line: &&str| {
            let goes_on = |start| line.trim_start().starts_with(start);
            line.trim().is_empty()
                || indentation(line) > indentation(self.text)
                || indentation(line) == indentation(self.text)
                    && ["{", "}", "else", "elif", "catch", "except", "case", "default"]
                        .into_iter()
                        .any(goes_on)
        };
        let mut lines = self.file[self.start..].split_inclusive(['\n', '\r']);
        let length: usize =
            lines.next().into_iter().chain(lines.take_while(belongs)).map(str::len).sum();
        self.start..self.start + self.file[self.start..self.start + length].trim_end().len()
    }

    /// Where the statement that holds `offset` starts in the file, or else the line.
    fn statement_start(&self, offset: usize) -> usize {
        let mut before = self.tokens.iter().rev().filter(|&&token| self.start + token < offset);
        self.start
            + before.find(|&&token| self.text[token..].starts_with([';', '{', '}'])).unwrap_or(&0)
    }

    /// From the start of the statement that holds `offset` to its `;`, or else the line's end.
    pub fn statement(&self, offset: usize) -> Range<usize> {
        let mut ends = self.matches(";").map(|found| found.start);
        self.statement_start(offset)..ends.find(|&end| end >= offset).unwrap_or(self.range().end)
    }

    /// The parts of the file where this line matches.
    pub fn matches(&self, pattern: &str) -> impl Iterator<Item = Range<usize>> {
        self.tokens.iter().filter_map(move |&token| {
            Some(self.start + token..self.start + self.end_of_match(pattern, token)?)
        })
    }

    /// The same for three patterns in a row, with the part of the file that each matches.
    pub fn matches_in_parts(&self, patterns: [&str; 3]) -> impl Iterator<Item = [Range<usize>; 3]> {
        self.tokens.iter().filter_map(move |&token| {
            let first = self.end_of_match(patterns[0], token)?;
            let second = self.end_of_match(patterns[1], first)?;
            let third = self.end_of_match(patterns[2], second)?;
            Some(
                [token..first, first..second, second..third]
                    .map(|it| self.start + it.start..self.start + it.end),
            )
        })
    }

    fn end_of_match(&self, pattern: &str, offset: usize) -> Option<usize> {
        let (element, rest) = pattern.split_once(' ').unwrap_or((pattern, ""));
        match element {
            "" => Some(offset),
            "…" => {
                for &token in self.tokens.iter().filter(|&&token| token >= offset) {
                    let end = self.end_of_match(rest, token);
                    if end.is_some() || self.text[token..].starts_with([';', '{']) {
                        return end;
                    }
                }
                None
            }
            _ => {
                element.split('|').find_map(|one| self.end_of_match(rest, self.pass(one, offset)?))
            }
        }
    }

    /// The offset after `element`, if that comes next.
    fn pass(&self, element: &str, offset: usize) -> Option<usize> {
        let mut scanner = Scanner::new(self.text);
        scanner.offset = offset;
        scanner.skip_trivia();
        let (before, ahead) = self.text.split_at(scanner.offset);
        let is_number = ahead.starts_with(|first: char| first.is_ascii_digit());
        let fits = match (element, scanner.next()) {
            ("START", _) => {
                let last = before.trim_end().chars().next_back();
                return matches!(last, None | Some(';' | '{' | '}' | '\u{feff}')).then_some(offset);
            }
            ("END", next) => next == RawToken::End,
            ("NAME", RawToken::Word(word)) => !is_number && word != "void",
            ("HEX", RawToken::Word(word)) => {
                word.starts_with("0x")
                    && !word.contains('p')
                    && !ahead[word.len()..].starts_with('.')
            }
            ("GLUED", RawToken::Word(word)) => {
                is_number
                    && !before.ends_with('#')
                    && word.contains(|it: char| !it.is_ascii_digit() && !"eExX".contains(it))
            }
            ("GROUP", RawToken::Symbol(b'(')) => closes_group(&mut scanner),
            ("NUMBER", _) => is_number,
            ("STRING" | "VALUE", RawToken::Other) => ahead.starts_with('"'),
            ("UNCLOSED", RawToken::Other) => ahead.starts_with('"') && !string_length(ahead).1,
            ("TYPE", RawToken::Word(word)) => TYPES.contains(&word),
            ("VALUE", RawToken::Word(word)) => {
                !TYPES.contains(&word) && !BEFORE_OPERAND.contains(&word)
            }
            ("VALUE", RawToken::Symbol(b')' | b']')) | ("BAR", RawToken::Symbol(b'|')) => true,
            (_, RawToken::Word(word)) if element.bytes().all(is_word_byte) => word == element,
            _ => {
                // A `<` is not the start of a `<=`, nor a `=` of a `==`.
                let after = ahead.strip_prefix(element)?;
                let goes_on = after.starts_with('=') && element.ends_with(['<', '>', '=', '!']);
                return (!goes_on).then_some(before.len() + element.len());
            }
        };
        fits.then_some(scanner.offset)
    }
}

/// Passes the `)` that matches a `(` just read, and tells whether there was one.
fn closes_group(scanner: &mut Scanner<'_>) -> bool {
    let mut depth = 1;
    while depth > 0 {
        match scanner.next() {
            RawToken::End => return false,
            RawToken::Symbol(b'(') => depth += 1,
            RawToken::Symbol(b')') => depth -= 1,
            _ => {}
        }
    }
    true
}

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !u8::try_from(it).is_ok_and(is_word_byte))
}
