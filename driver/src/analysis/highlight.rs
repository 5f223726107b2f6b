//! What each word of the text is, for colouring it.

use std::ops::Range;

use quern_db::Span;
use quern_parse::{Lexeme, LexemeKind, too_long};

use super::{Analysis, SymbolKind};
use crate::Error;
use crate::error::contain_panics;

/// A piece of the text that deserves a colour.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Highlight {
    /// Comments may take several lines.
    pub range: Range<usize>,
    /// What it is.
    pub kind: SymbolKind,
    /// Whether it is a name that is defined here.
    pub is_definition: bool,
}

impl<'db> Analysis<'db> {
    /// The highlights that overlap `range`, in order. Punctuation and unknown names have none.
    /// A range that reaches into a function beyond the limit on length has none at all.
    pub fn highlights(&self, range: Range<usize>) -> Result<Vec<Highlight>, Error> {
        contain_panics(|| {
            let (start, end) = (self.clamp(range.start), self.clamp(range.end.max(range.start)));
            let overlaps = |span: Span| span.start < end && start < span.end;
            let items = || self.items().filter(|&(_, span)| overlaps(span));
            if items().any(|(item, _)| too_long(self.db, item).is_some()) {
                return Ok(Vec::new());
            }
            let mut mentions: Vec<_> = items().flat_map(|(item, _)| self.mentions(item)).collect();
            mentions.sort_by_cached_key(|mention| mention.span);

            // No token or comment crosses the start of an item.
            let start = self.item_before(start).map_or(0, |(_, span)| span.start);
            let part = Span { start, end: self.next_item_start(end) };
            let highlight = |Lexeme { kind, span, text }| {
                let mention =
                    mentions.binary_search_by_key(&span, |it| it.span).ok().map(|it| &mentions[it]);
                let kind = mention.map(|it| self.kind(&it.entity)).or(plain_kind(kind, text))?;
                let is_definition = mention.is_some_and(|it| it.is_definition);
                overlaps(span).then(|| Highlight { range: span.range(), kind, is_definition })
            };
            Ok(self.lexemes(part).into_iter().filter_map(highlight).collect())
        })
    }
}

fn plain_kind(kind: LexemeKind, text: &str) -> Option<SymbolKind> {
    Some(match kind {
        LexemeKind::Keyword => SymbolKind::Keyword,
        LexemeKind::Type => SymbolKind::Type,
        LexemeKind::Builtin => SymbolKind::Function,
        LexemeKind::Number => SymbolKind::Number,
        LexemeKind::Text => SymbolKind::String,
        LexemeKind::Unclosed if text.starts_with('"') => SymbolKind::String,
        LexemeKind::Comment | LexemeKind::Unclosed => SymbolKind::Comment,
        LexemeKind::Name | LexemeKind::Sign | LexemeKind::Faulty => return None,
    })
}
