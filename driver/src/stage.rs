//! The stages of the compiler, shown as text.

use quern_db::{Db, SourceFile};

/// A form that a program takes on its way through the compiler.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// The words and signs of the text.
    Tokens,
    /// The syntax tree.
    Ast,
    /// The tree that all source languages share.
    Hir,
    /// The fields and the vtable of each class.
    Layout,
    /// The optimised control-flow graphs.
    Mir,
    /// The code for the virtual machine.
    Bytecode,
}

impl Stage {
    pub(crate) fn needs_valid_file(self) -> bool {
        matches!(self, Stage::Mir | Stage::Bytecode)
    }

    pub(crate) fn show(self, db: &dyn Db, file: SourceFile) -> String {
        match self {
            Stage::Tokens => quern_parse::show_tokens(db, file),
            Stage::Ast => quern_parse::show_ast(db, file),
            Stage::Hir => quern_hir::show_hir(db, file),
            Stage::Layout => quern_ty::show_layout(db, file),
            Stage::Mir => show_mir(db, file),
            Stage::Bytecode => show_bytecode(db, file),
        }
    }
}

fn show_mir(db: &dyn Db, file: SourceFile) -> String {
    let mut text = quern_lower::outline(db, file).to_string();
    let functions = quern_lower::functions(db, file).iter();
    text.extend(functions.map(|&item| format!("\n{}", quern_lower::optimised_mir(db, item))));
    text
}

fn show_bytecode(db: &dyn Db, file: SourceFile) -> String {
    let functions = quern_lower::functions(db, file).iter();
    let texts = functions.map(|&item| quern_emit::bytecode(db, item).to_string());
    texts.collect::<Vec<_>>().join("\n")
}
