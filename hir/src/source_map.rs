//! From HIR back to the text. Nothing that compiles a program depends on this.

use std::collections::HashMap;

use quern_db::{Db, Site, Span};
use quern_parse::{Item, parse};

use crate::from_ast::Lowering;
use crate::{ExprId, body};

/// A piece of HIR anywhere in a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub struct Place<'db> {
    pub item: Item<'db>,
    pub site: Site,
}

impl<'db> Place<'db> {
    /// Where it stands in the file now.
    pub fn span(self, db: &'db dyn Db) -> Span {
        self.item.place_in_file(db, source_map(db, self.item)[self.site.0 as usize])
    }
}

/// Where each site of an item stands in the file now.
pub fn site_spans<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Span> {
    source_map(db, item).iter().map(|&span| item.place_in_file(db, span)).collect()
}

/// The expression of HIR that was made of the text at each span of the file.
pub fn exprs_by_span<'db>(db: &'db dyn Db, item: Item<'db>) -> HashMap<Span, ExprId> {
    let spans = site_spans(db, item);
    body(db, item).exprs.iter().map(|(id, expr)| (spans[expr.site.0 as usize], id)).collect()
}

/// The span of each site within its item. A build without errors never asks for it.
#[salsa::tracked(returns(deref))]
fn source_map<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Span> {
    let mut spans = Vec::new();
    Lowering::new(&parse(db, item), Some(&mut spans)).item();
    spans
}
