//! A program in its course's target code.

mod marks;
mod origins;

use std::sync::Arc;

use quern_db::{Code, Db, Diagnostic, Language, SourceFile, Span};
use quern_hir::Definition;
use quern_lower::mir::{Function, Outline};
use quern_lower::{functions, optimised_mir, outline};
use quern_parse::Item;

use crate::jasmin::{self, JasminMethod};
use crate::link_error::TooLarge;
use crate::parir::{self, ParIrFunction};
use crate::vypcode::{self, VypCodeFunction};

pub(crate) use marks::{Marks, first_site};
pub use origins::{Stretch, link_with_origins};

/// The code of one function. It is made again only when the function's optimised MIR changes.
#[salsa::tracked]
pub fn target_function<'db>(db: &'db dyn Db, item: Item<'db>) -> Arc<TargetFunction> {
    Arc::new(translate(optimised_mir(db, item), item.dialect(db).language, &mut Marks::default()))
}

fn translate(mir: &Function, language: Language, marks: &mut Marks) -> TargetFunction {
    match language {
        Language::Vyp => TargetFunction::VypCode(vypcode::translate(mir, marks)),
        Language::Vc => TargetFunction::Jasmin(jasmin::translate(mir, marks)),
        Language::Parl => TargetFunction::ParIr(parir::translate(mir, marks)),
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum TargetFunction {
    VypCode(VypCodeFunction),
    Jasmin(JasminMethod),
    ParIr(ParIrFunction),
}

impl TargetFunction {
    #[inline]
    fn as_vypcode(&self) -> Option<&VypCodeFunction> {
        if let TargetFunction::VypCode(function) = self { Some(function) } else { None }
    }

    #[inline]
    fn as_jasmin(&self) -> Option<&JasminMethod> {
        if let TargetFunction::Jasmin(function) = self { Some(function) } else { None }
    }

    #[inline]
    fn as_parir(&self) -> Option<&ParIrFunction> {
        if let TargetFunction::ParIr(function) = self { Some(function) } else { None }
    }
}

/// Links a file that has no errors. It can be used again for as long as the outline is the same.
pub struct TargetLinker {
    pub outline: Arc<Outline>,
    vypcode_support: Option<vypcode::Support>,
    /// The last program in Jasmin or PArIR, whose linkers give it in one part.
    joined: String,
}

impl TargetLinker {
    pub fn new(db: &dyn Db, file: SourceFile) -> TargetLinker {
        TargetLinker {
            outline: outline(db, file).clone(),
            vypcode_support: None,
            joined: String::new(),
        }
    }

    /// The parts of the program's text, unless the target cannot hold it. Takes the code of each of
    /// the file's [`functions`]. Jasmin calls its class `name`.
    ///
    /// It also tells at which byte the functions start. They follow each other without gaps.
    pub fn link<'a>(
        &'a mut self,
        db: &dyn Db,
        file: SourceFile,
        code: impl Iterator<Item = &'a TargetFunction>,
        name: &str,
    ) -> Result<(Vec<&'a str>, usize), Box<Diagnostic>> {
        let out = &mut self.joined;
        out.clear();
        let linked = match file.dialect(db).language {
            Language::Vc => {
                let code: Vec<_> = code.filter_map(TargetFunction::as_jasmin).collect();
                jasmin::link(&self.outline, &code, name, out)
                    .map(|start| (vec![out.as_str()], start))
            }
            Language::Parl => {
                parir::link(&code.filter_map(TargetFunction::as_parir).collect::<Vec<_>>(), out);
                Ok((vec![out.as_str()], 0))
            }
            Language::Vyp => {
                let code: Vec<_> = code.filter_map(TargetFunction::as_vypcode).collect();
                vypcode::link(&self.outline, &code, &mut self.vypcode_support)
            }
        };
        linked.map_err(|TooLarge { function, reason }| {
            let item = functions(db, file)[function];
            let start = || item.place_in_file(db, Span::default());
            let span =
                Definition::Function(item).place(db).map_or_else(start, |place| place.span(db));
            let diagnostic =
                Diagnostic::new(Code::TooLargeForTarget, span, "this is too large for the target");
            Box::new(diagnostic.label(reason).hint("split it up; `quern run` has no such limit"))
        })
    }
}
