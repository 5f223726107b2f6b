//! What the linker takes: functions that name each other, and the classes and globals they use.

use std::sync::Arc;

use super::Instr;

/// The name of a function, class, field, selector or global. Whatever follows a `:` in it tells
/// overloads apart, and is left out of call stacks.
pub type Symbol = Arc<str>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnlinkedFunction {
    pub symbol: Symbol,
    /// The first slots are the parameters.
    pub param_count: usize,
    pub result: Kind,
    /// What each slot holds, from the function's start to its end.
    pub slots: Vec<Kind>,
    /// Assigns each slot before it reads it.
    pub code: Vec<Instr>,
    /// For each instruction, a number that is handed back if it fails.
    pub sites: Vec<u32>,
    /// The callees, classes, fields, selectors and globals that `code` refers to by index.
    pub symbols: Vec<Symbol>,
    pub literals: Vec<Box<str>>,
    /// The code starts by clearing its references, so the collector may take them all for live.
    /// This spares it an analysis whose cost is the product of the branches and the references.
    pub clears_references: bool,
}

/// How to read the 64 untagged bits of a slot, field or global. All zeros is valid in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Stands in for an argument or a result that is absent or unused.
    Void,
    /// Narrower integers are sign-extended, and a truth value is zero or one.
    Int,
    /// An `f64`.
    Float,
    /// An `f32`, widened to an `f64`.
    Single,
    /// A string, an array, an object or null.
    Reference,
}

/// A program without its functions.
#[derive(Clone, Debug, Default)]
pub struct Outline<'a> {
    /// Each after its parent.
    pub classes: Vec<Class<'a>>,
    pub globals: Vec<Storage<'a>>,
    /// The functions to call, in order.
    pub entry: Vec<&'a str>,
}

#[derive(Clone, Debug)]
pub struct Class<'a> {
    pub symbol: &'a str,
    /// An index into [`Outline::classes`].
    pub parent: Option<usize>,
    /// Those that it adds to its parent's.
    pub fields: Vec<Storage<'a>>,
    /// Those that it adds or overrides. An override has the selector of an ancestor's method.
    pub methods: Vec<Method<'a>>,
}

/// A field or a global.
#[derive(Clone, Copy, Debug)]
pub struct Storage<'a> {
    pub symbol: &'a str,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug)]
pub struct Method<'a> {
    pub selector: &'a str,
    pub function: &'a str,
}
