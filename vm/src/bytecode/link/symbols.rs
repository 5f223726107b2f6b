//! The number that stands for each symbol.

use rustc_hash::FxHashMap;

use super::{LinkError, narrow};
use crate::bytecode::Symbol;

#[derive(Default)]
pub struct Symbols {
    /// The index among the functions.
    pub functions: Table,
    /// The shape of the instances.
    pub classes: Table,
    /// The distance from an object's header.
    pub fields: Table,
    /// The index in a vtable, or what `Classes::sole_selector` gives.
    pub selectors: Table,
    /// For each selector, the shape of the class that declares it.
    pub declarers: Table,
    pub globals: Table,
}

#[derive(Default)]
pub struct Table(FxHashMap<Symbol, u32>);

impl Table {
    pub fn define(&mut self, symbol: impl Into<Symbol>, number: usize) -> Result<(), LinkError> {
        let symbol = symbol.into();
        match self.0.insert(symbol.clone(), narrow(number)?) {
            None => Ok(()),
            Some(_) => Err(LinkError::Duplicate(symbol.to_string())),
        }
    }

    pub fn get(&self, symbol: &str) -> Result<u32, LinkError> {
        self.0.get(symbol).copied().ok_or_else(|| LinkError::Undefined(symbol.to_owned()))
    }
}
