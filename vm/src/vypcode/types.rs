//! Warns of an instruction that is given the wrong type. Words have no types when a program runs,
//! so this follows what is plain to see between one label or call and the next.

use super::program::{Argument, Statement};
use super::read::has_destination;
use super::{Opcode, Problem, ProblemKind, Program};

/// How many of the latest writes are remembered.
const MAX_KNOWN: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Int,
    Float,
    Str,
}

impl Type {
    /// Zero is also the float 0.0 and the null reference, and a huge integer may spell a float.
    pub fn of_integer(value: i64) -> Option<Type> {
        (value != 0 && value.unsigned_abs() < 1 << 52).then_some(Type::Int)
    }

    fn describe(self) -> &'static str {
        match self {
            Type::Int => "an integer",
            Type::Float => "a float",
            Type::Str => "a string",
        }
    }

    /// The letter that ends the names of the instructions for it.
    fn suffix(self) -> char {
        match self {
            Type::Int => 'I',
            Type::Float => 'F',
            Type::Str => 'S',
        }
    }
}

pub(super) fn check(program: &Program) -> impl Iterator<Item = Problem> {
    let (mut known, mut next_address) = (Vec::<(Argument, Type)>::new(), 0);
    program.statements.iter().filter_map(move |statement| {
        if statement.address != next_address || statement.opcode == Opcode::Call {
            known.clear();
        }
        next_address = statement.address + 1;
        let type_of = |index: usize| {
            let written = || known.iter().find(|(place, _)| *place == statement.operands[index]);
            statement.types[index].or_else(|| written().map(|&(_, it)| it))
        };
        let (wanted, result) = signature(statement.opcode);
        let has_destination = has_destination(statement.opcode);
        let warning = wanted.and_then(|wanted| {
            let found =
                (usize::from(has_destination)..3).filter_map(type_of).find(|&it| it != wanted)?;
            Some(mismatch(statement, wanted, found))
        });
        if has_destination {
            let result = if statement.opcode == Opcode::Set { type_of(1) } else { result };
            let place = statement.operands[0];
            known.retain(|&(other, _)| !is_changed_by(other, place));
            if known.len() == MAX_KNOWN {
                known.remove(0);
            }
            // One mistake would otherwise be reported again at each use of its result.
            known.extend(result.filter(|_| warning.is_none()).map(|result| (place, result)));
        }
        warning
    })
}

/// Whether `place` may hold another word once `written` has been written.
fn is_changed_by(place: Argument, written: Argument) -> bool {
    match (place, written) {
        (Argument::Stack { base, .. }, Argument::Register(register)) => base == Some(register),
        (Argument::Stack { base, .. }, Argument::Stack { base: other, .. }) if base != other => {
            true
        }
        _ => place == written,
    }
}

/// The type of an instruction's sources, and that of its result.
fn signature(opcode: Opcode) -> (Option<Type>, Option<Type>) {
    use Opcode::*;
    let (int, float, string) = (Some(Type::Int), Some(Type::Float), Some(Type::Str));
    match opcode {
        AddI | SubI | MulI | DivI | LtI | GtI | EqI => (int, int),
        AddF | SubF | MulF | DivF => (float, float),
        LtF | GtF | EqF | Float2Int => (float, int),
        LtS | GtS | EqS => (string, int),
        Int2Float => (int, float),
        Int2String => (int, string),
        Float2String => (float, string),
        WriteI | Create => (int, None),
        WriteF => (float, None),
        WriteS => (string, None),
        ReadI | GetSize => (None, int),
        ReadF => (None, float),
        ReadS => (None, string),
        _ => (None, None),
    }
}

fn mismatch(statement: &Statement, wanted: Type, found: Type) -> Problem {
    let name = statement.opcode.name();
    let sibling =
        name.strip_suffix(wanted.suffix()).map(|stem| format!("{stem}{}", found.suffix()));
    let sibling = sibling.filter(|sibling| Opcode::from_name(sibling).is_some());
    let conversion = match (found, wanted) {
        (Type::Int, Type::Float) => {
            "`INT2FLOAT` converts one, and a float literal has a point, as in 1.0"
        }
        (Type::Float, Type::Int) => "`FLOAT2INT` converts one",
        (Type::Int, _) => "`INT2STRING` converts one",
        (Type::Float, _) => "`FLOAT2STRING` converts one",
        (Type::Str, _) if name == "ADDI" => {
            "to join strings, `RESIZE` a `COPY` of one and add the other's words"
        }
        (Type::Str, _) => "as a number, a string is only the id of its chunk",
    };
    let hint = match sibling {
        Some(sibling) => format!("`{sibling}` takes {}; {conversion}", found.describe()),
        None => conversion.to_owned(),
    };
    let message =
        format!("`{name}` takes {}, but is given {}", wanted.describe(), found.describe());
    Problem::new(ProblemKind::SuspiciousOperand, statement.span.clone(), message).hint(hint)
}
