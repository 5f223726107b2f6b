//! The calls under way. VYPcode has no frames, so they are noted only for errors and the debugger.

use super::memory::clone_with_capacity;
use crate::LabelFrame;
use crate::fault::MAX_REPORTED_FRAMES;
use crate::vypcode::Program;
use crate::vypcode::program::Label;

/// A program may call for ever without returning, so past this the older half is forgotten.
const MAX_CALLS: usize = 1 << 16;

#[derive(Default)]
pub struct Calls {
    calls: Vec<Call>,
    forgotten: usize,
    /// Unless this is zero, the fast loop ends none of the first so many `calls`.
    floor: usize,
    /// Whether a `RETURN` has gone anywhere but to the latest call.
    pub has_strayed: bool,
}

#[derive(Clone, Copy)]
pub struct Call {
    /// Where its op lies among the ops, in bytes, so that a return need not wait to multiply.
    pub op_offset: usize,
    pub label: u32,
    /// The word that it stored.
    pub return_address: u32,
}

/// The labels that one `CALL` through a string has gone to, with their targets.
#[derive(Clone, Copy)]
pub struct CallSite([(u32, u32); 4]);

impl CallSite {
    const FREE: u32 = u32::MAX;
    pub const UNUSED: CallSite = CallSite([(CallSite::FREE, 0); 4]);

    /// The processor can guess which entry matches and run ahead, where it would have to wait for
    /// the string before it could look in `labels`.
    #[inline(always)]
    pub fn target(&mut self, label: u32, labels: &[Label]) -> Option<u32> {
        if let Some(entry) = self.0.iter().find(|entry| entry.0 == label) {
            return Some(entry.1);
        }
        std::hint::cold_path();
        let target = labels.get(label as usize)?.target;
        if let Some(free) = self.0.iter_mut().find(|entry| entry.0 == CallSite::FREE) {
            *free = (label, target);
        }
        Some(target)
    }
}

impl Clone for Calls {
    fn clone(&self) -> Calls {
        Calls { calls: clone_with_capacity(&self.calls), ..*self }
    }
}

impl Calls {
    pub fn enter(&mut self, call: Call) {
        if self.calls.len() >= MAX_CALLS {
            self.forgotten += self.calls.drain(..MAX_CALLS / 2).len();
        }
        self.calls.push(call);
    }

    #[inline(always)]
    pub fn try_enter(&mut self, call: Call) -> Option<()> {
        (self.calls.len() != self.calls.capacity()).then(|| self.calls.push(call))
    }

    /// Ends the latest call if it stored this address, and gives the offset of its op.
    #[inline(always)]
    pub fn try_leave(&mut self, address: i64) -> Option<usize> {
        if self.calls.len() <= self.floor {
            return None;
        }
        Some(self.calls.pop_if(|call| i64::from(call.return_address) == address)?.op_offset)
    }

    /// Keeps the fast loop from any return that could bring the depth down to `depth`.
    pub fn set_floor(&mut self, depth: Option<usize>) {
        self.floor = depth.map_or(0, |depth| depth.saturating_sub(self.forgotten).max(1));
    }

    #[inline(always)]
    pub fn is_at_floor(&self) -> bool {
        self.floor != 0 && self.calls.len() <= self.floor
    }

    #[inline(always)]
    pub fn leave(&mut self) {
        if self.calls.pop().is_none() {
            self.forgotten = self.forgotten.saturating_sub(1);
        }
    }

    /// Whether a `RETURN` to `address` is the first to go anywhere but to the latest call.
    pub fn is_first_stray(&self, address: i64) -> bool {
        !self.has_strayed
            && self.calls.last().is_some_and(|call| i64::from(call.return_address) != address)
    }

    /// The code outside any call counts as one.
    pub fn depth(&self) -> usize {
        self.calls.len() + self.forgotten + 1
    }

    /// The innermost frames while this statement runs, and how many more there are.
    pub fn frames(&self, program: &Program, statement: usize) -> (Vec<LabelFrame>, usize) {
        let Some(running) = program.statements.get(statement) else { return (Vec::new(), 0) };
        // The outermost frame is shown if it would be the only one left out.
        let shown = MAX_REPORTED_FRAMES + usize::from(self.depth() == MAX_REPORTED_FRAMES + 1);
        let mut frames: Vec<_> =
            (0..shown).map_while(|number| self.frame(program, statement, number)).collect();
        if frames.is_empty() {
            frames.push(LabelFrame { label: None, span: running.span.clone() });
        }
        let omitted = self.depth() - frames.len();
        (frames, omitted)
    }

    /// The frame that is `number` calls out from this statement, unless it has been forgotten.
    pub fn frame(&self, program: &Program, statement: usize, number: usize) -> Option<LabelFrame> {
        let (outer, inner) = self.calls.split_at(self.calls.len().checked_sub(number)?);
        let label = outer.last().map(|call| program.labels[call.label as usize].name.to_string());
        let call_statement = |call: &Call| program.addresses[call.return_address as usize - 1];
        let statement = inner.first().map_or(statement, |call| call_statement(call) as usize);
        let span = program.statements.get(statement)?.span.clone();
        (label.is_some() || self.forgotten == 0).then_some(LabelFrame { label, span })
    }

    pub fn footprint(&self) -> usize {
        self.calls.capacity() * size_of::<Call>()
    }
}
