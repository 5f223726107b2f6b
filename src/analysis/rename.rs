//! Renaming. Rather than list all the ways in which a name can clash or capture, it makes the
//! change on a copy, and asks the compiler whether every name still means what it did.

use std::ops::Range;

use quern_db::{SourceFile, Span};
use quern_hir::parsed;
use quern_parse::{Item, ItemKind, Lexeme, LexemeKind};

use super::Analysis;
use super::entity::Entity;
use super::mention::Mention;
use crate::Error;
use crate::error::contain_panics;
use crate::lines::Lines;
use crate::shortcut::Checked;
use crate::source::check_size;

/// What a name means, in a form that can be compared between two texts.
#[derive(PartialEq)]
struct Meaning {
    start: usize,
    definition: Option<usize>,
    is_constructor: bool,
}

impl<'db> Analysis<'db> {
    /// The ranges to replace with `new_name`, to rename what the name at `offset` stands for: its
    /// [references](Self::references).
    ///
    /// Fails with [`Error::CannotRename`] if that would cause an error, or change what any name
    /// means.
    pub fn rename(&self, offset: usize, new_name: &str) -> Result<Vec<Range<usize>>, Error> {
        contain_panics(|| {
            let Some(mention) = self.mention_at(offset) else {
                return refuse("there is no known name here".to_owned());
            };
            let (root, name) = (self.root(&mention.entity), self.name(&mention.entity));
            if self.definition(&root).is_none() {
                return refuse(format!("`{name}` is built in"));
            }
            self.check_spelling(new_name)?;
            self.check_all_understood(&root)?;
            let ranges: Vec<_> = self.kindred(&mention).iter().map(|it| it.span.range()).collect();
            self.try_out(&ranges, name, new_name)?;
            Ok(ranges)
        })
    }

    fn check_spelling(&self, name: &str) -> Result<(), Error> {
        check_size(name.len())?;
        let whole = Span::from(0..name.len());
        match quern_parse::lexemes(name, whole, self.file.dialect(self.db))[..] {
            [word] if word.span == whole && word.kind == LexemeKind::Name => Ok(()),
            _ => refuse(format!("`{name}` cannot be a name")),
        }
    }

    /// A use in a statement that does not parse would be left behind.
    fn check_all_understood(&self, root: &Entity<'db>) -> Result<(), Error> {
        let name = self.name(root);
        let whole = Span::from(0..self.text().len());
        let has_syntax_errors = |item| !parsed(self.db, item).diagnostics.is_empty();
        let part = match *root {
            // After a `}` too many, the rest of a function counts as the top level's.
            Entity::Local(owner, _) if !self.top_level().is_some_and(has_syntax_errors) => {
                self.up_to_next_function(owner).unwrap_or(whole)
            }
            _ => whole,
        };
        let mentions = self.mentions_of(&[name]);
        let may_hide_it = |it: &&Lexeme<'_>| match it.kind {
            LexemeKind::Unclosed => it.text.contains(name),
            _ => it.text == name && mentions.binary_search_by_key(&it.span, |it| it.span).is_err(),
        };
        match self.lexemes(part).iter().find(may_hide_it) {
            None => Ok(()),
            Some(word) => {
                let line = self.line_of(word.span.start as usize);
                refuse(format!(
                    "an error hides what `{name}` means on line {line}; mend that first"
                ))
            }
        }
    }

    /// A misplaced brace leaves the rest of a function in the items after it.
    fn up_to_next_function(&self, item: Item<'db>) -> Option<Span> {
        let (_, own) = self.items().find(|&(other, _)| other == item)?;
        let functions = self.items().filter(|(it, _)| it.kind(self.db) == ItemKind::Function);
        let end = functions.map(|(_, span)| span.start).filter(|&start| start >= own.end).min();
        Some(Span { start: own.start, end: end.unwrap_or(self.text().len() as u32) })
    }

    fn try_out(&self, ranges: &[Range<usize>], name: &str, new_name: &str) -> Result<(), Error> {
        let starts = [0].into_iter().chain(ranges.iter().map(|range| range.end));
        let ends = ranges.iter().map(|range| range.start).chain([self.text().len()]);
        let kept: Vec<&str> =
            starts.zip(ends).map(|(start, end)| &self.text()[start..end]).collect();
        check_size(self.text().len() + ranges.len() * new_name.len().saturating_sub(name.len()))?;
        let db = self.db.successor();
        let file = SourceFile::new(&db, kept.join(new_name).into(), self.file.dialect(self.db));
        let renamed = Analysis::new(&db, file);

        let moved = |offset: usize| {
            let earlier = ranges.partition_point(|range| range.start < offset);
            offset + earlier * new_name.len() - earlier * name.len()
        };
        let old_errors = self.errors();
        let place = |it: &quern_db::Diagnostic| it.primary.place.start as usize;
        let is_new = |error: &quern_db::Diagnostic| {
            let first = old_errors.partition_point(|old| moved(place(old)) < place(error));
            let mut here =
                old_errors[first..].iter().take_while(|old| moved(place(old)) == place(error));
            !here.any(|old| old.code == error.code)
        };
        if let Some(error) = renamed.errors().into_iter().find(is_new) {
            return refuse(format!(
                "then {}, on line {}",
                error.message,
                renamed.line_of(place(&error))
            ));
        }

        let before = self.meanings(&[name, new_name], moved);
        let after = renamed.meanings(&[name, new_name], |offset| offset);
        let same = before.iter().zip(&after).take_while(|(before, after)| before == after).count();
        match after.get(same).or(before.get(same)) {
            None => Ok(()),
            Some(&Meaning { start, .. }) => {
                let line = renamed.line_of(start);
                refuse(format!("then `{new_name}` on line {line} would stand for something else"))
            }
        }
    }

    fn meanings(&self, names: &[&str], moved: impl Fn(usize) -> usize) -> Vec<Meaning> {
        let meaning = |Mention { span, entity, .. }| Meaning {
            start: moved(span.start as usize),
            definition: self.definition(&self.root(&entity)).map(|it| moved(it.start as usize)),
            is_constructor: matches!(entity, Entity::Function(it) if it.is_constructor()),
        };
        self.mentions_of(names).into_iter().map(meaning).collect()
    }

    fn errors(&self) -> Vec<quern_db::Diagnostic> {
        let mut found = Checked::new(self.db, self.file).diagnostics(self.db, self.file);
        found.retain(|it| it.severity() == quern_db::Severity::Error);
        found
    }

    fn line_of(&self, offset: usize) -> usize {
        Lines::new(self.text()).position(offset).line
    }
}

fn refuse<T>(reason: String) -> Result<T, Error> {
    Err(Error::CannotRename(reason))
}
