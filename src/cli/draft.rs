//! Replaces a file whole or not at all, by writing a draft beside it first.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::process;
use std::sync::RwLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::problem::Problem;

/// Shared by all who have a draft on disk.
static DRAFTING: RwLock<()> = RwLock::new(());

pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Problem> {
    let written = replace(path, |file| {
        // Without this, ext4 starts to write the file to disk before it lets the rename go through.
        #[cfg(target_os = "linux")]
        let _ = rustix::fs::fallocate(
            &*file,
            rustix::fs::FallocateFlags::empty(),
            0,
            bytes.len() as u64,
        );
        file.write_all(bytes)
    });
    written.map_err(|error| Problem::unwritable(path.display(), error))
}

/// Gives the file what `write` writes, unless that fails.
pub fn replace<T>(path: &Path, write: impl FnOnce(&mut File) -> io::Result<T>) -> io::Result<T> {
    let old = fs::metadata(path).ok();
    // A device or a pipe must be written to, not replaced.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return write(&mut File::create(path)?);
    }
    survive_size_limit();
    // A symbolic link stays, and the file behind it changes.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    static DRAFTS: AtomicUsize = AtomicUsize::new(0);
    let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
    let draft = path.with_file_name(format!(".quern-{}-{number}.tmp", process::id()));
    let _drafting = DRAFTING.read();
    let mut file = File::create_new(&draft)?;
    let written = write(&mut file).and_then(|result| {
        old.map_or(Ok(()), |old| file.set_permissions(old.permissions()))?;
        fs::rename(&draft, &path).map(|()| result)
    });
    if written.is_err() {
        let _ = fs::remove_file(&draft);
    }
    written
}

/// Ends the process from any thread, without leaving a draft behind.
pub fn exit_between_writes(status: u8) -> ! {
    let _no_drafts = DRAFTING.write();
    process::exit(status.into())
}

/// Under `ulimit -f` a write should fail as on a full disk, and not kill the process.
fn survive_size_limit() {
    #[cfg(unix)]
    {
        static ONCE: std::sync::Once = std::sync::Once::new();
        ONCE.call_once(|| {
            _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Default::default())
        });
    }
}
