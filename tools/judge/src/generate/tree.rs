//! A generated program, in a form that all three source languages share.

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Void,
    Int,
    Float,
    /// In VYPlanguage, an int that is used as a condition.
    Bool,
    Colour,
    Str,
    /// Of [`ARRAY_LENGTH`] elements.
    Array(&'static Type),
    /// An index into the program's classes.
    Object(usize),
}

/// The function `inside` in `helpers/` keeps an index below this, so the two must change together.
pub const ARRAY_LENGTH: usize = 4;

impl Type {
    pub fn is_scalar(self) -> bool {
        !matches!(self, Type::Void | Type::Array(_) | Type::Object(_))
    }
}

pub struct Program {
    pub class_names: Vec<String>,
    pub items: Vec<Item>,
}

pub enum Item {
    Variable(Variable, Option<Expr>),
    Function(Function),
    /// The indices of the class and of its parent, and the members with their modifiers.
    Class(usize, usize, Vec<(&'static str, Item)>),
    Main(Vec<Stmt>),
    Verbatim(&'static str),
}

pub struct Function {
    pub name: String,
    pub params: Vec<Variable>,
    pub result: Type,
    pub body: Vec<Stmt>,
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    /// Not so for what makes the program end: a loop's counter, or `depth`.
    pub is_assignable: bool,
}

impl Variable {
    pub fn value(&self) -> Expr {
        Kind::Name(self.name.clone()).of(self.ty)
    }
}

pub enum Stmt {
    /// All the variables have the same type.
    Define(Vec<(Variable, Option<Expr>)>),
    Expr(Expr),
    Print(Expr),
    If(Expr, Vec<Stmt>, Option<Vec<Stmt>>),
    While(Expr, Vec<Stmt>),
    For(Option<Box<Stmt>>, Expr, Option<Expr>, Vec<Stmt>),
    Block(Vec<Stmt>),
    /// A word with its operands, such as `return`, `break` or `__write`.
    Keyword(&'static str, Vec<Expr>),
    /// The lines of a planted mistake.
    Verbatim(&'static str),
}

#[derive(Clone)]
pub struct Expr {
    pub ty: Type,
    pub kind: Kind,
}

#[derive(Clone)]
pub enum Kind {
    /// Its text, and its magnitude: a number's value or a string's length.
    Literal(String, f64),
    Name(String),
    Unary(&'static str, Box<Expr>),
    /// An assignment is one of these too.
    Binary(Box<Expr>, &'static str, Box<Expr>),
    Cast(Box<Expr>),
    Call(String, Vec<Expr>),
    /// An object, and the name of a field or the call of a method.
    Member(Box<Expr>, Box<Expr>),
    New(Vec<Expr>),
    Element(String, Box<Expr>),
    List(Vec<Expr>),
}

impl Kind {
    pub fn of(self, ty: Type) -> Expr {
        Expr { ty, kind: self }
    }
}

impl Expr {
    pub fn natural(value: usize) -> Expr {
        Kind::Literal(value.to_string(), value as f64).of(Type::Int)
    }

    pub fn colour(rgb: u32) -> Expr {
        Kind::Literal(format!("#{rgb:06x}"), rgb.into()).of(Type::Colour)
    }

    pub fn call(name: &str, arguments: Vec<Expr>, result: Type) -> Expr {
        Kind::Call(name.to_owned(), arguments).of(result)
    }

    pub fn unary(self, operator: &'static str, result: Type) -> Expr {
        Kind::Unary(operator, Box::new(self)).of(result)
    }

    /// An operation whose result has the type of its right operand.
    pub fn binary(self, operator: &'static str, right: Expr) -> Expr {
        let ty = right.ty;
        Kind::Binary(Box::new(self), operator, Box::new(right)).of(ty)
    }

    /// An operation whose result is a truth value.
    pub fn test(self, operator: &'static str, right: Expr) -> Expr {
        self.binary(operator, right).kind.of(Type::Bool)
    }

    pub fn assign(self, value: Expr) -> Expr {
        let ty = self.ty;
        self.binary("=", value).kind.of(ty)
    }

    pub fn cast(self, to: Type) -> Expr {
        Kind::Cast(Box::new(self)).of(to)
    }

    pub fn dot(self, member: Expr) -> Expr {
        let ty = member.ty;
        Kind::Member(Box::new(self), Box::new(member)).of(ty)
    }
}
