//! Replaces a file whole or not at all, by writing a draft beside it first.
//!
//! A file with hard links is overwritten from the finished draft, and a device or a pipe is written
//! directly, so only those can be left half written.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{mem, thread};

use tempfile::NamedTempFile;

use crate::files::paths::MAX_LINKS;
use crate::problem::Problem;

/// The drafts on disk. Whoever makes or finishes one holds the lock.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub fn make_folder(folder: &Path) -> Result<(), Problem> {
    fs::create_dir_all(folder).map_err(|error| Problem::unwritable(folder.display(), error))
}

pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Problem> {
    write_parts(path, &[bytes])
}

/// Gives the file all the parts, one after the other.
pub fn write_parts(path: &Path, parts: &[impl AsRef<[u8]>]) -> Result<(), Problem> {
    /// The buffer fits in the processor's cache, from which the system then copies it quickly.
    const BUFFER_BYTES: usize = 256 << 10;
    let length: usize = parts.iter().map(|part| part.as_ref().len()).sum();
    let written = replace(path, |file| {
        // Without this, ext4 starts to write the file to disk before it lets the rename go through.
        #[cfg(target_os = "linux")]
        let _ =
            rustix::fs::fallocate(&*file, rustix::fs::FallocateFlags::KEEP_SIZE, 0, length as u64);
        let mut writer = BufWriter::with_capacity(length.min(BUFFER_BYTES), file);
        parts.iter().try_for_each(|part| writer.write_all(part.as_ref()))?;
        writer.flush()
    });
    written.map_err(|error| Problem::unwritable(path.display(), error))
}

/// Gives the file what `write` writes, unless that fails. A link stays, and the file behind it
/// changes.
pub fn replace<T>(path: &Path, write: impl FnOnce(&mut File) -> io::Result<T>) -> io::Result<T> {
    survive_size_limit();
    let path = match follow_links(path)? {
        Destination::Stream(mut stream) => return write(&mut stream),
        Destination::File(path) => path,
    };
    let old = fs::metadata(&path).ok();
    if let Some(old) = &old {
        refuse_read_only(&path, old)?;
    }
    let mut draft = start_draft(&path)?;
    let written = write(draft.as_file_mut());
    let mut drafts = drafts();
    drafts.retain(|other| other != draft.path());
    written.and_then(|result| put_in_place(draft, &path, old).map(|()| result))
}

/// Deletes the drafts in progress and lets no new one start, because the process is about to end.
pub fn remove_all() {
    let drafts = drafts();
    for draft in drafts.iter() {
        let _ = fs::remove_file(draft);
    }
    mem::forget(drafts);
}

/// A rename needs no right to the file that it replaces, so that right has to be asked for.
pub fn refuse_read_only(path: &Path, metadata: &Metadata) -> io::Result<()> {
    // Only asking is needed: to open the file for writing would tell its watchers of a change.
    #[cfg(target_os = "linux")]
    let is_denied = rustix::fs::access(path, rustix::fs::Access::WRITE_OK).is_err();
    #[cfg(not(target_os = "linux"))]
    let is_denied = (File::options().write(true).open(path))
        .is_err_and(|error| error.kind() == ErrorKind::PermissionDenied);
    if is_denied || metadata.permissions().readonly() {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
    }
    Ok(())
}

enum Destination {
    /// A regular file, which may not exist yet.
    File(PathBuf),
    /// A device, a pipe or an open descriptor, which must be written to and not replaced.
    Stream(File),
}

fn follow_links(path: &Path) -> io::Result<Destination> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        if let Some(descriptor) = open_descriptor(&path) {
            return descriptor.map(Destination::Stream);
        }
        match fs::read_link(&path) {
            Ok(target) => path = path.with_file_name(target),
            Err(_) if fs::metadata(&path).is_ok_and(|it| !it.is_file()) => {
                return File::create(path).map(Destination::Stream);
            }
            Err(_) => return Ok(Destination::File(path)),
        }
    }
    Err(io::Error::other("its links form a cycle"))
}

/// `/dev/stdout` leads to `/dev/fd/1`. The shell writes there too, so our text must go after its.
#[cfg(unix)]
fn open_descriptor(path: &Path) -> Option<io::Result<File>> {
    use std::os::fd::AsFd;

    let number: u32 = path.file_name()?.to_str()?.parse().ok()?;
    let is_descriptor =
        fs::canonicalize(path.parent()?).ok()? == fs::canonicalize("/dev/fd").ok()?;
    is_descriptor.then(|| match number {
        1 => io::stdout().as_fd().try_clone_to_owned().map(File::from),
        2 => io::stderr().as_fd().try_clone_to_owned().map(File::from),
        _ => File::options().append(true).open(path),
    })
}

/// The names of Windows' devices lead to no file that could be looked at.
#[cfg(not(unix))]
fn open_descriptor(path: &Path) -> Option<io::Result<File>> {
    let is_device = std::path::absolute(path).ok()?.to_str()?.starts_with(r"\\.\");
    is_device.then(|| File::options().write(true).open(path))
}

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn start_draft(destination: &Path) -> io::Result<NamedTempFile> {
    let folder = destination.parent().unwrap_or(Path::new(""));
    let mut drafts = drafts();
    // A file made in the usual way gets the usual permissions, and not a temporary file's.
    let draft = tempfile::Builder::new()
        .prefix(".quern-")
        .suffix(".tmp")
        .make_in(folder, |path| File::create_new(path))?;
    drafts.push(draft.path().to_owned());
    Ok(draft)
}

fn put_in_place(draft: NamedTempFile, path: &Path, old: Option<Metadata>) -> io::Result<()> {
    let mut draft = draft.into_temp_path();
    // Freeing a large file takes the system a while, and happens when the file is last closed. So
    // the old one is held open over the rename, and closed on another thread.
    const LARGE_BYTES: u64 = 1 << 20;
    let is_large = cfg!(unix) && old.as_ref().is_some_and(|old| old.len() >= LARGE_BYTES);
    let held_open = is_large.then(|| File::open(path));
    if let Some(old) = old {
        fs::set_permissions(&draft, old.permissions())?;
        if has_other_names(&old) {
            return fs::copy(&draft, path).map(drop);
        }
    }
    retry_while(is_locked, || fs::rename(&draft, path))?;
    draft.disable_cleanup(true);
    if let Some(file) = held_open {
        rayon::spawn(|| drop(file));
    }
    Ok(())
}

/// Whether the file has hard links, which a rename would leave with the old text.
#[cfg(unix)]
pub fn has_other_names(metadata: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(metadata) > 1
}

#[cfg(not(unix))]
pub fn has_other_names(_: &Metadata) -> bool {
    false
}

/// On Windows, a virus scanner or an editor that has a file open keeps it from being replaced.
fn is_locked(error: &io::Error) -> bool {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    cfg!(windows) && matches!(error.raw_os_error(), Some(ACCESS_DENIED | SHARING_VIOLATION))
}

/// Tries for about a second.
fn retry_while(
    will_pass: impl Fn(&io::Error) -> bool,
    mut attempt: impl FnMut() -> io::Result<()>,
) -> io::Result<()> {
    for doublings in 0..10 {
        match attempt() {
            Err(error) if will_pass(&error) => thread::sleep(Duration::from_millis(1 << doublings)),
            outcome => return outcome,
        }
    }
    attempt()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_passing_error_is_tried_again() {
        let attempts_after = |kinds: &[ErrorKind]| {
            let mut attempts = 0;
            let outcome = retry_while(
                |error| error.kind() == ErrorKind::ResourceBusy,
                || {
                    attempts += 1;
                    kinds.get(attempts - 1).map_or(Ok(()), |&kind| Err(kind.into()))
                },
            );
            (attempts, outcome.is_ok())
        };
        assert_eq!(attempts_after(&[ErrorKind::ResourceBusy; 3]), (4, true));
        assert_eq!(attempts_after(&[ErrorKind::ResourceBusy; 20]), (11, false));
        assert_eq!(attempts_after(&[ErrorKind::NotFound]), (1, false));
    }
}
