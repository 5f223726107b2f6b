//! Everything in which the languages differ after parsing, as data.
//!
//! Resolution, inference and lowering read a [`Rules`] value, and never ask which language it is.

mod parl;
mod vc;
mod vyp;

use quern_db::{Code, Dialect, Extension, Extensions, Language};

use crate::{BinaryOp, Builtin, BuiltinFunction, Primitive, UnaryOp};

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
    /// Whether there is a cast from one primitive type to another.
    pub casts: fn(Primitive, Primitive) -> bool,
    /// Whether an int becomes a float wherever one is due.
    pub widens_ints: bool,
    /// Whether an array is copied like a number, and its length is part of its type. If not, it can
    /// only be indexed or passed by reference.
    pub arrays_are_values: bool,
    /// Whether `and` and `or` skip their right side when the left decides.
    pub short_circuit: bool,
    /// Whether the last operand or argument is evaluated first.
    pub right_to_left: bool,
    /// Whether an operand can be an assignment, and so change a variable that another has read.
    pub nested_assignments: bool,
    /// The routine that prints each printable type.
    pub printers: &'static [(Primitive, Builtin)],

    /// Whether a name means its nearest definition above, of whatever kind, as in C. Otherwise
    /// globals are known everywhere, a call never means a variable, and an initialiser does not
    /// see its own variable.
    pub top_down: bool,
    pub locals_may_hide_globals: bool,
    pub overloading: Overloading,
    /// Whether the arguments of a call with too many or too few are still held against the parameters.
    pub checks_miscounted_arguments: bool,
    /// What to report if a function with a result can end without `return`. If it runs, it gives zero.
    pub missing_return: Option<Code>,
    pub warns_after_return: bool,
    pub main: Main,
    /// The class that all others descend from.
    pub root_class: Option<&'static str>,
    pub root_methods: &'static [BuiltinFunction],
    /// The course's own number for a mistake.
    pub course_code: fn(Code) -> Option<u8>,
    pub spelling: Spelling,
    /// Whether definitions read `a:int` and `fun f() -> int`, rather than as in C.
    pub types_follow_names: bool,
    all_builtins: &'static [BuiltinFunction],
    extensions: Extensions,
}

impl Rules {
    pub fn of(dialect: Dialect) -> Rules {
        match dialect.language {
            Language::Vyp => vyp::rules(dialect.extensions),
            Language::Vc => vc::RULES,
            Language::Parl => parl::RULES,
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

/// How messages write the types and operators that the languages name differently.
#[derive(Clone, Copy, Debug)]
pub struct Spelling {
    boolean: &'static str,
    and: &'static str,
    or: &'static str,
    not: &'static str,
    /// A cast of `value` to the type with this name.
    pub cast: fn(&str) -> String,
}

impl Spelling {
    const OF_C: Spelling = Spelling {
        boolean: "boolean",
        and: "&&",
        or: "||",
        not: "!",
        cast: |ty| format!("({ty}) value"),
    };

    pub fn primitive(&self, primitive: Primitive) -> &'static str {
        if primitive == Primitive::Bool { self.boolean } else { primitive.name() }
    }

    pub fn unary(&self, op: UnaryOp) -> String {
        if op == UnaryOp::Not { self.not.to_owned() } else { op.to_string() }
    }

    pub fn binary(&self, op: BinaryOp) -> String {
        match op {
            BinaryOp::And => self.and.to_owned(),
            BinaryOp::Or => self.or.to_owned(),
            _ => op.to_string(),
        }
    }
}

/// The function that a program starts at.
#[derive(Clone, Copy, Debug)]
pub struct Main {
    pub name: &'static str,
    pub result: Primitive,
    /// How it is written, for messages.
    pub header: &'static str,
    pub is_callable: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Bits32,
    Bits64,
}

/// A family of types that operators treat alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Bool,
    Int,
    Float,
    Colour,
    String,
    Object,
}

/// Whether functions may share a name if their parameters differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overloading {
    Allowed,
    /// They could, with an extension.
    TurnedOff,
    Never,
}
