//! A stage of the compiler as text, with the places that its lines came from.

use crate::Span;

#[derive(Default)]
pub struct Listing {
    /// Each of its lines has an ending.
    pub text: String,
    /// For each line, the source text that it shows, if there is any.
    pub origins: Vec<Option<Span>>,
}

impl Listing {
    /// Adds whole lines. Those for which there is no origin left get none.
    pub fn push(&mut self, lines: &str, origins: impl IntoIterator<Item = Option<Span>>) {
        let origins = origins.into_iter().chain(std::iter::repeat(None));
        self.origins.extend(origins.take(lines.lines().count()));
        self.text += lines;
    }
}
