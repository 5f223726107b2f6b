//! Why a message was not carried out.

use std::fmt::Display;

use lsp_server::ErrorCode;
use quern_driver::Error;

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
