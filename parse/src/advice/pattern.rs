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
//! | `BAR`, `BARS` | One vertical bar, and two |
//! | `BRACE` | Nothing, before a `{` on this line or a later one |
//! | `BLANK`, `JOINED` | Nothing, before a blank or before something else |
//! | `DIGITS` | Digits, even if letters follow them |
//! | `TEXT` | Any characters but `"`, up to another kind of quote |
//! | `~word` | That word with any `_` before it, or a misspelling of that |
//! | `PLACE`, `OPERAND` and others | A [phrase](super::phrase) of an expression |
//! | `«`, `»`, `⟨`, `⟩`, `‸` | Nothing. They mark places for a [repair](mod@super::repair) |
//! | Anything else | That word, or those signs |

use std::ops::Range;

use super::phrase;
use crate::closest;
use crate::lexer::{is_word_byte, string_length};
use crate::split::scanner::{RawToken, Scanner};

/// How many bytes of a line are read on either side of an error, which bounds the search.
const REACH: usize = 160;

const TYPES: [&str; 13] = [
    "int", "float", "bool", "boolean", "colour", "color", "string", "String", "void", "double",
    "char", "long", "short",
];

pub(super) const BEFORE_OPERAND: [&str; 6] = ["return", "else", "and", "or", "not", "__print"];

/// The marks of a pattern, each with the offset in the file at which it was passed.
pub(super) type Marks<'p> = Vec<(&'p str, usize)>;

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

    /// Whether the code above stops in the middle of an expression, which this line goes on with.
    pub fn continues_expression(&self) -> bool {
        let above =
            &self.file[self.file.ceil_char_boundary(self.start.saturating_sub(REACH))..self.start];
        let lines = above.rsplit(['\n', '\r']).filter_map(|line| line.split("//").next());
        lines.map(str::trim_end).find(|code| !code.is_empty()).is_some_and(|code| {
            let is_finished = ["++", "--", "*/"].iter().any(|end| code.ends_with(end));
            !is_finished
                && code.ends_with(['=', ',', '(', '[', '+', '-', '*', '/', '&', '|', '<', '!', '.'])
        })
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
            Some(
                self.start + token
                    ..self.start + self.end_of_match(pattern, token, &mut Vec::new())?,
            )
        })
    }

    /// The same, with the places of the pattern's marks.
    pub fn marked_matches<'p>(
        &self,
        pattern: &'p str,
    ) -> impl Iterator<Item = (Range<usize>, Marks<'p>)> {
        self.tokens.iter().filter_map(move |&token| {
            let mut marks = Vec::new();
            let end = self.end_of_match(pattern, token, &mut marks)?;
            marks.reverse();
            Some((self.start + token..self.start + end, marks))
        })
    }

    /// Adds the marks of a match, from the last to the first.
    fn end_of_match<'p>(
        &self,
        pattern: &'p str,
        offset: usize,
        marks: &mut Marks<'p>,
    ) -> Option<usize> {
        let (element, rest) = pattern.split_once(' ').unwrap_or((pattern, ""));
        match element {
            "" => Some(offset),
            "«" | "»" | "⟨" | "⟩" | "‸" => {
                let end = self.end_of_match(rest, offset, marks)?;
                // What opens a part stands at its first token, but blanks in quotes belong to them.
                let opens = !matches!(element, "»" | "⟩")
                    && !rest.starts_with('»')
                    && !rest.starts_with("TEXT");
                let at = if opens { self.scanner_at(offset).offset } else { offset };
                marks.push((element, self.start + at));
                Some(end)
            }
            "TEXT" => {
                let text = self.text[offset..].split('"').next()?;
                let mut quotes = text.match_indices(['\'', '’', '“', '”']);
                quotes.find_map(|(length, _)| self.end_of_match(rest, offset + length, marks))
            }
            "…" => {
                for &token in self.tokens.iter().filter(|&&token| token >= offset) {
                    let end = self.end_of_match(rest, token, marks);
                    if end.is_some() || self.text[token..].starts_with([';', '{']) {
                        return end;
                    }
                }
                None
            }
            _ => element
                .split('|')
                .find_map(|one| self.end_of_match(rest, self.pass(one, offset)?, marks)),
        }
    }

    /// A scanner at the first token from `offset` on.
    fn scanner_at(&self, offset: usize) -> Scanner<'a> {
        let mut scanner = Scanner::new(self.text);
        scanner.offset = offset;
        scanner.skip_trivia();
        scanner
    }

    /// The offset after `element`, if that comes next.
    fn pass(&self, element: &str, offset: usize) -> Option<usize> {
        let mut scanner = self.scanner_at(offset);
        let (before, ahead) = self.text.split_at(scanner.offset);
        let is_number = ahead.starts_with(|first: char| first.is_ascii_digit());
        let fits = match (element, scanner.next()) {
            ("START", _) => {
                let last = before.trim_end().chars().next_back();
                return matches!(last, None | Some(';' | '{' | '}' | '\u{feff}')).then_some(offset);
            }
            ("BRACE", _) => {
                let mut scanner = Scanner::new(self.file);
                scanner.offset = self.start + offset;
                return scanner.eat(b'{').then_some(offset);
            }
            ("BARS", _) => return ahead.starts_with("||").then_some(before.len() + 2),
            ("BLANK", _) => return (before.len() > offset).then_some(offset),
            ("JOINED", _) => return (before.len() == offset).then_some(offset),
            ("DIGITS", _) => {
                let digits = ahead.bytes().take_while(u8::is_ascii_digit).count();
                return is_number.then_some(before.len() + digits);
            }
            _ if let Some(phrase) = phrase::named(element) => {
                scanner.offset = offset;
                phrase(&mut scanner)
            }
            (_, RawToken::Word(word))
                if let Some(meant) = element.strip_prefix('~')
                    && !meant.is_empty() =>
            {
                let word = word.trim_start_matches('_');
                word == meant || closest(word, [meant]).is_some()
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
            ("GROUP", RawToken::Symbol(b'(')) => phrase::closes_group(&mut scanner),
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
                // A `<` is not the start of a `<=`, nor a `=` either half of a `==`.
                let after = ahead.strip_prefix(element)?;
                let goes_on = after.starts_with('=') && element.ends_with(['<', '>', '=', '!']);
                let is_tail = element == "=" && before.ends_with(['<', '>', '=', '!']);
                return (!goes_on && !is_tail).then_some(before.len() + element.len());
            }
        };
        fits.then_some(scanner.offset)
    }
}

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !u8::try_from(it).is_ok_and(is_word_byte))
}
