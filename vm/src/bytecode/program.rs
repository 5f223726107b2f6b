//! A linked program.

use std::ops::Range;

use super::heap::{Classes, Word};
use super::machine::Machine;
use super::{Fault, Instr, Kind, Options, Symbol};
use crate::machine::{self, Console};

/// Only the [`Linker`](super::Linker) makes one and nothing changes it, so its checks still hold.
#[derive(Debug, Default)]
pub struct Program {
    /// The code of each function in turn. The last is the linker's own, and calls the entries.
    pub(super) code: Vec<Instr>,
    pub(super) sites: Vec<u32>,
    /// At the address where a function starts, the fuel that a call of it costs.
    pub(super) call_costs: Vec<u32>,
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

impl LinkedFunction {
    /// Its symbol, without what tells overloads apart.
    pub fn source_name(&self) -> &str {
        self.symbol.split_once(':').map_or(&self.symbol, |(name, _)| name)
    }
}

impl Program {
    /// Gives a machine that stands before the program's first instruction.
    pub fn start(
        &self,
        console: Console,
        options: Options,
    ) -> impl machine::Machine<Fault = Fault> {
        Machine::new(self, console, options)
    }

    /// The index of the function that the instruction at `address` belongs to.
    pub(super) fn function_at(&self, address: usize) -> usize {
        self.functions.partition_point(|function| function.code.end <= address)
    }

    /// All the addresses of that function.
    pub(super) fn addresses_of_function_at(&self, address: usize) -> Range<usize> {
        self.functions[self.function_at(address)].code.clone()
    }

    /// The shape of the class that declares the method of the virtual call at `address`.
    pub(super) fn declarer_of_call(&self, address: usize) -> usize {
        self.virtual_calls[self.virtual_calls.partition_point(|&(call, _)| call < address)].1
    }

    /// Each jump among these addresses, as its own address and that of its target.
    pub(super) fn jumps_in(
        &self,
        addresses: Range<usize>,
    ) -> impl Iterator<Item = (usize, usize)> + Clone {
        addresses.filter_map(|from| Some((from, self.code[from].target(from)?)))
    }

    /// The addresses of the loop that the instruction at `address` closes, if it jumps back.
    pub(super) fn loop_ending_at(&self, address: usize) -> Option<Range<usize>> {
        let start = self.code[address].target(address).filter(|&start| start <= address)?;
        Some(start..address + 1)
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
