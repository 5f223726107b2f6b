//! The parts of reading a literal that the languages have in common.

use quern_db::{Code, Diagnostic, Span, UNDECODABLE};

/// What may stand between the quotes of a string.
#[derive(Clone, Copy)]
pub(crate) struct Escapes {
    /// The character after a backslash, and what the two stand for.
    pub simple: &'static [(char, char)],
    /// Whether `\x` and six hex digits give a code point.
    pub hex: bool,
    /// Whether a tab or another control character may be typed as it is.
    pub raw_controls: bool,
}

/// Decodes the inside of a string literal, which stands at `offset`.
pub(crate) fn string(
    raw: &str,
    offset: usize,
    escapes: &Escapes,
) -> Result<String, Vec<Diagnostic>> {
    let mut text = String::with_capacity(raw.len());
    let mut errors = Vec::new();
    let mut index = 0;
    // A string is one token however long it is, so no other limit bounds its errors.
    const MOST_ERRORS: usize = 100;
    while errors.len() < MOST_ERRORS
        && let Some(first) = raw[index..].chars().next()
    {
        let (length, decoded) = match first {
            '\\' => escape(&raw[index..], escapes),
            _ => (first.len_utf8(), Ok(first)),
        };
        let span = Span::from(offset + index..offset + index + length);
        index += length;
        match decoded {
            // A file in another encoding has many such bytes: one error for a string is enough.
            Ok(_) if first == UNDECODABLE => {
                errors.push(undecodable(span));
                break;
            }
            Ok(_) if first < ' ' && !escapes.raw_controls => {
                let message = format!("a string cannot hold {}", describe_character(first));
                let written =
                    if first == '\t' { "\\t".into() } else { format!("\\x{:06X}", first as u32) };
                errors.push(
                    Diagnostic::new(Code::UnexpectedCharacter, span, message).suggest(written),
                );
            }
            Ok(decoded) => text.push(decoded),
            Err(hint) => {
                errors
                    .push(Diagnostic::new(Code::InvalidEscape, span, "invalid escape").hint(hint));
            }
        }
    }
    if errors.is_empty() { Ok(text) } else { Err(errors) }
}

/// The length of the escape that `text` starts with, and its character or else a hint.
fn escape(text: &str, escapes: &Escapes) -> (usize, Result<char, String>) {
    let letter = text[1..].chars().next().unwrap_or_default();
    if letter == 'x' && escapes.hex {
        let digits = text[2..].bytes().take(6).take_while(u8::is_ascii_hexdigit).count();
        let decoded = match u32::from_str_radix(&text[2..2 + digits], 16) {
            Ok(number) if digits == 6 => char::from_u32(number)
                .ok_or_else(|| format!("U+{number:04X} is not a Unicode character")),
            _ => Err("`\\x` takes exactly six hex digits, as in `\\x0000E9`".to_owned()),
        };
        return (2 + digits, decoded);
    }
    let known = escapes.simple.iter().find(|&&(written, _)| written == letter);
    let decoded = known.map(|&(_, meant)| meant).ok_or_else(|| {
        let all: Vec<_> =
            escapes.simple.iter().map(|(written, _)| format!("`\\{written}`")).collect();
        format!("the escapes are {}", all.join(", "))
    });
    (1 + letter.len_utf8(), decoded)
}

pub(crate) fn invalid_number(span: Span, reason: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::InvalidNumber, span, "invalid number").label(reason)
}

pub(crate) fn undecodable(span: Span) -> Diagnostic {
    Diagnostic::new(Code::UnexpectedCharacter, span, "the file is not valid UTF-8 here")
        .hint("it may be in another encoding, such as Windows-1250; save it as UTF-8")
}

/// Names a character in a way that shows even if it is invisible.
pub(crate) fn describe_character(character: char) -> String {
    match character {
        '\t' => "a tab".to_owned(),
        _ if character.is_ascii_graphic() || character.is_alphanumeric() => {
            format!("`{character}`")
        }
        _ => format!("the character U+{:04X}", character as u32),
    }
}

/// How many decimal digits `text` starts with.
pub(crate) fn digit_count(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}
