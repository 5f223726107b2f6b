//! The questions that an editor can ask about a file in any language.

use std::ops::Range;

use crate::assembly::Assembly;
use crate::{Analysis, Compiler, Completion, Declaration, Error, Highlight, Reference, Symbol};

/// Each method answers as that of the same name in [`Analysis`] does.
#[allow(missing_docs)]
pub trait Lookup {
    fn symbol_at(&self, offset: usize) -> Result<Option<Symbol>, Error>;
    fn references(&self, offset: usize) -> Result<Vec<Reference>, Error>;
    fn completions(&self, offset: usize, limit: usize) -> Result<Vec<Completion>, Error>;
    fn highlights(&self, range: Range<usize>) -> Result<Vec<Highlight>, Error>;
    fn outline(&self) -> Result<Vec<Declaration>, Error>;
}

/// Like [`Compiler::analysis`], but for target code and IPPeCode too.
pub fn lookup<'c>(compiler: &'c Compiler, name: &str) -> Result<Box<dyn Lookup + 'c>, Error> {
    Ok(match compiler.target_of(name) {
        Some(target) => Box::new(Assembly::new(compiler.text(name)?, target)),
        None => Box::new(compiler.analysis(name)?),
    })
}

impl Lookup for Analysis<'_> {
    fn symbol_at(&self, offset: usize) -> Result<Option<Symbol>, Error> {
        Analysis::symbol_at(self, offset)
    }

    fn references(&self, offset: usize) -> Result<Vec<Reference>, Error> {
        Analysis::references(self, offset)
    }

    fn completions(&self, offset: usize, limit: usize) -> Result<Vec<Completion>, Error> {
        Analysis::completions(self, offset, limit)
    }

    fn highlights(&self, range: Range<usize>) -> Result<Vec<Highlight>, Error> {
        Analysis::highlights(self, range)
    }

    fn outline(&self) -> Result<Vec<Declaration>, Error> {
        Analysis::outline(self)
    }
}
