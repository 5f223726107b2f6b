//! What the verifier can know about a word.

use crate::bytecode::Element;
use crate::bytecode::heap::Classes;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Type {
    /// Zero, which is also the empty string and an array without elements.
    #[default]
    Null,
    /// A string that the collector never moves.
    Literal,
    String,
    Array(Element),
    /// An instance of the class with this index, or of a descendant.
    Object(usize),
    /// A number, or references of several sorts. It must not be used as a reference.
    Unknown,
}

impl Type {
    /// The most precise type that covers both.
    pub fn join(self, other: Type, classes: &Classes) -> Type {
        match (self, other) {
            _ if self == other => self,
            (Type::Null, only) | (only, Type::Null) => only,
            (Type::Literal | Type::String, Type::Literal | Type::String) => Type::String,
            (Type::Object(one), Type::Object(other)) => {
                let is_common =
                    |&it: &usize| classes.descends_from(classes.shape(other), classes.shape(it));
                classes.ancestry(one).find(is_common).map_or(Type::Unknown, Type::Object)
            }
            _ => Type::Unknown,
        }
    }
}
