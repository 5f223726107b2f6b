//! The judge's scratch folders, and reading what a command has left in one.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use tempfile::TempDir;

use super::process::MAX_BYTES;

/// How many of the files that a command leaves are read.
const MAX_FILES: usize = 8;

/// Its name has no dot, since compilers cut a path at one to find its ending.
pub fn scratch_folder() -> io::Result<TempDir> {
    tempfile::Builder::new().prefix("quern_judge_").tempdir()
}

/// The texts of the files beside `source`: first `out`, then those with its ending, then the rest.
pub fn new_files(dir: &Path, source: &Path, out: &Path) -> Vec<String> {
    let entries = fs::read_dir(dir).into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|it| it.path()).filter(|path| path != source).collect();
    paths.sort_by_cached_key(|it| (it != out, it.extension() != out.extension(), it.clone()));
    paths.iter().filter_map(|path| read_capped(path)).take(MAX_FILES).collect()
}

/// Reads the start of a plain file. Opening anything else, such as a named pipe, could block.
pub fn read_capped(path: &Path) -> Option<String> {
    let file = path.is_file().then(|| File::open(path))?.ok()?;
    let mut bytes = Vec::new();
    file.take(MAX_BYTES as u64).read_to_end(&mut bytes).ok()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}
