//! A program in its course's target code.

use std::sync::Arc;

use quern_db::{Code, Db, Diagnostic, Language, SourceFile, Span};
use quern_hir::Definition;
use quern_lower::mir::Outline;
use quern_lower::{functions, optimised_mir};
use quern_parse::Item;

use crate::{jasmin, parir, vypcode};

/// The code of one function. It is made again only when the function's optimised MIR changes.
#[salsa::tracked]
pub fn target_function<'db>(db: &'db dyn Db, item: Item<'db>) -> Arc<TargetFunction> {
    let mir = optimised_mir(db, item);
    Arc::new(match item.dialect(db).language {
        Language::Vyp => TargetFunction::VypCode(vypcode::translate(mir)),
        Language::Vc => TargetFunction::Jasmin(jasmin::translate(mir)),
        Language::Parl => TargetFunction::ParIr(parir::translate(mir)),
    })
}

#[derive(Debug, PartialEq, Eq)]
pub enum TargetFunction {
    VypCode(vypcode::Function),
    Jasmin(jasmin::Function),
    ParIr(parir::Function),
}

/// All that linking takes, for a file without errors.
pub struct TargetParts<'a> {
    pub outline: &'a Outline,
    /// The code of each of the file's [`functions`].
    pub functions: Vec<&'a TargetFunction>,
}

/// A function that the target code cannot hold.
pub(crate) struct Inexpressible {
    /// Its index among those that were being linked.
    pub function: usize,
    pub reason: String,
}

impl TargetParts<'_> {
    /// The text of the program, unless the target cannot hold it. Jasmin calls its class `name`.
    pub fn link(
        &self,
        db: &dyn Db,
        file: SourceFile,
        name: &str,
    ) -> Result<String, Box<Diagnostic>> {
        let linked = match file.dialect(db).language {
            Language::Vc => jasmin::link(
                self.outline,
                &self.all(|it| match it {
                    TargetFunction::Jasmin(function) => Some(function),
                    _ => None,
                }),
                name,
            ),
            Language::Parl => Ok(parir::link(&self.all(|it| match it {
                TargetFunction::ParIr(function) => Some(function),
                _ => None,
            }))),
            Language::Vyp => vypcode::link(
                self.outline,
                &self.all(|it| match it {
                    TargetFunction::VypCode(function) => Some(function),
                    _ => None,
                }),
            ),
        };
        linked.map_err(|Inexpressible { function, reason }| {
            let item = functions(db, file)[function];
            let start = || item.place_in_file(db, Span::default());
            let span =
                Definition::Function(item).place(db).map_or_else(start, |place| place.span(db));
            let diagnostic =
                Diagnostic::new(Code::TooLargeForTarget, span, "this is too large for the target");
            Box::new(diagnostic.label(reason).hint("split it up; `quern run` has no such limit"))
        })
    }

    fn all<T>(&self, pick: fn(&TargetFunction) -> Option<&T>) -> Vec<&T> {
        self.functions.iter().filter_map(|function| pick(function)).collect()
    }
}
