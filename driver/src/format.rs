//! Formatting a file, and what an editor has to change for that.

use std::ops::Range;

use quern_db::Category;
use quern_parse::{ItemKind, is_blank, items, parse};

use crate::error::contain_panics;
use crate::{Compiler, Error, MAX_SOURCE_BYTES};

/// The text of a source file in the one style, with the line ends that it has.
///
/// Fails with [`Error::Rejected`] on a lexical or syntax error. Other errors do not matter.
pub fn format(compiler: &Compiler, name: &str) -> Result<String, Error> {
    let (db, file) = compiler.source_file(name)?;
    let is_in_the_way = |diagnostic: &quern_db::Diagnostic| {
        matches!(diagnostic.code.category(), Category::Lexical | Category::Syntax | Category::Limit)
    };
    contain_panics(|| {
        // Parsing alone takes a fraction of the time of a whole check.
        let mut faults = vec![false; items(db, file).len()];
        db.for_each(items(db, file).iter().zip(&mut faults).collect(), |db, item, is_faulty| {
            **is_faulty = item.kind(db) == ItemKind::UnclosedClass
                || parse(db, item).diagnostics.iter().any(is_in_the_way);
        });
        if faults.contains(&true) {
            let mut found = compiler.diagnostics(file);
            found.retain(is_in_the_way);
            return Err(compiler.rejection(name, file, found));
        }
        quern_parse::format(file.text(db), file.dialect(db), MAX_SOURCE_BYTES)
            .ok_or(Error::TooLarge)
    })
}

/// The replacements, in order, that turn a text into one that differs from it only in blanks.
/// Unlike one replacement of the whole, they leave an editor's cursor and breakpoints in place.
pub fn blank_changes<'n>(old: &str, new: &'n str) -> Vec<(Range<usize>, &'n str)> {
    let blanks_at = |text: &str, at: usize| {
        at..at + text.as_bytes()[at..].iter().take_while(|&&it| is_blank(it)).count()
    };
    let (mut changes, mut in_old, mut in_new) = (Vec::new(), 0, 0);
    while in_old <= old.len() && in_new <= new.len() {
        let (was, is) = (blanks_at(old, in_old), blanks_at(new, in_new));
        (in_old, in_new) = (was.end + 1, is.end + 1);
        if old.as_bytes()[was.clone()] != new.as_bytes()[is.clone()] {
            changes.push((was, &new[is]));
        }
    }
    changes
}
