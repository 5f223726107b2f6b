//! Which items differ between two versions of a file.

use std::ops::Range;

use quern_parse::ItemTree;

/// An edit, seen as one run of items replaced by another. The items around the run keep their keys.
pub(super) struct Changes {
    /// Indices into the old version.
    pub removed: Range<usize>,
    /// Indices into the new version, as are those in `edited`.
    pub added: Range<usize>,
    /// The items around the run whose text differs.
    pub edited: Vec<usize>,
}

impl Changes {
    pub fn between(old: &ItemTree, new: &ItemTree) -> Changes {
        let (old_count, new_count) = (old.item_count(), new.item_count());
        let before = if old.has_same_keys(new) {
            new_count
        } else {
            old.keys().zip(new.keys()).take_while(|(old, new)| old == new).count()
        };
        let from_end = old.keys().rev().zip(new.keys().rev());
        let from_end = from_end.take(old_count.min(new_count) - before);
        let after = from_end.take_while(|(old, new)| old == new).count();
        let (removed, added) = (before..old_count - after, before..new_count - after);

        let kept = (0..before).zip(0..before).chain((removed.end..).zip(added.end..new_count));
        let edited = kept.filter(|&(was, is)| old.text(was) != new.text(is)).map(|(_, is)| is);
        Changes { edited: edited.collect(), removed, added }
    }
}
