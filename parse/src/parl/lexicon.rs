//! PArL's keywords and literals.

use crate::ast::Literal;
use crate::lexer::{Lexicon, Number, is_word_byte};
use crate::literal::{Escapes, digit_count};
use crate::token::TokenKind as T;

pub(super) const LEXICON: Lexicon = Lexicon {
    word: |text, _| word(text),
    lacks: |kind| matches!(kind, T::Text | T::Dot | T::Not | T::And | T::Or),
    number: |text, _| number(text),
    escapes: Escapes { simple: &[], hex: false, raw_controls: false },
    groups_strays: true,
    character_hint,
};

/// The built-ins are written without brackets, so a reader has to know how many operands follow.
pub(crate) fn operand_count(name: &str) -> usize {
    builtin(name).map_or(0, |(_, count)| count)
}

fn builtin(text: &str) -> Option<(T, usize)> {
    Some(match text {
        "__width" | "__height" => (T::BuiltinValue, 0),
        "__random_int" | "__randi" => (T::BuiltinValue, 1),
        "__read" => (T::BuiltinValue, 2),
        "__print" | "__delay" | "__clear" => (T::BuiltinStatement, 1),
        "__write" | "__pixel" => (T::BuiltinStatement, 3),
        "__write_box" | "__pixelr" => (T::BuiltinStatement, 5),
        _ => return None,
    })
}

fn word(text: &str) -> T {
    match text {
        "and" => T::And,
        "as" => T::As,
        "bool" => T::Bool,
        "colour" => T::Colour,
        "else" => T::Else,
        "false" => T::False,
        "float" => T::Float,
        "for" => T::For,
        "fun" => T::Fun,
        "if" => T::If,
        "int" => T::Int,
        "let" => T::Let,
        "not" => T::Not,
        "or" => T::Or,
        "return" => T::Return,
        "true" => T::True,
        "while" => T::While,
        _ if text.starts_with('_') => builtin(text).map_or(T::Invalid, |(kind, _)| kind),
        _ => T::Name,
    }
}

fn number(text: &str) -> (usize, Number) {
    if let Some(digits) = text.strip_prefix('#') {
        let length = digits.bytes().take_while(|&byte| is_word_byte(byte)).count();
        let value = u32::from_str_radix(&digits[..length], 16).ok().filter(|_| length == 6);
        let invalid = || Number::Invalid("a colour has six hex digits, as in `#00ff7f`".to_owned());
        return (
            1 + length,
            value.map_or_else(invalid, |value| Number::Valid(Literal::Colour(value))),
        );
    }
    let whole = digit_count(text);
    let Some(fraction) = text[whole..].strip_prefix('.').map(digit_count) else {
        let too_large = |_| Number::Invalid(format!("the largest int is {}", i64::MAX));
        return (
            whole,
            text[..whole]
                .parse()
                .map_or_else(too_large, |value| Number::Valid(Literal::Int(value))),
        );
    };
    let length = whole + 1 + fraction;
    match text[..length].parse::<f64>() {
        Ok(value) if whole > 0 && fraction > 0 => {
            (length, Number::Valid(Literal::Float(value.to_bits())))
        }
        _ => (length, Number::Invalid("a float has digits on both sides of its point".to_owned())),
    }
}

fn character_hint(character: char) -> Option<&'static str> {
    Some(match character {
        '&' => "the logical and is `and`",
        '|' => "the logical or is `or`",
        '!' => "the logical not is `not`",
        '"' | '\'' => "PArL has no strings",
        '_' => {
            "a name starts with a letter; the built-ins are `__print`, `__delay`, `__write`, `__write_box`, \
                `__clear`, `__read`, `__random_int`, `__width` and `__height`"
        }
        _ => return None,
    })
}
