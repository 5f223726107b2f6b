//! Gives each statement and each definition its own lines.
//!
//! The parser has accepted the text, so keywords and brackets are enough to find them. Each method
//! takes the index of a first token, whose gap has been decided, and gives the index after its last.

use quern_db::with_stack;

use super::{INDENT, Layout, Place};
use crate::token::TokenKind as T;

/// The width of the ` {` after a header.
const BRACE: usize = 2;

impl Layout<'_> {
    pub(super) fn file(&mut self) {
        let end = self.statements(0, 0);
        self.break_before(end, 0, Place::AmongStatements);
    }

    fn statements(&mut self, mut next: usize, indentation: usize) -> usize {
        while !matches!(self.tokens.kind(next), T::CloseBrace | T::End) {
            self.break_before(next, indentation, Place::AmongStatements);
            next = self.statement(next, indentation);
        }
        next
    }

    fn statement(&mut self, first: usize, indentation: usize) -> usize {
        with_stack(|| match self.tokens.kind(first) {
            T::OpenBrace => self.block(first, indentation),
            T::If => self.if_chain(first, indentation),
            T::While | T::For => self.governed(first, indentation),
            _ => {
                let last = self.end_of_header(first);
                if self.tokens.kind(last) == T::Semicolon {
                    self.wrap(first..last + 1, indentation, 0);
                    return last + 1;
                }
                self.wrap(first..last, indentation, BRACE);
                self.body(last, indentation, false)
            }
        })
    }

    /// The `;` of a simple statement, or the `{` of a function or a class.
    fn end_of_header(&self, mut token: usize) -> usize {
        loop {
            match self.tokens.kind(token) {
                T::Semicolon | T::End => return token,
                T::OpenBrace if !self.tokens.opens_list(token) => return token,
                _ => token = self.tokens.skip(token),
            }
        }
    }

    fn block(&mut self, open: usize, indentation: usize) -> usize {
        let close = self.statements(open + 1, indentation + INDENT);
        // A chain of `{} else if` would never leave its line.
        let precedes_else = self.tokens.kind(close + 1) == T::Else;
        if close > open + 1 || precedes_else || self.tokens.must_break_before(close) {
            self.break_before(close, indentation, Place::BeforeEndOfBlock);
        } else {
            self.pass(open);
            self.go_on_to(close, indentation);
        }
        self.pass(close);
        close + 1
    }

    fn if_chain(&mut self, mut keyword: usize, indentation: usize) -> usize {
        loop {
            let next = self.governed(keyword, indentation);
            if self.tokens.kind(next) != T::Else {
                return next;
            }
            // Only the `}` of this very `if` has the `else` beside it.
            if self.tokens.kind(self.tokens.skip(keyword + 1)) == T::OpenBrace {
                self.go_on_to(next, indentation);
            } else {
                self.break_before(next, indentation, Place::WithinStatement);
            }
            self.pass(next);
            if self.tokens.kind(next + 1) != T::If {
                return self.body(next + 1, indentation, true);
            }
            keyword = next + 1;
            self.go_on_to(keyword, indentation);
        }
    }

    /// A keyword, its brackets, and the statement that they govern.
    fn governed(&mut self, keyword: usize, indentation: usize) -> usize {
        let body = self.tokens.skip(keyword + 1);
        let rest = match self.tokens.kind(body) {
            T::OpenBrace => BRACE,
            kind => usize::from(kind == T::Semicolon),
        };
        let is_one_line = self.fits(keyword..body, rest);
        self.wrap(keyword..body, indentation, rest);
        self.body(body, indentation, is_one_line)
    }

    /// A simple statement stays beside its header if it `may_join` it, and fits there.
    fn body(&mut self, first: usize, indentation: usize, may_join: bool) -> usize {
        let joins = match self.tokens.kind(first) {
            T::OpenBrace => {
                self.go_on_to(first, indentation);
                return self.block(first, indentation);
            }
            _ if self.tokens.must_break_before(first) => false,
            T::If | T::While | T::For => false,
            T::Semicolon => true,
            _ => {
                may_join
                    && self.fits(first..self.end_of_header(first) + 1, self.tokens.gap_width(first))
            }
        };
        if joins {
            self.go_on_to(first, indentation);
        } else {
            self.break_before(first, indentation + INDENT, Place::WithinStatement);
        }
        self.statement(first, indentation + INDENT)
    }
}
