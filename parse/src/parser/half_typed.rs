//! Keeps the variables of a statement that is still being typed, for an editor to offer.
//!
//! There are two sorts. In `int a = 1 + , b;`, the parser has read `a` before the mistake, so `a`
//! goes into the tree, and its uses are checked. It skips the text with `b`, so that is only a guess,
//! and is listed apart, where it can cause no further error.

use quern_db::Span;

use super::Parser;
use crate::ast::{ExprKind, Ident, SkippedLocal, StmtId, StmtKind, Variable};
use crate::token::TokenKind;

impl Parser<'_> {
    /// Notes a variable whose name and type are beyond doubt, as its `=` or a `,` comes next.
    pub fn declare(&mut self, variable: Variable) {
        if matches!(self.peek(), TokenKind::Assign | TokenKind::Comma) {
            self.declared.push(variable);
        }
    }

    /// A statement with the variables that a definition had declared before its mistake.
    pub(super) fn half_typed_definition(&mut self, start: Span) -> Option<StmtId> {
        let mut variables = std::mem::take(&mut self.declared);
        for variable in &mut variables {
            variable.init = Some(self.expr(variable.name.span, ExprKind::Broken));
        }
        (!variables.is_empty()).then(|| self.stmt(start, StmtKind::Variables(variables.into())))
    }

    /// Notes the definitions among the tokens from `start` to here, which have been skipped.
    pub(super) fn note_skipped_locals(&mut self, start: usize) {
        let (mut blocks, mut brackets) = (Vec::new(), 0);
        // While a comma would go on with a definition: its depth in brackets, and its class.
        let mut definition = None;
        for index in start.max(1)..self.position {
            let [before, token, after] = [index - 1, index, index + 1].map(|it| self.tokens[it]);
            match token.kind {
                TokenKind::OpenParen | TokenKind::OpenBracket => brackets += 1,
                TokenKind::CloseParen | TokenKind::CloseBracket => brackets -= 1,
                TokenKind::OpenBrace => blocks.push(self.open_locals.len()),
                TokenKind::CloseBrace if let Some(kept) = blocks.pop() => {
                    self.close_scope(kept, token.span)
                }
                TokenKind::Semicolon => definition = None,
                _ => {}
            }
            if token.kind != TokenKind::Name || after.kind == TokenKind::OpenParen {
                continue;
            }
            let class = match (before.kind, definition) {
                (TokenKind::Name, _) => Some(self.intern(before.span)),
                (TokenKind::Comma, Some((depth, class)))
                    if depth == brackets && after.kind != TokenKind::Name =>
                {
                    class
                }
                (kind, _)
                    if kind.is_type_keyword()
                        || kind == TokenKind::Let
                        || after.kind == TokenKind::Colon =>
                {
                    None
                }
                _ => continue,
            };
            definition = Some((brackets, class));
            let name = Ident { name: self.intern(token.span), span: token.span };
            self.open_locals.push(self.skipped_locals.len());
            self.skipped_locals.push(SkippedLocal { name, class, closed_by: None });
        }
    }

    /// Ends the scope of all but the first `kept` of the skipped locals that are still open.
    pub(super) fn close_scope(&mut self, kept: usize, brace: Span) {
        for index in self.open_locals.drain(kept..) {
            self.skipped_locals[index].closed_by = Some(brace);
        }
    }
}
