//! The trace: a line for each instruction, with the values that it read and wrote.

use super::Machine;
use super::access::Address;
use super::words::float_note;
use crate::machine::Stop;
use crate::vypcode::program::Statement;
use crate::vypcode::{Fault, FaultKind, Opcode};

impl Machine<'_> {
    /// Does what [`Machine::execute`] does, and prints the statement's line, even if it fails.
    #[inline(never)]
    pub(super) fn trace(
        &mut self,
        statement: &Statement,
    ) -> Result<Option<Stop<Fault>>, FaultKind> {
        let mut values = String::new();
        let reads = self.reads(statement);
        for (count, &(address, position)) in reads.iter().enumerate() {
            if reads[..count].iter().all(|earlier| earlier.0 != address) {
                let is_string = position.is_some_and(|it| is_string(statement.opcode, it));
                values += &self.show(address, is_string);
            }
        }
        let Some(destination) = self.writes(statement).word else {
            // The line comes first, as the instruction may print something itself.
            let completed = self.meter.instructions();
            if self.last_traced.replace(completed) != Some(completed) {
                self.print_trace(statement, &values);
            }
            return self.execute(statement);
        };
        let outcome = self.execute(statement);
        match outcome {
            Ok(Some(_)) => return outcome,
            Ok(None) => {
                values += " ->";
                values += &self.show(destination, is_string(statement.opcode, 0));
            }
            Err(_) => {}
        }
        self.print_trace(statement, &values);
        outcome
    }

    fn print_trace(&mut self, statement: &Statement, values: &str) {
        let text = self.program.text[statement.span.clone()].trim_end();
        let comment = if values.is_empty() { "" } else { "  #" };
        self.print_debug(format!("[TRACE:{}] {text}{comment}{values}\n", statement.line));
    }

    fn show(&self, address: Address, is_string: bool) -> String {
        let name = self.name_of(address);
        let Ok(word) = self.word_at(address) else { return format!(" {name}=?") };
        let text = is_string.then(|| self.text_of(word)).flatten();
        match text.map(|text| format!("{text:?}")).or_else(|| float_note(word)) {
            Some(note) => format!(" {name}={word} ({note})"),
            None => format!(" {name}={word}"),
        }
    }
}

/// Any small number may be a chunk's id, so text is shown only where the instruction expects it.
fn is_string(opcode: Opcode, position: usize) -> bool {
    use Opcode::*;
    match opcode {
        ReadS | WriteS | DPrintS | Int2String | Float2String => position == 0,
        LtS | GtS | EqS | Call => position > 0,
        _ => false,
    }
}
