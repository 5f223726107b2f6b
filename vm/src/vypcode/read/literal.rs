//! Numbers and strings.

use std::ops::Range;

use super::Reader;
use super::cursor::is_in_name;
use super::expression::Constant;
use crate::number::{parse_float, parse_int};
use crate::vypcode::{Problem, ProblemKind};

/// About where a literal overflows the stack of the course's interpreter.
const PORTABLE_CHARACTERS: usize = 1200;
const PORTABLE_ESCAPES: usize = 700;

impl Reader<'_> {
    pub(super) fn number(&mut self) -> Result<Constant, Problem> {
        let start = self.cursor.at;
        let _ = self.cursor.eat(b'-') || self.cursor.eat(b'+');
        if !self.cursor.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            return Err(self.cursor.expected("a digit after the sign"));
        }
        let digits_start = self.cursor.at;
        let head = self.cursor.take_while(is_in_name);
        let is_hex = head.starts_with("0x") || head.starts_with("0X");
        let (radix, exponent_marks) = if is_hex { (16, ['p', 'P']) } else { (10, ['e', 'E']) };
        let has_signed_exponent =
            head.ends_with(exponent_marks) && (self.cursor.eat(b'-') || self.cursor.eat(b'+'));
        self.cursor.take_while(is_in_name);

        let (text, span) = (self.cursor.text_since(start), self.cursor.since(start));
        if let Some(value) = parse_int(text) {
            return Ok(Constant::Int(value));
        }
        let digits = &self.cursor.text_since(digits_start)[if is_hex { 2 } else { 0 }..];
        if are_digits(digits, radix) {
            let message = "this integer does not fit in 64 bits";
            return Err(Problem::new(ProblemKind::InvalidNumber, span, message));
        }
        let (significand, exponent) = digits.split_once(exponent_marks).unwrap_or((digits, "0"));
        let is_well_formed = significand.split('.').all(|part| are_digits(part, radix))
            && are_digits(exponent.trim_start_matches(['+', '-']), 10);
        let Some(value) = parse_float(text).filter(|_| is_well_formed) else {
            let problem =
                Problem::new(ProblemKind::InvalidNumber, span, format!("`{text}` is no number"));
            return Err(problem.hint("numbers look like 12, 0x1F, 1.5, 1e10 and 0x1.8p+1"));
        };
        if is_hex && !has_signed_exponent {
            self.not_portable(span, "a hexadecimal float whose exponent has no sign", "write `p+`");
        }
        Ok(Constant::Float(value))
    }

    /// Warns at most once about the string that starts at `start`.
    fn warn_of_bad_bytes(&mut self, start: usize, span: Range<usize>) {
        if self.warnings.last().is_none_or(|last| last.span.start < start) {
            let message = "this string holds bytes that are not UTF-8, and prints U+FFFD for them";
            self.warn(
                Problem::new(ProblemKind::NotUtf8, span, message).hint("save the file as UTF-8"),
            );
        }
    }

    pub(super) fn string(&mut self) -> Result<Constant, Problem> {
        let start = self.cursor.at;
        self.cursor.eat(b'"');
        let (mut code_points, mut escapes, mut comment_mark) = (Vec::new(), 0, None);
        loop {
            let at = self.cursor.at;
            code_points.push(match self.cursor.next_character() {
                Some('"') => break,
                Some('\\') => {
                    escapes += 1;
                    let code_point = self.escape().ok_or_else(|| {
                        let span = self.cursor.since(at);
                        Problem::new(ProblemKind::InvalidEscape, span, "this is no escape sequence")
                            .hint(r#"there are \n, \t, \\, \" and \x with six hexadecimal digits"#)
                    })?;
                    if code_point > char::MAX.into() {
                        let hint = r"it crashes there; the last code point is `\x10FFFF`";
                        self.not_portable(self.cursor.since(at), "an escape beyond Unicode", hint);
                    }
                    code_point
                }
                Some(control @ ..' ') => {
                    let message = "a string cannot hold a raw control character";
                    let problem = Problem::new(ProblemKind::InvalidEscape, at..at + 1, message);
                    return Err(problem.hint(format!("write `\\x{:06X}`", control as u32)));
                }
                Some(character) => {
                    if character == char::REPLACEMENT_CHARACTER {
                        self.warn_of_bad_bytes(start, self.cursor.since(at));
                    }
                    if matches!(character, '#' | ';') {
                        comment_mark.get_or_insert(at);
                    }
                    character.into()
                }
                None => {
                    let (span, message) = (self.cursor.since(start), "this string is not closed");
                    return Err(Problem::new(ProblemKind::UnclosedString, span, message));
                }
            });
        }
        if let Some(at) = comment_mark {
            let hint = r"it sees a comment here; write `\x000023` for `#` and `\x00003B` for `;`";
            self.not_portable(at..at + 1, "`#` or `;` inside a string", hint);
        }
        if code_points.len() > PORTABLE_CHARACTERS || escapes > PORTABLE_ESCAPES {
            let hint = "split it into literals of a few hundred characters";
            self.not_portable(self.cursor.since(start), "so long a literal", hint);
        }
        Ok(Constant::Str(self.program.strings.literal(&code_points)))
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Option<u32> {
        match self.cursor.next_character()? {
            'n' => Some('\n'.into()),
            't' => Some('\t'.into()),
            same @ ('\\' | '"') => Some(same.into()),
            'x' | 'X' => {
                let digits = self.cursor.rest().get(..6).filter(|it| are_digits(it, 16))?;
                self.cursor.at += digits.len();
                u32::from_str_radix(digits, 16).ok()
            }
            _ => None,
        }
    }
}

fn are_digits(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.chars().all(|character| character.is_digit(radix))
}
