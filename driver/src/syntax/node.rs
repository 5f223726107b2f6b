//! The nodes of a [`Tree`](super::Tree).

#![allow(missing_docs, reason = "most variants are the names of constructs")]

use std::ops::Range;

#[derive(Debug, Default)]
pub struct Node {
    pub id: usize,
    pub kind: Kind,
    pub role: Role,
    /// A statement's range includes its `;`.
    pub range: Range<usize>,
    pub parent: usize,
    pub children: Vec<usize>,
    /// The name that it defines or uses, or its operator.
    pub name: String,
    /// Where the name or the operator is written. For a class, where its parent's name is.
    pub name_range: Range<usize>,
    /// The type of its value, or a function's result. For a class, its parent's name.
    pub ty: String,
    pub sort: Sort,
    pub definition: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Kind {
    #[default]
    Program,
    Class,
    Function,
    Parameter,
    /// A type and one or more `Variable`s.
    Declaration,
    Variable,

    Block,
    If,
    While,
    For,
    Break,
    Continue,
    Return,
    ExpressionStatement,

    // The expressions. `Node::is_expression` relies on `Literal` being first and `New` last.
    Literal,
    Name,
    This,
    Super,
    Brackets,
    Unary,
    Binary,
    Assignment,
    Cast,
    Field,
    Index,
    List,
    Call,
    MethodCall,
    New,

    /// Text that did not parse.
    Broken,
}

/// What a node is to its parent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Role {
    /// One of the items of a program, the members of a class or the statements of a block.
    #[default]
    Member,
    Parameter,
    Declarator,
    Body,
    Else,
    Condition,
    Start,
    Step,
    /// The expression of an `ExpressionStatement`.
    Effect,
    /// What is assigned or returned, or initialises a variable.
    Value,
    Target,
    Operand,
    /// What stands before `.` or `[`.
    Receiver,
    Subscript,
    Argument,
    Element,
}

/// A type, with all classes as one and all arrays as one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Sort {
    #[default]
    Unknown,
    Void,
    Bool,
    Int,
    Float,
    Colour,
    String,
    Array,
    Object,
}

impl Node {
    pub fn is_call(&self) -> bool {
        matches!(self.kind, Kind::Call | Kind::MethodCall | Kind::New)
    }

    pub fn is_loop(&self) -> bool {
        matches!(self.kind, Kind::While | Kind::For)
    }

    pub fn is_variable(&self) -> bool {
        matches!(self.kind, Kind::Variable | Kind::Parameter)
    }

    pub fn is_definition(&self) -> bool {
        self.is_variable() || matches!(self.kind, Kind::Class | Kind::Function)
    }

    pub fn is_expression(&self) -> bool {
        (Kind::Literal as u8..=Kind::New as u8).contains(&(self.kind as u8))
    }

    pub fn contains(&self, other: &Node) -> bool {
        self.range.start <= other.range.start && other.range.end <= self.range.end
    }
}
