//! The text of a method's instructions, with what the JVM has to be told about them.

use std::fmt::{Display, Write};

use quern_lower::mir::Const;
use quern_vm::decimal::java_float;

use super::{CLASS, Constant, Routine};

#[derive(Default)]
pub struct Code {
    pub text: String,
    /// An upper bound on the assembled size. Only the assembler knows which `ldc` must be wide.
    pub bytes: usize,
    pub max_stack: usize,
    pub routines: Vec<Routine>,
    pub constants: Vec<Constant>,
    stack: usize,
}

impl Code {
    /// An instruction of `bytes` bytes that pops `pops` values and then pushes `pushes`.
    pub fn op(&mut self, text: impl Display, bytes: usize, pops: usize, pushes: usize) {
        _ = writeln!(self.text, "    {text}");
        self.bytes += bytes;
        self.stack = self.stack - pops + pushes;
        self.max_stack = self.max_stack.max(self.stack);
    }

    pub fn label(&mut self, label: impl Display) {
        _ = writeln!(self.text, "{label}:");
    }

    pub fn load(&mut self, prefix: char, local: usize) {
        self.access(prefix, "load", local, 0, 1);
    }

    pub fn store(&mut self, prefix: char, local: usize) {
        self.access(prefix, "store", local, 1, 0);
    }

    fn access(&mut self, prefix: char, verb: &str, local: usize, pops: usize, pushes: usize) {
        let (separator, bytes) = match local {
            0..4 => ('_', 1),
            4..256 => (' ', 2),
            _ => (' ', 4),
        };
        self.op(format_args!("{prefix}{verb}{separator}{local}"), bytes, pops, pushes);
    }

    pub fn increment(&mut self, local: usize, step: i8) {
        self.op(format_args!("iinc {local} {step}"), if local < 256 { 3 } else { 6 }, 0, 0);
    }

    pub fn int(&mut self, value: i32) {
        match value {
            -1 => self.op("iconst_m1", 1, 0, 1),
            0..=5 => self.op(format_args!("iconst_{value}"), 1, 0, 1),
            -128..=127 => self.op(format_args!("bipush {value}"), 2, 0, 1),
            -32_768..=32_767 => self.op(format_args!("sipush {value}"), 3, 0, 1),
            _ => self.load_constant(value, Constant::Number(Const::I32(value))),
        }
    }

    pub fn float(&mut self, value: f32) {
        if [0.0, 1.0, 2.0].map(f32::to_bits).contains(&value.to_bits()) {
            return self.op(format_args!("fconst_{value}"), 1, 0, 1);
        }
        if !value.is_finite() {
            // Assemblers do not agree on how to spell these.
            self.float(if value.is_nan() { 0.0 } else { value.signum() });
            self.float(0.0);
            return self.op("fdiv", 1, 2, 1);
        }
        // Jasmin 1.06 takes every negative literal for a double.
        if value.is_sign_negative() {
            self.float(-value);
            return self.op("fneg", 1, 1, 1);
        }
        // Jasmin reads a double, which must lie in a float's range, and rounds again. The shortest
        // digits may not survive that.
        let short = java_float(value);
        let range = f64::from(f32::from_bits(1))..=f64::from(f32::MAX);
        let survives = short
            .parse()
            .is_ok_and(|double: f64| double as f32 == value && range.contains(&double));
        let digits = if survives { short } else { format!("{:.16E}", f64::from(value)) };
        self.load_constant(digits, Constant::Number(Const::F32(value.to_bits())));
    }

    /// A literal with one character for each byte of UTF-8, which the class writes out as it is.
    /// Jasmin 1.06 has no escape for a backslash or for Unicode, but every version has octal ones.
    pub fn string(&mut self, text: &str) {
        let mut literal = String::new();
        for byte in text.bytes() {
            match byte {
                b'\t' | b'\n' | b'\r' | b' '..=b'~' if byte != b'\\' => {
                    literal.extend(byte.escape_ascii().map(char::from));
                }
                _ => _ = write!(literal, "\\{byte:03o}"),
            }
        }
        self.load_constant(format_args!("\"{literal}\""), Constant::Text(text.to_owned()));
    }

    fn load_constant(&mut self, text: impl Display, constant: Constant) {
        self.op(format_args!("ldc {text}"), 3, 0, 1);
        self.constants.push(constant);
    }

    pub fn invoke(&mut self, signature: &str, pops: usize, pushes: usize) {
        self.op(format_args!("invokestatic {CLASS}/{signature}"), 3, pops, pushes);
    }

    pub fn routine(&mut self, routine: Routine, pops: usize, pushes: usize) {
        self.invoke(routine.signature(), pops, pushes);
        if !self.routines.contains(&routine) {
            self.routines.push(routine);
        }
    }
}
