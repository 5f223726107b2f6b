//! Running one instruction at a time, for a trace or a viewer.

use std::fmt::Write;
use std::mem;
use std::ops::ControlFlow::{self, Break, Continue};

use super::Fault;
use super::machine::Machine;
use crate::machine::{Meter, Stop, Stream, Watch};
use crate::number::js_float;

/// How many values the trace shows of each stack or frame, so that its lines stay short.
const MOST_SHOWN: usize = 16;

impl Machine<'_> {
    /// Tells of the instruction that is about to run, and gives any reason to stop before it.
    #[cold]
    pub(super) fn announce(&mut self) -> ControlFlow<Stop<Fault>> {
        let Some((span, _)) = self.program.places.get(self.address) else { return Continue(()) };
        if self.meter.is_empty() {
            return Break(Meter::stop(&self.console.output));
        }
        if mem::take(&mut self.is_announced) {
            return Continue(());
        }
        if let Some(text) = self.options.traced_text {
            self.trace(&text[span.clone()]);
        }
        self.is_announced = self.console.display.watch == Watch::Steps;
        if self.is_announced { Break(Stop::Step(span.start)) } else { Continue(()) }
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
