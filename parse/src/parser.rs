//! The cursor that the recursive-descent parsers move over an item's tokens.

mod array;
mod definition;
mod expression;
mod half_typed;
mod quotes;
mod recovery;
mod statement;

use la_arena::Arena;
use quern_db::{Code, Db, Diagnostic, Extension, Extensions, Name, Span};
use rustc_hash::FxHashMap;

pub(crate) use expression::C_PRECEDENCE;
pub(crate) use recovery::{Parsed, Stop};

use crate::Syntax;
use crate::ast::{
    Ast, Definition, Expr, ExprId, ExprKind, Ident, Literal, Shape, SkippedLocal, Stmt, StmtId,
    StmtKind, Type, TypeName, Variable,
};
use crate::lexer::{Lexed, lex};
use crate::token::{Token, TokenKind};

pub(crate) struct Parser<'a> {
    db: &'a dyn Db,
    text: &'a str,
    syntax: &'static Syntax,
    extensions: Extensions,

    tokens: Vec<Token>,
    literals: Vec<Literal>,
    position: usize,
    /// Spares the interner, which all threads share, the names that an item repeats.
    names: FxHashMap<&'a str, Name>,
    statement_depth: usize,
    expression_depth: usize,
    /// Syntax errors up to this token follow from an earlier error, and are not reported.
    quiet_through: Option<usize>,
    /// Whether an error so far may have been a brace too few or too many.
    braces_in_doubt: bool,
    /// Whether the innermost block has held anything but definitions of variables so far.
    pub follows_statement: bool,
    /// Whether the last statement of the innermost block defined variables.
    pub follows_variables: bool,
    /// The variables of the definition that is being parsed, to be kept if the rest of it fails.
    declared: Vec<Variable>,

    pub exprs: Arena<Expr>,
    stmts: Arena<Stmt>,
    diagnostics: Vec<Diagnostic>,
    lost_names: Vec<Name>,
    skipped_locals: Vec<SkippedLocal>,
    /// The indices of the `skipped_locals` whose block has not ended yet.
    open_locals: Vec<usize>,
}

impl<'a> Parser<'a> {
    pub fn new(
        db: &'a dyn Db,
        text: &'a str,
        syntax: &'static Syntax,
        extensions: Extensions,
    ) -> Parser<'a> {
        let Lexed { tokens, literals, diagnostics } = lex(text, &syntax.lexicon, extensions);
        let swallows =
            |it: &Diagnostic| matches!(it.code, Code::UnclosedString | Code::UnclosedComment);
        Parser {
            db,
            text,
            syntax,
            extensions,
            exprs: Arena::with_capacity(tokens.len() * 2 / 3),
            stmts: Arena::with_capacity(tokens.len() / 4),
            tokens,
            literals,
            position: 0,
            names: FxHashMap::with_capacity_and_hasher(12, Default::default()),
            statement_depth: 0,
            expression_depth: 0,
            quiet_through: None,
            braces_in_doubt: diagnostics.iter().any(swallows),
            follows_statement: false,
            follows_variables: false,
            declared: Vec::new(),
            diagnostics,
            lost_names: Vec::new(),
            skipped_locals: Vec::new(),
            open_locals: Vec::new(),
        }
    }

    pub fn finish(mut self, definition: Parsed<Definition>) -> Ast {
        let definition = definition.unwrap_or_else(|Stop| {
            self.lose_names_from(0);
            Definition::Broken
        });
        if !self.at(TokenKind::End) {
            self.left_over(&definition);
        }
        quotes::drop_follow_ons(self.text, &mut self.diagnostics);
        let Parser { exprs, stmts, diagnostics, lost_names, skipped_locals, names, .. } = self;
        Ast {
            definition,
            exprs,
            stmts,
            diagnostics,
            lost_names,
            skipped_locals,
            names: names.into_values().collect(),
        }
    }

    pub fn has(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    pub fn peek(&self) -> TokenKind {
        self.tokens[self.position].kind
    }

    /// The token `distance` after the current one.
    pub fn ahead(&self, distance: usize) -> TokenKind {
        self.tokens.get(self.position + distance).map_or(TokenKind::End, |token| token.kind)
    }

    pub fn at(&self, kind: TokenKind) -> bool {
        self.peek() == kind
    }

    /// The span of the current token.
    pub fn span(&self) -> Span {
        self.tokens[self.position].span
    }

    /// From `start` to the end of the last token passed.
    pub fn span_from(&self, start: Span) -> Span {
        let end = self.tokens[self.position.saturating_sub(1)].span.end;
        Span { start: start.start, end: end.max(start.start) }
    }

    pub fn text_of(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// The text from the current token on.
    pub fn text_ahead(&self) -> &'a str {
        &self.text[self.span().start as usize..]
    }

    pub fn bump(&mut self) -> Span {
        let span = self.span();
        self.position = (self.position + 1).min(self.tokens.len() - 1);
        span
    }

    pub fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.at(kind);
        // Not `+= usize::from(found)`, which Rust 1.95 gets wrong in optimised builds
        // (rust-lang/rust#158206).
        if found {
            self.position += 1;
        }
        found
    }

    pub fn expect(&mut self, kind: TokenKind) -> Parsed<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.unexpected(kind.expectation())) }
    }

    /// One or more of what `parse` reads, with commas between.
    pub fn comma_separated<T>(
        &mut self,
        mut parse: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Box<[T]>> {
        let mut elements = vec![parse(self)?];
        while self.eat(TokenKind::Comma) {
            elements.push(parse(self)?);
        }
        Ok(elements.into())
    }

    pub fn ident(&mut self) -> Parsed<Ident> {
        let span = self.span();
        self.expect(TokenKind::Name)?;
        Ok(Ident { name: self.intern(span), span })
    }

    /// A name that the text only implies.
    pub fn unwritten_ident(&mut self, name: &'a str) -> Ident {
        Ident {
            name: *self.names.entry(name).or_insert_with(|| Name::new(self.db, name)),
            span: Span::default(),
        }
    }

    pub fn primitive_type(&mut self) -> Parsed<Type> {
        let Some(primitive) = self.peek().primitive() else {
            return Err(self.unexpected("a type"));
        };
        Ok(Type { name: TypeName::Primitive(primitive), shape: Shape::Single, span: self.bump() })
    }

    pub fn intern(&mut self, span: Span) -> Name {
        let text = self.text_of(span);
        if let Some(&name) = self.names.get(text) {
            return name;
        }
        let name = Name::new(self.db, text);
        self.names.insert(text, name);
        name
    }

    /// Passes the current token, which is a literal, and gives its value.
    pub fn literal(&mut self) -> Literal {
        let index = self.tokens[self.position].literal as usize;
        self.bump();
        std::mem::replace(&mut self.literals[index], Literal::Int(0))
    }

    /// Adds an expression that runs from `start` to here.
    pub fn expr(&mut self, start: Span, kind: ExprKind) -> ExprId {
        let span = self.span_from(start);
        self.exprs.alloc(Expr { kind, span })
    }

    /// Adds a statement that runs from `start` to here.
    pub fn stmt(&mut self, start: Span, kind: StmtKind) -> StmtId {
        let span = self.span_from(start);
        self.stmts.alloc(Stmt { kind, span })
    }
}
