//! VC's statements.

use quern_db::{Code, Diagnostic};

use super::definition::variables;
use crate::ast::{StmtId, StmtKind};
use crate::parser::{Parsed, Parser};
use crate::token::TokenKind as T;

pub(super) fn statement(parser: &mut Parser<'_>) -> Parsed<StmtId> {
    let start = parser.span();
    match parser.peek() {
        T::OpenBrace => parser.block(),
        T::If => {
            let (condition, then) = parser.if_head(body)?;
            let otherwise = if parser.eat(T::Else) { Some(parser.else_body(body)?) } else { None };
            Ok(parser.stmt(start, StmtKind::If { condition, then, otherwise }))
        }
        T::While => parser.while_statement(body),
        T::For => parser.for_statement(for_init, expression, body),
        T::Break => parser.keyword_statement(StmtKind::Break),
        T::Continue => parser.keyword_statement(StmtKind::Continue),
        T::Return => parser.return_statement(),
        T::Semicolon => {
            parser.bump();
            Ok(parser.stmt(start, StmtKind::Block(Box::default())))
        }
        T::Else => Err(parser.stray_else()),
        first if first.is_type_keyword() => {
            parser.refuse_inner_function()?;
            // Declarations in a row are one mistake.
            if parser.follows_statement && !parser.follows_variables {
                parser.report(misplaced_declaration(parser));
            }
            let variables = variables(parser)?;
            Ok(parser.stmt(start, StmtKind::Variables(variables)))
        }
        _ => {
            let statement = expression(parser)?;
            parser.semicolon().map(|()| statement)
        }
    }
}

fn body(parser: &mut Parser<'_>) -> Parsed<StmtId> {
    match parser.peek() {
        T::OpenBrace => parser.block(),
        first if first.is_type_keyword() => Err(parser.stop(misplaced_declaration(parser))),
        _ => parser.nested_statement(statement),
    }
}

fn for_init(parser: &mut Parser<'_>) -> Parsed<StmtId> {
    if parser.peek().is_type_keyword() {
        return Err(parser.stop(misplaced_declaration(parser)));
    }
    expression(parser)
}

fn expression(parser: &mut Parser<'_>) -> Parsed<StmtId> {
    let start = parser.span();
    let expr = parser.expression()?;
    Ok(parser.stmt(start, StmtKind::Expr(expr)))
}

fn misplaced_declaration(parser: &Parser<'_>) -> Diagnostic {
    Diagnostic::new(Code::InvalidStatement, parser.span(), "a declaration cannot stand here")
        .hint("declarations come first in a block, before any statement; move it up")
}
