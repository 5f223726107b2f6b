//! Each instruction's operands and meaning, as an editor shows them.

use std::fmt;

use crate::{Completion, SymbolKind};

/// A line for each instruction: how it is written, ` | `, and what it does. After an empty line
/// come the registers that have a name.
#[derive(Clone, Copy)]
pub(super) struct Manual(&'static str);

pub(super) const VYPCODE: Manual = Manual(include_str!("vypcode.txt"));
pub(super) const PARIR: Manual = Manual(include_str!("parir.txt"));
pub(super) const IPPECODE: Manual = Manual(include_str!("ippecode.txt"));

#[derive(Clone, Copy)]
pub(super) struct Entry {
    usage: &'static str,
    meaning: &'static str,
}

impl Manual {
    pub fn entries(self) -> impl Iterator<Item = Entry> {
        self.0.lines().map_while(Entry::read)
    }

    pub fn registers(self) -> impl Iterator<Item = Entry> {
        self.0.lines().skip_while(|line| !line.is_empty()).filter_map(Entry::read)
    }

    pub fn entry(self, name: &str) -> Option<Entry> {
        self.entries().find(|entry| entry.name().eq_ignore_ascii_case(name))
    }
}

impl Entry {
    fn read(line: &'static str) -> Option<Entry> {
        line.split_once(" | ").map(|(usage, meaning)| Entry { usage, meaning })
    }

    pub fn completion(self, kind: SymbolKind) -> Completion {
        Completion { name: self.name().to_owned(), kind, description: self.usage.to_owned() }
    }

    pub fn name(self) -> &'static str {
        self.usage.split_once(' ').map_or(self.usage, |(name, _)| name)
    }

    /// Whether the instruction writes its first operand.
    pub fn has_result(self) -> bool {
        self.usage[self.name().len()..].starts_with(" result")
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.usage, self.meaning)
    }
}

#[cfg(test)]
mod tests {
    use quern_vm::{ippe, parir, vypcode};

    use super::*;

    #[test]
    fn the_machines_know_every_entry() {
        assert!(VYPCODE.entries().all(|it| vypcode::starts_like_vypcode(it.name())));
        assert!(PARIR.entries().all(|it| parir::starts_like_parir(it.name())));
        // IPPeCode's reader also counts the operands, and checks their kinds.
        assert!(IPPECODE.entries().all(|it| ippe::text::read(it.usage).is_ok()));
        assert!(vypcode::Opcode::ALL.iter().all(|it| VYPCODE.entry(it.name()).is_some()));
    }
}
