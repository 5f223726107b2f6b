//! VC's assignments, and the operands of its binary operators.

use crate::ast::{ExprId, ExprKind, UnaryOp};
use crate::parser::{Parsed, Parser};
use crate::token::TokenKind as T;

/// Anything parses on the left: the course wants that mistake reported as a semantic one.
pub(super) fn assignment(parser: &mut Parser<'_>) -> Parsed<ExprId> {
    let start = parser.span();
    let target = parser.binary(0)?;
    if !parser.eat(T::Assign) {
        return Ok(target);
    }
    // `a = b = c = …` is as flat as a sum, and does not count as nesting.
    let value = quern_db::with_stack(|| assignment(parser))?;
    Ok(parser.expr(start, ExprKind::Assign { target, value }))
}

pub(super) fn operand(parser: &mut Parser<'_>) -> Parsed<ExprId> {
    match parser.peek() {
        T::Plus => parser.prefix(UnaryOp::Plus),
        T::Minus => parser.prefix(UnaryOp::Minus),
        T::Not => parser.prefix(UnaryOp::Not),
        T::OpenParen if parser.ahead(1).is_type_keyword() => {
            parser.bump();
            let hint =
                "there are no casts: an int becomes a float by itself, and never the reverse";
            Err(parser.stop(parser.expected("an expression").hint(hint)))
        }
        _ => parser.plain_atom(),
    }
}
