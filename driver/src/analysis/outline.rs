//! The definitions of a file, as a tree.

use std::ops::Range;

use quern_db::Span;
use quern_hir::{Place, StmtId, StmtKind, body};
use quern_parse::{Item, ItemKind, item_tree};

use super::entity::Entity;
use super::{Analysis, SymbolKind};
use crate::Error;
use crate::error::contain_panics;

/// A class, a function, a member or a global variable.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Declaration {
    /// Its name.
    pub name: String,
    /// What it is.
    pub kind: SymbolKind,
    /// Its type or signature, for people.
    pub description: String,
    /// Its whole text.
    pub range: Range<usize>,
    /// Where its name is, within `range`.
    pub name_range: Range<usize>,
    /// For a class, its own fields and methods.
    pub members: Vec<Declaration>,
}

impl<'db> Analysis<'db> {
    /// What the file defines outside any function, in order.
    pub fn outline(&self) -> Result<Vec<Declaration>, Error> {
        contain_panics(|| {
            let outermost = self.items().filter(|(item, _)| item.class(self.db).is_none());
            let mut all: Vec<_> = outermost.flat_map(|(item, _)| self.declarations(item)).collect();
            all.sort_by_cached_key(|declaration| declaration.name_range.start);
            Ok(all)
        })
    }

    fn declarations(&self, item: Item<'db>) -> Vec<Declaration> {
        let db = self.db;
        if item.kind(db) == ItemKind::TopLevel {
            let body = body(db, item);
            let variable = |&stmt: &StmtId| {
                let StmtKind::Let { local, .. } = body.stmts[stmt].kind else { return None };
                let name = self.definition(&Entity::Local(item, local))?;
                Some(self.declaration_of(&Entity::Local(item, local), name, name))
            };
            return body.root.iter().filter_map(variable).collect();
        }
        let declaration = |(site, entity)| Declaration {
            members: item.members(db).iter().flat_map(|&it| self.declarations(it)).collect(),
            ..self.declaration_of(&entity, Place { item, site }.span(db), self.extent(item))
        };
        self.defined_in(item)
            .into_iter()
            .filter(|(_, entity)| !matches!(entity, Entity::Local(..)))
            .map(declaration)
            .collect()
    }

    fn declaration_of(&self, entity: &Entity<'db>, name: Span, whole: Span) -> Declaration {
        Declaration {
            name: self.name(entity).to_owned(),
            kind: self.kind(entity),
            description: self.describe(entity),
            range: whole.range(),
            name_range: name.range(),
            members: Vec::new(),
        }
    }

    /// A class's item is only its header, so its members and its `}` are added.
    fn extent(&self, item: Item<'db>) -> Span {
        let span_of =
            |item: Item<'db>| item_tree(self.db, self.file).span(item.order(self.db) as usize);
        let span = span_of(item).to(span_of(item.members(self.db).last().copied().unwrap_or(item)));
        let rest = (item.kind(self.db) == ItemKind::Class)
            .then(|| self.lexemes(Span { start: span.end, end: self.next_item_start(span.end) }));
        rest.iter().flatten().find(|it| it.text == "}").map_or(span, |brace| span.to(brace.span))
    }
}
