//! The language-neutral tree, its source maps and name resolution.
//!
//! This is the barrier against edits that only move text. The syntax tree holds positions, so it
//! changes with every keystroke; a [`Signature`] and a [`Body`] hold [`Site`](quern_db::Site)s
//! instead, and salsa stops at them when they come out equal. They are two queries so that an edit
//! inside a body cannot disturb the callers.
//!
//! Internal to Quern: depend on the `quern` crate instead.

mod bodies;
mod builtin;
mod from_ast;
mod globals;
mod parsing;
mod resolve;
mod rules;
mod show;
mod signatures;
mod source_map;

pub use bodies::{
    Body, Expr, ExprId, ExprKind, LocalId, LoopKeyword, Stmt, StmtId, StmtKind, body,
};
pub use builtin::{Builtin, BuiltinFunction, Intrinsic};
pub use globals::{Definition, GlobalName, NameTable, definitions, name_table, precedes};
pub use parsing::{Parsed, parsed};
pub use quern_parse::ast::{BinaryOp, Literal, Primitive, Shape, TypeName, UnaryOp, Visibility};
pub use resolve::{Binding, Resolution, Role, Unknown, resolution};
pub use rules::{Kind, Main, Overloading, Rules, Spelling, Width};
pub use show::{SiteSpans, show_hir};
pub use signatures::{FunctionSignature, Ident, Signature, TypeRef, Variable, signature};
pub use source_map::{Place, exprs_by_span, site_spans};
