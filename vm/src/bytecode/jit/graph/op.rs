//! The operations of the graph.

use crate::bytecode::heap::{Shape, Word};
use crate::bytecode::{Builtin, Element, Kind, Relation};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// 64 bits: an integer, a truth value, a reference or an address.
    Int,
    Single,
    Float,
    /// As many of these as fit in 16 bytes. Each is called a lane.
    Vector(Element),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Const(Word),
    Param,
    /// An object that is not allocated. Only exits mention it.
    Virtual,
    /// The word in this slot when the unit is entered.
    Argument(u32),
    /// The fuel that the call or routine just before has left, or that the unit is entered with.
    Fuel,
    /// Whether both stacks have room for the calls that the unit makes.
    HasStackRoom,

    // Arithmetic, on any type. Integers wrap at 64 bits, and a guard must keep a divisor from zero.
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Negate,
    And,
    Or,
    ShiftRight,
    /// An `Add` that steps a loop's counter. Folding leaves it alone, so that nothing else comes to
    /// need the counter's old value.
    Step,
    /// Cuts an integer down to 32 bits, and extends its sign again.
    Wrap32,
    /// The nearest number of the node's type. A float becomes an integer by truncating.
    Convert,
    ConvertToInt32,
    /// The same bits, as an `Int` or as a `Float`.
    Reinterpret,

    /// One or zero. In a vector, all ones or zero.
    Compare(Relation),
    /// Compares without signs, so it tests both ends of a range that starts at zero.
    Below,
    /// The second operand unless the first is zero, and otherwise the third.
    Select,

    /// A vector with the operand in every lane.
    Splat,
    /// The vector 0, 1, 2 and so on.
    LaneNumbers,
    SumOfLanes,

    // What cannot change while machine code runs. Each is safe even for null.
    Shape,
    /// For a shape, its class's number in preorder.
    ClassNumber,
    ArrayLength,
    /// The address from which an array's elements are reached.
    Elements,
    StringLength,
    /// The length of a string that is short or narrow, and zero for any other.
    NarrowLength,
    IsLongString,
    /// The address from which the characters of a narrow string are reached.
    Characters,
    /// The string of one character with this code, which is below 256.
    Character,
    /// A number that orders strings, unless it is the same for two long ones.
    OrderKey,
    /// A global that keeps its value. `length` is that of the array in it, if that is known.
    FixedGlobal {
        global: u32,
        length: Option<u32>,
    },
    /// The address from which the display's pixels are reached.
    Pixels,

    Load(Place),
    /// The value comes after the operands of the place.
    Store(Place),
    /// Exits if its operand is zero.
    Guard,
    New(Shape),
    NewArray(Element, u32),
    /// Tells the collector that the second operand will be stored in this field of the first.
    WriteBarrier(u32),
    /// Takes the fuel and the arguments. `frame` is how many words after the unit's frame the
    /// callee's starts.
    Call {
        callee: Callee,
        frame: usize,
    },
    /// Takes the fuel and the routine's operands.
    Routine(Routine),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    /// A word of the object that is the operand.
    Field(u32, Kind),
    Global(u32),
    /// The operands are an address and an index. The number is a *displacement*, added to the index.
    Element(Element, i32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// By its index in the program.
    Function(usize),
    Selector(u32),
}

/// Work that may need code written in Rust.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Routine {
    Builtin(Builtin),
    WriteBox,
    Concat,
    Substring,
    // These two are for strings with the same order key. Each gives zero if they are equal.
    CompareStrings,
    StringsDiffer,
}

impl Type {
    pub fn of(kind: Kind) -> Type {
        match kind {
            Kind::Float => Type::Float,
            Kind::Single => Type::Single,
            Kind::Void | Kind::Int | Kind::Reference => Type::Int,
        }
    }

    pub fn of_element(element: Element) -> Type {
        match element {
            Element::Float => Type::Float,
            Element::Single => Type::Single,
            Element::Bool | Element::Int32 | Element::Int64 => Type::Int,
        }
    }
}

impl Op {
    /// Whether its result depends on its operands alone.
    pub fn is_pure(self) -> bool {
        use Op::*;
        !self.has_effect()
            && !matches!(
                self,
                Param | Virtual | Argument(_) | Fuel | Load(_) | New(_) | NewArray(..)
            )
    }

    /// Whether it must run even if nothing uses its result.
    pub fn has_effect(self) -> bool {
        matches!(self, Op::Store(_) | Op::Guard | Op::WriteBarrier(_)) || self.spends_fuel()
    }

    pub fn spends_fuel(self) -> bool {
        matches!(self, Op::Call { .. } | Op::Routine(_))
    }

    /// If it loads or stores an element, the two parts of its [`Place::Element`].
    pub fn element_access(self) -> Option<(Element, i32)> {
        let (Op::Load(place) | Op::Store(place)) = self else { return None };
        let Place::Element(element, displacement) = place else { return None };
        Some((element, displacement))
    }

    /// Whether it may change what a load from `place` gives.
    pub fn may_write(self, place: Place) -> bool {
        match (self, place) {
            (Op::Call { .. }, _) => true,
            (Op::Store(Place::Element(stored, _)), Place::Element(loaded, _)) => stored == loaded,
            (Op::Store(stored), _) => stored == place,
            // Pixels pass for an array of these.
            (Op::Routine(routine), Place::Element(Element::Int32, _)) => {
                matches!(routine, Routine::WriteBox | Routine::Builtin(Builtin::Clear))
            }
            _ => false,
        }
    }
}
