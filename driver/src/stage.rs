//! The stages of the compiler, shown as text.

use quern_db::{Db, Listing, SourceFile, Span};
use quern_hir::site_spans;
use quern_lower::mir::Function;
use quern_parse::Item;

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

    pub(crate) fn show(self, db: &dyn Db, file: SourceFile) -> Listing {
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

fn show_mir(db: &dyn Db, file: SourceFile) -> Listing {
    let mut listing = Listing::default();
    listing.push(&quern_lower::outline(db, file).to_string(), []);
    for &item in quern_lower::functions(db, file) {
        let function = quern_lower::optimised_mir(db, item);
        listing.push("\n", []);
        listing.push(&function.to_string(), mir_origins(db, item, function));
    }
    listing
}

/// For each line of a function's MIR: its heading, and each block's label, instructions and exit.
pub(crate) fn mir_origins<'db>(
    db: &'db dyn Db,
    item: Item<'db>,
    function: &Function,
) -> Vec<Option<Span>> {
    let spans = site_spans(db, item);
    let mut origins = vec![spans.first().copied()];
    for block in &function.blocks {
        let sites = block.instrs.iter().map(|instr| instr.site).chain([block.exit_site]);
        origins.push(None);
        origins.extend(sites.map(|site| spans.get(site.0 as usize).copied()));
    }
    origins
}

fn show_bytecode(db: &dyn Db, file: SourceFile) -> Listing {
    let mut listing = Listing::default();
    for &item in quern_lower::functions(db, file) {
        let (function, spans) = (quern_emit::bytecode(db, item), site_spans(db, item));
        // An item's first site is its name, which the heading goes with.
        let sites = [&0].into_iter().chain(&function.sites);
        listing.push(if listing.text.is_empty() { "" } else { "\n" }, []);
        listing.push(&function.to_string(), sites.map(|&site| spans.get(site as usize).copied()));
    }
    listing
}
