//! What MIR computes with: variables, constants and their types.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Var(Var),
    Const(Const),
}

impl Operand {
    pub fn as_var(self) -> Option<Var> {
        match self {
            Operand::Var(var) => Some(var),
            Operand::Const(_) => None,
        }
    }
}

impl From<Var> for Operand {
    fn from(var: Var) -> Operand {
        Operand::Var(var)
    }
}

impl From<Const> for Operand {
    fn from(value: Const) -> Operand {
        Operand::Const(value)
    }
}

/// A parameter, local or temporary of one function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub u32);

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Floats are kept as bits, so that `0.0` differs from `-0.0` and a NaN equals itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Const {
    Bool(bool),
    I32(i32),
    I64(i64),
    F32(u32),
    F64(u64),
    Str(StringId),
    Null,
}

impl Const {
    pub fn ty(self) -> Type {
        match self {
            Const::Bool(_) => Type::Scalar(Scalar::Bool),
            Const::I32(_) => Type::Scalar(Scalar::I32),
            Const::I64(_) => Type::Scalar(Scalar::I64),
            Const::F32(_) => Type::Scalar(Scalar::F32),
            Const::F64(_) => Type::Scalar(Scalar::F64),
            Const::Str(_) => Type::Str,
            Const::Null => Type::Object,
        }
    }

    /// A small whole number in any scalar type.
    pub fn small(scalar: Scalar, value: u8) -> Const {
        match scalar {
            Scalar::Bool => Const::Bool(value != 0),
            Scalar::I32 => Const::I32(value.into()),
            Scalar::I64 => Const::I64(value.into()),
            Scalar::F32 => Const::F32(f32::from(value).to_bits()),
            Scalar::F64 => Const::F64(f64::from(value).to_bits()),
        }
    }
}

/// A literal in [`Function::strings`](super::Function::strings).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StringId(pub u32);

impl StringId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A type, reduced to what a machine needs to know about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Scalar(Scalar),
    /// An immutable sequence of code points.
    Str,
    /// An instance of any class, or null.
    Object,
    /// A reference to an array, never null.
    Array(Scalar),
    /// An array that is a value: no `Copy` has this type, and no two variables share one. So a
    /// machine without a heap can keep the elements in the variable's place.
    FixedArray(Scalar, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    Bool,
    I32,
    I64,
    F32,
    F64,
}

impl Scalar {
    pub fn is_float(self) -> bool {
        matches!(self, Scalar::F32 | Scalar::F64)
    }
}
