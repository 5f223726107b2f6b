//! Words as a person sees them: their names, and what they may stand for.

use super::Machine;
use super::access::Address;
use super::step::{characters, float};
use crate::vypcode::FaultKind;
use crate::vypcode::program::{Argument, STACK_POINTER};

/// A longer text is cut short.
pub const MAX_TEXT_WORDS: usize = 200;

impl Machine<'_> {
    pub(super) fn word_at(&self, address: Address) -> Result<i64, FaultKind> {
        match address {
            Address::Register(register) => self.read(Argument::Register(register)),
            Address::Stack(index) => self.stack.get(index),
            Address::Chunk { id, index } => self.heap.get(id, index),
        }
    }

    /// The debugger takes each of these names as an expression.
    pub(super) fn name_of(&self, address: Address) -> String {
        match address {
            Address::Register(register) => {
                self.register_names(register).next().expect("a register has its own name")
            }
            Address::Stack(index) => format!("[{index}]"),
            Address::Chunk { id, index } => format!("chunk{id}[{index}]"),
        }
    }

    /// The most telling name comes first.
    pub(super) fn register_names(&self, register: u32) -> impl Iterator<Item = String> {
        let aliases = self.program.aliases.iter().filter(move |alias| alias.1 == register);
        let number = (register != STACK_POINTER).then(|| self.program.registers[register as usize]);
        (number.is_none().then(|| "$SP".to_owned()).into_iter())
            .chain(aliases.map(|(name, _)| format!("${name}")))
            .chain(number.into_iter().map(|number| format!("${number}")))
    }

    /// The start of a chunk as text, if it reads as text.
    pub(super) fn text_of(&self, id: i64) -> Option<String> {
        let size = self.heap.size(id).ok()?;
        let indices = 0..size.min(MAX_TEXT_WORDS as u64).cast_signed();
        let words: Vec<_> = indices.map(|at| self.heap.get(id, at).ok()).collect::<Option<_>>()?;
        let is_legible = |character: char| match character {
            '\n' | '\r' | '\t' => true,
            _ => !character.is_control() && character != char::REPLACEMENT_CHARACTER,
        };
        characters(&words).all(is_legible).then(|| excerpt(&words, size))
    }
}

/// The first `words` of a text that has `size` of them.
pub fn excerpt(words: &[i64], size: u64) -> String {
    characters(words).chain((size > words.len() as u64).then_some('…')).collect()
}

/// A float of an everyday size has the bits of an integer near 2^62, which few programs compute.
pub fn float_note(word: i64) -> Option<String> {
    let value = float(word);
    ((1e-30..1e30).contains(&value.abs()) || value.is_infinite()).then(|| format!("{value:?}"))
}
