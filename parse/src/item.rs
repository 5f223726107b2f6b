//! Items: the units of reuse. Every later query runs once per item.

use quern_db::{Db, Dialect, Name, SourceFile, Span};

use crate::Syntax;
use crate::split::Piece;

/// A function, a class without its members, or one definition of variables.
///
/// The fields that are not `#[tracked]` are its identity, and none of them is a position: an item
/// that moves stays the same item. A query depends only on the tracked fields that it reads.
#[salsa::tracked(debug)]
pub struct Item<'db> {
    #[returns(copy)]
    pub file: SourceFile,
    #[returns(copy)]
    pub dialect: Dialect,
    #[returns(copy)]
    pub kind: ItemKind,
    /// For variables, the name of the first.
    #[returns(copy)]
    pub name: Option<Name>,
    /// The class that it is a member of.
    #[returns(copy)]
    pub class: Option<Name>,
    /// A hash of its parameters' types, which tells overloads apart.
    #[returns(copy)]
    pub overload: u64,

    #[tracked]
    #[returns(deref)]
    pub text: String,
    /// Where the text starts in the file. Only what is shown to a person may depend on this.
    #[tracked]
    #[returns(copy)]
    start: u32,
    /// For text that is gathered from several places: where each later part starts in it, and in
    /// the file. The same goes for this.
    #[tracked]
    #[returns(deref)]
    later_parts: Vec<(u32, u32)>,
    /// Its index in [`items`].
    #[tracked]
    #[returns(copy)]
    pub order: u32,
    #[tracked]
    #[returns(deref)]
    pub members: Vec<Item<'db>>,
}

impl<'db> Item<'db> {
    /// Turns a span of this item's text into a span of its file.
    pub fn place_in_file(self, db: &'db dyn Db, span: Span) -> Span {
        let later = self.later_parts(db);
        let in_file = |offset: u32| {
            let parts = &later[..later.partition_point(|&(in_text, _)| in_text <= offset)];
            let (in_text, in_file) = parts.last().copied().unwrap_or((0, self.start(db)));
            in_file + (offset - in_text)
        };
        Span { start: in_file(span.start), end: in_file(span.end) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum ItemKind {
    Function,
    /// All the statements outside any function, as a function named [`TOP_LEVEL`].
    TopLevel,
    Variables,
    Class,
    /// A class whose `}` is missing, so that its last members may not be meant as members.
    UnclosedClass,
    /// Text that starts no definition.
    Junk,
}

/// No identifier is spelt like this.
pub const TOP_LEVEL: &str = "the top level";

/// Every item of a file in source order, except that a class follows its members.
#[salsa::tracked(returns(deref))]
pub fn items(db: &dyn Db, file: SourceFile) -> Vec<Item<'_>> {
    let pieces = (Syntax::of(file.dialect(db)).split)(file.text(db));
    let mut maker = ItemMaker {
        db,
        file,
        text: file.text(db),
        dialect: file.dialect(db),
        items: Vec::with_capacity(pieces.len()),
    };
    for piece in &pieces {
        maker.make(piece, None);
    }
    maker.items
}

struct ItemMaker<'db> {
    db: &'db dyn Db,
    file: SourceFile,
    text: &'db str,
    dialect: Dialect,
    items: Vec<Item<'db>>,
}

impl<'db> ItemMaker<'db> {
    fn make(&mut self, piece: &Piece<'_>, class: Option<Name>) -> Item<'db> {
        let name = piece.name.map(|name| Name::new(self.db, name));
        let members = piece.members.iter().map(|member| self.make(member, name)).collect();
        let (mut text, mut later_parts) = (String::new(), Vec::new());
        let next_ranges = piece.earlier_ranges.iter().skip(1).chain([&piece.range]);
        for (range, next) in piece.earlier_ranges.iter().zip(next_ranges) {
            // The blank keeps a token at the end of one part from running into the next.
            text.extend([&self.text[range.clone()], " "]);
            later_parts.push((text.len() as u32, next.start as u32));
        }
        text.push_str(&self.text[piece.range.clone()]);
        let item = Item::new(
            self.db,
            self.file,
            self.dialect,
            piece.kind,
            name,
            class,
            piece.overload,
            text,
            piece.earlier_ranges.first().unwrap_or(&piece.range).start as u32,
            later_parts,
            self.items.len() as u32,
            members,
        );
        self.items.push(item);
        item
    }
}
