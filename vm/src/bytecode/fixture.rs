//! Lets tests write their programs in bytecode.

use std::sync::Arc;

use super::{Instr, Kind, LinkError, Linker, Outline, Program, UnlinkedFunction};

/// `symbols` are the names that `code` refers to by index.
pub fn function(
    symbol: &str,
    param_count: usize,
    slots: &[Kind],
    symbols: &[&str],
    code: Vec<Instr>,
) -> Arc<UnlinkedFunction> {
    Arc::new(UnlinkedFunction {
        symbol: symbol.into(),
        param_count,
        result: Kind::Int,
        slots: slots.to_vec(),
        sites: vec![0; code.len()],
        code,
        symbols: symbols.iter().map(|&symbol| symbol.into()).collect(),
        literals: Vec::new(),
        clears_references: false,
    })
}

pub fn link(
    outline: &Outline<'_>,
    functions: &[&Arc<UnlinkedFunction>],
) -> Result<Program, LinkError> {
    Linker::new(outline, functions.iter().map(|function| &function.symbol))?.link(functions)
}
