//! VYPlanguage's statements.

use quern_db::{Code, Diagnostic, Extension};

use super::definition::variables;
use crate::ast::{ExprKind, StmtId, StmtKind};
use crate::parser::{Parsed, Parser};
use crate::token::TokenKind as T;

pub(super) fn statement(parser: &mut Parser<'_>) -> Parsed<StmtId> {
    match parser.peek() {
        T::If => if_statement(parser),
        T::While => parser.while_statement(body),
        T::For => parser.for_statement(definition_or_simple, simple, body),
        T::Break => parser.keyword_statement(StmtKind::Break),
        T::Continue => parser.keyword_statement(StmtKind::Continue),
        T::Return => parser.return_statement(),
        T::OpenBrace => {
            parser.require(Extension::IfOnly, "blocks that stand alone");
            parser.block()
        }
        T::Semicolon => {
            let error = parser.expected("a statement").hint("remove this `;`").mended_by("");
            Ok(empty_statement(parser, error))
        }
        T::Else => Err(parser.stray_else()),
        T::Class => Err(parser.unexpected("a statement")),
        _ => {
            let statement = definition_or_simple(parser)?;
            parser.semicolon().map(|()| statement)
        }
    }
}

fn if_statement(parser: &mut Parser<'_>) -> Parsed<StmtId> {
    let start = parser.span();
    let (condition, then) = parser.if_head(body)?;
    let otherwise = if parser.eat(T::Else) {
        if parser.at(T::If) {
            parser.require(Extension::IfOnly, "`else if`");
        }
        Some(parser.else_body(body)?)
    } else {
        parser.require(Extension::IfOnly, "`if` without `else`");
        None
    };
    Ok(parser.stmt(start, StmtKind::If { condition, then, otherwise }))
}

fn body(parser: &mut Parser<'_>) -> Parsed<StmtId> {
    if parser.at(T::OpenBrace) {
        return parser.block();
    }
    parser.require(Extension::IfOnly, "bodies without braces");
    if at_definition(parser) {
        let message = "a definition cannot be the whole body of a branch or a loop";
        let diagnostic = Diagnostic::new(Code::InvalidStatement, parser.span(), message);
        return Err(parser.stop(diagnostic.hint("put it in braces")));
    }
    if parser.at(T::Semicolon) {
        // Without this `;`, the next statement would become the body.
        let error = parser.expected("a statement").hint("an empty body is written `{}`");
        return parser.nested_statement(|parser| Ok(empty_statement(parser, error)));
    }
    parser.nested_statement(statement)
}

fn empty_statement(parser: &mut Parser<'_>, error: Diagnostic) -> StmtId {
    parser.report(error);
    let span = parser.bump();
    parser.stmt(span, StmtKind::Block(Box::default()))
}

fn at_definition(parser: &Parser<'_>) -> bool {
    parser.peek().is_type_keyword() || parser.at(T::Name) && parser.ahead(1) == T::Name
}

fn definition_or_simple(parser: &mut Parser<'_>) -> Parsed<StmtId> {
    if !at_definition(parser) {
        return simple(parser);
    }
    parser.refuse_inner_function()?;
    let start = parser.span();
    let variables = variables(parser)?;
    Ok(parser.stmt(start, StmtKind::Variables(variables)))
}

/// An assignment or a call, without the `;`.
fn simple(parser: &mut Parser<'_>) -> Parsed<StmtId> {
    let start = parser.span();
    let expr = parser.expression()?;
    let span = parser.exprs[expr].span;
    let expr = match (&parser.exprs[expr].kind, parser.peek()) {
        (ExprKind::Name(_) | ExprKind::Member { .. }, T::Assign) => {
            parser.bump();
            let value = parser.expression()?;
            parser.expr(start, ExprKind::Assign { target: expr, value })
        }
        (_, T::Assign) => {
            let message = "only a variable or a field can be assigned to";
            return Err(parser.stop(Diagnostic::new(Code::InvalidStatement, span, message)));
        }
        (ExprKind::Call { .. }, _) => expr,
        (_, T::Semicolon) => {
            let hint = parser.hint_nearby();
            let diagnostic =
                Diagnostic::new(Code::InvalidStatement, span, "this is not a statement")
                    .hint("a statement assigns to something or calls something");
            return Err(parser.stop(diagnostic.maybe_hint(hint)));
        }
        _ => return Err(parser.unexpected("`=` or `(`")),
    };
    Ok(parser.stmt(start, StmtKind::Expr(expr)))
}
