//! The types of all three languages.

use super::Generator;

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Int,
    Float,
    /// In VYPlanguage, an int that is used as a condition.
    Bool,
    Colour,
    Str,
    /// Of [`ARRAY_LENGTH`] elements.
    Array(&'static Type),
    /// An index into the generator's classes.
    Object(usize),
}

/// The preludes' `inside` knows it too.
pub const ARRAY_LENGTH: usize = 4;

impl Type {
    pub fn is_scalar(self) -> bool {
        !matches!(self, Type::Array(_) | Type::Object(_))
    }
}

impl Generator {
    pub(super) fn any_type(&mut self) -> Type {
        if !self.one_in(3) || self.context.is_constructing {
            self.scalar_type()
        } else if self.grammar.has_classes {
            Type::Object(self.rng.usize(..self.classes.len()))
        } else {
            Type::Array(self.rng.choice(self.grammar.scalars).unwrap())
        }
    }

    pub(super) fn scalar_type(&mut self) -> Type {
        self.pick(self.grammar.scalars)
    }

    /// An array is spelled as its element is; the grammar adds the brackets.
    pub(super) fn spell(&self, ty: Type) -> &str {
        match ty {
            Type::Int => "int",
            Type::Float => "float",
            Type::Bool => self.grammar.bool_type,
            Type::Colour => "colour",
            Type::Str => "string",
            Type::Array(&element) => self.spell(element),
            Type::Object(class) => &self.classes[class].name,
        }
    }

    /// Such as `int a[4]` or `a:int[4]`.
    pub(super) fn declaration(&self, name: &str, ty: Type) -> String {
        (self.grammar.declaration)(name, self.spell(ty), &brackets(ty))
    }
}

pub fn brackets(ty: Type) -> String {
    if matches!(ty, Type::Array(_)) { format!("[{ARRAY_LENGTH}]") } else { String::new() }
}
