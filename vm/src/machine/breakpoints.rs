//! The instructions of target code before which a machine stops.

use std::collections::BTreeSet;

/// While there are any, a machine runs its instructions one by one, outside its fast loop.
#[derive(Clone, Debug, Default)]
pub(crate) struct Breakpoints {
    offsets: BTreeSet<usize>,
    /// How many instructions were complete at the last hit. It keeps a machine that is resumed from
    /// stopping again before it has moved.
    last_hit: Option<u64>,
}

impl Breakpoints {
    /// Keeps those of the `wanted` offsets at which an instruction starts, and gives them in order.
    pub fn set(&mut self, wanted: &[usize], starts: impl Iterator<Item = usize>) -> Vec<usize> {
        let wanted: BTreeSet<_> = wanted.iter().collect();
        self.offsets = starts.filter(|start| wanted.contains(start)).collect();
        self.offsets.iter().copied().collect()
    }

    pub fn is_empty(&self) -> bool {
        self.offsets.is_empty()
    }

    /// Whether to stop before the instruction at `offset`, when `completed` others have run.
    pub fn is_hit(&mut self, offset: usize, completed: u64) -> bool {
        self.offsets.contains(&offset) && self.last_hit.replace(completed) != Some(completed)
    }
}
