//! A file's tokens, with what the layout needs to know of each.

use std::ops::Range;

use quern_db::Dialect;

use crate::Syntax;
use crate::lexer::{comment_length, is_blank, lex};
use crate::parl::operand_count;
use crate::token::{Token, TokenKind as T};

pub(super) struct Tokens<'a> {
    pub text: &'a str,
    precedence: &'static [&'static [T]],
    /// The last is the end of the file.
    tokens: Vec<Token>,
    facts: Vec<Facts>,
}

#[derive(Clone, Copy, Default)]
struct Facts {
    /// For a bracket, the index of the other one of its pair.
    partner: u32,
    /// Where it would start and end if the whole file were one line.
    start: u32,
    end: u32,
    /// How many gaps so far, its own included, hold a comment that needs a line break.
    forced_breaks: u32,
    follows_blank: bool,
    is_binary: bool,
}

pub(super) struct Comment<'a> {
    pub text: &'a str,
    /// The blanks between it and what stands before it.
    pub before: &'a str,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Tokens<'a> {
        let Syntax { lexicon, precedence, .. } = Syntax::of(dialect);
        let tokens = lex(text, lexicon, dialect.extensions).tokens;
        let mut all =
            Tokens { text, precedence, facts: vec![Facts::default(); tokens.len()], tokens };
        let mut open = Vec::new();
        for index in 0..all.tokens.len() {
            match all.kind(index) {
                T::OpenParen | T::OpenBracket | T::OpenBrace => open.push(index),
                T::CloseParen | T::CloseBracket | T::CloseBrace => {
                    let opener = open.pop().expect("the parser has paired the brackets");
                    all.facts[opener].partner = index as u32;
                    all.facts[index].partner = opener as u32;
                }
                _ => {}
            }
            all.facts[index].is_binary = all.is_operator(index) && all.follows_operand(index);
            all.facts[index].follows_blank = index > 0 && all.needs_blank_before(index);
            all.measure(index);
        }
        all
    }

    pub fn count(&self) -> usize {
        self.tokens.len() - 1
    }

    pub fn kind(&self, index: usize) -> T {
        self.tokens.get(index).map_or(T::End, |token| token.kind)
    }

    pub fn text_of(&self, index: usize) -> &'a str {
        &self.text[self.tokens[index].span.range()]
    }

    /// The text between a token and the one before it.
    fn gap(&self, index: usize) -> &'a str {
        let start = index.checked_sub(1).map_or(0, |before| self.tokens[before].span.end);
        let end = if index < self.count() {
            self.tokens[index].span.start
        } else {
            self.text.len() as u32
        };
        &self.text[start as usize..end as usize]
    }

    pub fn comments_before(&self, index: usize) -> impl Iterator<Item = Comment<'a>> + use<'a> {
        let mut rest = self.gap(index);
        std::iter::from_fn(move || {
            let (before, code) = rest.split_at(rest.bytes().position(|byte| !is_blank(byte))?);
            let text;
            (text, rest) = code.split_at(comment_length(code.as_bytes())?);
            Some(Comment { text, before })
        })
    }

    /// The blanks just before a token, after any comments in its gap.
    pub fn blanks_before(&self, index: usize) -> &'a str {
        let gap = self.gap(index);
        &gap[gap.bytes().rposition(|byte| !is_blank(byte)).map_or(0, |last| last + 1)..]
    }

    pub fn partner(&self, index: usize) -> usize {
        self.facts[index].partner as usize
    }

    /// The token after this one, or after its partner if it opens brackets.
    pub fn skip(&self, index: usize) -> usize {
        self.partner(index).max(index) + 1
    }

    pub fn follows_blank(&self, index: usize) -> bool {
        self.facts[index].follows_blank
    }

    /// How tightly a binary operator binds, from zero for the loosest.
    pub fn level(&self, index: usize) -> Option<usize> {
        let level = self.precedence.iter().position(|level| level.contains(&self.kind(index)));
        self.facts[index].is_binary.then_some(level.map_or(0, |level| level + 1))
    }

    /// Whether a bracket opens the elements of an array.
    pub fn opens_list(&self, index: usize) -> bool {
        matches!(self.kind(index), T::OpenBrace | T::OpenBracket)
            && self.before(index, 1) == T::Assign
    }

    /// The columns that the tokens take in one line, with the blanks and comments between them.
    pub fn width(&self, tokens: Range<usize>) -> usize {
        (self.facts[tokens.end - 1].end - self.facts[tokens.start].start) as usize
    }

    pub fn gap_width(&self, index: usize) -> usize {
        (self.facts[index].start - self.facts[index - 1].end) as usize
    }

    pub fn must_break_before(&self, index: usize) -> bool {
        self.must_break_within(index - 1..index + 1)
    }

    pub fn must_break_within(&self, tokens: Range<usize>) -> bool {
        self.facts[tokens.end - 1].forced_breaks > self.facts[tokens.start].forced_breaks
    }

    fn before(&self, index: usize, distance: usize) -> T {
        index.checked_sub(distance).map_or(T::End, |before| self.kind(before))
    }

    fn is_operator(&self, index: usize) -> bool {
        let kind = self.kind(index);
        let is_arrow = [self.before(index, 1), kind] == [T::Minus, T::Greater]
            || [kind, self.kind(index + 1)] == [T::Minus, T::Greater];
        !is_arrow && (kind == T::As || self.precedence.iter().any(|level| level.contains(&kind)))
    }

    /// This tells the `-` of `a - 1` from that of `(float) -1`.
    fn follows_operand(&self, index: usize) -> bool {
        match self.before(index, 1) {
            T::CloseParen => {
                let opener = self.partner(index - 1);
                !self.kind(opener + 1).is_type_keyword()
                    && !matches!(self.before(opener, 1), T::If | T::While | T::For)
            }
            T::BuiltinValue => operand_count(self.text_of(index - 1)) == 0,
            T::Name | T::Number | T::Text | T::True | T::False | T::This | T::CloseBracket => true,
            kind => kind.is_type_keyword(),
        }
    }

    fn needs_blank_before(&self, index: usize) -> bool {
        let (left, right) = (self.kind(index - 1), self.kind(index));
        match (left, right) {
            // Without one, the point would be read as part of the number.
            (T::Number, T::Dot) => true,
            (
                _,
                T::Comma | T::Semicolon | T::CloseParen | T::CloseBracket | T::CloseBrace | T::Dot,
            ) => false,
            (T::OpenParen | T::OpenBracket | T::OpenBrace | T::Dot, _) => false,
            (T::Name, T::OpenParen | T::OpenBracket) | (T::Minus, T::Greater) => false,
            (_, T::OpenBracket) => !left.is_type_keyword(),
            (_, T::Colon) => self.before(index, 2) == T::Class,
            (T::Colon, _) => self.before(index, 3) == T::Class,
            // `- -a` must not look like C's `--a`.
            (T::Plus | T::Minus, _) => self.facts[index - 1].is_binary || left == right,
            (T::Not, _) => self.text_of(index - 1) != "!",
            _ => true,
        }
    }

    fn measure(&mut self, index: usize) {
        let Facts { end: mut start, mut forced_breaks, .. } =
            index.checked_sub(1).map_or(Facts::default(), |before| self.facts[before]);
        let mut is_forced = false;
        for comment in self.comments_before(index) {
            is_forced |=
                comment.starts_line() || comment.text.starts_with("//") || has_break(comment.text);
            start += 1 + comment.text.chars().count() as u32;
        }
        forced_breaks += u32::from(is_forced);
        start += u32::from(self.follows_blank(index));
        let length = match self.kind(index) {
            T::Text => self.text_of(index).chars().count(),
            _ => self.tokens[index].span.range().len(),
        };
        self.facts[index] =
            Facts { start, end: start + length as u32, forced_breaks, ..self.facts[index] };
    }
}

impl Comment<'_> {
    pub fn starts_line(&self) -> bool {
        has_break(self.before)
    }
}

fn has_break(text: &str) -> bool {
    text.contains(['\n', '\r'])
}
