//! Everything that the library can fail with.

use std::io;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::{Failure, MAX_SOURCE_BYTES, Report};

/// Why there is no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file has errors, so it cannot be compiled.
    #[error("{0}")]
    Rejected(Report),
    /// The program stopped with a run-time error.
    #[error("{0}")]
    Failed(Failure),
    /// The caller stopped the work, through [`Runner::stop_flag`](crate::Runner::stop_flag) or
    /// [`Compiler::set_stop_flag`](crate::Compiler::set_stop_flag).
    #[error("the work was stopped")]
    Stopped,
    /// The compiler holds no file of this name.
    #[error("there is no file named `{0}`")]
    UnknownFile(String),
    /// This file is target code, which is checked and run but not compiled.
    #[error("{0} is already target code, or IPPeCode, so it does not go through the compiler")]
    NotSource(String),
    /// This range is backwards, passes the end of the file or splits a character.
    #[error("bytes {0:?} are not a range of the file's characters")]
    InvalidEdit(Range<usize>),
    /// [`Analysis::rename`](crate::Analysis::rename) refuses, for this reason.
    #[error("cannot rename: {0}")]
    CannotRename(String),
    /// The text is longer than [`MAX_SOURCE_BYTES`].
    #[error("a source file may hold at most {} MiB", MAX_SOURCE_BYTES >> 20)]
    TooLarge,
    /// [`Engine::Jit`](crate::Engine::Jit) was asked for, and is unavailable for this reason.
    #[error("the JIT is unavailable: {0}")]
    NoJit(String),
    /// The caller's reader or writer failed.
    #[error(transparent)]
    Io(io::Error),
    /// A bug in Quern.
    #[error("internal error: {0}; please report it, with the program that caused it")]
    Internal(String),
}

impl Error {
    /// The status that the `quern` command exits with on this error.
    pub fn exit_status(&self) -> u8 {
        match self {
            Error::Rejected(report) => report.exit_status(),
            Error::Failed(failure) => failure.exit_status(),
            Error::NotSource(_) => 2,
            Error::Stopped => 30,
            _ => 19,
        }
    }
}

/// Turns a panic into an error. Salsa stores nothing for a query that panics, so it stays usable.
pub fn contain_panics<T, E: From<Error>>(work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        if payload.is::<salsa::Cancelled>() {
            return Err(Error::Stopped.into());
        }
        let owned = payload.downcast_ref::<String>().map(String::as_str);
        let message = owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic");
        Err(Error::Internal(message.to_owned()).into())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_internal_error() {
        let error = contain_panics::<(), Error>(|| panic!("broken {}", "invariant")).unwrap_err();
        assert_eq!(error.exit_status(), 19);
        assert!(error.to_string().starts_with("internal error: broken invariant;"));
    }
}
