//! PArL's casts, and the operands of its binary operators.

use super::lexicon;
use crate::ast::{BinaryOp, ExprId, ExprKind, Primitive, TypeName, UnaryOp};
use crate::parser::{Parsed, Parser};
use crate::token::TokenKind as T;

/// One `as` may come last, and applies to all before it.
pub(super) fn expression(parser: &mut Parser<'_>) -> Parsed<ExprId> {
    let start = parser.span();
    let operand = parser.binary(0)?;
    if !parser.eat(T::As) {
        return Ok(operand);
    }
    let ty = parser.primitive_type()?;
    // `7 / 2 as float` is 3.5, but `(7 / 2) as float` is 3.
    if let ExprKind::Binary { op: op @ BinaryOp::Div, .. } = &mut parser.exprs[operand].kind
        && ty.name == TypeName::Primitive(Primitive::Float)
    {
        *op = BinaryOp::ExactDiv;
    }
    Ok(parser.expr(start, ExprKind::Cast { ty: Box::new(ty), operand }))
}

pub(super) fn factor(parser: &mut Parser<'_>) -> Parsed<ExprId> {
    match parser.peek() {
        T::Minus => parser.prefix(UnaryOp::Minus),
        T::Not => parser.prefix(UnaryOp::Not),
        T::BuiltinValue => parser.nested_expression(builtin),
        _ => parser.plain_atom(),
    }
}

/// A built-in and its operands, which become an ordinary call.
pub(super) fn builtin(parser: &mut Parser<'_>) -> Parsed<ExprId> {
    let start = parser.bump();
    let count = lexicon::operand_count(parser.text_of(start));
    let name = parser.intern(start);
    let callee = parser.expr(start, ExprKind::Name(name));
    let mut args = Vec::with_capacity(count);
    for index in 0..count {
        if index > 0 && !parser.eat(T::Comma) {
            let hint = format!("`{}` takes {count} values", parser.text_of(start));
            return Err(parser.stop(parser.expected("`,`").hint(hint)));
        }
        args.push(parser.expression()?);
    }
    Ok(parser.expr(start, ExprKind::Call { callee, args: args.into() }))
}
