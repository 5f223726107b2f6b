//! VC's keywords, numbers and escapes.

use crate::ast::Literal;
use crate::lexer::{Lexicon, Number};
use crate::literal::{Escapes, digit_count};
use crate::token::TokenKind as T;

pub(super) const LEXICON: Lexicon = Lexicon {
    word: |text, _| word(text),
    lacks: |kind| matches!(kind, T::Dot | T::Colon | T::Hash | T::Percent),
    number: |text, _| number(text),
    escapes: Escapes { simple: VC_ESCAPES, hex: false, raw_controls: true },
    groups_strays: true,
    character_hint: |character| (character == '\'').then_some("strings stand in double quotes"),
};

/// Each character that may follow a backslash, and what the two stand for.
pub const VC_ESCAPES: &[(char, char)] = &[
    ('b', '\x08'),
    ('f', '\x0C'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
    ('\'', '\''),
    ('"', '"'),
    ('\\', '\\'),
];

fn word(text: &str) -> T {
    match text {
        "boolean" => T::Bool,
        "break" => T::Break,
        "continue" => T::Continue,
        "else" => T::Else,
        "false" => T::False,
        "float" => T::Float,
        "for" => T::For,
        "if" => T::If,
        "int" => T::Int,
        "return" => T::Return,
        "true" => T::True,
        "void" => T::Void,
        "while" => T::While,
        _ => T::Name,
    }
}

/// The longest start of `text` that is a number, so `1.2e+` is only `1.2`.
fn number(text: &str) -> (usize, Number) {
    let whole = digit_count(text);
    let mut length = whole;
    if let Some(fraction) = text[length..].strip_prefix('.') {
        length += 1 + digit_count(fraction);
    }
    if let Some(exponent) = text[length..].strip_prefix(['e', 'E']) {
        let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        if digit_count(unsigned) > 0 {
            length = text.len() - unsigned.len() + digit_count(unsigned);
        }
    }
    let written = &text[..length];
    let literal = if length == whole {
        // An integer that is too large is a semantic error in VC, so it is left to inference.
        Literal::Int(written.parse().unwrap_or(i64::MAX))
    } else {
        // Going through `f64` would round twice.
        Literal::Float(f64::from(written.parse::<f32>().unwrap_or_default()).to_bits())
    };
    (length, Number::Valid(literal))
}
