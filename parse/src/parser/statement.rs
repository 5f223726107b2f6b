//! The statements that the languages write alike.

use quern_db::{Code, Diagnostic, Span, with_stack};

use super::{Parsed, Parser, Stop};
use crate::ast::{ExprId, ExprKind, StmtId, StmtKind};
use crate::token::TokenKind;

/// Parses one part of a statement, such as its body, in the way of one language.
type Part = fn(&mut Parser<'_>) -> Parsed<StmtId>;

impl Parser<'_> {
    pub fn block(&mut self) -> Parsed<StmtId> {
        let start = self.span();
        self.expect(TokenKind::OpenBrace)?;
        self.nested_statement(|parser| Ok(parser.rest_of_block(start)))
    }

    pub fn nested_statement(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Parsed<StmtId>,
    ) -> Parsed<StmtId> {
        self.nested(|parser| &mut parser.statement_depth, parse)
    }

    pub(super) fn rest_of_block(&mut self, open: Span) -> StmtId {
        let (mut statements, mut has_statement) = (Vec::new(), false);
        let outer_locals = self.open_locals.len();
        while !self.eat(TokenKind::CloseBrace) {
            if self.at(TokenKind::End) {
                self.unclosed_block(open);
                statements.push(self.stmt(self.span(), StmtKind::Broken));
                return self.stmt(open, StmtKind::Block(statements.into()));
            }
            let is_plain = |&stmt: &StmtId| {
                !matches!(self.stmts[stmt].kind, StmtKind::Variables(_) | StmtKind::Broken)
            };
            has_statement |= statements.last().is_some_and(is_plain);
            self.follows_statement = has_statement;
            self.follows_variables = statements
                .last()
                .is_some_and(|&last| matches!(self.stmts[last].kind, StmtKind::Variables(_)));
            self.statement(&mut statements);
        }
        self.close_scope(outer_locals, self.tokens[self.position - 1].span);
        self.stmt(open, StmtKind::Block(statements.into()))
    }

    fn unclosed_block(&mut self, open: Span) {
        if !self.braces_in_doubt && self.quiet_through != Some(self.position) {
            self.stop(
                Diagnostic::new(Code::UnclosedBlock, self.span(), "a `}` is missing")
                    .label("the definition ends here")
                    .also(open, "this is still open"),
            );
        }
    }

    /// Adds one statement to a block, or a broken one in place of whatever stands here.
    pub fn statement(&mut self, block: &mut Vec<StmtId>) {
        let (first_token, start) = (self.position, self.span());
        self.declared.clear();
        let statement = (self.syntax.statement)(self).unwrap_or_else(|Stop| {
            block.extend(self.half_typed_definition(start));
            self.skip_statement(first_token);
            self.stmt(start, StmtKind::Broken)
        });
        self.declared.clear();
        block.push(statement);
    }

    /// The rest of an `if`, up to any `else`.
    pub fn if_head(&mut self, body: Part) -> Parsed<(ExprId, StmtId)> {
        self.bump();
        Ok((self.condition()?, body(self)?))
    }

    /// What an `else` governs. A chain of `else if` is flat, and does not count as nesting.
    pub fn else_body(&mut self, body: Part) -> Parsed<StmtId> {
        if self.at(TokenKind::If) {
            with_stack(|| (self.syntax.statement)(self))
        } else {
            body(self)
        }
    }

    /// Fails at a statement that starts like the definition of a function.
    pub fn refuse_inner_function(&mut self) -> Parsed<()> {
        if self.ahead(1) != TokenKind::Name
            || self.ahead(2) != TokenKind::OpenParen
            || !self.peek().is_type_keyword()
        {
            return Ok(());
        }
        self.position += 2;
        let hint =
            "a function cannot be defined inside another, and a variable gets its value after `=`";
        Err(self.stop(self.expected("`;`").hint(hint)))
    }

    pub fn stray_else(&mut self) -> Stop {
        let hint = "`else` follows the body of an `if`; check the braces of that body";
        self.stop(self.expected("a statement").hint(hint))
    }

    pub fn while_statement(&mut self, body: Part) -> Parsed<StmtId> {
        let start = self.bump();
        let (condition, body) = (self.condition()?, body(self)?);
        Ok(self.stmt(start, StmtKind::While { condition, body }))
    }

    /// `for (init; condition; step)` and its body, where each of the three may be left out.
    pub fn for_statement(&mut self, init: Part, step: Part, body: Part) -> Parsed<StmtId> {
        let condition =
            |parser: &mut Parser<'_>| parser.unless_at(TokenKind::Semicolon, Parser::expression);
        self.for_statement_with(init, condition, step, body)
    }

    pub fn for_statement_with(
        &mut self,
        init: Part,
        condition: fn(&mut Parser<'_>) -> Parsed<Option<ExprId>>,
        step: Part,
        body: Part,
    ) -> Parsed<StmtId> {
        let start = self.bump();
        self.expect(TokenKind::OpenParen)?;
        let mut parsed_init = None;
        let header = self.until_close_paren(|parser| {
            parsed_init = parser.unless_at(TokenKind::Semicolon, init)?;
            parser.expect(TokenKind::Semicolon)?;
            let condition = condition(parser)?;
            parser.expect(TokenKind::Semicolon)?;
            Ok((condition, parser.unless_at(TokenKind::CloseParen, step)?))
        });
        let init = parsed_init.or_else(|| self.half_typed_definition(start));
        self.declared.clear();
        // A header that is still being typed has no body yet, but its variable is in sight.
        let lacks_body =
            header.is_none() && matches!(self.peek(), TokenKind::CloseBrace | TokenKind::End);
        let body = if lacks_body { self.stmt(start, StmtKind::Broken) } else { body(self)? };
        let (condition, step) = header.unwrap_or_default();
        Ok(self.stmt(start, StmtKind::For { init, condition, step, body }))
    }

    pub fn return_statement(&mut self) -> Parsed<StmtId> {
        let start = self.bump();
        let value = match self.peek() {
            TokenKind::Semicolon | TokenKind::CloseBrace => None,
            _ => Some(self.expression()?),
        };
        self.semicolon()?;
        Ok(self.stmt(start, StmtKind::Return(value)))
    }

    /// `break;` or `continue;`
    pub fn keyword_statement(&mut self, kind: StmtKind) -> Parsed<StmtId> {
        let start = self.bump();
        self.semicolon()?;
        Ok(self.stmt(start, kind))
    }

    fn condition(&mut self) -> Parsed<ExprId> {
        let start = self.span();
        self.expect(TokenKind::OpenParen)?;
        let condition = self.until_close_paren(|parser| {
            let condition = parser.expression()?;
            if parser.at(TokenKind::Assign) {
                return Err(parser.stop(parser.expected("`)`").suggest("==")));
            }
            Ok(condition)
        });
        Ok(condition.unwrap_or_else(|| self.expr(start, ExprKind::Broken)))
    }

    fn unless_at<T>(
        &mut self,
        end: TokenKind,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        if self.at(end) { Ok(None) } else { parse(self).map(Some) }
    }
}
