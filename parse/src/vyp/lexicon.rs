//! VYPlanguage's keywords, numbers and escapes.

use quern_db::{Extension, Extensions};
use rustc_apfloat::Float;
use rustc_apfloat::ieee::Double;

use crate::ast::Literal;
use crate::lexer::{Lexicon, Number, is_word_byte};
use crate::literal::{Escapes, digit_count};
use crate::token::TokenKind as T;

pub(super) const LEXICON: Lexicon = Lexicon {
    word,
    lacks: |kind| matches!(kind, T::OpenBracket | T::CloseBracket | T::Hash | T::Percent),
    number,
    escapes: Escapes {
        simple: &[('n', '\n'), ('t', '\t'), ('\\', '\\'), ('"', '"')],
        hex: true,
        raw_controls: false,
    },
    groups_strays: true,
    character_hint,
};

pub(super) const TOO_LARGE: &str = "the largest int is 9223372036854775807";

fn word(text: &str, extensions: Extensions) -> T {
    match text {
        "class" => T::Class,
        "else" => T::Else,
        "if" => T::If,
        "int" => T::Int,
        "new" => T::New,
        "return" => T::Return,
        "string" => T::String,
        "super" => T::Super,
        "this" => T::This,
        "void" => T::Void,
        "while" => T::While,
        _ => match extension_keyword(text) {
            Some((keyword, extension)) if extensions.has(extension) => keyword,
            _ => T::Name,
        },
    }
}

pub(super) fn extension_keyword(text: &str) -> Option<(T, Extension)> {
    Some(match text {
        "float" => (T::Float, Extension::Float),
        "for" => (T::For, Extension::For),
        "break" => (T::Break, Extension::For),
        "continue" => (T::Continue, Extension::For),
        "public" => (T::Public, Extension::Visibility),
        "protected" => (T::Protected, Extension::Visibility),
        "private" => (T::Private, Extension::Visibility),
        _ => return None,
    })
}

fn number(text: &str, extensions: Extensions) -> (usize, Number) {
    let floats = extensions.has(Extension::Float);
    if text.starts_with('.') && !floats {
        return (1, Number::Other(T::Dot));
    }
    let (digits, after) = text.split_at(digit_count(text));
    if !after.bytes().next().is_some_and(|next| is_word_byte(next) || floats && next == b'.') {
        return (digits.len(), integer(digits));
    }
    let written = &text[..number_length(text, floats)];
    let number = match float(written) {
        Some(value) if floats => Number::Valid(Literal::Float(value.to_bits())),
        Some(_) => Number::Invalid(Extension::Float.hint()),
        None => Number::Invalid("this is neither a number nor a name".to_owned()),
    };
    (written.len(), number)
}

/// As in C, a number takes in all that looks like a part of it, so `12ab` is one bad token.
fn number_length(text: &str, floats: bool) -> usize {
    let exponent: &[u8] = if is_hex(text) { b"pP" } else { b"eE" };
    let mut previous = 0;
    let belongs = |&byte: &u8| {
        let is_sign = matches!(byte, b'+' | b'-') && exponent.contains(&previous);
        previous = byte;
        is_word_byte(byte) || floats && (byte == b'.' || is_sign)
    };
    text.bytes().take_while(belongs).count()
}

fn is_hex(text: &str) -> bool {
    text.starts_with("0x") || text.starts_with("0X")
}

/// 2^63 becomes `i64::MIN`, which the parser accepts only after a minus sign.
fn integer(digits: &str) -> Number {
    match digits.parse::<u64>() {
        _ if digits.len() > 1 && digits.starts_with('0') => {
            Number::Invalid("an int has no leading zeros".to_owned())
        }
        Ok(value) if value <= i64::MIN.unsigned_abs() => Number::Valid(Literal::Int(value as i64)),
        _ => Number::Invalid(TOO_LARGE.to_owned()),
    }
}

fn float(written: &str) -> Option<f64> {
    let marks: &[char] = if is_hex(written) { &['p', 'P'] } else { &['.', 'e', 'E'] };
    if !written.contains(marks) {
        return None;
    }
    let bare = written.strip_suffix(['f', 'F']).unwrap_or(written);
    if !is_hex(bare) {
        return bare.parse().ok();
    }
    bare.parse::<Double>().ok().map(|value| f64::from_bits(value.to_bits() as u64))
}

fn character_hint(character: char) -> Option<&'static str> {
    Some(match character {
        '[' | ']' => "VYPlanguage has no arrays",
        '#' => "a comment starts with `//`",
        '\'' => "strings stand in double quotes",
        _ => return None,
    })
}
