//! Finding the files that a command line names.

use std::path::{Path, PathBuf};
use std::{fs, io};

use quern::Language;

use super::input::{detect_language, is_dash, reads_as};
use super::plan::identity;
use super::problem::Problem;

pub struct Found {
    pub path: PathBuf,
    /// From the folder that was searched, or else just the file's name.
    pub relative: PathBuf,
    /// For a folder, why it gave no file.
    pub problem: Option<Problem>,
}

/// The files among `paths`, and those in a `wanted` language under the folders among them, each
/// once and in path order.
pub fn find_files(paths: &[PathBuf], wanted: impl Fn(Language) -> bool) -> Vec<Found> {
    let mut found = Vec::new();
    for path in paths {
        if is_dash(path) || !path.is_dir() {
            let relative = path.file_name().unwrap_or_default().into();
            found.push(Found { path: path.clone(), relative, problem: None });
            continue;
        }
        let before = found.len();
        search(path, Path::new(""), &wanted, &mut found);
        if found.len() == before {
            found.push(Found::nothing(path, "it holds no source file"));
        }
    }
    found.sort_by(|a, b| a.path.cmp(&b.path));
    let mut seen = std::collections::HashSet::new();
    let is_single = found.len() == 1;
    found.retain(|file| is_single || seen.insert(spelling(&file.path)));
    found
}

/// The same for `a.vyp` and `./a.vyp`. A link stays a file of its own, with its own output.
pub fn spelling(path: &Path) -> PathBuf {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    identity(folder.unwrap_or(Path::new("."))).join(path.file_name().unwrap_or_default())
}

/// Passes over hidden entries, and over links to folders, which could form a cycle.
fn search(
    folder: &Path,
    relative: &Path,
    wanted: &impl Fn(Language) -> bool,
    found: &mut Vec<Found>,
) {
    let entries = match fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
        Ok(entries) => entries,
        Err(error) => return found.push(Found::nothing(folder, error)),
    };
    for entry in entries {
        let (path, relative) = (entry.path(), relative.join(entry.file_name()));
        if is_hidden(&path) {
            continue;
        }
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            search(&path, &relative, wanted, found);
        } else if language_in_folder(&path).is_some_and(wanted) {
            found.push(Found { path, relative, problem: None });
        }
    }
}

pub fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// A folder's files count only by their endings. Where two languages share one, the text decides.
pub fn language_in_folder(path: &Path) -> Option<Language> {
    match Language::detect(path, "")? {
        Language::Vc => detect_language(path).ok()?,
        Language::IppeXml if !reads_as(path, Language::IppeXml) => None,
        language => Some(language),
    }
}

impl Found {
    fn nothing(folder: &Path, cause: impl std::fmt::Display) -> Found {
        let problem = Some(Problem::unreadable(folder, cause));
        Found { path: folder.into(), relative: PathBuf::new(), problem }
    }
}
