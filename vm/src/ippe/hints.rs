//! What to tell someone whose IPPeCode is wrong.

use super::instruction::{Kind, OPCODES, Opcode, Role};
use super::program::Cell;
use super::{Fault, FaultKind, Program};
use crate::advice::{Advice, Habits, did_you_mean};

const COMMENTS: (&str, &str) = ("//… ;… /*… --…", "a comment starts with `#`");
const LABELS: &str = "a label starts with `@`, as in `@loop`";

const OPCODE_HABITS: Habits = Habits(&[
    COMMENTS,
    (".ipp… .ifj…", "IPPeCode has no header line"),
    ("move set store load let assign", "write `MOV variable value`"),
    ("defvar var", "a variable is not declared: the first `MOV` to it makes it"),
    ("write writei writes out echo", "write `PRINT` or `PRINTLN`"),
    ("read readi reads input", "write `READINT` or `READSTR`"),
    ("jmp goto", "write `JUMP @label`"),
    (
        "jumpifneq jumpifne jumpifgt jumpifge jumpifle jumpifgeq jumpifleq jumpz jumpnz jz jnz je jne jl jg cmp if eq lt gt",
        "the only tests are `JUMPIFEQ` and `JUMPIFLT`: swap the operands, or jump over a `JUMP`",
    ),
    ("ret", "write `RETURN`"),
    ("exit halt end stop", "to end the program, `JUMP` to a label on its last line"),
    ("pushs pops", "write `PUSH` and `POP`"),
    (
        "createframe pushframe popframe",
        "there are no frames: variables are global, and `PUSH` saves one",
    ),
    ("idiv divi", "write `DIV`"),
    ("mod rem", "compute a remainder with `DIV`, `MUL` and `SUB`"),
    ("inc dec", "write `ADD x x 1` or `SUB x x 1`"),
    ("strlen length", "write `LEN`"),
    ("getchar charat", "write `GETAT`"),
    (
        "int2str… int2char str2int stri2int",
        "`INTSTR` and `STRINT` convert between integers and strings",
    ),
]);

const OPERAND_HABITS: Habits = Habits(&[
    COMMENTS,
    (
        "gf@… lf@… tf@… int@… string@… bool@… nil@…",
        "an operand has no frame or type before it: write `x`, `5` or `\"text\"`",
    ),
    ("'…", "a string stands between double quotes"),
    ("0x… 0b…", "integers are decimal"),
]);

/// What the attribute `type` is called in related languages.
pub(super) const TYPE_HABITS: Habits = Habits(&[
    ("var", "write `type=\"variable\"`"),
    ("int number", "write `type=\"integer\"`"),
    ("str text", "write `type=\"string\"`"),
    ("bool float nil", "the only values are integers and strings"),
]);

pub(super) const TAG_HABITS: Habits =
    Habits(&[("arg… op… src dest", "the operands are `<dst>`, `<src1>` and `<src2>`")]);

pub(super) fn malformed_xml(error: &roxmltree::Error) -> Option<&'static str> {
    use roxmltree::Error::*;
    Some(match error {
        MalformedEntityReference(_) | UnknownEntityReference(..) => {
            "write `&amp;` for a plain `&`; any other entity must be declared in the DOCTYPE"
        }
        InvalidName(_) | InvalidAttributeValue(_) => "write `&lt;` for a plain `<`",
        UnexpectedCloseTag(..) | UnclosedRootNode => "each element needs its closing tag, or `/>`",
        UnexpectedDeclaration(_) => "nothing may stand before `<?xml`, not even a blank line",
        _ => return None,
    })
}

pub(super) fn unknown_opcode(word: &str) -> Option<Advice> {
    if word.ends_with(':') || word.starts_with('@') {
        return Some(Advice::hint("a label is defined with `LABEL @name`"));
    }
    let names = OPCODES.iter().map(|&(_, name, _)| name);
    OPCODE_HABITS.hint(word).map(Advice::hint).or_else(|| did_you_mean(word, names))
}

/// For a word that is no operand of any kind.
pub(super) fn invalid_operand(word: &str) -> Option<&'static str> {
    OPERAND_HABITS.hint(word).or_else(|| match word {
        _ if word.ends_with(',') || !word.starts_with('"') && word.contains(',') => {
            Some("only blanks stand between operands, and no commas")
        }
        _ if word.ends_with(';') => Some("a line does not end in `;`"),
        _ if word.ends_with(':') => Some("a label is written `@name`, without a colon"),
        _ if word.contains('.') && word.parse::<f64>().is_ok() => {
            Some("there are no floats, only integers")
        }
        _ => None,
    })
}

pub(super) fn wrong_count(opcode: Opcode, count: usize) -> Option<&'static str> {
    use Opcode::*;
    Some(match (opcode, count) {
        (Print | PrintLn, 2..) => "print one value at a time, and put text with blanks in quotes",
        (PrintLn, 0) => "an empty line is `PRINTLN \"\"`",
        (Add | Sub | Mul | Div | Concat, 2) => {
            "of three operands, the destination comes first, as in `ADD x x 1`"
        }
        (Call, 2..) | (Return, 1..) => "pass arguments and results with `PUSH` and `POP`",
        (Pop, 0) => "`POP` needs a variable to put the value in",
        _ => return None,
    })
}

/// For an operand of a kind that cannot play its role.
pub(super) fn wrong_kind(role: Role, found: Kind) -> &'static str {
    match (role, found) {
        (Role::Label, Kind::Variable) => "a label comes first and starts with `@`, as in `@loop`",
        (Role::Label, _) => "the label comes first, as in `JUMPIFEQ @end x 0`",
        (_, Kind::Label) => "only labels start with `@`, and a label is no value",
        _ => "the destination comes first, and must be a variable",
    }
}

/// For the text of an XML operand that is not of the kind that its `type` says.
pub(super) fn wrong_text(declared: Kind, text: &str) -> Option<String> {
    match (declared, Kind::of_word(text)) {
        (Kind::Label, _) if !text.starts_with('@') => Some(LABELS.to_owned()),
        (_, Some(kind)) => Some(format!("it would be right with `type=\"{}\"`", kind.name())),
        _ => invalid_operand(text).map(str::to_owned),
    }
}

impl Program {
    /// The likely cause of a fault.
    pub fn hint(&self, fault: &Fault) -> Option<String> {
        let span = &fault.frames.first()?.span;
        let opcode = self.ops[self.origins.iter().position(|(origin, _)| origin == span)?].opcode;
        let is_in_call = fault.frames.len() > 1;
        let hint = match (&fault.kind, opcode) {
            (FaultKind::UnknownLabel(name), _) => {
                let meant = did_you_mean(name, self.labels.iter().map(|(label, _)| &**label));
                let in_general = || format!("define it with `LABEL {name}`");
                return Some(meant.map_or_else(in_general, |meant| meant.hint));
            }
            (FaultKind::UndefinedVariable(name), _) => {
                let variables = self.cells.iter().filter_map(|cell| match cell {
                    Cell::Variable(name) => Some(name.as_str()),
                    _ => None,
                });
                if let Some(meant) = did_you_mean(name, variables) {
                    return Some(meant.hint);
                }
                match opcode {
                    Opcode::Print | Opcode::PrintLn => {
                        "give it one with `MOV` first; text to print needs quotes, or `type=\"string\"` in XML"
                    }
                    _ => {
                        "give it one with `MOV` first; an instruction's destination is its first operand"
                    }
                }
            }
            (FaultKind::EmptyStack(_), Opcode::Return) => {
                "no `CALL` is under way: did the run fall into a function, or `JUMP` to it? Put a `JUMP` over it"
            }
            (FaultKind::EmptyStack(_), _) if is_in_call => {
                "the caller must `PUSH` each argument before its `CALL`"
            }
            (FaultKind::EmptyStack(_), _) => {
                "each `POP` needs a `PUSH` before it; or did the run fall into a function without a `CALL`?"
            }
            (FaultKind::WrongType(_), Opcode::Add) => {
                "`CONCAT` joins strings, and `STRINT` makes an integer of one"
            }
            (FaultKind::WrongType(_), Opcode::Sub | Opcode::Mul | Opcode::Div) => {
                "`STRINT` makes an integer of a string, and `READINT` reads one"
            }
            (FaultKind::WrongType(_), Opcode::Concat | Opcode::Len) => {
                "`INTSTR` makes a string of an integer"
            }
            (FaultKind::WrongType(_), Opcode::JumpIfEq | Opcode::JumpIfLt) => {
                "both values must have the same type; `STRINT` and `INTSTR` convert"
            }
            (FaultKind::WrongType(_), Opcode::GetAt) => {
                "`GETAT` takes the destination, the string, then the index"
            }
            (FaultKind::WrongType(_), _) => {
                "`STRINT` goes from string to integer, and `INTSTR` from integer to string"
            }
            (FaultKind::IndexOutOfRange(_), _) => "indices run from 0 to one less than the length",
            (FaultKind::BadInput(_), _) => {
                "`READINT` takes a line with one integer, and `READSTR` any line"
            }
            (FaultKind::OutOfTime, _) => "is a loop or a recursion endless?",
            _ => return None,
        };
        Some(hint.to_owned())
    }
}
