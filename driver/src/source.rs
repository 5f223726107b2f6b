//! Source text, and how much of it there may be.

use std::fmt;
use std::sync::Arc;

use crate::Error;

/// The size of the largest source file: 64 MiB.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

pub(crate) fn check_size(bytes: usize) -> Result<(), Error> {
    if bytes > MAX_SOURCE_BYTES { Err(Error::TooLarge) } else { Ok(()) }
}

/// A file as it was at one moment, for results that outlive later edits.
#[derive(Clone)]
pub(crate) struct Source {
    pub(crate) name: Arc<str>,
    pub(crate) text: Arc<str>,
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.fmt(f)
    }
}
