//! The instruction set.

use std::cmp::Ordering;

use super::Element;

/// An instruction reads all its operands before it writes its result.
///
/// A callee, class, field, selector or global is an index into
/// [`UnlinkedFunction::symbols`](super::UnlinkedFunction::symbols), which linking replaces with an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
#[rustfmt::skip]
pub enum Instr {
    Copy(Unary),
    Const { dst: Slot, value: Bits },
    /// Linking makes it a `Const`.
    Literal { dst: Slot, literal: u32 },
    Convert(Conversion, Unary),

    // 64-bit integers, which wrap.
    Add(Binary),
    Sub(Binary),
    Mul(Binary),
    Div(Binary),
    Rem(Binary),
    AddConst(BinaryConst),
    MulConst(BinaryConst),
    DivConst(BinaryConst),
    RemConst(BinaryConst),
    /// The constant minus the slot.
    SubFromConst(BinaryConst),

    // The same, wrapping at 32 bits.
    Add32(Binary),
    Sub32(Binary),
    Mul32(Binary),
    AddConst32(BinaryConst),
    MulConst32(BinaryConst),

    AddFloat(Binary),
    SubFloat(Binary),
    MulFloat(Binary),
    DivFloat(Binary),
    AddFloatConst(BinaryConst),
    MulFloatConst(BinaryConst),
    DivFloatConst(BinaryConst),
    NegateFloat(Unary),

    // The same, rounded to an `f32`. Rounding twice is known to do these operations no harm.
    AddSingle(Binary),
    SubSingle(Binary),
    MulSingle(Binary),
    DivSingle(Binary),
    AddSingleConst(BinaryConst),
    MulSingleConst(BinaryConst),
    DivSingleConst(BinaryConst),

    // One if the relation holds, and zero if not. Objects compare as integers.
    Test(Relation, Binary),
    TestConst(Relation, BinaryConst),
    TestFloats(Relation, Binary),
    TestStrings(Relation, Binary),

    Jump(Offset),
    JumpEq(Branch),
    JumpNe(Branch),
    JumpLt(Branch),
    JumpLe(Branch),
    JumpEqConst(BranchConst),
    JumpNeConst(BranchConst),
    JumpLtConst(BranchConst),
    JumpGtConst(BranchConst),
    JumpFloats(Relation, Branch),
    JumpFloatConst(Relation, BranchConst),
    JumpStrings(Relation, Branch),

    /// Passes an argument other than the first to the next call. Nothing may allocate in between.
    /// Linking turns the parameter's `index` into its distance from the caller's first slot.
    Arg { index: u32, value: Slot },
    /// Two consecutive `Arg`s.
    ArgPair { index: u32, values: [Slot; 2] },
    Call(Call),
    /// The callee is a selector, found in the vtable of the first argument.
    CallVirtual(Call),
    Return(Slot),
    ReturnConst(Bits),
    /// Ends the program.
    Halt,

    New { dst: Slot, class: u32 },
    Downcast { dst: Slot, object: Slot, class: u32 },
    GetField { dst: Slot, object: Slot, field: u32 },
    SetField { object: Slot, field: u32, value: Slot },
    /// `SetField` for a value that may be in the heap, so that the collector must hear of it.
    SetReference { object: Slot, field: u32, value: Slot },
    GetGlobal { dst: Slot, global: u32 },
    SetGlobal { global: u32, value: Slot },

    NewArray { element: Element, dst: Slot, length: u32 },
    GetElement { element: Element, dst: Slot, array: Slot, index: Slot },
    SetElement { element: Element, array: Slot, index: Slot, value: Slot },
    SetElementConst { element: Element, array: Slot, index: Slot, value: Bits },

    DisplayWidth { dst: Slot },
    DisplayHeight { dst: Slot },
    ReadPixel { dst: Slot, x: Slot, y: Slot },
    WritePixel { x: Slot, y: Slot, colour: Slot },
    /// The slots from `first` on hold the x, the y, the width, the height and the colour.
    WriteBox { first: Slot },

    Concat(Binary),
    Length(Unary),
    Substring { dst: Slot, string: Slot, start: Slot, count: Slot },
    Builtin(Builtin, Unary),

    /// A step of the source starts here. Only a [`Debuggable`](super::debug::Debuggable) runs these.
    Mark { step: u32 },
}

/// A word of the running function's frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot(pub u32);

impl Slot {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// This slot and those after it. Linking refuses any that lie outside the frame.
    #[inline]
    pub fn consecutive<const N: usize>(self) -> [Slot; N] {
        std::array::from_fn(|index| Slot(self.0.saturating_add(index as u32)))
    }
}

/// A constant as a slot would hold it. Packed, so that an instruction takes 20 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed(4))]
pub struct Bits(pub u64);

/// How far a jump goes, in instructions, from the one after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Offset(pub i32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unary {
    pub dst: Slot,
    pub src: Slot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binary {
    pub dst: Slot,
    pub left: Slot,
    pub right: Slot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BinaryConst {
    pub dst: Slot,
    pub left: Slot,
    pub right: Bits,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Branch {
    pub left: Slot,
    pub right: Slot,
    pub offset: Offset,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BranchConst {
    pub left: Slot,
    pub right: Bits,
    pub offset: Offset,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Call {
    pub dst: Slot,
    pub callee: u32,
    pub first_arg: Slot,
    /// The distance from the caller's first slot to the callee's, which linking fills in.
    pub frame_size: u32,
}

/// A set of the outcomes of a comparison: less, equal, greater, and unordered for a NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Relation(u8);

impl Relation {
    pub const LT: Relation = Relation(0b0001);
    pub const EQ: Relation = Relation(0b0010);
    pub const GT: Relation = Relation(0b0100);
    pub const LE: Relation = Relation(0b0011);
    pub const GE: Relation = Relation(0b0110);
    pub const NE: Relation = Relation(0b1101);

    #[inline]
    pub(super) fn holds(self, outcome: Option<Ordering>) -> bool {
        (self.0 >> outcome.map_or(3, |ordering| ordering as i8 + 1)) & 1 != 0
    }

    /// Holds exactly when this one does not.
    pub fn negated(self) -> Relation {
        Relation(self.0 ^ 0b1111)
    }

    /// The usual name for this relation between operands that are never unordered.
    pub(super) fn without_nan(self) -> Relation {
        if self == Relation::NE || self.0 == 0b0101 {
            Relation::NE
        } else {
            Relation(self.0 & 0b0111)
        }
    }

    /// The same relation with its operands exchanged.
    pub fn mirrored(self) -> Relation {
        Relation(self.0 & 0b1010 | (self.0 & 0b0001) << 2 | (self.0 & 0b0100) >> 2)
    }

    /// Whether it holds for less, for equal and for greater.
    #[inline]
    pub fn outcomes(self) -> [bool; 3] {
        [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|one| self.holds(Some(one)))
    }
}

/// A float becomes an integer by truncating and saturating, with NaN as zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    IntToI32,
    IntToF32,
    IntToF64,
    FloatToI32,
    FloatToI64,
    FloatToF32,
}

/// The routines that are too slow to gain from an instruction of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Builtin {
    PrintInt,
    PrintHexFloat,
    PrintJavaFloat,
    PrintBoolWord,
    ReadWordInt,
    ReadWordFloat,
    PrintString,
    ReadLineInt,
    ReadLineFloat,
    ReadLine,
    IntToString,
    FloatToHexString,
    ObjectId,
    ClassName,
    CopyArray,
    PrintIntLine,
    PrintFloatLine,
    Clear,
    Delay,
    RandomInt,
}

/// The slots that an instruction writes and reads.
pub(super) struct Operands {
    pub dst: Option<Slot>,
    sources: [Option<Slot>; 5],
}

impl Operands {
    fn new<const N: usize>(dst: Option<Slot>, sources: [Slot; N]) -> Operands {
        Operands { dst, sources: std::array::from_fn(|index| sources.get(index).copied()) }
    }

    pub fn sources(&self) -> impl Iterator<Item = Slot> + use<> {
        self.sources.into_iter().flatten()
    }
}

impl Instr {
    pub(super) fn operands(&self) -> Operands {
        use Instr::*;
        match *self {
            Jump(_) | ReturnConst(_) | Halt | Mark { .. } => Operands::new(None, []),
            Const { dst, .. }
            | Literal { dst, .. }
            | New { dst, .. }
            | GetGlobal { dst, .. }
            | DisplayWidth { dst }
            | DisplayHeight { dst }
            | NewArray { dst, .. } => Operands::new(Some(dst), []),
            Copy(op) | Convert(_, op) | NegateFloat(op) | Length(op) | Builtin(_, op) => {
                Operands::new(Some(op.dst), [op.src])
            }
            Add(op) | Sub(op) | Mul(op) | Div(op) | Rem(op) | Add32(op) | Sub32(op) | Mul32(op)
            | AddFloat(op) | SubFloat(op) | MulFloat(op) | DivFloat(op) | AddSingle(op)
            | SubSingle(op) | MulSingle(op) | DivSingle(op) | Concat(op) => {
                Operands::new(Some(op.dst), [op.left, op.right])
            }
            Test(_, op) | TestFloats(_, op) | TestStrings(_, op) => {
                Operands::new(Some(op.dst), [op.left, op.right])
            }
            AddConst(op) | MulConst(op) | DivConst(op) | RemConst(op) | SubFromConst(op)
            | AddConst32(op) | MulConst32(op) | AddFloatConst(op) | MulFloatConst(op)
            | DivFloatConst(op) | AddSingleConst(op) | MulSingleConst(op) | DivSingleConst(op) => {
                Operands::new(Some(op.dst), [op.left])
            }
            TestConst(_, op) => Operands::new(Some(op.dst), [op.left]),
            JumpEq(op) | JumpNe(op) | JumpLt(op) | JumpLe(op) => {
                Operands::new(None, [op.left, op.right])
            }
            JumpFloats(_, op) | JumpStrings(_, op) => Operands::new(None, [op.left, op.right]),
            JumpEqConst(op) | JumpNeConst(op) | JumpLtConst(op) | JumpGtConst(op) => {
                Operands::new(None, [op.left])
            }
            JumpFloatConst(_, op) => Operands::new(None, [op.left]),
            Arg { value, .. } | Return(value) | SetGlobal { value, .. } => {
                Operands::new(None, [value])
            }
            ArgPair { values, .. } => Operands::new(None, values),
            Call(call) | CallVirtual(call) => Operands::new(Some(call.dst), [call.first_arg]),
            Downcast { dst, object, .. } | GetField { dst, object, .. } => {
                Operands::new(Some(dst), [object])
            }
            SetField { object, value, .. } | SetReference { object, value, .. } => {
                Operands::new(None, [object, value])
            }
            GetElement { dst, array, index, .. } => Operands::new(Some(dst), [array, index]),
            SetElement { array, index, value, .. } => Operands::new(None, [array, index, value]),
            SetElementConst { array, index, .. } => Operands::new(None, [array, index]),
            ReadPixel { dst, x, y } => Operands::new(Some(dst), [x, y]),
            WritePixel { x, y, colour } => Operands::new(None, [x, y, colour]),
            WriteBox { first } => Operands::new(None, first.consecutive::<5>()),
            Substring { dst, string, start, count } => {
                Operands::new(Some(dst), [string, start, count])
            }
        }
    }

    pub(super) fn as_call(&self) -> Option<Call> {
        match *self {
            Instr::Call(call) | Instr::CallVirtual(call) => Some(call),
            _ => None,
        }
    }

    pub fn offset_mut(&mut self) -> Option<&mut Offset> {
        use Instr::*;
        match self {
            Jump(offset) => Some(offset),
            JumpEq(op) | JumpNe(op) | JumpLt(op) | JumpLe(op) => Some(&mut op.offset),
            JumpFloats(_, op) | JumpStrings(_, op) => Some(&mut op.offset),
            JumpEqConst(op) | JumpNeConst(op) | JumpLtConst(op) | JumpGtConst(op) => {
                Some(&mut op.offset)
            }
            JumpFloatConst(_, op) => Some(&mut op.offset),
            _ => None,
        }
    }

    /// Where it may jump to, given its own index. A target before the start wraps around.
    pub(super) fn target(mut self, index: usize) -> Option<usize> {
        self.offset_mut().map(|offset| (index + 1).wrapping_add_signed(offset.0 as isize))
    }

    /// Whether the next instruction can run after this one.
    pub(super) fn falls_through(&self) -> bool {
        !matches!(self, Instr::Jump(_) | Instr::Return(_) | Instr::ReturnConst(_) | Instr::Halt)
    }
}
