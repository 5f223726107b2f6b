//! Everything in which the languages differ after parsing, as data.
//!
//! Resolution, inference and lowering read a [`Rules`] value, and never ask which language it is.

mod vyp;

use quern_db::{Dialect, Extension, Extensions, Language};

use crate::{BinaryOp, Builtin, BuiltinFunction, Primitive};

#[derive(Clone, Copy, Debug)]
pub struct Rules {
    pub int_width: Width,
    pub float_width: Width,
    /// The type that comparisons and logical operators give.
    pub truth: Primitive,
    /// What a condition, or an operand of a logical operator, may be.
    pub conditions: &'static [Kind],
    /// What the other binary operators take. Both operands are of one kind.
    pub operands: fn(BinaryOp) -> &'static [Kind],
    /// The casts between two different primitive types.
    pub casts: &'static [(Primitive, Primitive)],
    /// Whether `and` and `or` skip their right side when the left decides.
    pub short_circuit: bool,
    /// The routine that prints each printable type.
    pub printers: &'static [(Primitive, Builtin)],

    /// Whether functions may share a name if their parameters differ.
    pub overloading: bool,
    /// The result type of `main`, and its header for messages.
    pub main: (Primitive, &'static str),
    /// The class that all others descend from.
    pub root_class: Option<&'static str>,
    pub root_methods: &'static [BuiltinFunction],
    all_builtins: &'static [BuiltinFunction],
    extensions: Extensions,
}

impl Rules {
    pub fn of(dialect: Dialect) -> Rules {
        match dialect.language {
            Language::Vyp => vyp::rules(dialect.extensions),
        }
    }

    pub fn builtins(&self) -> impl Iterator<Item = &'static BuiltinFunction> {
        let is_on = |extension: Extension| self.extensions.has(extension);
        self.all_builtins.iter().filter(move |builtin| builtin.extension.is_none_or(is_on))
    }

    pub fn printer(&self, primitive: Primitive) -> Option<Builtin> {
        self.printers
            .iter()
            .find(|&&(printed, _)| printed == primitive)
            .map(|&(_, routine)| routine)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Bits32,
    Bits64,
}

/// A family of types that operators treat alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Int,
    Float,
    String,
    Object,
}
