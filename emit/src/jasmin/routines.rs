//! The methods for input and output that a class carries. Their text is in `routines/`.

use quern_lower::mir::Builtin;
use quern_vm::decimal::{FLOAT_PATTERN, INT_PATTERN};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Routine {
    PrintString,
    PrintBool,
    PrintInt,
    PrintFloat,
    ReadInt,
    ReadFloat,
    ReadWord,
}

impl Routine {
    pub fn of(builtin: Builtin) -> Routine {
        match builtin {
            Builtin::PrintBoolWord => Routine::PrintBool,
            Builtin::PrintInt => Routine::PrintInt,
            Builtin::PrintJavaFloat => Routine::PrintFloat,
            Builtin::ReadWordInt => Routine::ReadInt,
            Builtin::ReadWordFloat => Routine::ReadFloat,
            other => unreachable!("VC has no {other:?}"),
        }
    }

    pub fn signature(self) -> &'static str {
        match self {
            Routine::PrintString => "io$print(Ljava/lang/String;)V",
            Routine::PrintBool => "io$print(Z)V",
            Routine::PrintInt => "io$print(I)V",
            Routine::PrintFloat => "io$print(F)V",
            Routine::ReadInt => "io$readInt()I",
            Routine::ReadFloat => "io$readFloat()F",
            Routine::ReadWord => "io$readWord(Ljava/lang/String;)Ljava/lang/String;",
        }
    }

    /// The routine that this one calls, which itself calls none.
    pub fn callee(self) -> Option<Routine> {
        match self {
            Routine::PrintBool | Routine::PrintInt | Routine::PrintFloat => {
                Some(Routine::PrintString)
            }
            Routine::ReadInt | Routine::ReadFloat => Some(Routine::ReadWord),
            Routine::PrintString | Routine::ReadWord => None,
        }
    }

    pub fn text(self) -> String {
        let text = match self {
            Routine::PrintString => include_str!("routines/print_string.j"),
            Routine::PrintBool => include_str!("routines/print_bool.j"),
            Routine::PrintInt => include_str!("routines/print_int.j"),
            Routine::PrintFloat => include_str!("routines/print_float.j"),
            Routine::ReadInt => include_str!("routines/read_int.j"),
            Routine::ReadFloat => include_str!("routines/read_float.j"),
            Routine::ReadWord => include_str!("routines/read_word.j"),
        };
        template(text)
            .replace("{INT_PATTERN}", INT_PATTERN)
            .replace("{FLOAT_PATTERN}", FLOAT_PATTERN)
    }
}

/// The text of a file in `routines/`, whose lines Git may have checked out with CRLF.
pub fn template(file: &str) -> String {
    file.replace("\r\n", "\n")
}
