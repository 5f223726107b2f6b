//! Reporting a syntax error once, and finding a place to go on from.

use quern_db::{Code, Diagnostic, Extension, MAX_DEPTH, Name, Span, with_stack};

use super::Parser;
use crate::ast::Definition;
use crate::closest;
use crate::token::TokenKind;

/// The parser met a mistake, which has been reported, and unwinds to a place where it can recover.
pub(crate) struct Stop;

pub(crate) type Parsed<T> = Result<T, Stop>;

/// How many tokens a search around an error covers, so that a flood of errors takes linear time.
const REACH: usize = 40;

impl Parser<'_> {
    /// Reports a mistake that leaves no doubt about how to go on.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        if self.quiet_through.is_none_or(|last| self.position > last) {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports a mistake at the current token, unless the lexer has found fault with it already.
    pub fn stop(&mut self, diagnostic: Diagnostic) -> Stop {
        if !self.peek().is_faulty() {
            self.report(diagnostic);
        }
        self.braces_in_doubt |=
            matches!(self.peek(), TokenKind::OpenBrace | TokenKind::CloseBrace | TokenKind::Else);
        self.quiet_through = self.quiet_through.max(Some(self.position));
        Stop
    }

    pub fn unexpected(&mut self, expected: &str) -> Stop {
        let diagnostic = self.expected(expected);
        self.stop(diagnostic)
    }

    /// The usual message for a token that does not fit.
    pub fn expected(&self, expected: &str) -> Diagnostic {
        let message = match self.peek() {
            TokenKind::End => format!("expected {expected} after this"),
            TokenKind::Text => format!("expected {expected}, found a string"),
            _ => format!("expected {expected}, found `{}`", self.text_of(self.span())),
        };
        Diagnostic::new(Code::UnexpectedToken, self.span(), message).maybe_hint(self.hint_nearby())
    }

    /// Looks back through the statement for a keyword of an extension that is off.
    pub fn hint_nearby(&self) -> Option<String> {
        let start = self.statement_start();
        let words =
            self.tokens[start..=self.position].iter().filter(|token| token.kind == TokenKind::Name);
        let hint = |word| self.syntax.extension_hint(word, self.extensions);
        words.map(|token| self.text_of(token.span)).find_map(hint)
    }

    /// The index of the token that starts the present statement, if that is within reach.
    fn statement_start(&self) -> usize {
        let is_boundary = |kind| {
            matches!(kind, TokenKind::Semicolon | TokenKind::OpenBrace | TokenKind::CloseBrace)
        };
        let before = self.tokens[..self.position].iter().rev().take(REACH);
        self.position - before.take_while(|token| !is_boundary(token.kind)).count()
    }

    /// Reports `what`, at the current token, if its extension is off. Parsing goes on as if not.
    pub fn require(&mut self, extension: Extension, what: &str) {
        if !self.has(extension) && !self.peek().is_faulty() {
            let message = format!("the base language has no {what}");
            self.report(
                Diagnostic::new(Code::ExtensionOff, self.span(), message).hint(extension.hint()),
            );
        }
    }

    /// Passes the `;` that ends a statement. One that is missing at the end of a line is assumed.
    pub fn semicolon(&mut self) -> Parsed<()> {
        if self.eat(TokenKind::Semicolon) {
            return Ok(());
        }
        let ends_here =
            self.at_line_start() || matches!(self.peek(), TokenKind::CloseBrace | TokenKind::End);
        if !ends_here || self.peek().is_faulty() {
            return Err(self.unexpected("`;`"));
        }
        let end = self.tokens[self.position - 1].span.end;
        let span = Span { start: end, end };
        let error =
            Diagnostic::new(Code::UnexpectedToken, span, "expected `;`").label("add it here");
        self.stop(if self.may_go_on() { error } else { error.mended_by(";") });
        Ok(())
    }

    /// Whether the next line may be meant as the rest of this statement, as after `whle (a < b)`.
    fn may_go_on(&self) -> bool {
        let first = self.tokens[self.statement_start()..self.position].first();
        first.is_some_and(|it| closest(self.text_of(it.span), ["if", "while"]).is_some())
            || matches!(self.peek(), TokenKind::OpenBrace | TokenKind::Text | TokenKind::Number)
            || self.at(TokenKind::Name) && self.ahead(1) == TokenKind::Semicolon
    }

    fn at_line_start(&self) -> bool {
        let gap_start = self.tokens[self.position.saturating_sub(1)].span.end;
        let gap = self.text.get(gap_start as usize..self.span().start as usize);
        gap.is_some_and(|gap| gap.contains(['\n', '\r']))
    }

    /// Skips the rest of the broken statement that began at token `start`.
    pub(super) fn skip_statement(&mut self, start: usize) {
        let mut braces = 0;
        // The `;` inside the header of a `for` ends nothing.
        let mut in_header = self.text_of(self.tokens[start].span) == "for";
        // In `a = ⏎ Shape b;`, the class has been read as the value.
        let follows_name =
            self.position > start + 1 && self.tokens[self.position - 1].kind == TokenKind::Name;
        if follows_name && !in_header && self.starts_definition(self.position - 1) {
            self.position -= 1;
        }
        loop {
            let may_end = braces == 0 && !in_header && self.position > start;
            if may_end && self.starts_definition(self.position) {
                break;
            }
            match self.peek() {
                TokenKind::End => break,
                TokenKind::CloseBrace if braces == 0 && self.position > start => break,
                TokenKind::Unclosed if braces == 0 => {
                    self.skip_unclosed_string();
                    break;
                }
                TokenKind::OpenBrace => braces += 1,
                TokenKind::CloseBrace => braces -= 1,
                TokenKind::CloseParen => in_header = false,
                _ => {}
            }
            let ends = self.at(TokenKind::CloseBrace)
                || self.at(TokenKind::Semicolon) && !in_header && !self.inside_brackets();
            self.bump();
            if ends && braces <= 0 && !matches!(self.peek(), TokenKind::Else | TokenKind::Semicolon)
            {
                break;
            }
        }
        self.lose_defined_names(start);
    }

    /// Whether this token starts a line that defines a variable. Such a line is no part of the
    /// half-typed statement above it, unless it stands where a body is due.
    fn starts_definition(&self, index: usize) -> bool {
        let [last, first, name, ..] = self.tokens[index - 1..] else { return false };
        let is_start = match first.kind {
            TokenKind::Name => {
                (self.syntax.lexicon.word)("class", self.extensions) == TokenKind::Class
            }
            kind => kind == TokenKind::Let || kind.is_type_keyword(),
        };
        let breaks =
            |from: u32, to: u32| self.text[from as usize..to as usize].contains(['\n', '\r']);
        let mut rest = self.tokens[index..].iter().take(REACH);
        is_start
            && name.kind == TokenKind::Name
            && !matches!(last.kind, TokenKind::CloseParen | TokenKind::Else)
            && breaks(last.span.end, first.span.start)
            && rest
                .find(|it| it.kind == TokenKind::Semicolon)
                .is_some_and(|end| !breaks(first.span.start, end.span.start))
            && !self.inside_brackets()
    }

    /// Whether a `)` that nothing opens from here on comes soon, and before any brace.
    fn inside_brackets(&self) -> bool {
        let mut open = 0;
        for token in self.tokens[self.position..].iter().take(REACH) {
            match token.kind {
                TokenKind::OpenBrace | TokenKind::CloseBrace => break,
                TokenKind::CloseParen if open == 0 => {
                    let between = self.text_of(self.span().to(token.span));
                    return !between.contains(['\n', '\r']);
                }
                TokenKind::CloseParen => open -= 1,
                TokenKind::OpenParen => open += 1,
                _ => {}
            }
        }
        false
    }

    /// Reports and passes what follows a complete definition in its item.
    pub(super) fn left_over(&mut self, definition: &Definition) {
        if !matches!(definition, Definition::Function(_)) {
            self.unexpected("the end of the definition");
        } else if !self.braces_in_doubt {
            self.stop(
                self.expected("a definition")
                    .also(self.tokens[self.position - 1].span, "the function ends here")
                    .hint("there is a `}` too many, or a `{` is missing above"),
            );
        }
        self.lose_names_from(self.position);
    }

    /// A string that was meant to span two lines leaves nonsense on the second: skip that too.
    fn skip_unclosed_string(&mut self) {
        self.bump();
        let start = self.span().start as usize;
        let line_end =
            self.text[start..].find(['\n', '\r']).map_or(self.text.len(), |at| start + at);
        let on_line =
            self.tokens[self.position..].iter().take_while(|it| it.span.end as usize <= line_end);
        if let Some(distance) =
            on_line.map(|token| token.kind).position(|it| it == TokenKind::Unclosed)
        {
            self.position += distance + 1;
        }
    }

    /// Runs `parse`, which ends at a `)`, and passes that. After a mistake it gives `None`, and
    /// skips to the end of the brackets or to the block that follows them.
    pub fn until_close_paren<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Option<T> {
        let start = self.position;
        let parsed =
            parse(self).and_then(|value| self.expect(TokenKind::CloseParen).map(|()| value));
        if parsed.is_err() {
            let change = |kind| {
                i64::from(kind == TokenKind::OpenParen) - i64::from(kind == TokenKind::CloseParen)
            };
            let passed = &self.tokens[start..self.position];
            let mut open = 1 + passed.iter().map(|token| change(token.kind)).sum::<i64>();
            let ends = |kind| {
                matches!(kind, TokenKind::OpenBrace | TokenKind::CloseBrace | TokenKind::End)
            };
            while open > 0 && !ends(self.peek()) {
                open += change(self.peek());
                self.bump();
            }
            self.quiet_through = self.quiet_through.max(Some(self.position));
            self.lose_defined_names(start);
        }
        parsed.ok()
    }

    /// Notes the names from token `start` to here that stand where a definition would put them.
    fn lose_defined_names(&mut self, start: usize) {
        self.note_skipped_locals(start);
        for index in start.max(1)..self.position {
            let (before, token) = (self.tokens[index - 1].kind, self.tokens[index]);
            let may_define = before.is_type_keyword()
                || before.is_faulty()
                || index == start
                || self.tokens[start].kind.is_type_keyword()
                || matches!(
                    before,
                    TokenKind::Name
                        | TokenKind::Comma
                        | TokenKind::Star
                        | TokenKind::Let
                        | TokenKind::Fun
                );
            if token.kind == TokenKind::Name && may_define {
                let name = self.intern(token.span);
                self.lost_names.push(name);
            }
        }
    }

    /// Notes a name that faulty text may have defined, so that using it is no new mistake.
    pub fn lose_name(&mut self, name: Name) {
        self.lost_names.push(name);
    }

    /// Gives up on the item from token `start` on.
    pub(super) fn lose_names_from(&mut self, start: usize) {
        self.position = self.tokens.len() - 1;
        self.note_skipped_locals(start);
        for index in start..self.position {
            if self.tokens[index].kind == TokenKind::Name {
                let name = self.intern(self.tokens[index].span);
                self.lost_names.push(name);
            }
        }
    }

    /// Runs `parse` one level deeper, as counted by the field that `depth` picks.
    pub(super) fn nested<T>(
        &mut self,
        depth: fn(&mut Self) -> &mut usize,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        if *depth(self) > MAX_DEPTH {
            let message = format!("this is nested more than {MAX_DEPTH} levels deep");
            self.diagnostics.push(Diagnostic::new(Code::TooDeep, self.span(), message));
            self.position = self.tokens.len() - 1;
            self.quiet_through = Some(self.position);
            return Err(Stop);
        }
        *depth(self) += 1;
        let parsed = with_stack(|| parse(self));
        *depth(self) -= 1;
        parsed
    }
}
