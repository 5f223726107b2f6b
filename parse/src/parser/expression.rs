//! The expressions that the languages write alike.

use super::{Parsed, Parser};
use crate::ast::{BinaryOp, ExprId, ExprKind, Literal, UnaryOp};
use crate::token::TokenKind;

/// The binary operators as C ranks them.
pub(crate) const C_PRECEDENCE: &[&[TokenKind]] = &[
    &[TokenKind::Or],
    &[TokenKind::And],
    &[TokenKind::Equal, TokenKind::NotEqual],
    &[TokenKind::Less, TokenKind::LessEqual, TokenKind::Greater, TokenKind::GreaterEqual],
    &[TokenKind::Plus, TokenKind::Minus],
    &[TokenKind::Star, TokenKind::Slash],
];

impl Parser<'_> {
    pub fn expression(&mut self) -> Parsed<ExprId> {
        (self.syntax.expression)(self)
    }

    pub fn nested_expression<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.nested(|parser| &mut parser.expression_depth, parse)
    }

    /// Precedence climbing, over the operators of `lowest` and all tighter levels.
    pub fn binary(&mut self, lowest: usize) -> Parsed<ExprId> {
        let start = self.span();
        let mut lhs = (self.syntax.operand)(self)?;
        while let Some((op, level)) = self.binary_operator().filter(|&(_, level)| level >= lowest) {
            let op_span = self.bump();
            let rhs = self.binary(level + 1)?;
            lhs = self.expr(start, ExprKind::Binary { op, op_span, lhs, rhs });
        }
        Ok(lhs)
    }

    fn binary_operator(&self) -> Option<(BinaryOp, usize)> {
        let kind = self.peek();
        let op = match kind {
            TokenKind::Plus => BinaryOp::Add,
            TokenKind::Minus => BinaryOp::Sub,
            TokenKind::Star => BinaryOp::Mul,
            TokenKind::Slash => BinaryOp::Div,
            TokenKind::Percent => BinaryOp::Rem,
            TokenKind::Equal => BinaryOp::Eq,
            TokenKind::NotEqual => BinaryOp::Ne,
            TokenKind::Less => BinaryOp::Lt,
            TokenKind::LessEqual => BinaryOp::Le,
            TokenKind::Greater => BinaryOp::Gt,
            TokenKind::GreaterEqual => BinaryOp::Ge,
            TokenKind::And => BinaryOp::And,
            TokenKind::Or => BinaryOp::Or,
            _ => return None,
        };
        Some((op, self.syntax.precedence.iter().position(|level| level.contains(&kind))?))
    }

    /// The operator at the cursor and its operand.
    pub fn prefix(&mut self, op: UnaryOp) -> Parsed<ExprId> {
        let start = self.bump();
        // The lowest integer has no positive twin, so a sign is part of the literal.
        if op == UnaryOp::Minus && self.at_integer() && self.ahead(1) != TokenKind::Dot {
            let Literal::Int(value) = self.literal() else { unreachable!("it is an integer") };
            return Ok(self.expr(start, ExprKind::Literal(Literal::Int(value.wrapping_neg()))));
        }
        let operand = self.nested_expression(self.syntax.operand)?;
        Ok(self.expr(start, ExprKind::Unary { op, operand }))
    }

    pub(super) fn at_integer(&self) -> bool {
        let token = self.tokens[self.position];
        token.kind == TokenKind::Number
            && matches!(self.literals[token.literal as usize], Literal::Int(_))
    }

    /// A literal, a variable, an element, a call of a function, or an expression in brackets.
    pub fn plain_atom(&mut self) -> Parsed<ExprId> {
        let start = self.span();
        let literal = match self.peek() {
            TokenKind::OpenParen => return self.parenthesised(),
            TokenKind::Name => {
                let name = self.ident()?.name;
                let name = self.expr(start, ExprKind::Name(name));
                return if self.at(TokenKind::OpenBracket) {
                    self.index(name)
                } else {
                    self.call_if_any(name)
                };
            }
            TokenKind::Number | TokenKind::Text => self.literal(),
            truth @ (TokenKind::True | TokenKind::False) => {
                self.bump();
                Literal::Bool(truth == TokenKind::True)
            }
            TokenKind::Void => {
                let hint = "a call without arguments has empty brackets: `f()`";
                return Err(self.stop(self.expected("an expression").hint(hint)));
            }
            _ => return Err(self.unexpected("an expression")),
        };
        Ok(self.expr(start, ExprKind::Literal(literal)))
    }

    fn parenthesised(&mut self) -> Parsed<ExprId> {
        let start = self.bump();
        let inner = self.nested_expression(Parser::expression)?;
        self.expect(TokenKind::CloseParen)?;
        Ok(self.expr(start, ExprKind::Paren(inner)))
    }

    /// A call of `callee` if a `(` follows it, or else `callee` itself.
    pub fn call_if_any(&mut self, callee: ExprId) -> Parsed<ExprId> {
        if !self.at(TokenKind::OpenParen) {
            return Ok(callee);
        }
        let args = self.arguments()?;
        Ok(self.expr(self.exprs[callee].span, ExprKind::Call { callee, args }))
    }

    pub fn arguments(&mut self) -> Parsed<Box<[ExprId]>> {
        self.bump();
        if self.eat(TokenKind::CloseParen) {
            return Ok(Box::default());
        }
        let args = self.nested_expression(|parser| parser.comma_separated(Parser::expression))?;
        if self.eat(TokenKind::CloseParen) { Ok(args) } else { Err(self.unexpected("`,` or `)`")) }
    }
}
