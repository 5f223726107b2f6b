//! The calls under way. VYPcode has no frames, so they are noted only to explain errors.

use crate::vypcode::{Frame, Program};

/// A program may call for ever without returning, so past this the older half is forgotten.
const MAX_CALLS: usize = 1 << 16;
const MAX_FRAMES: usize = 1000;

pub struct Calls {
    calls: Vec<Call>,
    forgotten: usize,
}

#[derive(Clone, Copy)]
pub struct Call {
    pub statement: u32,
    pub label: u32,
}

impl Calls {
    pub fn new() -> Calls {
        Calls { calls: Vec::with_capacity(MAX_CALLS), forgotten: 0 }
    }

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

    #[inline(always)]
    pub fn leave(&mut self) {
        if self.calls.pop().is_none() {
            self.forgotten = self.forgotten.saturating_sub(1);
        }
    }

    /// The innermost frames while this statement runs, and how many more there are.
    pub fn frames(&self, program: &Program, statement: usize) -> (Vec<Frame>, usize) {
        let Some(running) = program.statements.get(statement) else { return (Vec::new(), 0) };
        let mut span = running.span.clone();
        let mut frames = Vec::new();
        for call in self.calls.iter().rev().take(MAX_FRAMES) {
            let label = Some(program.labels[call.label as usize].name.to_string());
            frames.push(Frame { label, span });
            span = program.statements[call.statement as usize].span.clone();
        }
        let depth = self.calls.len() + self.forgotten + 1;
        if frames.len() + 1 == depth || frames.is_empty() {
            frames.push(Frame { label: None, span });
        }
        let omitted = depth - frames.len();
        (frames, omitted)
    }
}
