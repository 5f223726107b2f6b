//! What a linker needs to know of a program besides its functions' code.

use std::fmt;
use std::sync::Arc;

use super::{Function, Type};

/// The name of a function, class, field, vtable slot or global, unique among those of its kind.
///
/// It is made of identifiers, `.` and `:`. A member starts with its class, and a function ends
/// with the types of its parameters: `Shape`, `Shape.size`, `Shape.scale:int:int`, `main`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(pub Arc<str>);

impl Symbol {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The part that the programmer wrote, without the types of the parameters.
    pub fn source_name(&self) -> &str {
        self.0.split_once(':').map_or(&self.0, |(name, _)| name)
    }
}

impl From<&str> for Symbol {
    fn from(text: &str) -> Symbol {
        Symbol(text.into())
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A program without the functions that its author wrote.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outline {
    /// Each after its parent.
    pub classes: Vec<Class>,
    /// Scalars start as zero. An array is assigned before it is read.
    pub globals: Vec<Storage>,
    /// The built-in methods that vtables refer to.
    pub builtin_methods: Vec<Function>,
    /// What `new` calls in place of a long chain of initialisers and constructors.
    pub constructor_chains: Vec<Function>,
    /// The functions to call, in order, to run the program. Their results are dropped.
    pub entry: Vec<Symbol>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    pub symbol: Symbol,
    /// An index into [`Outline::classes`].
    pub parent: Option<usize>,
    /// Those that it adds. In an object they follow the parent's.
    pub fields: Vec<Storage>,
    /// Those that it overrides and then those that it adds, in the order of their slots.
    pub methods: Vec<Method>,
}

/// A field or a global.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Storage {
    pub symbol: Symbol,
    pub ty: Type,
}

/// What a class puts in a slot of its vtable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Method {
    /// The symbol of the method that opened the slot, which its overrides share.
    pub selector: Symbol,
    pub function: Symbol,
}

impl Method {
    pub fn opens_slot(&self) -> bool {
        self.selector == self.function
    }
}
