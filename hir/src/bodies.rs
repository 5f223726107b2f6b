//! The code of an item, without positions and without sugar.

use std::sync::Arc;

use la_arena::{Arena, Idx};
use quern_db::{Db, Name, Site};
use quern_parse::Item;

use crate::{BinaryOp, Ident, Literal, TypeRef, UnaryOp, Variable, parsed};

#[salsa::tracked(returns(deref))]
pub fn body<'db>(db: &'db dyn Db, item: Item<'db>) -> Arc<Body> {
    parsed(db, item).body.clone()
}

/// For a function, what it does; for fields or globals, a `Let` for each of them.
#[derive(Debug, PartialEq, Eq)]
pub struct Body {
    /// Starts with the [variables of the signature](crate::Signature::variables).
    pub locals: Arena<Variable>,
    pub exprs: Arena<Expr>,
    pub stmts: Arena<Stmt>,
    pub root: Box<[StmtId]>,
}

pub type LocalId = Idx<Variable>;
pub type StmtId = Idx<Stmt>;
pub type ExprId = Idx<Expr>;

#[derive(Debug, PartialEq, Eq)]
pub struct Stmt {
    pub kind: StmtKind,
    pub site: Site,
}

#[derive(Debug, PartialEq, Eq)]
pub enum StmtKind {
    /// Without an initialiser, the variable gets its type's default each time this runs.
    Let {
        local: LocalId,
        init: Option<ExprId>,
    },
    Expr(ExprId),
    Block(Box<[StmtId]>),
    If {
        condition: ExprId,
        then: StmtId,
        otherwise: Option<StmtId>,
    },
    /// Every kind of loop. `continue` goes to `step`.
    Loop {
        keyword: LoopKeyword,
        condition: Option<ExprId>,
        step: Option<StmtId>,
        body: StmtId,
    },
    Break,
    Continue,
    Return(Option<ExprId>),
    /// Stands for a statement that did not parse.
    Broken,
}

/// How a loop was written, which matters only to messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoopKeyword {
    For,
    While,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Expr {
    pub kind: ExprKind,
    pub site: Site,
}

#[derive(Debug, PartialEq, Eq)]
pub enum ExprKind {
    Literal(Literal),
    Name(Name),
    This,
    Super,
    Unary {
        op: UnaryOp,
        operand: ExprId,
    },
    Binary {
        op: BinaryOp,
        op_site: Site,
        lhs: ExprId,
        rhs: ExprId,
    },
    Assign {
        target: ExprId,
        value: ExprId,
    },
    Cast {
        ty: TypeRef,
        operand: ExprId,
    },
    Member {
        object: ExprId,
        member: Ident,
    },
    Index {
        array: ExprId,
        index: ExprId,
    },
    /// The elements that an array starts with. It is only ever a whole initialiser.
    List(Box<[ExprId]>),
    /// The callee is a `Name` or a `Member`.
    Call {
        callee: ExprId,
        args: Box<[ExprId]>,
    },
    New {
        class: Box<TypeRef>,
        args: Box<[ExprId]>,
    },
    /// Stands for an expression that did not parse.
    Broken,
}
