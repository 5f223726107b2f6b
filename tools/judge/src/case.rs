//! A program to try, and what it should do.

use quern_driver::{Dialect, Extension, Language};

/// The language under test, with the extensions that the student's compiler claims to have.
#[derive(Clone, Debug)]
pub struct Subject {
    pub language: Language,
    pub extensions: Vec<Extension>,
}

impl Subject {
    pub fn dialect(&self) -> Dialect {
        Dialect::new(self.language, self.extensions.iter().copied())
    }
}

#[derive(Clone, Debug)]
pub struct Case {
    pub program: String,
    /// The subject's language, except for a test of IPPeCode's interpreter that is written in XML.
    pub language: Language,
    pub input: String,
    pub expected: Expected,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expected {
    /// Whether the program has a compile error.
    pub is_rejected: bool,
    /// The exit statuses that are right: the compiler's if the program is rejected, else the run's.
    pub statuses: Vec<u8>,
    pub output: String,
    /// The display at the end, row by row from the top left, if the program draws.
    pub pixels: Option<Vec<u32>>,
}
