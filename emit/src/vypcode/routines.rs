//! The run-time routines: what takes a loop in VYPcode. A program gets only those that it uses.

use quern_lower::mir::{Builtin, Op};
use quern_vm::vypcode::Opcode::*;
use quern_vm::vypcode::Operand::Int;

use super::writer::{Writer, name, register as r, stack};
use super::{PARENT_WORD, VTABLE_WORD};

/// The second way into [`Routine::Concat`], which changes its left operand.
pub(super) const APPEND: &str = "@append";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Routine {
    Concat,
    Substring,
    Downcast,
}

impl Routine {
    pub const ALL: [Routine; 3] = [Routine::Concat, Routine::Substring, Routine::Downcast];

    /// The routine that carries out `op`, if it takes one.
    pub fn behind(op: &Op) -> Option<Routine> {
        match op {
            Op::Builtin(Builtin::Concat, _) => Some(Routine::Concat),
            Op::Builtin(Builtin::Substring, _) => Some(Routine::Substring),
            Op::Downcast(..) => Some(Routine::Downcast),
            _ => None,
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Routine::Concat => "@concat",
            Routine::Substring => "@subStr",
            Routine::Downcast => "@downcast",
        }
    }

    pub fn write(self, out: &mut Writer) {
        match self {
            Routine::Concat => concat(out),
            Routine::Substring => substring(out),
            Routine::Downcast => downcast(out),
        }
        out.op(Return, [stack(0)]);
    }
}

fn concat(out: &mut Writer) {
    out.heading([
        "The string $0 followed by the string $1.\n",
        "# Strings are shared, so @append is only for one that nothing else can see.",
    ]);
    out.label("@concat");
    out.op(Copy, [r(0), r(0)]);
    out.label(APPEND);
    out.op(GetSize, [r(3), r(1)]);
    out.op(JumpZ, [name("@concat.done"), r(3)]);
    out.op(GetSize, [r(2), r(0)]);
    out.op(AddI, [r(2), r(2), r(3)]);
    out.op(Resize, [r(0), r(2)]);
    out.label("@concat.next");
    out.op(SubI, [r(2), r(2), Int(1)]);
    out.op(SubI, [r(3), r(3), Int(1)]);
    out.op(GetWord, [r(4), r(1), r(3)]);
    out.op(SetWord, [r(0), r(2), r(4)]);
    out.op(JumpNz, [name("@concat.next"), r(3)]);
    out.label("@concat.done");
}

fn substring(out: &mut Writer) {
    out.heading(["At most $2 characters of the string $0, from index $1 on."]);
    out.label("@subStr");
    out.op(LtI, [r(4), r(1), Int(0)]);
    out.op(JumpNz, [name("@subStr.empty"), r(4)]);
    out.op(GetSize, [r(3), r(0)]);
    out.op(SubI, [r(3), r(3), r(1)]);
    out.op(GtI, [r(4), r(2), r(3)]);
    out.op(JumpZ, [name("@subStr.fits"), r(4)]);
    out.op(Set, [r(2), r(3)]);
    out.label("@subStr.fits");
    out.op(GtI, [r(4), r(2), Int(0)]);
    out.op(JumpZ, [name("@subStr.empty"), r(4)]);
    out.op(Set, [r(3), r(0)]);
    out.op(Create, [r(0), r(2)]);
    out.label("@subStr.next");
    out.op(SubI, [r(2), r(2), Int(1)]);
    out.op(AddI, [r(4), r(1), r(2)]);
    out.op(GetWord, [r(4), r(3), r(4)]);
    out.op(SetWord, [r(0), r(2), r(4)]);
    out.op(JumpNz, [name("@subStr.next"), r(2)]);
    out.op(Return, [stack(0)]);
    out.label("@subStr.empty");
    out.op(Create, [r(0), Int(0)]);
}

fn downcast(out: &mut Writer) {
    out.heading([
        "Checks that the object $0 is null or descends from the class whose vtable is $1.\n",
        "# If not, it climbs past the root class to chunk 0, and reading that is error 28.",
    ]);
    out.label("@downcast");
    out.op(JumpZ, [name("@downcast.done"), r(0)]);
    out.op(GetWord, [r(2), r(0), Int(VTABLE_WORD)]);
    out.label("@downcast.next");
    out.op(EqI, [r(3), r(2), r(1)]);
    out.op(GetWord, [r(2), r(2), Int(PARENT_WORD)]);
    out.op(JumpZ, [name("@downcast.next"), r(3)]);
    out.label("@downcast.done");
}
