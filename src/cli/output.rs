//! Writing to the terminal.

use std::env;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use quern::{Report, Style};

use super::problem::Problem;

/// The status that shells give a command ended by Ctrl-C.
pub const INTERRUPTED: u8 = 130;

/// Writes what was asked for to standard output, at once.
pub fn print(bytes: &[u8]) -> Result<(), Problem> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        // A reader such as `head` closes the pipe when it has seen enough.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {
            IS_CLOSED.store(true, Ordering::Relaxed);
            Ok(())
        }
        written => written.map_err(|error| Problem::unwritable("standard output", error)),
    }
}

/// Whether [`print`] has found that nobody reads any more.
pub fn is_closed() -> bool {
    IS_CLOSED.load(Ordering::Relaxed)
}

static IS_CLOSED: AtomicBool = AtomicBool::new(false);

/// Writes a message to standard error. If that fails, there is nowhere left to say so.
pub fn tell(message: &str) {
    let _ = io::stderr().write_all(message.as_bytes());
}

/// Shows the errors and warnings in `report`, and gives its exit status.
pub fn tell_report(report: &Report) -> u8 {
    tell(&report.render(style()));
    report.exit_status()
}

/// The style for messages.
pub fn style() -> Style {
    let refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
    // This also turns escape sequences on, which the classic console starts without.
    #[cfg(windows)]
    let refused = refused || !crossterm::ansi_support::supports_ansi();
    if !refused && io::stderr().is_terminal() { Style::Ansi } else { Style::Plain }
}
