//! One line of PArIR, as it is written.

use std::borrow::Cow;
use std::fmt::Write;

#[derive(Clone, Debug, PartialEq)]
pub enum Instruction<'a> {
    /// `.name`
    Label(Cow<'a, str>),
    PushNumber(f64),
    /// `push .name`
    PushLabel(Cow<'a, str>),
    /// `push #PC+n`
    PushRelative(i64),
    /// `push [i:l]`
    PushSlot(Slot),
    /// `push +[i:l]`
    PushIndexed(Slot),
    /// `pusha [i:l]`
    PushArray(Slot),
    Plain(Opcode),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub index: u64,
    /// How many frames below the top one.
    pub level: u32,
}

/// The instructions that take all their operands from the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opcode {
    Nop,
    Drop,
    Dup,
    DupArray,
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Inc,
    Dec,
    Max,
    Min,
    Random,
    And,
    Or,
    Not,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
    Jump,
    JumpIf,
    Call,
    Return,
    ReturnArray,
    Halt,
    OpenFrame,
    CloseFrame,
    Alloc,
    Store,
    StoreArray,
    Delay,
    Write,
    WriteBox,
    Read,
    Clear,
    Width,
    Height,
    Print,
    PrintArray,
}

/// In the order of [`Opcode`], and then the other names that real listings use.
const NAMES: &[(&str, Opcode)] = &[
    ("nop", Opcode::Nop),
    ("drop", Opcode::Drop),
    ("dup", Opcode::Dup),
    ("dupa", Opcode::DupArray),
    ("add", Opcode::Add),
    ("sub", Opcode::Sub),
    ("mul", Opcode::Mul),
    ("div", Opcode::Div),
    ("mod", Opcode::Mod),
    ("inc", Opcode::Inc),
    ("dec", Opcode::Dec),
    ("max", Opcode::Max),
    ("min", Opcode::Min),
    ("irnd", Opcode::Random),
    ("and", Opcode::And),
    ("or", Opcode::Or),
    ("not", Opcode::Not),
    ("lt", Opcode::Less),
    ("le", Opcode::LessEqual),
    ("gt", Opcode::Greater),
    ("ge", Opcode::GreaterEqual),
    ("eq", Opcode::Equal),
    ("neq", Opcode::NotEqual),
    ("jmp", Opcode::Jump),
    ("cjmp", Opcode::JumpIf),
    ("call", Opcode::Call),
    ("ret", Opcode::Return),
    ("reta", Opcode::ReturnArray),
    ("halt", Opcode::Halt),
    ("oframe", Opcode::OpenFrame),
    ("cframe", Opcode::CloseFrame),
    ("alloc", Opcode::Alloc),
    ("st", Opcode::Store),
    ("sta", Opcode::StoreArray),
    ("delay", Opcode::Delay),
    ("write", Opcode::Write),
    ("writebox", Opcode::WriteBox),
    ("read", Opcode::Read),
    ("clear", Opcode::Clear),
    ("width", Opcode::Width),
    ("height", Opcode::Height),
    ("print", Opcode::Print),
    ("printa", Opcode::PrintArray),
    ("cjmp2", Opcode::JumpIf),
    ("pixel", Opcode::Write),
    ("pixelr", Opcode::WriteBox),
];

impl Opcode {
    pub(super) fn name(self) -> &'static str {
        NAMES[self as usize].0
    }

    pub(super) fn names() -> impl Iterator<Item = &'static str> {
        NAMES.iter().map(|&(name, _)| name)
    }

    pub(super) fn named(name: &str) -> Option<Opcode> {
        NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, opcode)| opcode)
    }
}

impl Instruction<'_> {
    pub fn write_line(&self, text: &mut String) {
        let _ = match self {
            Instruction::Label(name) => writeln!(text, ".{name}"),
            Instruction::PushNumber(value) => writeln!(text, "push {value}"),
            Instruction::PushLabel(name) => writeln!(text, "push .{name}"),
            Instruction::PushRelative(distance) => writeln!(text, "push #PC{distance:+}"),
            Instruction::PushSlot(Slot { index, level }) => {
                writeln!(text, "push [{index}:{level}]")
            }
            Instruction::PushIndexed(Slot { index, level }) => {
                writeln!(text, "push +[{index}:{level}]")
            }
            Instruction::PushArray(Slot { index, level }) => {
                writeln!(text, "pusha [{index}:{level}]")
            }
            Instruction::Plain(opcode) => writeln!(text, "{}", opcode.name()),
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_opcode_is_written_under_its_first_name() {
        for (_, opcode) in NAMES {
            assert_eq!(NAMES[*opcode as usize].1, *opcode);
        }
    }
}
