//! One line of VYPcode, as it is written.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Instruction<'a> {
    pub opcode: Opcode,
    pub operands: &'a [Operand<'a>],
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operand<'a> {
    Register(Register),
    /// The stack word at `[base + offset]`.
    Stack {
        base: Option<Register>,
        offset: i64,
    },
    /// The stack word at `[name]`, where the name is a constant's.
    StackAt(Cow<'a, str>),
    Int(i64),
    Float(f64),
    Str(Cow<'a, str>),
    /// A label or a constant.
    Name(Cow<'a, str>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    General(u32),
    StackPointer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opcode {
    Label,
    Create,
    Copy,
    GetSize,
    GetWord,
    Resize,
    SetWord,
    Destroy,
    Call,
    Return,
    Set,
    Jump,
    JumpZ,
    JumpNz,
    ReadS,
    WriteS,
    ReadI,
    ReadF,
    WriteI,
    WriteF,
    AddI,
    SubI,
    MulI,
    DivI,
    AddF,
    SubF,
    MulF,
    DivF,
    LtI,
    GtI,
    EqI,
    LtF,
    GtF,
    EqF,
    LtS,
    GtS,
    EqS,
    And,
    Or,
    Not,
    Int2Float,
    Float2Int,
    Int2String,
    Float2String,
    DPrintI,
    DPrintF,
    DPrintS,
    DumpRegs,
    DumpStack,
    DumpHeap,
    DumpChunk,
}

impl Opcode {
    pub const ALL: [Opcode; 51] = [Opcode::Label, Opcode::Create, Opcode::Copy, Opcode::GetSize, Opcode::GetWord, Opcode::Resize, Opcode::SetWord, Opcode::Destroy, Opcode::Call, Opcode::Return, Opcode::Set, Opcode::Jump, Opcode::JumpZ, Opcode::JumpNz, Opcode::ReadS, Opcode::WriteS, Opcode::ReadI, Opcode::ReadF, Opcode::WriteI, Opcode::WriteF, Opcode::AddI, Opcode::SubI, Opcode::MulI, Opcode::DivI, Opcode::AddF, Opcode::SubF, Opcode::MulF, Opcode::DivF, Opcode::LtI, Opcode::GtI, Opcode::EqI, Opcode::LtF, Opcode::GtF, Opcode::EqF, Opcode::LtS, Opcode::GtS, Opcode::EqS, Opcode::And, Opcode::Or, Opcode::Not, Opcode::Int2Float, Opcode::Float2Int, Opcode::Int2String, Opcode::Float2String, Opcode::DPrintI, Opcode::DPrintF, Opcode::DPrintS, Opcode::DumpRegs, Opcode::DumpStack, Opcode::DumpHeap, Opcode::DumpChunk];

    /// The opcode that is written so, in any letter case.
    pub fn from_name(name: &str) -> Option<Opcode> {
 Opcode::ALL.into_iter().find(|opcode| opcode.name().eq_ignore_ascii_case(name))
 }

    pub fn name(self) -> &'static str {
        match self {
            Opcode::Label => "LABEL",
            Opcode::Create => "CREATE",
            Opcode::Copy => "COPY",
            Opcode::GetSize => "GETSIZE",
            Opcode::GetWord => "GETWORD",
            Opcode::Resize => "RESIZE",
            Opcode::SetWord => "SETWORD",
            Opcode::Destroy => "DESTROY",
            Opcode::Call => "CALL",
            Opcode::Return => "RETURN",
            Opcode::Set => "SET",
            Opcode::Jump => "JUMP",
            Opcode::JumpZ => "JUMPZ",
            Opcode::JumpNz => "JUMPNZ",
            Opcode::ReadS => "READS",
            Opcode::WriteS => "WRITES",
            Opcode::ReadI => "READI",
            Opcode::ReadF => "READF",
            Opcode::WriteI => "WRITEI",
            Opcode::WriteF => "WRITEF",
            Opcode::AddI => "ADDI",
            Opcode::SubI => "SUBI",
            Opcode::MulI => "MULI",
            Opcode::DivI => "DIVI",
            Opcode::AddF => "ADDF",
            Opcode::SubF => "SUBF",
            Opcode::MulF => "MULF",
            Opcode::DivF => "DIVF",
            Opcode::LtI => "LTI",
            Opcode::GtI => "GTI",
            Opcode::EqI => "EQI",
            Opcode::LtF => "LTF",
            Opcode::GtF => "GTF",
            Opcode::EqF => "EQF",
            Opcode::LtS => "LTS",
            Opcode::GtS => "GTS",
            Opcode::EqS => "EQS",
            Opcode::And => "AND",
            Opcode::Or => "OR",
            Opcode::Not => "NOT",
            Opcode::Int2Float => "INT2FLOAT",
            Opcode::Float2Int => "FLOAT2INT",
            Opcode::Int2String => "INT2STRING",
            Opcode::Float2String => "FLOAT2STRING",
            Opcode::DPrintI => "DPRINTI",
            Opcode::DPrintF => "DPRINTF",
            Opcode::DPrintS => "DPRINTS",
            Opcode::DumpRegs => "DUMPREGS",
            Opcode::DumpStack => "DUMPSTACK",
            Opcode::DumpHeap => "DUMPHEAP",
            Opcode::DumpChunk => "DUMPCHUNK",
        }
    }
}
