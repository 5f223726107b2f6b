//! The debugging instructions and the trace. A bad operand is described, and is never an error.

use std::io::{BufWriter, ErrorKind, Write};

use super::Machine;
use super::step::{characters, float};
use crate::number::hex_float;
use crate::vypcode::program::{Argument, STACK_POINTER, Statement};
use crate::vypcode::{FaultKind, Opcode};

type Shown = Result<(), FaultKind>;

impl Machine<'_, '_> {
    pub(super) fn trace(&mut self, statement: &Statement) -> Shown {
        let text = self.program.text[statement.span.clone()].trim_end();
        self.print_line("TRACE", statement, |_, out| Ok(write!(out, " {text}")?))
    }

    pub(super) fn debug(&mut self, statement: &Statement) -> Shown {
        self.print_line(statement.opcode.name(), statement, |machine, out| {
            match machine.describe(statement, out) {
                Err(kind @ (FaultKind::Io(_) | FaultKind::OutOfTime)) => Err(kind),
                Err(kind) => Ok(write!(out, " ({kind})")?),
                Ok(()) => Ok(()),
            }
        })
    }

    fn print_line(
        &mut self,
        tag: &str,
        statement: &Statement,
        body: impl FnOnce(&Self, &mut dyn Write) -> Shown,
    ) -> Shown {
        let Some(output) = self.debug_output.take() else { return Ok(()) };
        // On a terminal, the two outputs should appear in the order in which they were written.
        self.console.flush()?;
        let mut out = BufWriter::new(&mut *output);
        let shown = write!(out, "[{tag}:{}]", statement.line).map_err(FaultKind::from);
        let shown = shown.and_then(|()| body(self, &mut out));
        let ended = writeln!(out).and_then(|()| out.flush());
        drop(out);
        self.debug_output = Some(output);
        match shown.and(ended.map_err(FaultKind::from)) {
            // Debugging output fails no program, but a reader such as `head` may end it.
            Err(FaultKind::Io(error)) if error.kind() != ErrorKind::BrokenPipe => Ok(()),
            outcome => outcome,
        }
    }

    fn describe(&self, statement: &Statement, out: &mut dyn Write) -> Shown {
        let word = self.read(statement.operands[0])?;
        match statement.opcode {
            Opcode::DPrintI => write!(out, " {word}")?,
            Opcode::DPrintF => write!(out, " {:?} ({})", float(word), hex_float(float(word)))?,
            Opcode::DPrintS => {
                let words = self.heap.string(word, &self.budget)?;
                write!(out, " ")?;
                characters(&words).try_for_each(|character| write!(out, "{character}"))?;
            }
            Opcode::DumpRegs => self.dump_registers(out)?,
            Opcode::DumpStack => self.dump_words(self.stack.written(), out)?,
            Opcode::DumpChunk => self.dump_chunk(word, out)?,
            _ => {
                for id in self.heap.ids() {
                    write!(out, "\n ")?;
                    self.dump_chunk(id, out)?;
                }
            }
        }
        Ok(())
    }

    /// Only those that the program names: there may be any number of others.
    fn dump_registers(&self, out: &mut dyn Write) -> Shown {
        write!(out, " $SP={}", self.cells[STACK_POINTER as usize])?;
        let mut registers: Vec<_> = self.program.registers.iter().zip(0..).skip(1).collect();
        registers.sort_unstable();
        for (number, register) in registers {
            match self.read(Argument::Register(register)) {
                Ok(word) => write!(out, " ${number}={word}")?,
                Err(_) => write!(out, " ${number}=?")?,
            }
        }
        Ok(())
    }

    fn dump_chunk(&self, id: i64, out: &mut dyn Write) -> Shown {
        self.check_time()?;
        let size = self.heap.size(id)?;
        write!(out, " chunk {id}, size {size}:")?;
        self.dump_words(self.heap.written(id), out)
    }

    fn dump_words(&self, words: impl Iterator<Item = (u64, i64)>, out: &mut dyn Write) -> Shown {
        for (index, word) in words {
            self.check_time()?;
            write!(out, " [{index}]={word}")?;
        }
        Ok(())
    }
}
