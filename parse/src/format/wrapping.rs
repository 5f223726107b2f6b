//! Breaks what does not fit in a line, at its loosest joints first.

use std::ops::Range;

use quern_db::with_stack;

use super::{INDENT, Layout, Place, WIDTH};
use crate::parl::operand_count;
use crate::token::TokenKind as T;

/// Places where a run of tokens can be broken, from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Joint {
    Semicolon,
    Comma,
    Assignment,
    Operator(usize),
    /// The `.` between two calls of a chain.
    Call,
}

/// Parts of at most this many tokens, such as `-1,`, fill their lines. Longer ones get a line each.
const SHORT_PART: usize = 3;

impl Layout<'_> {
    /// Whether the tokens fit in the present line, with `rest` columns more.
    pub(super) fn fits(&self, tokens: Range<usize>, rest: usize) -> bool {
        !self.tokens.must_break_within(tokens.clone())
            && self.column + self.tokens.width(tokens) + rest <= WIDTH
    }

    /// Places the tokens, of which the first stands at the present column in a line with this
    /// indentation. What follows them without a chance to break takes `rest` columns.
    pub(super) fn wrap(&mut self, tokens: Range<usize>, indentation: usize, rest: usize) {
        self.wrap_hanging(tokens, indentation, indentation + INDENT, rest);
    }

    /// The lines after the first are indented to `hanging`.
    fn wrap_hanging(
        &mut self,
        tokens: Range<usize>,
        indentation: usize,
        hanging: usize,
        rest: usize,
    ) {
        if self.fits(tokens.clone(), rest) {
            self.column += self.tokens.width(tokens);
            return;
        }
        with_stack(|| match self.split(tokens.clone()) {
            Some((joint, parts)) => self.wrap_parts(joint, &parts, indentation, hanging, rest),
            None => self.wrap_brackets(tokens, indentation, rest),
        });
    }

    fn wrap_parts(
        &mut self,
        joint: Joint,
        parts: &[Range<usize>],
        mut indentation: usize,
        hanging: usize,
        rest: usize,
    ) {
        // The first part may start with a keyword or a type.
        let fills =
            joint != Joint::Semicolon && parts[1..].iter().all(|part| part.len() <= SHORT_PART);
        for (index, part) in parts.iter().cloned().enumerate() {
            let rest = if index + 1 == parts.len() { rest } else { 0 };
            if index > 0 {
                let fits_here = self.fits(part.clone(), rest + self.tokens.gap_width(part.start));
                let goes_on = match joint {
                    // A value that can break in itself starts beside its `=`.
                    Joint::Assignment => fits_here || part.len() > SHORT_PART,
                    _ => fits_here && fills,
                };
                if goes_on && !self.tokens.must_break_before(part.start) {
                    self.go_on_to(part.start, hanging);
                } else {
                    self.break_before(part.start, hanging, Place::WithinStatement);
                    indentation = hanging;
                }
            }
            self.wrap(part, indentation, rest);
        }
    }

    /// For tokens without a joint: brackets that do not fit get their contents on lines of their own.
    fn wrap_brackets(&mut self, tokens: Range<usize>, mut indentation: usize, rest: usize) {
        let (mut token, hanging) = (tokens.start, indentation + INDENT);
        while token < tokens.end {
            if token > tokens.start {
                self.go_on_to(token, hanging);
                indentation =
                    if self.tokens.must_break_before(token) { hanging } else { indentation };
            }
            if self.can_break_inside(token) {
                let close = self.tokens.partner(token);
                let next_chance = (close + 1..tokens.end).find(|&later| {
                    self.can_break_inside(later) || self.tokens.must_break_before(later)
                });
                let (end, rest) = match next_chance {
                    Some(later) if self.tokens.must_break_before(later) => (later, 0),
                    Some(later) => (later + 1, 0),
                    None => (tokens.end, rest),
                };
                if self.fits(token..end, rest) {
                    self.column += self.tokens.width(token..close + 1);
                } else {
                    let inner = indentation + INDENT;
                    self.break_before(token + 1, inner, Place::WithinStatement);
                    self.wrap_hanging(token + 1..close, inner, inner, 0);
                    self.break_before(close, indentation, Place::BeforeClosingBracket);
                    self.pass(close);
                }
                token = close;
            } else {
                self.pass(token);
            }
            token += 1;
        }
    }

    /// Nobody breaks `(void)`, a cast or `a[i]`, unless a comment in it asks for that.
    fn can_break_inside(&self, open: usize) -> bool {
        let close = self.tokens.partner(open);
        let is_worth_it = || close > open + 2 || self.tokens.kind(open + 1) == T::Text;
        close > open + 1 && (is_worth_it() || self.tokens.must_break_within(open..close + 1))
    }

    /// Cuts the tokens at their loosest joints outside any brackets.
    fn split(&self, tokens: Range<usize>) -> Option<(Joint, Vec<Range<usize>>)> {
        let (mut loosest, mut starts) = (None, vec![tokens.start]);
        // The commas of a built-in such as `__read x, y` belong to no list around it.
        let mut own_commas = 0;
        let mut token = tokens.start;
        while token < tokens.end {
            match self.tokens.kind(token) {
                T::BuiltinValue => {
                    own_commas += operand_count(self.tokens.text_of(token)).saturating_sub(1)
                }
                T::Comma if own_commas > 0 => own_commas -= 1,
                _ => {
                    let is_inside = tokens.start < token && token + 1 < tokens.end;
                    if let Some((joint, start)) = self.joint_at(token).filter(|_| is_inside) {
                        if loosest.is_none_or(|loosest| joint < loosest) {
                            starts.truncate(1);
                            loosest = Some(joint);
                        }
                        starts.extend((loosest == Some(joint)).then_some(start));
                    }
                }
            }
            token = self.tokens.skip(token);
        }
        let ends = starts[1..].iter().copied().chain([tokens.end]);
        Some((loosest?, starts.iter().zip(ends).map(|(&start, end)| start..end).collect()))
    }

    /// The joint that a token makes, and the token that would start the next line.
    fn joint_at(&self, token: usize) -> Option<(Joint, usize)> {
        Some(match self.tokens.kind(token) {
            T::Semicolon => (Joint::Semicolon, token + 1),
            T::Comma => (Joint::Comma, token + 1),
            T::Assign => (Joint::Assignment, token + 1),
            T::Dot if self.is_between_calls(token) => (Joint::Call, token),
            // An operator starts the next line, unless a comment follows it in this one.
            _ => (
                Joint::Operator(self.tokens.level(token)?),
                token + usize::from(self.tokens.must_break_before(token + 1)),
            ),
        })
    }

    fn is_between_calls(&self, dot: usize) -> bool {
        let follows_call = self.tokens.kind(dot - 1) == T::CloseParen
            && self.tokens.kind(self.tokens.partner(dot - 1).saturating_sub(1)) == T::Name;
        follows_call && self.tokens.kind(dot + 2) == T::OpenParen
    }
}
