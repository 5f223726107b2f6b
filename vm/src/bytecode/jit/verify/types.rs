//! What the verifier can know about a word.

use crate::bytecode::Element;
use crate::bytecode::heap::ClassInfo;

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
    pub fn join(self, other: Type, classes: &[ClassInfo]) -> Type {
        match (self, other) {
            _ if self == other => self,
            (Type::Null, only) | (only, Type::Null) => only,
            (Type::Literal | Type::String, Type::Literal | Type::String) => Type::String,
            (Type::Object(one), Type::Object(other)) => {
                let other = classes[other].descendants.start;
                let common =
                    ancestors(one, classes).find(|&it| classes[it].descendants.contains(&other));
                common.map_or(Type::Unknown, Type::Object)
            }
            _ => Type::Unknown,
        }
    }
}

/// The class itself, then its parent, and so on.
pub fn ancestors(class: usize, classes: &[ClassInfo]) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(class), |&class| classes[class].parent)
}
