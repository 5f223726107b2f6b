//! A linked program.

use std::ops::Range;

use super::heap::{Classes, Word};
use super::machine::Machine;
use super::{Fault, Instr, Kind, Options, Symbol};
use crate::Console;

/// Only [`link`](super::link()) makes one and nothing changes it, so what was checked there holds.
#[derive(Debug, Default)]
pub struct Program {
    /// The code of each function in turn. The last is the linker's own, and calls the entries.
    pub(super) code: Vec<Instr>,
    pub(super) sites: Vec<u32>,
    pub(super) functions: Vec<LinkedFunction>,
    /// The slots of each function in turn.
    pub(super) slots: Vec<Kind>,
    /// No function touches this many words from its first slot, even to pass arguments.
    pub(super) max_reach: usize,
    pub(super) classes: Classes,
    /// The address of each virtual call, in order, and the shape of the class that declares its
    /// method.
    pub(super) virtual_calls: Vec<(usize, usize)>,
    pub(super) globals: Vec<Kind>,
    /// What each run's heap starts with: the literals and the names of the classes.
    pub(super) heap_image: Vec<Word>,
}

#[derive(Debug)]
pub(super) struct LinkedFunction {
    pub symbol: Symbol,
    pub code: Range<usize>,
    pub slots: Range<usize>,
    pub param_count: usize,
    pub clears_references: bool,
}

impl Program {
    /// Runs to the end or to a fault, and flushes the console either way.
    pub fn run(&self, console: Console<'_>, options: &Options) -> Result<(), Fault> {
        Machine::new(self, console, options).run()
    }

    /// The index of the function that the instruction at `address` belongs to.
    pub(super) fn function_at(&self, address: usize) -> usize {
        self.functions.partition_point(|function| function.code.end <= address)
    }

    pub(super) fn code_of(&self, function: &LinkedFunction) -> &[Instr] {
        &self.code[function.code.clone()]
    }

    pub(super) fn slots_of(&self, function: &LinkedFunction) -> &[Kind] {
        &self.slots[function.slots.clone()]
    }

    pub(super) fn start_address(&self) -> usize {
        self.functions[self.functions.len() - 1].code.start
    }
}
