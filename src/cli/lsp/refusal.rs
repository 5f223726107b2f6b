//! Why a message was not carried out.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use lsp_server::ErrorCode;
use quern::Error;

/// What an error reply says.
#[derive(Debug)]
pub struct Refusal {
    pub code: ErrorCode,
    pub message: String,
}

impl Refusal {
    pub fn new(code: ErrorCode, message: impl Display) -> Refusal {
        Refusal { code, message: message.to_string() }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        match error {
            Error::Internal(_) => Refusal::new(ErrorCode::InternalError, error),
            _ => Refusal::new(ErrorCode::RequestFailed, error),
        }
    }
}

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Refusal {
        Refusal::new(ErrorCode::InvalidParams, error)
    }
}

/// Keeps a bug in one answer from ending the server. The panic hook has told standard error.
pub fn contain_panics<T>(work: impl FnOnce() -> Result<T, Refusal>) -> Result<T, Refusal> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Error::Internal("the language server panicked".into()).into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_internal_error() {
        let refusal = contain_panics::<()>(|| panic!("broken")).unwrap_err();
        assert!(matches!(refusal.code, ErrorCode::InternalError));
    }
}
