//! All that is kept of an item's syntax tree.

use std::sync::Arc;

use quern_db::{Db, Diagnostic, Name};
use quern_parse::ast::Ast;
use quern_parse::{Item, parse};

use crate::from_ast::Lowering;
use crate::{Body, Signature};

/// Syntax errors hold positions, so later steps read [`signature`](crate::signature) and
/// [`body`](crate::body), which stay the same when text only moves.
#[salsa::tracked(no_eq)]
pub fn parsed<'db>(db: &'db dyn Db, item: Item<'db>) -> Parsed {
    let ast = parse(db, item);
    let (signature, body) = Lowering::new(&ast, None).item();
    let Ast { diagnostics, lost_names, names, .. } = ast;
    Parsed { signature, body: Arc::new(body), diagnostics, lost_names, names }
}

#[derive(Debug)]
pub struct Parsed {
    pub(crate) signature: Signature,
    pub(crate) body: Arc<Body>,
    /// The spans of these count from the item's start.
    pub diagnostics: Vec<Diagnostic>,
    /// Names that text which did not parse may have defined. Using one is no new mistake.
    pub lost_names: Vec<Name>,
    /// Every name that the item mentions or defines, once.
    pub names: Box<[Name]>,
}
