//! Messages for the user, which go to standard error.

use std::env;
use std::io::{self, IsTerminal, Write};

use quern_driver::{Report, Style};

/// The status that shells give a command ended by Ctrl-C.
pub const INTERRUPTED: u8 = 130;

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
