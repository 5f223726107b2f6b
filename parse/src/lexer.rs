//! Text to tokens. The DFA is shared; keywords, numbers and escapes come from a [`Lexicon`].

use logos::Logos;
use memchr::{memchr2, memmem};
use quern_db::{Code, Diagnostic, Extensions, Span, UNDECODABLE, confusable_hint};

use crate::ast::Literal;
use crate::literal::{self, Escapes};
use crate::token::{Token, TokenKind};

/// The lexical rules of one language.
pub(crate) struct Lexicon {
    /// A keyword's kind, or else [`TokenKind::Name`] or [`TokenKind::Invalid`].
    pub word: fn(&str, Extensions) -> TokenKind,
    /// Whether this language lacks a sign that the shared DFA knows.
    pub lacks: fn(TokenKind) -> bool,
    /// Reads the number that the text starts with, and gives its length.
    pub number: fn(&str, Extensions) -> (usize, Number),
    pub escapes: Escapes,
    /// Whether stray characters that are probably one mistake make one token. Only
    /// [`plain_lexemes`](crate::plain_lexemes) turns this off.
    pub groups_strays: bool,
    /// Advice on a character that starts no token.
    pub character_hint: fn(char) -> Option<&'static str>,
}

pub(crate) enum Number {
    Valid(Literal),
    /// The text is not a valid number, for this reason.
    Invalid(String),
    /// The text starts with a token of this kind after all.
    Other(TokenKind),
}

pub(crate) struct Lexed {
    /// Ends with [`TokenKind::End`].
    pub tokens: Vec<Token>,
    pub literals: Vec<Literal>,
    pub diagnostics: Vec<Diagnostic>,
}

pub(crate) fn lex(text: &str, lexicon: &Lexicon, extensions: Extensions) -> Lexed {
    lex_up_to(usize::MAX, text, lexicon, extensions)
}

/// Reads no further than the first `count` tokens.
pub(crate) fn lex_up_to(
    count: usize,
    text: &str,
    lexicon: &Lexicon,
    extensions: Extensions,
) -> Lexed {
    let tokens = Vec::with_capacity(count.min(text.len() / 2));
    let mut lexed = Lexed { tokens, literals: Vec::with_capacity(16), diagnostics: Vec::new() };
    let mut dfa = TokenKind::lexer(text);
    let mut skipped = 0;
    while lexed.tokens.len() < count
        && let Some(found) = dfa.next()
    {
        let start = skipped + dfa.span().start;
        let (rest, matched) = (&text[start..], dfa.span().len());
        let literal = lexed.literals.len() as u32;
        let (kind, length) = match found {
            Ok(kind) if (lexicon.lacks)(kind) => lexed.stray_character(start, rest, lexicon),
            Ok(TokenKind::Name) => match (lexicon.word)(dfa.slice(), extensions) {
                TokenKind::Invalid => lexed.invalid_word(start, dfa.slice(), lexicon),
                kind => (kind, matched),
            },
            Ok(TokenKind::Number | TokenKind::Hash) => {
                lexed.number(start, (lexicon.number)(rest, extensions))
            }
            Ok(TokenKind::Text) => lexed.string(start, rest, &lexicon.escapes),
            Ok(TokenKind::Comment) => lexed.comment(start, rest),
            Ok(kind) => (kind, matched),
            Err(()) => lexed.stray_character(start, rest, lexicon),
        };
        if length != matched {
            skipped = start + length;
            dfa = TokenKind::lexer(&text[skipped..]);
        }
        if kind != TokenKind::Comment {
            lexed.tokens.push(Token { kind, span: Span::from(start..start + length), literal });
        }
    }
    let end = lexed.tokens.last().map_or(0, |last| last.span.end);
    lexed.tokens.push(Token { kind: TokenKind::End, span: Span { start: end, end }, literal: 0 });
    lexed
}

/// Each of these finishes the token at `start`, and gives its kind and length.
impl Lexed {
    fn number(&mut self, start: usize, (length, number): (usize, Number)) -> (TokenKind, usize) {
        let kind = match number {
            Number::Valid(value) => {
                self.literals.push(value);
                TokenKind::Number
            }
            Number::Invalid(reason) => {
                self.diagnostics
                    .push(literal::invalid_number((start..start + length).into(), reason));
                TokenKind::Invalid
            }
            Number::Other(kind) => kind,
        };
        (kind, length)
    }

    fn string(&mut self, start: usize, rest: &str, escapes: &Escapes) -> (TokenKind, usize) {
        let (length, closed) = string_length(rest);
        if !closed {
            self.diagnostics.push(unclosed_string(start, &rest[..length]));
            return (TokenKind::Unclosed, length);
        }
        match literal::string(&rest[1..length - 1], start + 1, escapes) {
            Ok(text) => {
                self.literals.push(Literal::Str(text.into()));
                (TokenKind::Text, length)
            }
            Err(errors) => {
                self.diagnostics.extend(errors);
                (TokenKind::Invalid, length)
            }
        }
    }

    fn invalid_word(&mut self, start: usize, word: &str, lexicon: &Lexicon) -> (TokenKind, usize) {
        let (span, message) =
            ((start..start + word.len()).into(), format!("`{word}` cannot be a name"));
        let hint = word.chars().next().and_then(lexicon.character_hint);
        self.diagnostics
            .push(Diagnostic::new(Code::UnexpectedCharacter, span, message).maybe_hint(hint));
        (TokenKind::Invalid, word.len())
    }

    fn comment(&mut self, start: usize, rest: &str) -> (TokenKind, usize) {
        if let Some(length) = comment_length(rest.as_bytes()) {
            return (TokenKind::Comment, length);
        }
        self.diagnostics.push(
            Diagnostic::new(
                Code::UnclosedComment,
                (start..start + 2).into(),
                "this comment is never closed",
            )
            .hint("end it with `*/`"),
        );
        (TokenKind::Unclosed, rest.len())
    }

    fn stray_character(
        &mut self,
        start: usize,
        rest: &str,
        lexicon: &Lexicon,
    ) -> (TokenKind, usize) {
        let stray = rest.chars().next().unwrap_or_default();
        // The rest of an accented word, or a run of one character, is the same mistake.
        let in_word = |it: char| it.is_alphanumeric() || it == UNDECODABLE;
        let belongs = |next: char| next == stray || in_word(stray) && in_word(next);
        let run = || rest.find(|next| !belongs(next)).unwrap_or(rest.len());
        let length = match lexicon.groups_strays {
            true => misquoted_length(rest).unwrap_or_else(run),
            false => stray.len_utf8(),
        };
        let span = Span::from(start..start + length);
        self.diagnostics.push(if stray == UNDECODABLE {
            literal::undecodable(span)
        } else {
            let hint = (lexicon.character_hint)(stray).or(confusable_hint(stray));
            let hint = hint.or(stray
                .is_alphabetic()
                .then_some("a name holds only ASCII letters, digits and `_`"));
            let message = format!("{} cannot be used here", literal::describe_character(stray));
            Diagnostic::new(Code::UnexpectedCharacter, span, message).maybe_hint(hint)
        });
        (TokenKind::Invalid, length)
    }
}

fn unclosed_string(start: usize, text: &str) -> Diagnostic {
    let span = Span::from(start..start + text.len());
    let hint = match text.contains(['“', '”']) {
        true => "a smart quote from a word processor does not end it; type `\"`",
        false => "a string ends with `\"` on the line where it starts; `\\n` breaks a line",
    };
    Diagnostic::new(Code::UnclosedString, span, "this string is never closed").hint(hint)
}

/// The length of the string in the wrong kind of quotes that `text` starts with, if it does.
fn misquoted_length(text: &str) -> Option<usize> {
    let mut characters = text.char_indices();
    let quotes: &[char] = match characters.next()?.1 {
        '\'' | '‘' | '’' => &['\'', '‘', '’'],
        '“' | '”' | '„' => &['“', '”', '„', '"'],
        _ => return None,
    };
    let (at, last) = characters.find(|(_, it)| quotes.contains(it) || matches!(it, '\n' | '\r'))?;
    quotes.contains(&last).then(|| at + last.len_utf8())
}

/// The length of the string that `text` starts with, and whether it is closed on its line.
pub fn string_length(text: &str) -> (usize, bool) {
    let mut escaped = false;
    for (index, byte) in text.bytes().enumerate().skip(1) {
        match byte {
            b'\n' | b'\r' => return (index, false),
            b'"' if !escaped => return (index + 1, true),
            _ => escaped = byte == b'\\' && !escaped,
        }
    }
    (text.len(), false)
}

/// The length of the comment that `text` starts with, if it does and that is closed.
pub(crate) fn comment_length(text: &[u8]) -> Option<usize> {
    match text {
        [b'/', b'/', ..] => Some(memchr2(b'\n', b'\r', text).unwrap_or(text.len())),
        [b'/', b'*', rest @ ..] => Some(memmem::find(rest, b"*/")? + 4),
        _ => None,
    }
}

pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
