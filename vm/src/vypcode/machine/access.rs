//! Which words a statement reads and writes, for the trace and the debugger.
//!
//! This is worked out around the step and not in it, so an ordinary run pays nothing for it.

use std::ops::Range;

use super::Machine;
use crate::vypcode::Opcode;
use crate::vypcode::program::{Argument, Statement};
use crate::vypcode::read::has_destination;

/// Where a word is, or would be: an index may lie outside its stack or chunk.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Address {
    Register(u32),
    Stack(i64),
    Chunk { id: i64, index: i64 },
}

/// What a statement is about to write.
#[derive(Clone, Copy)]
pub struct Writes {
    pub word: Option<Address>,
    /// The chunk that it makes or resizes, and the size that this has now.
    chunk: Option<(i64, u64)>,
}

impl Machine<'_> {
    /// In the order of the operands, each with that operand's position. An address that depends on
    /// a word that cannot be read is left out.
    pub(super) fn reads(&self, statement: &Statement) -> Vec<(Address, Option<usize>)> {
        let mut reads = Vec::new();
        for (position, &operand) in statement.operands.iter().enumerate() {
            if let Argument::Stack { base: Some(base), .. } = operand {
                reads.push((Address::Register(base), None));
            }
            if position > 0 || !writes_first_operand(statement.opcode) {
                reads.extend(self.address_of(operand).map(|address| (address, Some(position))));
            }
        }
        if let (Opcode::GetWord, [_, id, index]) = (statement.opcode, statement.operands) {
            reads.extend(self.address_in_chunk(id, index).map(|address| (address, None)));
        }
        reads
    }

    pub(super) fn writes(&self, statement: &Statement) -> Writes {
        use Opcode::*;
        let [first, second, _] = statement.operands;
        let word = match statement.opcode {
            SetWord => self.address_in_chunk(first, second),
            opcode if writes_first_operand(opcode) => self.address_of(first),
            _ => None,
        };
        let chunk = match statement.opcode {
            Create | Copy | ReadS | Int2String | Float2String => Some((self.heap.last_id() + 1, 0)),
            Resize => self.read(first).and_then(|id| Ok((id, self.heap.size(id)?))).ok(),
            _ => None,
        };
        Writes { word, chunk }
    }

    /// The chunk and the indices of the words that the statement has since added or cut off.
    pub(super) fn resized(&self, writes: Writes) -> Option<(i64, Range<u64>)> {
        let (id, before) = writes.chunk?;
        let after = self.heap.size(id).ok()?;
        Some((id, before.min(after)..before.max(after)))
    }

    fn address_of(&self, operand: Argument) -> Option<Address> {
        match operand {
            Argument::Register(register) => Some(Address::Register(register)),
            Argument::Stack { base, offset } => self.address(base, offset).ok().map(Address::Stack),
            _ => None,
        }
    }

    fn address_in_chunk(&self, id: Argument, index: Argument) -> Option<Address> {
        Some(Address::Chunk { id: self.read(id).ok()?, index: self.read(index).ok()? })
    }
}

fn writes_first_operand(opcode: Opcode) -> bool {
    opcode == Opcode::Call || has_destination(opcode)
}
