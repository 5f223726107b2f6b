//! The limit on the size of all vtables together.
//!
//! To find a method in one step, Quern's machine gives each class an entry for each of its methods
//! that some class overrides. No sharing helps there, so a short text could fill the memory.

use quern_db::{Code, Db, Diagnostic, Name, SourceFile};
use quern_hir::Place;
use quern_parse::items;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::inheritance::class_definition;
use crate::{Class, class_layout, hierarchy};

const MAX_ENTRIES: usize = 4_000_000;

/// The error, at the class with which the vtables pass the limit.
#[salsa::tracked]
pub(super) fn check_size(db: &dyn Db, file: SourceFile) -> Option<Diagnostic<Place<'_>>> {
    let hierarchy = hierarchy(db, file);
    // An entry needs an overriding method, which is an item. So few files need their layouts read.
    if hierarchy.order.len().saturating_mul(items(db, file).len()) <= MAX_ENTRIES {
        return None;
    }
    // For each class, the slots that it opens and that a descendant takes over.
    let mut overridden = FxHashMap::<Name, FxHashSet<usize>>::default();
    for &name in &hierarchy.order {
        let own = class_layout(db, Class::new(db, file, name)).own_methods(db);
        for (slot, method) in own.filter(|(_, method)| method.introduced_by != name) {
            overridden.entry(method.introduced_by).or_default().insert(slot);
        }
    }
    let (mut sizes, mut total) = (FxHashMap::<Name, usize>::default(), 0);
    let &name = hierarchy.order.iter().find(|&&name| {
        let inherited = hierarchy.parent(name).map_or(0, |parent| sizes[&parent]);
        let size = inherited + overridden.get(&name).map_or(0, FxHashSet::len);
        sizes.insert(name, size);
        total += size;
        total > MAX_ENTRIES
    })?;
    let class = class_definition(db, Class::new(db, file, name))?;
    let message = format!("the vtables of all classes need more than {MAX_ENTRIES} entries");
    Some(
        Diagnostic::new(Code::TooManyOverrides, class.place(db)?, message)
            .label(format!("this class needs {} of them", sizes[&name]))
            .hint("a class needs an entry for each of its methods, own or inherited, that any class overrides"),
    )
}
