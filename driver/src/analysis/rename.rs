//! Renaming. Rather than list all the ways in which a name can clash or capture, it makes the
//! change on a copy, and asks the compiler whether every name still means what it did.

use std::ops::Range;

use quern_db::{Category, Code, Diagnostic, SourceFile, Span};
use quern_hir::parsed;
use quern_parse::{Item, ItemKind, Lexeme, LexemeKind};
use quern_ty::Ty;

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
            let errors = self.errors();
            self.check_all_understood(&root, &errors)?;
            let ranges: Vec<_> = self.kindred(&mention).iter().map(|it| it.span.range()).collect();
            self.try_out(&ranges, name, new_name, &errors)?;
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

    /// An error can hide a use, or pass it off as something else's, and it would be left behind.
    fn check_all_understood(&self, root: &Entity<'db>, errors: &[Diagnostic]) -> Result<(), Error> {
        let mentions = self.mentions_of(&[self.name(root)]);
        let hidden = self.unresolved_use(root, &mentions);
        match hidden.or_else(|| self.doubtful_namesake(root, &mentions, errors)) {
            None => Ok(()),
            Some(span) => {
                let (name, line) = (self.name(root), self.line_of(span.start as usize));
                refuse(format!(
                    "an error hides what `{name}` means on line {line}; mend that first"
                ))
            }
        }
    }

    fn unresolved_use(&self, root: &Entity<'db>, mentions: &[Mention<'db>]) -> Option<Span> {
        let name = self.name(root);
        let is_broken = |item| !parsed(self.db, item).diagnostics.is_empty();
        let part = match *root {
            // With a `}` too few, a global passes for a local. After one too many, the rest of a
            // function counts as the top level's.
            Entity::Local(owner, _)
                if is_broken(owner) || self.top_level().is_some_and(is_broken) =>
            {
                self.whole()
            }
            _ => self.reach(root),
        };
        let may_hide_it = |it: &Lexeme<'_>| match it.kind {
            LexemeKind::Unclosed => it.text.contains(name),
            _ => it.text == name && mentions.binary_search_by_key(&it.span, |it| it.span).is_err(),
        };
        self.lexemes(part).into_iter().find(may_hide_it).map(|word| word.span)
    }

    /// Finds something else of the same name near an error. Once the error is mended, that may turn
    /// out to be an override, or the same variable.
    fn doubtful_namesake(
        &self,
        root: &Entity<'db>,
        mentions: &[Mention<'db>],
        errors: &[Diagnostic],
    ) -> Option<Span> {
        let reach = self.reach(root);
        let is_in_reach = |span: Span| (reach.start..=reach.end).contains(&span.start);
        let upsets_structure = |code: Code| {
            matches!(code.category(), Category::Lexical | Category::Syntax)
                || matches!(
                    code,
                    Code::UnknownClass | Code::CyclicInheritance | Code::InvalidOverride
                )
        };
        errors.iter().find(|it| upsets_structure(it.code) && is_in_reach(it.primary.place))?;
        let is_local = |entity: &Entity<'db>| matches!(entity, Entity::Local(..));
        let is_doubtful = |Mention { span, entity, .. }: &&Mention<'db>| {
            is_in_reach(*span)
                && self.root(entity) != *root
                && (is_local(entity) == is_local(root) || self.type_of(entity) == Ty::Error)
        };
        mentions.iter().find(is_doubtful).map(|it| it.span)
    }

    /// The part of the text in which an entity can be used.
    fn reach(&self, entity: &Entity<'db>) -> Span {
        let Entity::Local(owner, _) = *entity else { return self.whole() };
        self.up_to_next_function(owner).unwrap_or(self.whole())
    }

    fn whole(&self) -> Span {
        Span::from(0..self.text().len())
    }

    /// A misplaced brace leaves the rest of a function in the items after it.
    fn up_to_next_function(&self, item: Item<'db>) -> Option<Span> {
        let (_, own) = self.items().find(|&(other, _)| other == item)?;
        let functions = self.items().filter(|(it, _)| it.kind(self.db) == ItemKind::Function);
        let end = functions.map(|(_, span)| span.start).filter(|&start| start >= own.end).min();
        Some(Span { start: own.start, end: end.unwrap_or(self.text().len() as u32) })
    }

    fn try_out(
        &self,
        ranges: &[Range<usize>],
        name: &str,
        new_name: &str,
        old_errors: &[Diagnostic],
    ) -> Result<(), Error> {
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
        let place = |it: &Diagnostic| it.primary.place.start as usize;
        let is_new = |error: &Diagnostic| {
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

    fn errors(&self) -> Vec<Diagnostic> {
        let mut found = Checked::default().diagnostics(self.db, self.file);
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
