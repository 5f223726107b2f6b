//! Running one instruction at a time, for a trace, a viewer or breakpoints.

use std::fmt::Write;
use std::mem;

use super::Fault;
use super::machine::Machine;
use crate::machine::{Meter, Stop, Stream, Watch};
use crate::number::js_float;

/// Of each stack or frame, so that a line of the trace stays a line.
const MOST_SHOWN: usize = 16;

impl Machine<'_> {
    /// Tells of the instruction that is about to run, and gives any reason to stop before it.
    #[cold]
    pub(super) fn announce(&mut self) -> Option<Stop<Fault>> {
        let (span, _) = self.program.places.get(self.address)?;
        if self.meter.is_empty() {
            return Some(Meter::stop(&self.console.output));
        }
        if self.breakpoints.is_hit(span.start, self.meter.instructions()) {
            return Some(Stop::Breakpoint(span.start));
        }
        if mem::take(&mut self.is_announced) {
            return None;
        }
        if let Some(text) = self.options.traced_text {
            self.trace(&text[span.clone()]);
        }
        self.is_announced = self.console.display.watch == Watch::Steps;
        self.is_announced.then_some(Stop::Step(span.start))
    }

    fn trace(&mut self, instruction: &str) {
        let list = |values: &mut dyn Iterator<Item = Option<f64>>| {
            let shown = values.take(MOST_SHOWN).map(|value| value.map_or("_".to_owned(), js_float));
            format!("[{}]", shown.collect::<Vec<_>>().join(", "))
        };
        let operands = list(
            &mut self.stack[self.stack.len().saturating_sub(MOST_SHOWN)..]
                .iter()
                .copied()
                .map(Some),
        );
        let returns = list(&mut self.returns.iter().rev().map(|&address| Some(address as f64)));
        let mut line = format!(
            "{:>5}  {:<18} operands {operands}  returns {returns}  frames",
            self.address, instruction
        );
        self.frames.iter().take(4).for_each(|mut frame| _ = write!(line, " {}", list(&mut frame)));
        self.console.output.write_urgent(Stream::Debug, line + "\n");
        self.meter.heed(&self.console.output);
    }
}
