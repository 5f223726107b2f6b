//! Tokens as the course numbers and places them.

use std::fmt::{self, Write};

use quern_db::{Diagnostic, Span};
use quern_parse::{LexemeKind, VC_ESCAPES, plain_lexemes};

use super::VC;

/// The kinds of token, in the order of their numbers.
#[rustfmt::skip]
const KINDS: [&str; 40] = [
    "boolean", "break", "continue", "else", "float", "for", "if", "int", "return", "void", "while",
    "+", "-", "*", "/", "!", "!=", "=", "==", "<", "<=", ">", ">=", "&&", "||",
    "{", "}", "(", ")", "[", "]", ";", ",",
    "<id>", "<int-literal>", "<float-literal>", "<boolean-literal>", "<string-literal>", ERROR, END,
];
const ERROR: &str = "<error>";
const END: &str = "$";

const TAB_WIDTH: u32 = 8;

/// The tokens of a file. The last one stands for its end.
pub struct Tokens(Vec<Token>);

pub struct Token {
    pub span: Span,
    pub spelling: String,
    kind: &'static str,
    position: Position,
    /// The lexical errors that the course prints before this token.
    errors: Vec<String>,
}

/// From the first character to the last.
#[derive(Clone, Copy)]
pub struct Position(Point, Point);

/// A line and a column, counted from 1.
#[derive(Clone, Copy)]
struct Point(u32, u32);

impl Tokens {
    pub fn scan(text: &str) -> Tokens {
        // The course's scanner does not take these two for blanks, although its language does.
        let lexed = text.replace(['\x0B', '\x0C'], "\x01");
        let mut cursor = Cursor { text, offset: 0, point: Point(1, 1) };
        let (mut tokens, mut errors_at_end) = (Vec::new(), Vec::new());
        for lexeme in plain_lexemes(&lexed, VC) {
            let (span, written) = (lexeme.span, &text[lexeme.span.range()]);
            let first = cursor.advance_to(span.start as usize);
            let mut token = |kind, spelling: &str, position, errors| {
                tokens.push(Token { span, spelling: spelling.to_owned(), kind, position, errors });
            };
            if lexeme.kind == LexemeKind::Comment {
                continue;
            } else if written.starts_with("/*") {
                errors_at_end.push(format!("{}: : unterminated comment", Position(first, first)));
            } else if written.starts_with('"') {
                let (spelling, errors) = cursor.string(span);
                token("<string-literal>", &spelling, cursor.since(first, span), errors);
            } else if written.encode_utf16().count() > written.chars().count() {
                // Java sees two halves of a character here, and can print neither.
                for half in [first, Point(first.0, first.1 + 1)] {
                    token(ERROR, "?", Position(half, half), Vec::new());
                }
            } else {
                token(kind(lexeme.kind, written), written, cursor.since(first, span), Vec::new());
            }
        }
        let (end, span) = (cursor.advance_to(text.len()), Span::from(text.len()..text.len()));
        let (spelling, position) = (END.to_owned(), Position(end, end));
        tokens.push(Token { span, spelling, kind: END, position, errors: errors_at_end });
        Tokens(tokens)
    }

    pub fn dump(&self) -> String {
        let mut out = String::new();
        for Token { spelling, kind, position, errors, .. } in &self.0 {
            errors.iter().for_each(|error| _ = writeln!(out, "ERROR: {error}"));
            let number = KINDS.iter().position(|known| known == kind).unwrap_or_default();
            let _ = writeln!(
                out,
                "Kind = {number} [{kind}], spelling = \"{spelling}\", position = {position}"
            );
        }
        out
    }

    pub fn first_error(&self) -> Option<&Token> {
        self.0.iter().find(|token| token.kind == ERROR || !token.errors.is_empty())
    }

    /// The first lexical or syntax error as `POSITION: TEXT`, given our parser's first.
    pub fn explain(&self, ours: Option<Diagnostic>) -> Option<String> {
        let lexical = self.first_error().filter(|token| {
            ours.as_ref().is_none_or(|ours| token.span.start <= ours.primary.place.start)
        });
        let Some(token) = lexical else {
            let Diagnostic { primary, message, .. } = ours?;
            return Some(format!(
                "{}: {message}",
                self.starting_at(primary.place.start)[0].position
            ));
        };
        let stray = || format!("{}: {:?} starts no token", token.position, token.spelling);
        Some(token.errors.first().cloned().unwrap_or_else(stray))
    }

    /// The tokens that start at this offset or later, and always the end of the file.
    pub fn starting_at(&self, offset: u32) -> &[Token] {
        let first = self.0.partition_point(|token| token.span.start < offset);
        &self.0[first.min(self.0.len() - 1)..]
    }

    pub fn within(&self, span: Span) -> &[Token] {
        let from = self.starting_at(span.start);
        &from[..from.partition_point(|token| token.span.start < span.end)]
    }

    /// A phrase runs from its first token to its last.
    pub fn position(&self, span: Span) -> Position {
        match self.within(span) {
            [] => Position(self.starting_at(span.start)[0].position.0, Point(0, 0)),
            [only] => only.position,
            [first, .., last] => Position(first.position.0, last.position.1),
        }
    }
}

fn kind(kind: LexemeKind, text: &str) -> &'static str {
    match kind {
        LexemeKind::Name => "<id>",
        LexemeKind::Number if text.bytes().all(|byte| byte.is_ascii_digit()) => "<int-literal>",
        LexemeKind::Number => "<float-literal>",
        LexemeKind::Faulty => ERROR,
        _ if matches!(text, "true" | "false") => "<boolean-literal>",
        _ => KINDS.into_iter().find(|&known| known == text).unwrap_or(ERROR),
    }
}

/// Moves through the text once, and counts lines and columns as the course does.
struct Cursor<'t> {
    text: &'t str,
    offset: usize,
    point: Point,
}

impl Cursor<'_> {
    fn advance_to(&mut self, offset: usize) -> Point {
        for (at, character) in self.text[self.offset..offset].char_indices() {
            let Point(line, column) = self.point;
            self.point = match character {
                '\r' if self.text[self.offset + at..].starts_with("\r\n") => self.point,
                '\r' | '\n' => Point(line + 1, 1),
                '\t' => Point(line, (column - 1) / TAB_WIDTH * TAB_WIDTH + TAB_WIDTH + 1),
                _ => Point(line, column + character.len_utf16() as u32),
            };
        }
        self.offset = offset;
        self.point
    }

    /// Passes a token, which ends in the column before the next character.
    fn since(&mut self, first: Point, token: Span) -> Position {
        let Point(line, column) = self.advance_to(token.end as usize);
        Position(first, Point(line, column - 1))
    }

    /// The decoded text of the string at the cursor, and its errors.
    fn string(&mut self, token: Span) -> (String, Vec<String>) {
        let (quote, mut spelling, mut errors) = (self.point, String::new(), Vec::new());
        let mut characters = self.text[token.range()].char_indices().skip(1);
        while let Some((at, character)) = characters.next() {
            match character {
                '"' => return (spelling, errors),
                '\\' => {
                    let Some((_, letter)) = characters.next() else { break };
                    if let Some(&(_, meaning)) = VC_ESCAPES.iter().find(|it| it.0 == letter) {
                        spelling.push(meaning);
                        continue;
                    }
                    let position = Position(quote, self.advance_to(token.start as usize + at));
                    errors.push(format!("{position}: \\{letter}: illegal escape character"));
                    spelling.extend(['\\', letter]);
                }
                _ => spelling.push(character),
            }
        }
        errors.push(format!("{}: {spelling}: unterminated string", Position(quote, quote)));
        (spelling, errors)
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position(Point(line, column), Point(last_line, last_column)) = self;
        write!(f, "{line}({column})..{last_line}({last_column})")
    }
}
