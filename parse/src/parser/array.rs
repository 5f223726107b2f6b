//! The syntax of arrays.

use super::{Parsed, Parser};
use crate::ast::{ExprId, ExprKind, Literal, Shape, Variable};
use crate::token::TokenKind;

impl Parser<'_> {
    /// `[3]`, `[]` or nothing.
    pub fn shape(&mut self) -> Parsed<Shape> {
        if !self.eat(TokenKind::OpenBracket) {
            return Ok(Shape::Single);
        }
        let shape = match self.at_integer().then(|| self.literal()) {
            Some(Literal::Int(length)) => Shape::Array(length.try_into().unwrap_or(u32::MAX)),
            _ => Shape::OpenArray,
        };
        if !self.eat(TokenKind::CloseBracket) {
            return Err(self
                .stop(self.expected("`]`").hint("the length of an array is an integer literal")));
        }
        Ok(shape)
    }

    /// The elements of an array, from the bracket at the cursor to `close`.
    pub fn list(&mut self, close: TokenKind) -> Parsed<ExprId> {
        let start = self.bump();
        let elements = self.nested_expression(|parser| parser.comma_separated(Parser::expression));
        let elements = elements.and_then(|elements| self.expect(close).map(|()| elements));
        if elements.is_err() && close == TokenKind::CloseBrace {
            // The rest of the list is skipped, or its `}` would be taken for that of the block.
            let is_end = |kind| {
                matches!(kind, TokenKind::CloseBrace | TokenKind::Semicolon | TokenKind::End)
            };
            while !is_end(self.peek()) {
                self.bump();
            }
            self.eat(close);
        }
        Ok(self.expr(start, ExprKind::List(elements?)))
    }

    /// An array without a length takes that of its list.
    pub fn initialise(&self, variable: &mut Variable, init: ExprId) {
        if let (Shape::OpenArray, ExprKind::List(elements)) =
            (variable.ty.shape, &self.exprs[init].kind)
        {
            variable.ty.shape = Shape::Array(elements.len() as u32);
        }
        variable.init = Some(init);
    }

    /// An element of `array`, whose `[` is at the cursor.
    pub(super) fn index(&mut self, array: ExprId) -> Parsed<ExprId> {
        self.bump();
        let index = self.nested_expression(Parser::expression)?;
        self.expect(TokenKind::CloseBracket)?;
        Ok(self.expr(self.exprs[array].span, ExprKind::Index { array, index }))
    }
}
