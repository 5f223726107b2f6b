//! The debugging instructions. A bad operand is described, and is never an error.

use super::Machine;
use super::step::{characters, float};
use crate::machine::Stream;
use crate::number::hex_float;
use crate::vypcode::program::{Argument, STACK_POINTER, Statement};
use crate::vypcode::{FaultKind, Opcode};

/// A dump pauses when its text is this long, as the whole may be larger than the memory limit.
const DUMP_PORTION_BYTES: usize = 32 << 10;

/// The next word that a dump will show.
#[derive(Clone, Copy)]
pub struct DumpPosition {
    /// It means nothing in a dump of the stack.
    chunk: i64,
    /// `None` before the chunk's heading.
    index: Option<u64>,
}

impl Machine<'_> {
    pub(super) fn debug(&mut self, statement: &Statement) {
        if self.debugs {
            let text = self.describe(statement).unwrap_or_else(|kind| format!("({kind})"));
            self.print_debug(format!("{} {text}\n", tag(statement)));
        }
    }

    /// Prints the next portion of a dump, and says whether that was the last.
    pub(super) fn dump(&mut self, statement: &Statement) -> bool {
        if !self.debugs {
            return true;
        }
        let mut text = if self.dump.is_none() { tag(statement) } else { String::new() };
        self.dump = self.dump_portion(statement, &mut text).unwrap_or_else(|kind| {
            text += &format!(" ({kind})");
            None
        });
        text.extend(self.dump.is_none().then_some('\n'));
        self.print_debug(text);
        self.dump.is_none()
    }

    pub(super) fn print_debug(&mut self, text: String) {
        self.meter.charge(text.len() as u64);
        self.console.output.write_urgent(Stream::Debug, text);
        self.meter.heed(&self.console.output);
    }

    fn describe(&self, statement: &Statement) -> Result<String, FaultKind> {
        let word = self.read(statement.operands[0])?;
        Ok(match statement.opcode {
            Opcode::DPrintI => word.to_string(),
            Opcode::DPrintF => format!("{:?} ({})", float(word), hex_float(float(word))),
            Opcode::DPrintS => characters(&self.heap.string(word, &self.budget)?).collect(),
            _ => self.describe_registers(),
        })
    }

    /// Only those that the program names: there may be any number of others.
    fn describe_registers(&self) -> String {
        let mut text = format!("$SP={}", self.cells[STACK_POINTER as usize]);
        let mut registers: Vec<_> = self.program.registers.iter().zip(0..).skip(1).collect();
        registers.sort_unstable();
        for (number, register) in registers {
            text += &match self.read(Argument::Register(register)) {
                Ok(word) => format!(" ${number}={word}"),
                Err(_) => format!(" ${number}=?"),
            };
        }
        text
    }

    /// Adds to `text`, and gives the place to go on from if there is more.
    fn dump_portion(
        &self,
        statement: &Statement,
        text: &mut String,
    ) -> Result<Option<DumpPosition>, FaultKind> {
        let DumpPosition { chunk, mut index } =
            self.dump.unwrap_or(DumpPosition { chunk: 1, index: None });
        match statement.opcode {
            Opcode::DumpStack => Ok(dump_words(0, self.stack.written(index.unwrap_or(0)), text)),
            Opcode::DumpChunk => self.dump_chunk(self.read(statement.operands[0])?, index, text),
            _ => {
                for chunk in self.heap.ids(chunk) {
                    if index.is_none() {
                        if text.len() >= DUMP_PORTION_BYTES {
                            return Ok(Some(DumpPosition { chunk, index }));
                        }
                        *text += "\n ";
                    }
                    if let Some(position) = self.dump_chunk(chunk, index.take(), text)? {
                        return Ok(Some(position));
                    }
                }
                Ok(None)
            }
        }
    }

    fn dump_chunk(
        &self,
        id: i64,
        index: Option<u64>,
        text: &mut String,
    ) -> Result<Option<DumpPosition>, FaultKind> {
        if index.is_none() {
            *text += &format!(" chunk {id}, size {}:", self.heap.size(id)?);
        }
        Ok(dump_words(id, self.heap.written(id, index.unwrap_or(0)), text))
    }
}

fn tag(statement: &Statement) -> String {
    format!("[{}:{}]", statement.opcode.name(), statement.line)
}

fn dump_words(
    chunk: i64,
    words: impl Iterator<Item = (u64, i64)>,
    text: &mut String,
) -> Option<DumpPosition> {
    for (index, word) in words {
        if text.len() >= DUMP_PORTION_BYTES {
            return Some(DumpPosition { chunk, index: Some(index) });
        }
        *text += &format!(" [{index}]={word}");
    }
    None
}
