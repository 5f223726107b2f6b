//! What a running program does that is suspicious, but that the course's simulator lets pass.

use super::machine::Machine;
use super::{Opcode, Slot, hints};
use crate::machine::Stream;

const MAX_SHOWN_WARNINGS: usize = 100;

/// A method that returns a number gives the value that stands in for the missing one.
impl Machine<'_> {
    #[cold]
    pub(super) fn warn_of_empty_stack(&mut self, outcome: &str) -> f64 {
        let op = self.program.ops[self.address];
        self.warn(|| {
            let usage = hints::missing_operand(op).map(|usage| format!("; {usage}"));
            format!("the operand stack is empty, so {outcome}{}", usage.unwrap_or_default())
        })
    }

    #[cold]
    pub(super) fn warn_of_missing_arguments(&mut self, count: usize, found: u64) -> f64 {
        // No push has paid for this argument.
        self.meter.charge(1);
        self.warn(|| {
            let usage = hints::usage(Opcode::Call).unwrap_or_default();
            format!("`call` took {count} for the count of arguments, but the operand stack holds {found}; {usage}")
        })
    }

    #[cold]
    pub(super) fn warn_of_unwritten(&mut self, Slot { index, level }: Slot) -> f64 {
        self.warn(|| {
            format!(
                "this slot was never written, and reads as 0; it is index {} of the frame at level \
                 {level}, where level 0 is the newest frame, and `st` takes the value, the index, then the level",
                index.cast_signed()
            )
        })
    }

    #[cold]
    pub(super) fn check_visible(&mut self, opcode: Opcode, (x, y): (i64, i64), size: (i64, i64)) {
        let (width, height) = self.console.display.size();
        let misses = |start: i64, length, side| {
            start >= side || start < 0 && start.saturating_add(length) <= 0
        };
        if !misses(x, size.0, width) && !misses(y, size.1, height) {
            self.has_painted[self.address] = true;
            return;
        }
        self.warn(|| {
            let usage = hints::usage(opcode).unwrap_or_default();
            format!("({x}, {y}) is outside the display of {width} by {height} pixels, which count from 0; {usage}")
        });
    }

    /// Warns once for each line.
    fn warn(&mut self, message: impl FnOnce() -> String) -> f64 {
        if std::mem::replace(&mut self.has_warned[self.address], true) {
            return 0.0;
        }
        self.warning_count += 1;
        if self.warning_count <= MAX_SHOWN_WARNINGS {
            let line = self.program.places[self.address].1;
            self.write_warning(format!("warning: line {line}: {}\n", message()));
        }
        0.0
    }

    pub(super) fn count_hidden_warnings(&mut self) {
        let count = std::mem::take(&mut self.warning_count);
        if count > MAX_SHOWN_WARNINGS {
            self.write_warning(format!(
                "showing the first {MAX_SHOWN_WARNINGS} of {count} warnings\n"
            ));
        }
    }

    fn write_warning(&mut self, text: String) {
        if self.options.warns {
            self.console.output.write_urgent(Stream::Warning, text);
            self.meter.heed(&self.console.output);
        }
    }
}
