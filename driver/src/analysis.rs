//! What an editor asks about a file.
//!
//! Whole code is understood through the compiler's own queries: see [`mention`]. A half-typed
//! statement leaves nothing in them, so the [`cursor`] reads its tokens.

mod call;
mod completion;
mod cursor;
mod describe;
mod entity;
mod highlight;
mod mention;
mod outline;
mod rename;
mod scope;

use std::fmt;
use std::ops::Range;

use quern_db::{SourceFile, Span};
use quern_hir::Rules;
use quern_parse::{Item, ItemKind, Lexeme, item_tree, items};

pub use call::{OpenCall, Signature};
pub use completion::Completion;
pub(crate) use completion::starts_like;
pub use highlight::Highlight;
pub use outline::Declaration;

use crate::Error;
use crate::database::Database;
use crate::error::contain_panics;

/// Answers questions about one source file, with or without errors.
///
/// Offsets and ranges are in bytes. An offset may stand anywhere in a name, or just after it. One
/// that is beyond the text or inside a character is moved back.
///
/// ```
/// use quern::{Compiler, Language};
///
/// let mut compiler = Compiler::new();
/// let text = "int twice(int n) { return 2 * n; } void main(void) { print(twice(21)); }";
/// compiler.set_file("a.vyp", text, Language::Vyp)?;
/// let (analysis, call) = (compiler.analysis("a.vyp")?, text.rfind("twice").unwrap());
///
/// let symbol = analysis.symbol_at(call)?.unwrap();
/// assert_eq!((&*symbol.description, symbol.definition), ("int twice(int n)", Some(4..9)));
/// assert_eq!(analysis.rename(call, "double")?, [4..9, call..call + 5]);
/// assert!(analysis.rename(call, "print").is_err());
/// # Ok::<(), quern::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Analysis<'db> {
    db: &'db Database,
    file: SourceFile,
}

/// A name in the text, and what it stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// The name that was asked about.
    pub range: Range<usize>,
    /// What it names.
    pub kind: SymbolKind,
    /// The name in its definition, unless it is built in.
    pub definition: Option<Range<usize>>,
    /// Its type or signature, for people. A class has a line for each field and vtable slot.
    pub description: String,
}

/// What a name, or another piece of the text, is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SymbolKind {
    /// A class.
    Class,
    /// A function outside any class.
    Function,
    /// A method or a constructor.
    Method,
    /// A variable of each object of a class.
    Field,
    /// A parameter of a function or method.
    Parameter,
    /// Any other variable, local or global.
    Variable,
    /// A keyword that is no type.
    Keyword,
    /// A type that is no class.
    Type,
    /// A number or a colour.
    Number,
    /// A string literal.
    String,
    /// One or more comments.
    Comment,
}

/// One of the places where something is named.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    /// The name.
    pub range: Range<usize>,
    /// Whether it is defined or overridden here, rather than used.
    pub is_definition: bool,
}

impl<'db> Analysis<'db> {
    pub(crate) fn new(db: &'db Database, file: SourceFile) -> Analysis<'db> {
        Analysis { db, file }
    }

    /// The name at `offset`, if there is one and its meaning is known. In a statement that does not
    /// parse, that is a good guess.
    pub fn symbol_at(&self, offset: usize) -> Result<Option<Symbol>, Error> {
        contain_panics(|| {
            Ok(self.mention_at(offset).or_else(|| self.guess_at(offset)).map(|mention| Symbol {
                range: mention.span.range(),
                kind: self.kind(&mention.entity),
                definition: self.definition(&mention.entity).map(Span::range),
                description: self.describe_fully(&mention.entity),
            }))
        })
    }

    /// Every name, in order, that stands for what the one at `offset` does. A method counts as one
    /// with its overrides, and a class with its constructors.
    pub fn references(&self, offset: usize) -> Result<Vec<Reference>, Error> {
        contain_panics(|| {
            let mentions = self.mention_at(offset).into_iter().flat_map(|it| self.kindred(&it));
            let reference = |it: mention::Mention<'_>| Reference {
                range: it.span.range(),
                is_definition: it.is_definition,
            };
            Ok(mentions.map(reference).collect())
        })
    }

    fn text(&self) -> &'db str {
        self.file.text(self.db)
    }

    fn rules(&self) -> Rules {
        Rules::of(self.file.dialect(self.db))
    }

    fn lexemes(&self, part: Span) -> Vec<Lexeme<'db>> {
        quern_parse::lexemes(self.text(), part, self.file.dialect(self.db))
    }

    /// Each item with the span of its text. That of PArL's top level includes the functions.
    fn items(&self) -> impl DoubleEndedIterator<Item = (Item<'db>, Span)> + use<'db> {
        let tree = item_tree(self.db, self.file);
        items(self.db, self.file).iter().enumerate().map(|(index, &item)| (item, tree.span(index)))
    }

    /// The item, other than the top level, that starts last up to `offset`.
    fn item_before(&self, offset: u32) -> Option<(Item<'db>, Span)> {
        let count = items(self.db, self.file).len() - usize::from(self.top_level().is_some());
        let earlier = self.items().take(count).filter(|(_, span)| span.start <= offset);
        earlier.max_by_key(|(_, span)| span.start)
    }

    /// Where the first item from `offset` on starts, or else the text ends.
    fn next_item_start(&self, offset: u32) -> u32 {
        let later_starts = self.items().map(|(_, span)| span.start).filter(|&it| it >= offset);
        later_starts.min().unwrap_or(self.text().len() as u32)
    }

    fn top_level(&self) -> Option<Item<'db>> {
        let last = items(self.db, self.file).last().copied();
        last.filter(|item| item.kind(self.db) == ItemKind::TopLevel)
    }

    fn clamp(&self, offset: usize) -> u32 {
        self.text().floor_char_boundary(offset) as u32
    }
}

impl fmt::Debug for Analysis<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Analysis").finish_non_exhaustive()
    }
}
