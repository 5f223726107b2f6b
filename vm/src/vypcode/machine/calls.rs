//! The calls under way. VYPcode has no frames, so they are noted only to explain errors.

use super::decode::Op;
use crate::LabelFrame;
use crate::fault::MAX_REPORTED_FRAMES;
use crate::vypcode::Program;
use crate::vypcode::program::Label;

/// A program may call for ever without returning, so past this the older half is forgotten.
const MAX_CALLS: usize = 1 << 16;

#[derive(Default)]
pub struct Calls<'c> {
    calls: Vec<Call<'c>>,
    forgotten: usize,
    /// Whether a `RETURN` has gone anywhere but to the latest call.
    pub has_strayed: bool,
}

#[derive(Clone, Copy)]
pub struct Call<'c> {
    /// The op itself, not its index, so that a return need not wait to compute where it goes.
    pub op: &'c Op,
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

impl<'c> Calls<'c> {
    pub fn enter(&mut self, call: Call<'c>) {
        if self.calls.len() >= MAX_CALLS {
            self.forgotten += self.calls.drain(..MAX_CALLS / 2).len();
        }
        self.calls.push(call);
    }

    #[inline(always)]
    pub fn try_enter(&mut self, call: Call<'c>) -> Option<()> {
        (self.calls.len() != self.calls.capacity()).then(|| self.calls.push(call))
    }

    /// Ends the latest call if it stored this address, and gives its op.
    #[inline(always)]
    pub fn try_leave(&mut self, address: i64) -> Option<&'c Op> {
        Some(self.calls.pop_if(|call| i64::from(call.return_address) == address)?.op)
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

    /// The innermost frames while this statement runs, and how many more there are.
    pub fn frames(&self, program: &Program, statement: usize) -> (Vec<LabelFrame>, usize) {
        let Some(running) = program.statements.get(statement) else { return (Vec::new(), 0) };
        let mut span = running.span.clone();
        let mut frames = Vec::new();
        for call in self.calls.iter().rev().take(MAX_REPORTED_FRAMES) {
            let label = Some(program.labels[call.label as usize].name.to_string());
            frames.push(LabelFrame { label, span });
            span = program.statements[call.op.index as usize].span.clone();
        }
        let depth = self.calls.len() + self.forgotten + 1;
        if frames.len() + 1 == depth || frames.is_empty() {
            frames.push(LabelFrame { label: None, span });
        }
        let omitted = depth - frames.len();
        (frames, omitted)
    }
}
