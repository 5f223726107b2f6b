//! The local variables in sight at a point.

use quern_db::Name;
use quern_hir::{LocalId, StmtKind, body, parsed, signature, site_spans};
use quern_parse::ast::SkippedLocal;
use quern_parse::{Item, Lexeme, LexemeKind, parse};
use quern_ty::Ty;

use super::Analysis;
use super::entity::Entity;

pub enum Local<'db> {
    Parsed(Entity<'db>),
    /// The parser skipped its definition, so only its name is known, and its class if it has one.
    Skipped(Lexeme<'db>, Option<Name>),
}

impl<'db> Local<'db> {
    pub fn name(&self, analysis: Analysis<'db>) -> &'db str {
        match self {
            Local::Parsed(entity) => analysis.name(entity),
            Local::Skipped(name, _) => name.text,
        }
    }

    /// Where its name is written.
    fn start(&self, analysis: Analysis<'db>) -> Option<u32> {
        match self {
            Local::Parsed(entity) => analysis.definition(entity).map(|span| span.start),
            Local::Skipped(name, _) => Some(name.span.start),
        }
    }

    pub fn ty(&self, analysis: Analysis<'db>) -> Option<Ty> {
        match self {
            Local::Parsed(entity) => Some(analysis.type_of(entity)),
            Local::Skipped(_, class) => class.map(Ty::Class),
        }
    }
}

/// The locals that are in scope after the tokens `before`, innermost first.
pub fn locals_in_sight<'db>(
    analysis: Analysis<'db>,
    item: Item<'db>,
    before: &[Lexeme<'db>],
) -> Vec<Local<'db>> {
    let defined = parsed_locals(analysis, item, before.last()).into_iter();
    let mut locals: Vec<_> =
        defined.map(|local| Local::Parsed(Entity::Local(item, local))).collect();
    locals.extend(skipped_locals(analysis, item, before.last()));
    locals.sort_by_cached_key(|local| local.start(analysis));
    locals.dedup_by_key(|local| local.start(analysis));
    if !analysis.rules().top_down {
        // An initialiser does not see its own variable.
        let last_end = last_statement_end(analysis.text(), before);
        locals.pop_if(|last| last.start(analysis) >= last_end);
    }
    locals.reverse();
    locals
}

/// A line that ends in an operand, above one that starts with a word, only lacks its `;`.
fn last_statement_end(text: &str, tokens: &[Lexeme<'_>]) -> Option<u32> {
    let is_operator =
        |it: &Lexeme<'_>| it.kind == LexemeKind::Sign && !matches!(it.text, ")" | "]");
    let lacks_semicolon = |[last, next]: &&[Lexeme<'_>; 2]| {
        !is_operator(last)
            && next.kind != LexemeKind::Sign
            && text[last.span.end as usize..next.span.start as usize].contains(['\n', '\r'])
    };
    let written = tokens.iter().rfind(|it| matches!(it.text, ";" | "{" | "}"));
    let missing = tokens.array_windows().rfind(lacks_semicolon).map(|[last, _]| last);
    written.into_iter().chain(missing).map(|it| it.span.end).max()
}

/// Goes down through the statements around the token `last`, and gathers what they have defined.
fn parsed_locals<'db>(
    analysis: Analysis<'db>,
    item: Item<'db>,
    last: Option<&Lexeme<'db>>,
) -> Vec<LocalId> {
    let db = analysis.db;
    let (Some(function), Some(last)) = (signature(db, item).as_function(), last) else {
        return Vec::new();
    };
    let (body, spans) = (body(db, item), site_spans(db, item));
    let mut locals: Vec<_> =
        body.locals.iter().take(function.params.len()).map(|(id, _)| id).collect();
    let mut level = body.root.to_vec();
    while !level.is_empty() {
        for stmt in std::mem::take(&mut level).into_iter().map(|id| &body.stmts[id]) {
            let span = spans[stmt.site.0 as usize];
            let is_just_closed = last.text == "}" && last.span.end == span.end;
            let is_around = span.range().contains(&last.span.range().start) && !is_just_closed;
            match stmt.kind {
                StmtKind::Let { local, .. } if span.end <= last.span.start => locals.push(local),
                StmtKind::Block(ref stmts) if is_around => level = stmts.to_vec(),
                StmtKind::If { then, otherwise, .. } if is_around => {
                    level = [then].into_iter().chain(otherwise).collect()
                }
                StmtKind::Loop { body, .. } if is_around => level = vec![body],
                _ => {}
            }
        }
    }
    locals
}

/// The variables in sight of the token `last` whose definitions the parser had to skip.
fn skipped_locals<'db>(
    analysis: Analysis<'db>,
    item: Item<'db>,
    last: Option<&Lexeme<'db>>,
) -> Vec<Local<'db>> {
    let db = analysis.db;
    let Some(last) = last.filter(|_| !parsed(db, item).diagnostics.is_empty()) else {
        return Vec::new();
    };
    let in_sight = |local: SkippedLocal| {
        let span = item.place_in_file(db, local.name.span);
        let has_ended = |brace| item.place_in_file(db, brace).end <= last.span.end;
        let class = match local.class {
            Some(name) => Some(analysis.class_named(name.text(db))?),
            None => None,
        };
        let name = Lexeme { kind: LexemeKind::Name, text: local.name.name.text(db), span };
        (span.end <= last.span.start && !local.closed_by.is_some_and(has_ended))
            .then_some(Local::Skipped(name, class))
    };
    parse(db, item).skipped_locals.into_iter().filter_map(in_sight).collect()
}
