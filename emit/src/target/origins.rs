//! Finds the source text that each line of target code came from.
//!
//! A function's cached code holds no sites, as few builds want them. So it is translated again.

use std::ops::Range;

use quern_db::{Db, Diagnostic, Language, SourceFile, Span};
use quern_hir::site_spans;
use quern_lower::functions;
use quern_parse::ItemKind;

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
    let marked = |&item| {
        let mut marks = Marks::recording();
        (item, translate(db, item, &mut marks), marks)
    };
    let mut functions: Vec<_> = functions(db, file).iter().map(marked).collect();
    let code = functions.iter().map(|(_, function, _)| function);
    let mut linker = TargetLinker::new(db, file);
    let (parts, start) = linker.lay_out(db, file, code, name)?;
    let mut offset = out.len() + start;
    out.extend(parts);
    if file.dialect(db).language == Language::Parl {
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
