//! Tokens as an editor needs them: with the comments, and without the finer kinds.

use quern_db::{Dialect, Span};

use crate::Syntax;
use crate::lexer::{Lexicon, lex};
use crate::token::TokenKind;

#[derive(Clone, Copy, Debug)]
pub struct Lexeme<'a> {
    pub kind: LexemeKind,
    pub text: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LexemeKind {
    Name,
    Keyword,
    Type,
    /// A keyword that calls a built-in function, without brackets.
    Builtin,
    Number,
    Text,
    /// All the comments between two tokens.
    Comment,
    /// A string or a comment that never ends.
    Unclosed,
    Sign,
    Faulty,
}

/// The lexemes of one part of a file. The part must not start inside a lexeme.
pub fn lexemes(file: &str, part: Span, dialect: Dialect) -> Vec<Lexeme<'_>> {
    lexemes_by(&Syntax::of(dialect).lexicon, file, part, dialect)
}

/// The lexemes of a whole file, with each character that starts no token as a lexeme of its own.
pub fn plain_lexemes(file: &str, dialect: Dialect) -> Vec<Lexeme<'_>> {
    let lexicon = Lexicon { groups_strays: false, ..Syntax::of(dialect).lexicon };
    lexemes_by(&lexicon, file, Span::from(0..file.len()), dialect)
}

fn lexemes_by<'a>(
    lexicon: &Lexicon,
    file: &'a str,
    part: Span,
    dialect: Dialect,
) -> Vec<Lexeme<'a>> {
    let tokens = lex(&file[part.range()], lexicon, dialect.extensions).tokens;
    let lexeme = |kind, span: Span| Lexeme { kind, text: &file[span.range()], span };
    let mut lexemes = Vec::with_capacity(tokens.len());
    let mut gap_start = part.start;
    for token in tokens {
        let span = match token.kind {
            TokenKind::End => Span { start: part.end, ..part },
            _ => Span { start: part.start + token.span.start, end: part.start + token.span.end },
        };
        // The lexer skips nothing but blanks and comments.
        let gap = file[gap_start as usize..span.start as usize].trim_start();
        let start = span.start as usize - gap.len();
        let comment = lexeme(LexemeKind::Comment, Span::from(start..start + gap.trim_end().len()));
        let token = lexeme(kind(token.kind, &file[span.range()]), span);
        lexemes.extend([comment, token].into_iter().filter(|it| !it.text.is_empty()));
        gap_start = span.end;
    }
    lexemes
}

/// The words that a dialect reserves, apart from its built-ins.
pub fn keywords(dialect: Dialect) -> impl Iterator<Item = &'static str> {
    const OF_ANY_LANGUAGE: &str = "and as bool boolean break class colour continue else false float \
        for fun if int let new not or private protected public return string super this true void while";
    let word = Syntax::of(dialect).lexicon.word;
    OF_ANY_LANGUAGE.split(' ').filter(move |text| word(text, dialect.extensions) != TokenKind::Name)
}

fn kind(token: TokenKind, text: &str) -> LexemeKind {
    match token {
        TokenKind::Name => LexemeKind::Name,
        TokenKind::Number => LexemeKind::Number,
        TokenKind::Text => LexemeKind::Text,
        TokenKind::BuiltinStatement | TokenKind::BuiltinValue => LexemeKind::Builtin,
        TokenKind::Unclosed => LexemeKind::Unclosed,
        TokenKind::Invalid => LexemeKind::Faulty,
        _ if token.is_type_keyword() => LexemeKind::Type,
        _ if text.starts_with(char::is_alphabetic) => LexemeKind::Keyword,
        _ => LexemeKind::Sign,
    }
}
