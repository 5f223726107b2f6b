//! The syntax tree that every parser builds: an item as it was written, with its positions.

use std::fmt;

use la_arena::{Arena, Idx};
use quern_db::{Db, Diagnostic, Name, Span};

#[derive(Debug)]
pub struct Ast {
    pub definition: Definition,
    pub exprs: Arena<Expr>,
    pub stmts: Arena<Stmt>,
    pub diagnostics: Vec<Diagnostic>,
    /// Names that text which did not parse may have defined. Using one is no new mistake.
    pub lost_names: Vec<Name>,
    pub skipped_locals: Vec<SkippedLocal>,
    /// Every name in the tree, once.
    pub names: Box<[Name]>,
}

impl Ast {
    /// Stands for an item that was not parsed, because of this error.
    pub(crate) fn refused(error: Diagnostic) -> Ast {
        Ast {
            definition: Definition::Broken,
            exprs: Arena::new(),
            stmts: Arena::new(),
            diagnostics: vec![error],
            lost_names: Vec::new(),
            skipped_locals: Vec::new(),
            names: Box::default(),
        }
    }
}

/// A variable that text which did not parse seems to define. Only an editor makes use of it.
#[derive(Debug)]
pub struct SkippedLocal {
    pub name: Ident,
    /// The name that stands in place of its type, unless that is a keyword or missing.
    pub class: Option<Name>,
    /// The `}` that ends its scope, if there is one.
    pub closed_by: Option<Span>,
}

#[derive(Debug)]
pub enum Definition {
    Function(FunctionDef),
    Class { name: Ident, parent: Option<Ident> },
    Variables { visibility: Visibility, variables: Box<[Variable]> },
    Broken,
}

#[derive(Debug)]
pub struct FunctionDef {
    pub visibility: Visibility,
    pub result: Type,
    pub name: Ident,
    pub params: Box<[Variable]>,
    /// False if a syntax error hides some of the parameters.
    pub params_known: bool,
    pub body: StmtId,
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub ty: Type,
    pub name: Ident,
    pub init: Option<ExprId>,
}

#[derive(Clone, Copy, Debug)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Type {
    pub name: TypeName,
    pub shape: Shape,
    pub span: Span,
}

/// Whether a type is one value or an array of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Single,
    /// An array whose length is not stated.
    OpenArray,
    Array(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeName {
    Primitive(Primitive),
    Class(Name),
}

impl TypeName {
    pub fn text(self, db: &dyn Db) -> &str {
        match self {
            TypeName::Primitive(primitive) => primitive.name(),
            TypeName::Class(name) => name.text(db),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Void,
    Bool,
    Int,
    Float,
    Colour,
    String,
}

impl Primitive {
    pub fn name(self) -> &'static str {
        match self {
            Primitive::Void => "void",
            Primitive::Bool => "boolean",
            Primitive::Int => "int",
            Primitive::Float => "float",
            Primitive::Colour => "colour",
            Primitive::String => "string",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Visibility {
    #[default]
    Public,
    Protected,
    Private,
}

pub type StmtId = Idx<Stmt>;

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StmtKind {
    Variables(Box<[Variable]>),
    Expr(ExprId),
    Block(Box<[StmtId]>),
    If { condition: ExprId, then: StmtId, otherwise: Option<StmtId> },
    While { condition: ExprId, body: StmtId },
    For { init: Option<StmtId>, condition: Option<ExprId>, step: Option<StmtId>, body: StmtId },
    Break,
    Continue,
    Return(Option<ExprId>),
    Broken,
}

pub type ExprId = Idx<Expr>;

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Literal(Literal),
    Name(Name),
    This,
    Super,
    Paren(ExprId),
    Unary {
        op: UnaryOp,
        operand: ExprId,
    },
    Binary {
        op: BinaryOp,
        op_span: Span,
        lhs: ExprId,
        rhs: ExprId,
    },
    Assign {
        target: ExprId,
        value: ExprId,
    },
    Cast {
        ty: Box<Type>,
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
        class: Box<Ident>,
        args: Box<[ExprId]>,
    },
    Broken,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Literal {
    Bool(bool),
    Int(i64),
    /// The bits of an `f64`, because `0.0 == -0.0` would hide an edit.
    Float(u64),
    Colour(u32),
    Str(Box<str>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    Div,
    /// A `/` that gives a float even for two ints.
    ExactDiv,
    Rem,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    And,
    Or,
}

impl BinaryOp {
    pub fn is_arithmetic(self) -> bool {
        matches!(
            self,
            BinaryOp::Add
                | BinaryOp::Sub
                | BinaryOp::Mul
                | BinaryOp::Div
                | BinaryOp::ExactDiv
                | BinaryOp::Rem
        )
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Literal::Bool(value) => write!(f, "{value}"),
            Literal::Int(value) => write!(f, "{value}"),
            Literal::Float(bits) => write!(f, "{:?}", f64::from_bits(*bits)),
            Literal::Colour(value) => write!(f, "#{value:06x}"),
            Literal::Str(text) => write!(f, "{text:?}"),
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Shape::Single => Ok(()),
            Shape::OpenArray => f.write_str("[]"),
            Shape::Array(length) => write!(f, "[{length}]"),
        }
    }
}

impl fmt::Display for Visibility {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Visibility::Public => "public",
            Visibility::Protected => "protected",
            Visibility::Private => "private",
        })
    }
}

impl fmt::Display for UnaryOp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            UnaryOp::Plus => "+",
            UnaryOp::Minus => "-",
            UnaryOp::Not => "!",
        })
    }
}

impl fmt::Display for BinaryOp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            BinaryOp::Add => "+",
            BinaryOp::Sub => "-",
            BinaryOp::Mul => "*",
            BinaryOp::Div | BinaryOp::ExactDiv => "/",
            BinaryOp::Rem => "%",
            BinaryOp::Eq => "==",
            BinaryOp::Ne => "!=",
            BinaryOp::Lt => "<",
            BinaryOp::Le => "<=",
            BinaryOp::Gt => ">",
            BinaryOp::Ge => ">=",
            BinaryOp::And => "&&",
            BinaryOp::Or => "||",
        })
    }
}
