//! What the linkers of the target codes report when they fail.

/// A function that exceeds a limit of the target code.
pub(crate) struct TooLarge {
    /// The function's index among those that were being linked.
    pub function: usize,
    pub reason: String,
}
