//! The parts of a definition that the languages write alike.

use super::{Parsed, Parser};
use crate::ast::{FunctionDef, Ident, StmtId, StmtKind, Type, Variable, Visibility};
use crate::token::TokenKind;

impl Parser<'_> {
    /// Parses the body of the function with this header. It has no `params` if they did not parse.
    pub fn finish_function(
        &mut self,
        visibility: Visibility,
        result: Type,
        name: Ident,
        params: Option<Box<[Variable]>>,
    ) -> FunctionDef {
        let (params_known, params) = (params.is_some(), params.unwrap_or_default());
        FunctionDef { visibility, result, name, params, params_known, body: self.function_body() }
    }

    /// The block of a function, even if its `{` is missing.
    fn function_body(&mut self) -> StmtId {
        let start = self.span();
        if self.at(TokenKind::Semicolon) {
            let hint = "there are no prototypes: define the function once, with its body";
            self.stop(self.expected("`{`").hint(hint));
            self.bump();
            return self.stmt(start, StmtKind::Broken);
        }
        if self.expect(TokenKind::OpenBrace).is_err() {
            self.braces_in_doubt = true;
            // A stray word or two may stand between the parameters and the brace.
            let stray = (1..4).find(|&distance| self.ahead(distance) == TokenKind::OpenBrace);
            self.position += stray.map_or(0, |distance| distance + 1);
        }
        self.rest_of_block(start)
    }

    /// Fails at an item that is a statement, or a function without its result type.
    pub fn refuse_misplaced_start(&mut self, result_hint: &'static str) -> Parsed<()> {
        let hint = match (self.peek(), self.ahead(1)) {
            (TokenKind::Name, TokenKind::OpenParen) if !self.text.ends_with(';') => result_hint,
            (TokenKind::Name, TokenKind::OpenParen | TokenKind::Assign)
            | (TokenKind::If | TokenKind::While | TokenKind::For, _) => {
                // A program that is written like a script has no `main` for the same reason.
                let main = self.unwritten_ident("main");
                self.lose_name(main.name);
                "a statement can only stand inside a function, such as `main`"
            }
            _ => return Ok(()),
        };
        Err(self.stop(self.expected("a definition").hint(hint)))
    }
}
