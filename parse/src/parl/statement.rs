//! PArL's statements.

use quern_db::{Code, Diagnostic};

use super::definition::{function, variable};
use super::expression::builtin;
use crate::ast::{ExprKind, StmtId, StmtKind};
use crate::parser::{Parsed, Parser};
use crate::token::TokenKind as T;

pub(super) fn statement(parser: &mut Parser<'_>) -> Parsed<StmtId> {
    let start = parser.span();
    let simple = match parser.peek() {
        T::OpenBrace => return parser.block(),
        T::If => return if_statement(parser),
        T::While => return parser.while_statement(block),
        T::For => return for_statement(parser),
        T::Fun => return parser.nested_statement(inner_function),
        T::Else => return Err(parser.stray_else()),
        T::Let => definition(parser)?,
        T::Name => assignment(parser)?,
        T::Return => {
            parser.bump();
            let value = parser.expression()?;
            parser.stmt(start, StmtKind::Return(Some(value)))
        }
        T::BuiltinStatement => {
            let call = builtin(parser)?;
            parser.stmt(start, StmtKind::Expr(call))
        }
        _ => return Err(parser.unexpected("a statement")),
    };
    parser.semicolon().map(|()| simple)
}

fn block(parser: &mut Parser<'_>) -> Parsed<StmtId> {
    parser.block()
}

fn if_statement(parser: &mut Parser<'_>) -> Parsed<StmtId> {
    let start = parser.span();
    let (condition, then) = parser.if_head(block)?;
    let has_else = parser.eat(T::Else);
    if has_else && parser.at(T::If) {
        parser.report(
            parser.expected("`{`").hint("there is no `else if`; write `else { if (…) { … } }`"),
        );
    }
    let otherwise = has_else.then(|| parser.else_body(block)).transpose()?;
    Ok(parser.stmt(start, StmtKind::If { condition, then, otherwise }))
}

fn for_statement(parser: &mut Parser<'_>) -> Parsed<StmtId> {
    let condition = |parser: &mut Parser<'_>| parser.expression().map(Some);
    parser.for_statement_with(definition, condition, assignment, block)
}

/// The grammar allows it, so it is a semantic error, and a syntax error inside it outranks that.
fn inner_function(parser: &mut Parser<'_>) -> Parsed<StmtId> {
    let start = parser.span();
    let name = function(parser)?.name;
    let diagnostic = Diagnostic::new(
        Code::NestedFunction,
        name.span,
        "a function cannot be defined inside a block",
    );
    parser.report(diagnostic.hint("move it to the top level"));
    parser.lose_name(name.name);
    Ok(parser.stmt(start, StmtKind::Broken))
}

fn definition(parser: &mut Parser<'_>) -> Parsed<StmtId> {
    let start = parser.span();
    let variable = variable(parser)?;
    Ok(parser.stmt(start, StmtKind::Variables([variable].into())))
}

fn assignment(parser: &mut Parser<'_>) -> Parsed<StmtId> {
    let start = parser.span();
    if !parser.at(T::Name) {
        return Err(parser.unexpected("an assignment"));
    }
    if parser.ahead(1) == T::OpenParen {
        let diagnostic =
            Diagnostic::new(Code::InvalidStatement, start, "a call is not a statement");
        let hint = "keep its result, as in `let ignored:int = f();`";
        return Err(parser.stop(diagnostic.hint(hint)));
    }
    let target = parser.plain_atom()?;
    parser.expect(T::Assign)?;
    let value = parser.expression()?;
    let assign = parser.expr(start, ExprKind::Assign { target, value });
    Ok(parser.stmt(start, StmtKind::Expr(assign)))
}
