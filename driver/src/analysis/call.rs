//! The call whose arguments are being typed.

use std::ops::Range;

use quern_parse::{Lexeme, LexemeKind};

use super::Analysis;
use super::cursor::{Cursor, list_at_end};
use crate::Error;
use crate::error::contain_panics;

/// A call that is still open at some point.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OpenCall {
    /// One for each function of that name.
    pub signatures: Vec<Signature>,
    /// The index of the one that suits the arguments so far best.
    pub best: usize,
    /// The index of its parameter that is being given.
    pub argument: usize,
}

/// The header of a function, for people.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signature {
    /// The signature, as its language writes it.
    pub text: String,
    /// Where each parameter is in `text`.
    pub parameters: Vec<Range<usize>>,
}

impl<'db> Analysis<'db> {
    /// The innermost call that has begun before `offset`, and has not ended there.
    pub fn call_at(&self, offset: usize) -> Result<Option<OpenCall>, Error> {
        contain_panics(|| Ok(self.open_call(&Cursor::new(*self, self.clamp(offset)))))
    }

    fn open_call(&self, cursor: &Cursor<'db>) -> Option<OpenCall> {
        let mut tokens = &cursor.before[..];
        loop {
            let takes_them = |index: usize, count: usize| {
                let takes =
                    |it: &quern_ty::FunctionDecl<'_>| count <= self.signature(it).parameters.len();
                tokens[index].kind == LexemeKind::Builtin
                    && cursor.callees(&tokens[..=index]).iter().any(takes)
            };
            let (start, args) = list_at_end(tokens, takes_them);
            let (opener, outside) = tokens[..start].split_last()?;
            let callee = match opener.text {
                _ if opener.kind == LexemeKind::Builtin => &tokens[..start],
                "(" if self.ends_with_callee(outside) => outside,
                "(" | "[" => {
                    tokens = outside;
                    continue;
                }
                _ => return None,
            };
            let functions = cursor.callees(callee);
            let best = cursor.choose(callee.last()?, &functions, &args);
            let signatures: Vec<_> = functions.iter().map(|it| self.signature(it)).collect();
            let argument = if functions.get(best)?.takes_anything() { 0 } else { args.len() - 1 };
            return Some(OpenCall { signatures, best, argument });
        }
    }

    /// A name after a type, or after `fun`, is being defined instead.
    fn ends_with_callee(&self, tokens: &[Lexeme<'_>]) -> bool {
        let Some((name, rest)) = tokens.split_last() else { return false };
        let defines = |it: &Lexeme<'_>| match it.kind {
            LexemeKind::Name => self.class_named(it.text).is_some(),
            kind => kind == LexemeKind::Type || it.text == "fun",
        };
        name.kind == LexemeKind::Name && !rest.last().is_some_and(defines)
    }
}
