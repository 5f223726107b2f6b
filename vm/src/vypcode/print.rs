//! Instructions as text that the course's own interpreter accepts.

use std::fmt::{self, Write};

use super::{Instruction, Opcode, Operand, Register};
use crate::number::hex_float;

impl Instruction<'_> {
    /// Appends this as a line. It avoids `format!`, as a large program has a million operands.
    pub fn write_line(&self, text: &mut String) {
        if self.opcode != Opcode::Label {
            text.push_str("    ");
        }
        text.push_str(self.opcode.name());
        for (index, operand) in self.operands.iter().enumerate() {
            if index > 0 {
                text.push(',');
            }
            text.push(' ');
            operand.write(text);
        }
        text.push('\n');
    }
}

impl Operand<'_> {
    pub fn write(&self, text: &mut String) {
        match *self {
            Operand::Register(register) => register.write(text),
            Operand::Stack { base, offset } => {
                text.push('[');
                if let Some(base) = base {
                    base.write(text);
                    text.push_str(if offset > 0 { "+" } else { "" });
                }
                if base.is_none() || offset != 0 {
                    write_int(offset, text);
                }
                text.push(']');
            }
            Operand::StackAt(ref name) => text.extend(["[", name, "]"]),
            Operand::Int(value) => write_int(value, text),
            Operand::Float(value) => write_float(value, text),
            Operand::Str(ref string) => write_string(string, text),
            Operand::Name(ref name) => text.push_str(name),
        }
    }
}

impl Register {
    fn write(self, text: &mut String) {
        match self {
            Register::General(number) => {
                text.push('$');
                write_int(number.into(), text);
            }
            Register::StackPointer => text.push_str("$SP"),
        }
    }
}

impl fmt::Display for Operand<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(&mut text);
        f.write_str(&text)
    }
}

fn write_int(value: i64, text: &mut String) {
    match value {
        // Most numbers have one digit, and a byte is pushed much faster than a string is copied.
        0..=9 => text.push(char::from(b'0' + value as u8)),
        _ => text.push_str(itoa::Buffer::new().format(value)),
    }
}

fn write_float(value: f64, text: &mut String) {
    if !value.is_finite() {
        // These have no literal, but a word has no type either, so their bits will do.
        let _ = write!(text, "{:#x}", value.to_bits());
        return;
    }
    // The course's interpreter needs a sign on the exponent.
    let written = hex_float(value);
    text.push_str(&if written.contains("p-") { written } else { written.replace('p', "p+") });
}

fn write_string(string: &str, text: &mut String) {
    text.push('"');
    for character in string.chars() {
        match character {
            '\n' => text.push_str("\\n"),
            '\t' => text.push_str("\\t"),
            '\\' | '"' => text.extend(['\\', character]),
            // The course's interpreter takes these two for a comment, even here.
            ' '..='~' if character != '#' && character != ';' => text.push(character),
            _ => _ = write!(text, "\\x{:06X}", character as u32),
        }
    }
    text.push('"');
}
