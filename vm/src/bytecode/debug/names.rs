//! What ties a program's marks, slots, globals and fields to its source.

use crate::bytecode::Slot;

#[derive(Debug, Default)]
pub struct Names {
    /// One for each mark's number.
    pub steps: Vec<Step>,
    pub locals: Vec<Local>,
    pub globals: Vec<Declared>,
    /// For each class, the fields that it adds.
    pub fields: Vec<Vec<Declared>>,
    /// Each function that the programmer wrote, with the offset of its first step.
    pub labels: Vec<(String, usize)>,
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub offset: usize,
    /// It is the rest of a statement, after a call has returned.
    pub is_midway: bool,
    /// The last of the [`Names::locals`] that are in scope.
    pub scope: Option<usize>,
    /// The index of its function.
    pub function: usize,
    /// So many of that function's first slots hold variables.
    pub named_slots: usize,
}

#[derive(Debug)]
pub struct Local {
    pub declared: Declared,
    pub slot: Slot,
    /// The scope that it was defined in.
    pub outer: Option<usize>,
}

#[derive(Debug)]
pub struct Declared {
    pub name: String,
    /// Its type, or that of its elements.
    pub ty: SourceType,
    /// For an array, how the language spells the type of its elements.
    pub array_of: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourceType {
    Bool,
    Int,
    Colour,
    Float,
    /// A float of 32 bits.
    Single,
    Text,
    Object,
}

impl Names {
    /// The locals that are in scope at a step, innermost first, with those that are hidden.
    pub(super) fn in_scope(&self, step: &Step) -> impl Iterator<Item = &Local> + use<'_> {
        let local = |index: Option<usize>| self.locals.get(index?);
        std::iter::successors(local(step.scope), move |inner| local(inner.outer))
    }
}
