//! Writing to the terminal and to files.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::Path;
use std::sync::RwLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, process};

use quern::{Report, Style};

use super::problem::Problem;

/// The status that shells give a command ended by Ctrl-C.
pub const INTERRUPTED: u8 = 130;

/// Writes what was asked for to standard output, at once.
pub fn print(bytes: &[u8]) -> Result<(), Problem> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        // A reader such as `head` closes the pipe when it has seen enough.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.map_err(|error| Problem::unwritable("standard output", error)),
    }
}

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
    if !refused && io::stderr().is_terminal() { Style::Ansi } else { Style::Plain }
}

/// Replaces the file at `path` whole or not at all.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Problem> {
    replace(path, bytes).map_err(|error| Problem::unwritable(path.display(), error))
}

/// Ends the process from any thread, without leaving the draft of a file behind.
pub fn exit_between_writes(status: u8) -> ! {
    let _no_drafts = DRAFTING.write();
    process::exit(status.into())
}

/// Shared by all who have a draft on disk.
static DRAFTING: RwLock<()> = RwLock::new(());

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    // A device or a pipe must be written to, not replaced.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    // A symbolic link stays, and the file behind it changes.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    static DRAFTS: AtomicUsize = AtomicUsize::new(0);
    let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
    let draft = path.with_file_name(format!(".quern-{}-{number}.tmp", process::id()));
    let _drafting = DRAFTING.read();
    let mut file = fs::File::create_new(&draft)?;
    // Without this, ext4 starts to write the file to disk before it lets the rename go through.
    #[cfg(target_os = "linux")]
    let _ =
        rustix::fs::fallocate(&file, rustix::fs::FallocateFlags::empty(), 0, bytes.len() as u64);
    let written = file
        .write_all(bytes)
        .and_then(|()| old.map_or(Ok(()), |old| file.set_permissions(old.permissions())))
        .and_then(|()| fs::rename(&draft, &path));
    if written.is_err() {
        let _ = fs::remove_file(&draft);
    }
    written
}
