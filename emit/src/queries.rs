//! What is remembered of code generation, and what is done anew for each build.
//!
//! Linking is no query: nearly every edit changes its result, and the caller wants to own that.

use quern_db::{Code, Db, Diagnostic, Language, SourceFile, Span};
use quern_hir::Definition;
use quern_lower::{functions, optimised_mir, outline};
use quern_parse::Item;
use quern_vm::bytecode::{Function, LinkError, Program};

use crate::{Inexpressible, bytecode as vm, vypcode};

/// Links a file that has no errors. Its functions are numbered as in [`quern_lower::functions`].
pub fn program(db: &dyn Db, file: SourceFile) -> Result<Program, LinkError> {
    vm::link(outline(db, file), functions(db, file).iter().map(|&item| bytecode(db, item)))
}

/// The text of a file without errors in its course's target code, unless that cannot hold it.
pub fn target_code(db: &dyn Db, file: SourceFile) -> Result<String, Box<Diagnostic>> {
    let (outline, items) = (outline(db, file), functions(db, file));
    let linked = match file.dialect(db).language {
        Language::Vyp => {
            vypcode::link(outline, &Vec::from_iter(items.iter().map(|&it| vypcode_text(db, it))))
        }
    };
    linked.map_err(|Inexpressible { function, reason }| {
        let item = items[function];
        let start = || item.place_in_file(db, Span::default());
        let span = Definition::Function(item).place(db).map_or_else(start, |place| place.span(db));
        let diagnostic =
            Diagnostic::new(Code::TooLargeForTarget, span, "this is too large for the target");
        Box::new(diagnostic.label(reason).hint("split it up; `quern run` has no such limit"))
    })
}

/// Makes one function's share of [`target_code`] ahead of time, on any thread.
pub fn prepare_target_code<'db>(db: &'db dyn Db, item: Item<'db>) {
    match item.dialect(db).language {
        Language::Vyp => _ = vypcode_text(db, item),
    }
}

/// The code of one function. It is made again only when the function's optimised MIR changes.
#[salsa::tracked]
pub fn bytecode<'db>(db: &'db dyn Db, item: Item<'db>) -> Function {
    vm::translate(optimised_mir(db, item))
}

#[salsa::tracked]
fn vypcode_text<'db>(db: &'db dyn Db, item: Item<'db>) -> vypcode::Function {
    vypcode::translate(optimised_mir(db, item))
}
