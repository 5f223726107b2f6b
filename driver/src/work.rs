//! Which queries ran on which items, for a tool that shows what an edit has cost.

use quern_db::{Db, Span};
use quern_hir::signature;
use quern_lower::has_code;
use quern_parse::{Item, ItemKind, items};
use quern_ty::Class;
use rustc_hash::FxHashMap;
use salsa::plumbing::AsId;

use crate::error::contain_panics;
use crate::{Compiler, Error, Executed, Lines};

/// One item of a file, and the work that was done on it.
#[derive(Clone, Debug)]
pub struct ItemWork {
    /// Such as `main`, `Shape.area` or `class Shape`.
    pub name: String,
    /// The line that it starts on.
    pub line: usize,
    /// Whether it is a class's header, which has a layout.
    pub is_class: bool,
    /// Whether it is lowered and emitted once the file has no errors.
    pub has_code: bool,
    /// How often each step ran on it.
    pub executed: Executed,
}

/// Has `work` done, and tells what that took for each item of a source file, in the file's order.
pub fn observe_work(
    compiler: &Compiler,
    name: &str,
    work: impl FnOnce(),
) -> Result<Vec<ItemWork>, Error> {
    let (db, file) = compiler.source_file(name)?;
    let log = db.log_of(work);
    contain_panics(|| {
        let lines = Lines::new(file.text(db));
        let describe = |&item| describe(db, item, &log, &lines);
        let mut all: Vec<ItemWork> = items(db, file).iter().map(describe).collect();
        all.sort_by_cached_key(|work| work.line);
        Ok(all)
    })
}

fn describe<'db>(
    db: &'db dyn Db,
    item: Item<'db>,
    log: &FxHashMap<salsa::Id, Executed>,
    lines: &Lines<'_>,
) -> ItemWork {
    let is_class = matches!(item.kind(db), ItemKind::Class | ItemKind::UnclosedClass);
    let executed_on = |id| log.get(&id).copied().unwrap_or_default();
    let class = item.name(db).filter(|_| is_class).map(|name| Class::new(db, item.file(db), name));
    let layout = class.map_or(0, |class| executed_on(class.as_id()).layout);
    let own_name = match item.kind(db) {
        ItemKind::Variables => {
            let names = signature(db, item).variables().iter().map(|it| it.name.name.text(db));
            names.collect::<Vec<_>>().join(", ")
        }
        _ => item.name(db).map_or("text that defines nothing", |name| name.text(db)).to_owned(),
    };
    ItemWork {
        name: match item.class(db) {
            Some(class) => format!("{}.{own_name}", class.text(db)),
            None if is_class => format!("class {own_name}"),
            None => own_name,
        },
        line: lines.line_of(item.place_in_file(db, Span::default()).start as usize),
        is_class,
        has_code: has_code(db, item),
        executed: Executed { layout, ..executed_on(item.as_id()) },
    }
}
