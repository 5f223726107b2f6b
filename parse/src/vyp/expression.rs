//! The operands of VYPlanguage's binary operators.

use quern_db::Extension;

use super::definition::data_type;
use super::lexicon::TOO_LARGE;
use crate::ast::{ExprId, ExprKind, Literal, UnaryOp};
use crate::literal::invalid_number;
use crate::parser::{Parsed, Parser};
use crate::token::TokenKind as T;

pub(super) fn operand(parser: &mut Parser<'_>) -> Parsed<ExprId> {
    match parser.peek() {
        T::Not => parser.prefix(UnaryOp::Not),
        sign @ (T::Plus | T::Minus) => {
            parser.require(Extension::Minus, "signs");
            parser.prefix(if sign == T::Plus { UnaryOp::Plus } else { UnaryOp::Minus })
        }
        T::OpenParen if at_cast(parser) => cast(parser),
        _ => {
            let mut expr = atom(parser)?;
            while parser.eat(T::Dot) {
                expr = member(parser, expr)?;
            }
            Ok(expr)
        }
    }
}

/// `(Name)` is a cast when an operand follows. A sign does not count, as no object takes one.
fn at_cast(parser: &Parser<'_>) -> bool {
    let starts_operand = |kind| {
        matches!(
            kind,
            T::Name | T::Number | T::Text | T::OpenParen | T::This | T::Super | T::New | T::Not
        )
    };
    parser.ahead(1).is_type_keyword()
        || parser.ahead(1) == T::Name
            && parser.ahead(2) == T::CloseParen
            && starts_operand(parser.ahead(3))
}

fn cast(parser: &mut Parser<'_>) -> Parsed<ExprId> {
    let start = parser.bump();
    let ty = data_type(parser)?;
    parser.expect(T::CloseParen)?;
    let operand = parser.nested_expression(operand)?;
    Ok(parser.expr(start, ExprKind::Cast { ty: Box::new(ty), operand }))
}

fn member(parser: &mut Parser<'_>, object: ExprId) -> Parsed<ExprId> {
    if parser.at(T::Number) && matches!(parser.exprs[object].kind, ExprKind::Literal(_)) {
        return Err(parser.stop(parser.expected("a name").hint(Extension::Float.hint())));
    }
    let member = parser.ident()?;
    let expr = parser.expr(parser.exprs[object].span, ExprKind::Member { object, member });
    parser.call_if_any(expr)
}

fn atom(parser: &mut Parser<'_>) -> Parsed<ExprId> {
    let start = parser.span();
    let kind = match parser.peek() {
        T::Number => match parser.literal() {
            Literal::Int(i64::MIN) => return Err(parser.stop(invalid_number(start, TOO_LARGE))),
            literal => ExprKind::Literal(literal),
        },
        T::This => {
            parser.bump();
            ExprKind::This
        }
        T::Super => {
            parser.bump();
            if !parser.at(T::Dot) {
                let hint = "`super` only reaches members; `this` is the object itself";
                return Err(parser.stop(parser.expected("`.`").hint(hint)));
            }
            ExprKind::Super
        }
        T::New => new(parser)?,
        _ => return parser.plain_atom(),
    };
    Ok(parser.expr(start, kind))
}

fn new(parser: &mut Parser<'_>) -> Parsed<ExprKind> {
    parser.bump();
    let class = Box::new(parser.ident()?);
    if !parser.at(T::OpenParen) {
        return Ok(ExprKind::New { class, args: Box::default() });
    }
    parser.require(Extension::Overload, "brackets after `new`");
    Ok(ExprKind::New { class, args: parser.arguments()? })
}
