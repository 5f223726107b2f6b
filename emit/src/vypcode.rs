//! MIR to VYPcode. `docs/vypcode.md` gives the calling convention and the object layout.

mod allocate;
mod call;
mod frame;
mod function;
mod instruction;
mod intervals;
mod link;
mod routines;
mod unshared;
mod writer;

use quern_lower::mir::Symbol;
use quern_vm::vypcode::{DEFAULT_REGISTERS, DEFAULT_STACK_WORDS, Operand};

pub(crate) use function::translate;
pub(crate) use link::{Support, link};

use routines::Routine;

/// Of the course's eight registers, the last is kept free for values on their way to the stack.
const ALLOCATABLE_REGISTERS: usize = DEFAULT_REGISTERS as usize - 1;
const STACK_WORDS: usize = DEFAULT_STACK_WORDS as usize;

/// The code of one function, as text, so that linking is little more than joining strings.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct VypCodeFunction {
    /// `CONSTANT` lines, which have to stand above all instructions.
    constants: String,
    pub(crate) code: String,
    needs: Vec<Need>,
    frame_words: usize,
}

/// Something that a function names and the linker has to supply.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Need {
    Routine(Routine),
    /// A class that it makes an object of, or casts to.
    Class(Symbol),
    Field(Symbol),
    Selector(Symbol),
    /// A method that it calls directly, which may be a built-in one.
    Method(Symbol),
}

// Labels and constants share one set of names. `@` is in no symbol, so these cannot collide.

/// The constant for the stack word that holds a class's prototype.
fn prototype_constant(class: &Symbol) -> String {
    format!("{class}@prototype")
}

/// That stack word, as an operand.
fn prototype(class: &Symbol) -> Operand<'static> {
    Operand::StackAt(prototype_constant(class).into())
}

/// The constant for a method's index in vtables.
fn slot_constant(selector: &Symbol) -> String {
    [selector.as_str(), "@slot"].concat()
}

/// The word of an object that holds its vtable. The fields follow.
const VTABLE_WORD: i64 = 0;
/// The words of a vtable that hold the class's name and the parent's vtable. The methods follow.
const NAME_WORD: i64 = 0;
const PARENT_WORD: i64 = 1;
