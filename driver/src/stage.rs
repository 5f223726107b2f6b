//! The stages of the compiler, shown as text.

use quern_db::{Db, Listing, SourceFile, Span};
use quern_hir::{SiteSpans, site_spans};
use quern_lower::mir::Function;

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

    /// The text, with the place in the source that each line came from.
    pub(crate) fn listing(self, db: &dyn Db, file: SourceFile) -> Listing {
        self.show(db, file, site_spans)
    }

    /// The text alone. It does without the spans, because finding them parses each item again.
    pub(crate) fn text(self, db: &dyn Db, file: SourceFile) -> String {
        self.show(db, file, |_, _| Vec::new()).text
    }

    fn show(self, db: &dyn Db, file: SourceFile, spans_of: SiteSpans) -> Listing {
        match self {
            Stage::Tokens => quern_parse::show_tokens(db, file),
            Stage::Ast => quern_parse::show_ast(db, file),
            Stage::Hir => quern_hir::show_hir(db, file, spans_of),
            Stage::Layout => quern_ty::show_layout(db, file),
            Stage::Mir => show_mir(db, file, spans_of),
            Stage::Bytecode => show_bytecode(db, file, spans_of),
        }
    }
}

fn show_mir(db: &dyn Db, file: SourceFile, spans_of: SiteSpans) -> Listing {
    let mut listing = Listing::default();
    listing.push(&quern_lower::outline(db, file).to_string(), []);
    for &item in quern_lower::functions(db, file) {
        let function = quern_lower::optimised_mir(db, item);
        listing.push("\n", []);
        listing.push(&function.to_string(), mir_origins(function, &spans_of(db, item)));
    }
    listing
}

/// For each line of a function's MIR: its heading, and each block's label, instructions and exit.
pub(crate) fn mir_origins(function: &Function, spans: &[Span]) -> Vec<Option<Span>> {
    let mut origins = vec![spans.first().copied()];
    for block in &function.blocks {
        let sites = block.instrs.iter().map(|instr| instr.site).chain([block.exit_site]);
        origins.push(None);
        origins.extend(sites.map(|site| spans.get(site.0 as usize).copied()));
    }
    origins
}

fn show_bytecode(db: &dyn Db, file: SourceFile, spans_of: SiteSpans) -> Listing {
    let mut listing = Listing::default();
    for &item in quern_lower::functions(db, file) {
        let (function, spans) = (quern_emit::bytecode(db, item), spans_of(db, item));
        // An item's first site is its name, which the heading goes with.
        let sites = [&0].into_iter().chain(&function.sites);
        listing.push(if listing.text.is_empty() { "" } else { "\n" }, []);
        listing.push(&function.to_string(), sites.map(|&site| spans.get(site as usize).copied()));
    }
    listing
}
