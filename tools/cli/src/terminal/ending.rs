//! What the user is told when a run ends.

use std::io::ErrorKind;

use quern_driver::{Error, Failure, Style};

use crate::problem::Problem;
use crate::terminal::{messages, open_line};

/// Shows a run-time error if there is one, and gives the exit status.
pub fn tell_outcome(outcome: Result<(), Error>) -> Result<u8, Problem> {
    match outcome {
        Ok(()) => Ok(0),
        Err(Error::Failed(failure)) => {
            open_line::finish();
            tell_failure(&failure, messages::style());
            Ok(failure.exit_status())
        }
        Err(Error::Stopped) => Ok(messages::INTERRUPTED),
        Err(Error::Io(error)) if error.kind() == ErrorKind::BrokenPipe => Ok(0),
        Err(Error::Io(error)) => Err(Problem::console(error)),
        Err(error) => Err(error.into()),
    }
}

pub fn tell_failure(failure: &Failure, style: Style) {
    messages::tell(&failure.render(style));
    if failure.diagnostic().code == "out-of-memory" {
        messages::tell("`--max-memory` sets the limit\n");
    }
}
