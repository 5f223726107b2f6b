//! The names that could be typed at a point.

use std::collections::HashSet;

use quern_db::Name;
use quern_hir::{Definition, name_table};
use quern_parse::{Lexeme, LexemeKind, TOP_LEVEL, keywords, lexemes};
use quern_ty::class_layout;

use super::cursor::{Cursor, last_text};
use super::entity::Entity;
use super::scope::Local;
use super::{Analysis, SymbolKind};
use crate::Error;
use crate::error::contain_panics;

/// A word that may be typed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// The whole word.
    pub name: String,
    /// What it names.
    pub kind: SymbolKind,
    /// Its type or signature, for people. It may be empty.
    pub description: String,
}

/// Thousands may be in sight, so only the chosen ones are looked into.
enum Candidate<'db> {
    Known(Entity<'db>),
    Global(Name, Definition<'db>),
    Word(SymbolKind),
}

type Candidates<'db> = Vec<(&'db str, Candidate<'db>)>;

impl<'db> Analysis<'db> {
    /// Up to `limit` words that start like the one before `offset`, in any letter case: the members
    /// after a `.`, and otherwise the names in scope, nearest first, and the keywords.
    pub fn completions(&self, offset: usize, limit: usize) -> Result<Vec<Completion>, Error> {
        contain_panics(|| {
            let offset = self.clamp(offset);
            let cursor = Cursor::new(*self, offset);
            let is_word = |text: &str| text.starts_with(|c: char| c.is_alphabetic() || c == '_');
            let (typed, before) = match cursor.before.split_last() {
                _ if cursor.is_in_comment => return Ok(Vec::new()),
                Some((last, rest)) if last.span.end == offset && is_word(last.text) => {
                    (last.text, rest)
                }
                Some((last, _)) if last.span.end == offset && last.kind != LexemeKind::Sign => {
                    return Ok(Vec::new());
                }
                _ => ("", &cursor.before[..]),
            };
            let mut candidates = match last_text(before) {
                "." => self.members(&cursor, before),
                "new" => self.globals(&cursor, typed, Definition::is_class),
                _ => self.in_scope(&cursor, typed),
            };
            candidates.retain(|(name, _)| starts_like(name, typed));
            if is_type_due(before) {
                candidates.sort_by_cached_key(|(name, _)| !self.is_type_keyword(name));
            }
            let mut seen = HashSet::new();
            let distinct = candidates.into_iter().filter(|(name, _)| seen.insert(*name));
            Ok(distinct.filter_map(|(name, it)| self.completion(name, it)).take(limit).collect())
        })
    }

    fn completion(&self, name: &str, candidate: Candidate<'db>) -> Option<Completion> {
        let described = |entity| (self.kind(&entity), self.describe(&entity));
        let (kind, description) = match candidate {
            Candidate::Known(entity) => described(entity),
            Candidate::Global(name, definition) => described(self.entity(name, definition)?),
            Candidate::Word(kind) => (kind, String::new()),
        };
        Some(Completion { name: name.to_owned(), kind, description })
    }

    fn is_type_keyword(&self, word: &str) -> bool {
        let lexemes = lexemes(word, (0..word.len()).into(), self.file.dialect(self.db));
        lexemes.iter().any(|it| it.kind == LexemeKind::Type)
    }

    fn members(&self, cursor: &Cursor<'db>, before: &[Lexeme<'db>]) -> Candidates<'db> {
        let Some(class) = cursor.receiver(before) else { return Vec::new() };
        let layout = class_layout(self.db, self.class(class));
        let fields = layout.accessible_fields(self.db, cursor.class());
        let methods = layout.accessible_methods(self.db, cursor.class());
        let members = fields.map(Entity::Field).chain(methods.map(Entity::Function));
        members.map(|entity| (self.name(&entity), Candidate::Known(entity))).collect()
    }

    fn in_scope(&self, cursor: &Cursor<'db>, typed: &str) -> Candidates<'db> {
        let candidate = |local: &Local<'db>| match local {
            Local::Parsed(entity) => Candidate::Known(entity.clone()),
            Local::Skipped(..) => Candidate::Word(SymbolKind::Variable),
        };
        let mut candidates: Vec<_> =
            cursor.locals.iter().map(|it| (it.name(*self), candidate(it))).collect();
        let mut shared = self.globals(cursor, typed, |_| true);
        let keywords = keywords(self.file.dialect(self.db));
        shared.extend(keywords.map(|word| (word, Candidate::Word(SymbolKind::Keyword))));
        shared.sort_by_cached_key(|&(name, _)| name);
        candidates.extend(shared);
        candidates
    }

    /// The globals whose names start like `typed`, in the order of their names.
    fn globals(
        &self,
        cursor: &Cursor<'db>,
        typed: &str,
        is_wanted: fn(Definition<'db>) -> bool,
    ) -> Candidates<'db> {
        let (db, here) = (self.db, cursor.item.filter(|_| self.rules().top_down));
        let is_visible = |definition: Definition<'db>| match (here, definition.item()) {
            (Some(here), Some(item)) => item.order(db) <= here.order(db),
            _ => true,
        };
        let candidate = |(&name, definitions): (&Name, &Vec<Definition<'db>>)| {
            let text =
                Some(name.text(db)).filter(|&it| starts_like(it, typed) && it != TOP_LEVEL)?;
            let definition =
                definitions.iter().copied().find(|&it| is_wanted(it) && is_visible(it))?;
            Some((text, Candidate::Global(name, definition)))
        };
        let mut globals: Vec<_> =
            name_table(db, self.file).0.iter().filter_map(candidate).collect();
        globals.sort_unstable_by_key(|&(name, _)| name);
        globals
    }
}

/// Whether these tokens end where PArL writes a type.
fn is_type_due(before: &[Lexeme<'_>]) -> bool {
    match before {
        [.., class, _, _] if class.text == "class" => false,
        [.., minus, greater] if [minus.text, greater.text] == ["-", ">"] => true,
        _ => matches!(last_text(before), ":" | "as"),
    }
}

pub(crate) fn starts_like(name: &str, typed: &str) -> bool {
    name.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed))
}
