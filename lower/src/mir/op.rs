//! The operations of MIR.

use std::slice;

use super::{Builtin, Operand, Symbol, Type};

/// The right side of an instruction. Operands are held in arrays, so a pass can treat all alike.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Op {
    Copy(Operand),
    /// Wraps for an integer, and flips the sign bit of a float.
    Negate(Operand),
    /// On two numbers of the result's type.
    Arithmetic(Arithmetic, [Operand; 2]),
    /// One if the condition holds and zero if not, as a `Bool` or an `I64`.
    Test(Condition),
    /// Between two different scalar types. A float becomes an integer by truncating and
    /// saturating, with NaN as zero. Never to `Bool`, which is a `Test`.
    Convert(Operand),

    Call {
        function: Symbol,
        result: Option<Type>,
        args: Box<[Operand]>,
    },
    /// Calls through the vtable of the first argument, and fails if that is null.
    CallVirtual {
        selector: Symbol,
        result: Option<Type>,
        args: Box<[Operand]>,
    },
    Builtin(Builtin, Box<[Operand]>),

    /// An instance of a class, each field zero, empty or null. No constructor runs.
    New(Symbol),
    /// The object again. Fails unless it is null or an instance of the class or a descendant.
    Downcast(Symbol, Operand),
    /// Fails on null.
    GetField(Symbol, Operand),
    /// `[object, value]`. Fails on null.
    SetField(Symbol, [Operand; 2]),

    GetGlobal(Symbol),
    SetGlobal(Symbol, Operand),

    /// An array of this many zeros.
    NewArray(u32),
    /// `[array, index]`. Fails if the index is out of range.
    GetElement([Operand; 2]),
    /// `[array, index, value]`. Fails if the index is out of range.
    SetElement([Operand; 3]),

    /// The step with this number starts here. Only code for the debugger has these.
    Mark(u32),
}

impl Op {
    #[inline]
    pub fn operands(&self) -> &[Operand] {
        match self {
            Op::New(_) | Op::GetGlobal(_) | Op::NewArray(_) | Op::Mark(_) => &[],
            Op::Copy(one) | Op::Negate(one) | Op::Convert(one) => slice::from_ref(one),
            Op::Downcast(_, one) | Op::GetField(_, one) | Op::SetGlobal(_, one) => {
                slice::from_ref(one)
            }
            Op::Arithmetic(_, two) | Op::SetField(_, two) | Op::GetElement(two) => two,
            Op::Test(condition) => &condition.operands,
            Op::SetElement(three) => three,
            Op::Call { args, .. } | Op::CallVirtual { args, .. } | Op::Builtin(_, args) => args,
        }
    }

    #[inline]
    pub fn operands_mut(&mut self) -> &mut [Operand] {
        match self {
            Op::New(_) | Op::GetGlobal(_) | Op::NewArray(_) | Op::Mark(_) => &mut [],
            Op::Copy(one) | Op::Negate(one) | Op::Convert(one) => slice::from_mut(one),
            Op::Downcast(_, one) | Op::GetField(_, one) | Op::SetGlobal(_, one) => {
                slice::from_mut(one)
            }
            Op::Arithmetic(_, two) | Op::SetField(_, two) | Op::GetElement(two) => two,
            Op::Test(condition) => &mut condition.operands,
            Op::SetElement(three) => three,
            Op::Call { args, .. } | Op::CallVirtual { args, .. } | Op::Builtin(_, args) => args,
        }
    }
}

/// Integers wrap, and floats follow IEEE 754.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Sub,
    Mul,
    /// On integers it truncates, and fails on a zero divisor.
    Div,
    /// On integers only. Has the sign of the dividend, and fails on a zero divisor.
    Rem,
}

/// A comparison of two operands of one type.
///
/// Strings compare by code points, and objects only for identity. With a NaN only `Ne` holds, so
/// the opposite of `Lt` on floats is not `Ge`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition {
    pub comparison: Comparison,
    pub operands: [Operand; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}
