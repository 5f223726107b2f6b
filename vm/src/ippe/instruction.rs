//! An instruction as it is written, in text or in XML.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instruction {
    pub(super) opcode: Opcode,
    /// One for each of the opcode's roles.
    pub(super) operands: Vec<Operand>,
    pub(super) span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Operand {
    pub kind: Kind,
    /// A string is without its quotes, and its escapes are as they were typed.
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Variable,
    Integer,
    String,
    Label,
}

impl Kind {
    pub const ALL: [Kind; 4] = [Kind::Variable, Kind::Integer, Kind::String, Kind::Label];

    pub fn name(self) -> &'static str {
        match self {
            Kind::Variable => "variable",
            Kind::Integer => "integer",
            Kind::String => "string",
            Kind::Label => "label",
        }
    }

    /// What a word without quotes is, if it is anything.
    pub fn of_word(word: &str) -> Option<Kind> {
        let is_name = |name: &str| {
            !name.is_empty()
                && name.bytes().all(|it| it.is_ascii_alphanumeric() || b"_$&%".contains(&it))
        };
        let digits = word.strip_prefix(['+', '-']).unwrap_or(word);
        match word.strip_prefix('@') {
            Some(name) => is_name(name).then_some(Kind::Label),
            None if digits.starts_with(|it: char| it.is_ascii_digit()) => {
                let is_integer = digits.bytes().all(|it| it.is_ascii_digit())
                    && (digits == "0" || !digits.starts_with('0'));
                is_integer.then_some(Kind::Integer)
            }
            None => is_name(word).then_some(Kind::Variable),
        }
    }
}

/// What an operand is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Variable,
    Label,
    Source,
}

impl Role {
    pub fn takes(self, kind: Kind) -> bool {
        match self {
            Role::Variable => kind == Kind::Variable,
            Role::Label => kind == Kind::Label,
            Role::Source => kind != Kind::Label,
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Role::Variable => "a variable",
            Role::Label => "a label",
            Role::Source => "a variable or a literal",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Opcode {
    Mov,
    Add,
    Sub,
    Mul,
    Div,
    ReadInt,
    ReadStr,
    Print,
    PrintLn,
    Label,
    Jump,
    JumpIfEq,
    JumpIfLt,
    Call,
    Return,
    Push,
    Pop,
    Concat,
    GetAt,
    Len,
    StrInt,
    IntStr,
}

/// In the order of [`Opcode`].
pub(super) const OPCODES: &[(Opcode, &str, &[Role])] = {
    use Role::*;
    &[
        (Opcode::Mov, "MOV", &[Variable, Source]),
        (Opcode::Add, "ADD", &[Variable, Source, Source]),
        (Opcode::Sub, "SUB", &[Variable, Source, Source]),
        (Opcode::Mul, "MUL", &[Variable, Source, Source]),
        (Opcode::Div, "DIV", &[Variable, Source, Source]),
        (Opcode::ReadInt, "READINT", &[Variable]),
        (Opcode::ReadStr, "READSTR", &[Variable]),
        (Opcode::Print, "PRINT", &[Source]),
        (Opcode::PrintLn, "PRINTLN", &[Source]),
        (Opcode::Label, "LABEL", &[Label]),
        (Opcode::Jump, "JUMP", &[Label]),
        (Opcode::JumpIfEq, "JUMPIFEQ", &[Label, Source, Source]),
        (Opcode::JumpIfLt, "JUMPIFLT", &[Label, Source, Source]),
        (Opcode::Call, "CALL", &[Label]),
        (Opcode::Return, "RETURN", &[]),
        (Opcode::Push, "PUSH", &[Source]),
        (Opcode::Pop, "POP", &[Variable]),
        (Opcode::Concat, "CONCAT", &[Variable, Source, Source]),
        (Opcode::GetAt, "GETAT", &[Variable, Source, Source]),
        (Opcode::Len, "LEN", &[Variable, Source]),
        (Opcode::StrInt, "STRINT", &[Variable, Source]),
        (Opcode::IntStr, "INTSTR", &[Variable, Source]),
    ]
};

impl Opcode {
    pub fn named(name: &str) -> Option<Opcode> {
        OPCODES
            .iter()
            .find(|(_, known, _)| known.eq_ignore_ascii_case(name))
            .map(|&(opcode, ..)| opcode)
    }

    pub fn name(self) -> &'static str {
        OPCODES[self as usize].1
    }

    pub fn roles(self) -> &'static [Role] {
        OPCODES[self as usize].2
    }

    /// `ADD takes a variable, then …`
    pub fn usage(self) -> String {
        let roles: Vec<_> = self.roles().iter().map(|role| role.description()).collect();
        format!(
            "{} takes {}",
            self.name(),
            if roles.is_empty() { "no operand".to_owned() } else { roles.join(", then ") }
        )
    }
}
