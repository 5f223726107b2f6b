//! Errors and warnings, as values that queries return.

use crate::{Code, Span};

/// Something wrong with a program. `P` says where: a [`Span`] before HIR and when it is shown,
/// and something free of positions in between.
#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub struct Diagnostic<P = Span> {
    pub code: Code,
    /// The number that the language's course gives this mistake.
    pub course_code: Option<u8>,
    pub message: String,
    pub primary: Label<P>,
    /// Other places that explain the mistake.
    pub secondary: Vec<Label<P>>,
    /// What to do about it.
    pub hint: Option<String>,
    /// Text that mends the mistake when it replaces the primary label's.
    pub replacement: Option<String>,
    /// A misspelt keyword near that label, and the right one. Only the advice after the queries sets it.
    pub respelling: Option<(Span, String)>,
}

/// A place to underline, and what to write there, which may be nothing.
#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub struct Label<P = Span> {
    pub place: P,
    pub text: String,
}

/// The text of a label that marks the same mistake again.
pub const REPEAT: &str = "and here";

impl<P> Label<P> {
    /// Whether it marks the same mistake again, rather than something that explains it.
    pub fn is_repeat(&self) -> bool {
        self.text == REPEAT
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    Error,
    Warning,
}

impl<P> Diagnostic<P> {
    pub fn new(code: Code, place: P, message: impl Into<String>) -> Diagnostic<P> {
        Diagnostic {
            code,
            course_code: None,
            message: message.into(),
            primary: Label { place, text: String::new() },
            secondary: Vec::new(),
            hint: None,
            replacement: None,
            respelling: None,
        }
    }

    pub fn label(mut self, text: impl Into<String>) -> Diagnostic<P> {
        self.primary.text = text.into();
        self
    }

    pub fn also(mut self, place: P, text: impl Into<String>) -> Diagnostic<P> {
        self.secondary.push(Label { place, text: text.into() });
        self
    }

    pub fn maybe_also(self, place: Option<P>, text: impl Into<String>) -> Diagnostic<P> {
        match place {
            Some(place) => self.also(place, text),
            None => self,
        }
    }

    pub fn hint(self, hint: impl Into<String>) -> Diagnostic<P> {
        self.maybe_hint(Some(hint))
    }

    /// Sets the hint if there is one to give, and otherwise keeps the present one.
    pub fn maybe_hint(mut self, hint: Option<impl Into<String>>) -> Diagnostic<P> {
        self.hint = hint.map(Into::into).or(self.hint);
        self
    }

    /// Offers `text` in place of what the primary label underlines.
    pub fn suggest(self, text: impl Into<String>) -> Diagnostic<P> {
        let text = text.into();
        self.hint(format!("did you mean `{text}`?")).mended_by(text)
    }

    /// The same without a hint, for a message that says so already.
    pub fn mended_by(mut self, text: impl Into<String>) -> Diagnostic<P> {
        self.replacement = Some(text.into());
        self
    }

    /// Takes in an error that the same mistake causes elsewhere.
    pub fn repeat(&mut self, other: Diagnostic<P>) {
        self.secondary.push(other.label(REPEAT).primary);
    }

    pub fn severity(&self) -> Severity {
        self.code.category().severity()
    }

    pub fn map_places<Q>(self, mut convert: impl FnMut(P) -> Q) -> Diagnostic<Q> {
        let mut label = |Label { place, text }| Label { place: convert(place), text };
        Diagnostic {
            code: self.code,
            course_code: self.course_code,
            message: self.message,
            primary: label(self.primary),
            secondary: self.secondary.into_iter().map(label).collect(),
            hint: self.hint,
            replacement: self.replacement,
            respelling: self.respelling,
        }
    }
}
