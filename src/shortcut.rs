//! The commonest edit, inside one function's body, without asking about any other function.
//!
//! Salsa finds out that a result still holds by walking all that it depends on. In a program of
//! 100,000 lines that walk takes three times as long as the rest of a rebuild. But nothing depends
//! on a body except the function's own steps, so after such an edit there is no need to ask.

use std::sync::Arc;

use quern_db::{Db, SourceFile, Span};
use quern_emit::TargetParts;
use quern_lower::functions;
use quern_parse::ast::Definition;
use quern_parse::{Item, parse};

/// A file as it last was without any diagnostic.
pub(crate) struct Clean {
    text: Arc<str>,
    /// Where each of its [`functions`] ends.
    ends: Vec<u32>,
    parts: Option<TargetParts>,
    /// The functions that have been edited since `parts` was made.
    stale: Vec<usize>,
}

impl Clean {
    pub(crate) fn new(db: &dyn Db, file: SourceFile) -> Clean {
        let ends = functions(db, file).iter().map(|&item| extent(db, item).end).collect();
        Clean { text: file.contents(db).clone(), ends, parts: None, stale: Vec::new() }
    }

    /// Moves on to the file's present text if that differs within one body only, and has no
    /// diagnostic either. Tells whether it did.
    pub(crate) fn follow(&mut self, db: &dyn Db, file: SourceFile) -> bool {
        let Some(index) = self.only_edited_function(db, file) else { return false };
        let growth = (file.text(db).len() as u32).wrapping_sub(self.text.len() as u32);
        self.ends[index..].iter_mut().for_each(|end| *end = end.wrapping_add(growth));
        self.text = file.contents(db).clone();
        if self.parts.is_some() && !self.stale.contains(&index) {
            self.stale.push(index);
        }
        true
    }

    fn only_edited_function(&self, db: &dyn Db, file: SourceFile) -> Option<usize> {
        let (old, new) = (self.text.as_bytes(), file.text(db).as_bytes());
        let same_start = common_prefix(old, new);
        let index = self.ends.partition_point(|&end| end as usize <= same_start);
        let item = *functions(db, file)
            .get(index)
            .filter(|_| functions(db, file).len() == self.ends.len())?;
        let ast = parse(db, item);
        let Definition::Function(function) = &ast.definition else { return None };
        let body = item.place_in_file(db, ast.stmts[function.body].span);
        let same_header = (body.start as usize) < same_start;
        let same_rest =
            old[*self.ends.get(index)? as usize..] == new[extent(db, item).end as usize..];
        (same_header && same_rest && !quern_ty::has_diagnostics(db, item)).then_some(index)
    }

    /// The code of every function. `prepare` runs first if they all have to be asked for.
    pub(crate) fn parts(
        &mut self,
        db: &dyn Db,
        file: SourceFile,
        prepare: impl FnOnce(),
    ) -> &TargetParts {
        let parts = self.parts.get_or_insert_with(|| {
            prepare();
            TargetParts::new(db, file)
        });
        self.stale.iter().for_each(|&index| parts.refresh(db, file, index));
        self.stale.clear();
        parts
    }
}

fn extent<'db>(db: &'db dyn Db, item: Item<'db>) -> Span {
    item.place_in_file(db, Span::from(0..item.text(db).len()))
}

fn common_prefix(old: &[u8], new: &[u8]) -> usize {
    // Whole blocks compare much faster than bytes.
    const BLOCK: usize = 1024;
    let blocks = old.chunks_exact(BLOCK).zip(new.chunks_exact(BLOCK));
    let start = BLOCK * blocks.take_while(|(old, new)| old == new).count();
    start + old[start..].iter().zip(&new[start..]).take_while(|(old, new)| old == new).count()
}
