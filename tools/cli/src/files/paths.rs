//! Telling whether two paths mean the same file.

use std::fs;
use std::path::{self, Path, PathBuf};

/// Links may form a cycle, so no more are followed in a row than Linux follows.
pub const MAX_LINKS: usize = 40;

/// The same for all spellings of a path, even if the file does not exist yet.
pub fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| {
        let path = path::absolute(path).unwrap_or_else(|_| path.into());
        let in_folder = |(folder, name)| Some(fs::canonicalize::<&Path>(folder).ok()?.join(name));
        path.parent().zip(path.file_name()).and_then(in_folder).unwrap_or_else(|| path.clone())
    })
}

/// The same for `a.vyp` and `./a.vyp`. A link stays a file of its own, with its own output.
pub fn spelling(path: &Path) -> PathBuf {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    identity(folder.unwrap_or(Path::new("."))).join(path.file_name().unwrap_or_default())
}
