//! What keeps a command from doing its work.

use std::fmt::Display;
use std::path::Path;

use quern_driver::Error;
pub use quern_driver::contain_panics;

use crate::terminal::messages;

/// The exit status for wrong use of the command, as clap gives it too.
pub const WRONG_USE: u8 = 2;
pub const FILE_TROUBLE: u8 = 19;

/// An error that has no place in a source file.
pub struct Problem {
    pub exit_status: u8,
    pub code: &'static str,
    pub message: String,
}

impl Problem {
    pub fn wrong_use(message: String) -> Problem {
        Problem { exit_status: WRONG_USE, code: "wrong-use", message }
    }

    pub fn standard_output_taken() -> Problem {
        let message = "the JSON report takes standard output, so give -o FILE or --out-dir DIR";
        Problem::wrong_use(message.to_owned())
    }

    pub fn same_output(first: impl Display, second: impl Display, output: &Path) -> Problem {
        Problem::wrong_use(format!("{first} and {second} would both write {}", output.display()))
    }

    pub fn unreadable(path: &Path, cause: impl Display) -> Problem {
        let message = format!("cannot read {}: {cause}", path.display());
        Problem { exit_status: FILE_TROUBLE, code: "unreadable-file", message }
    }

    pub fn unwritable(what: impl Display, cause: impl Display) -> Problem {
        let message = format!("cannot write {what}: {cause}");
        Problem { exit_status: FILE_TROUBLE, code: "unwritable-file", message }
    }

    pub fn console(cause: impl Display) -> Problem {
        let message = format!("the program's input or output failed: {cause}");
        Problem { exit_status: FILE_TROUBLE, code: "console-failed", message }
    }

    /// Prints the message, and gives the status to exit with.
    pub fn tell(&self) -> u8 {
        messages::tell(&format!("error: {}\n", self.message));
        self.exit_status
    }
}

/// For the errors that a command has no better words for.
impl From<Error> for Problem {
    fn from(error: Error) -> Problem {
        if matches!(error, Error::NotSource(_)) {
            return Problem::wrong_use(error.to_string());
        }
        Problem {
            exit_status: error.exit_status(),
            code: "internal-error",
            message: error.to_string(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_status_19_and_asks_for_a_report() {
        let problem = contain_panics::<(), Problem>(|| panic!("broken")).unwrap_err();
        assert_eq!((problem.exit_status, problem.code), (19, "internal-error"));
        assert!(problem.message.contains("please report it"));
    }
}
