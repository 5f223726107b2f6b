//! Finds the source text that each line of target code came from.
//!
//! A function's cached code holds no sites, as few builds want them. So it is translated again.

use std::ops::Range;

use quern_db::{Db, Diagnostic, Language, SourceFile, Span};
use quern_hir::{StmtKind, body, site_spans};
use quern_lower::mir::{Exit, Function};
use quern_lower::{functions, optimised_mir};
use quern_parse::{Item, ItemKind};
use rustc_hash::FxHashSet;

use super::{Marks, TargetFunction, TargetLinker, translate};

/// The bytes of some whole lines of target code, and the text that they were written for.
pub struct Stretch {
    pub code: Range<usize>,
    pub source: Span,
}

/// Appends what [`TargetLinker::link`] would, and gives its stretches in the order of the code.
pub fn link_with_origins(
    db: &dyn Db,
    file: SourceFile,
    name: &str,
    out: &mut String,
) -> Result<Vec<Stretch>, Box<Diagnostic>> {
    let language = file.dialect(db).language;
    let marked = |&item| {
        let mut marks = Marks::recording();
        (item, translate(&mir_to_mark(db, item), language, &mut marks), marks)
    };
    let mut functions: Vec<_> = functions(db, file).iter().map(marked).collect();
    let code = functions.iter().map(|(_, function, _)| function);
    let mut linker = TargetLinker::new(db, file);
    let (parts, start) = linker.link(db, file, code, name)?;
    let mut offset = out.len() + start;
    out.extend(parts);
    if language == Language::Parl {
        // The linker has put the top level first.
        functions.rotate_right(1);
    }

    let mut lines = out[offset..].split_inclusive('\n');
    let mut stretches: Vec<Stretch> = Vec::new();
    for (item, function, marks) in functions {
        let spans = site_spans(db, item);
        // The top level has no heading in the source for its prologue to go with.
        let is_written = |&site: &_| site != Marks::PROLOGUE || item.kind(db) != ItemKind::TopLevel;
        for (index, line) in lines.by_ref().take(function.line_count()).enumerate() {
            let code = offset..offset + line.len();
            offset = code.end;
            let Some(site) = marks.site_of(index).filter(is_written) else { continue };
            let source = spans[site.0 as usize];
            match stretches.last_mut() {
                Some(last) if last.source == source && last.code.end == code.start => {
                    last.code.end = code.end;
                }
                _ => stretches.push(Stretch { code, source }),
            }
        }
    }
    Ok(stretches)
}

/// In MIR the return at a function's end has the site of the last statement, which may be in another
/// branch. Here it goes with the function's heading instead.
fn mir_to_mark<'db>(db: &'db dyn Db, item: Item<'db>) -> Function {
    let body = body(db, item);
    let written = body.stmts.values().filter_map(|stmt| match stmt.kind {
        StmtKind::Return(value) => Some(value.map_or(stmt.site, |value| body.exprs[value].site)),
        _ => None,
    });
    let written: FxHashSet<_> = written.collect();
    let mut function = Function::clone(optimised_mir(db, item));
    for block in &mut function.blocks {
        if matches!(block.exit, Exit::Return(_)) && !written.contains(&block.exit_site) {
            block.exit_site = Marks::PROLOGUE;
        }
    }
    function
}

impl TargetFunction {
    fn line_count(&self) -> usize {
        let text = match self {
            TargetFunction::VypCode(function) => &function.code,
            TargetFunction::Jasmin(method) => &method.text,
            TargetFunction::ParIr(function) => &function.code,
        };
        text.lines().count()
    }
}
