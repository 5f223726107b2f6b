//! The local variables in sight at a point.

use quern_hir::{LocalId, StmtKind, body, signature, site_spans};
use quern_parse::{Item, Lexeme, LexemeKind};

use super::Analysis;
use super::entity::Entity;

/// The locals that are in scope after the tokens `before`, innermost first.
pub fn locals_in_sight<'db>(
    analysis: Analysis<'db>,
    item: Item<'db>,
    before: &[Lexeme<'db>],
) -> Vec<Entity<'db>> {
    let defined = defined_locals(analysis, item, before.last()).into_iter();
    let mut locals: Vec<_> = defined.map(|local| Entity::Local(item, local)).collect();
    if !analysis.rules().top_down {
        // An initialiser does not see its own variable.
        let last_end = last_statement_end(analysis.text(), before);
        locals.pop_if(|last| analysis.definition(last).map(|span| span.start) >= last_end);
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
fn defined_locals<'db>(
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
