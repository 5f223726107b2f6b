//! How a machine with calls tells that a run has failed.

use std::ops::Range;

/// How many of the innermost calls a fault lists.
pub(crate) const MAX_REPORTED_FRAMES: usize = 64;
/// The name of the code that no call has led to.
pub(crate) const OUTERMOST: &str = "<start>";

#[derive(Debug, thiserror::Error)]
#[error("{kind}")]
pub struct Fault<Kind, Frame> {
    pub kind: Kind,
    /// The innermost calls, innermost first. Empty if no instruction was running.
    pub frames: Vec<Frame>,
    /// How many calls there were beyond `frames`.
    pub omitted_frames: usize,
}

/// A call that was under way in target code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LabelFrame {
    /// The label that was called, or `None` for the code that the program starts with.
    pub label: Option<String>,
    /// The text of the instruction it was running.
    pub span: Range<usize>,
}

impl LabelFrame {
    pub fn name(&self) -> &str {
        self.label.as_deref().unwrap_or(OUTERMOST)
    }
}
