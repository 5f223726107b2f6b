//! The limits on the length of one item, and on their number.
//!
//! Every later step holds a whole item at once, at up to 1 KB for each token. Counting tokens
//! rather than bytes leaves comments, blanks and long strings free.

use quern_db::{Code, Db, Diagnostic, Span};

use crate::lexer::lex_up_to;
use crate::token::TokenKind;
use crate::{Item, ItemKind, Syntax};

/// Even the shortest item takes some kilobytes.
pub(crate) const MAX_ITEMS: usize = 150_000;
const MAX_TOKENS: usize = 750_000;

/// The error for an item with too many tokens, or that stands for too many items. Its spans count
/// from the item's start.
pub fn too_long<'db>(db: &'db dyn Db, item: Item<'db>) -> Option<Diagnostic> {
    let (text, dialect) = (item.text(db), item.dialect(db));
    if item.kind(db) == ItemKind::Overflow {
        let items = (Syntax::of(dialect).split)(text);
        let mut all = items.iter().flat_map(|item| [item].into_iter().chain(&item.members));
        let start = all.nth(MAX_ITEMS)?.range.start;
        let message = format!("this file has more than {MAX_ITEMS} definitions");
        let diagnostic = Diagnostic::new(Code::TooLong, Span::from(start..start), message);
        return Some(diagnostic.label("the limit is passed here"));
    }
    if text.len() <= MAX_TOKENS {
        return None;
    }
    let lexicon = &Syntax::of(dialect).lexicon;
    let tokens = lex_up_to(MAX_TOKENS + 1, text, lexicon, dialect.extensions).tokens;
    let surplus = tokens.get(MAX_TOKENS).filter(|token| token.kind != TokenKind::End)?;
    let (what, hint) = match item.kind(db) {
        ItemKind::Function => ("this function", "split it into several functions"),
        ItemKind::TopLevel => ("the code outside functions", "move some of it into functions"),
        _ => ("this definition", "split it into several definitions"),
    };
    let message = format!("{what} is more than {MAX_TOKENS} tokens long");
    let diagnostic = Diagnostic::new(Code::TooLong, surplus.span, message);
    Some(
        diagnostic
            .label("the limit is passed here")
            .also(tokens[0].span, "it starts here")
            .hint(hint),
    )
}
