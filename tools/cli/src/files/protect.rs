//! The files that no command writes over: those it reads, and anybody's source programs.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use quern_driver::Language;
use same_file::Handle;

use crate::files::draft;
use crate::files::input::{is_dash, read_start};
use crate::files::paths::identity;
use crate::problem::Problem;

/// The files that a command reads.
pub struct Inputs {
    files: HashSet<PathBuf>,
    has_standard_input: bool,
}

impl Inputs {
    pub fn new<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Inputs {
        let (dashes, files): (Vec<_>, Vec<_>) = paths.into_iter().partition(|path| is_dash(path));
        let files = files.into_iter().map(identity).collect();
        Inputs { files, has_standard_input: !dashes.is_empty() }
    }

    /// Fails if writing to `destination` would destroy anything but an earlier output.
    pub fn allow_writing(&self, destination: &Path) -> Result<(), Problem> {
        let refuse = |cause: &str| Err(Problem::unwritable(destination.display(), cause));
        // Nothing is lost in a device or a pipe, and a terminal is often read and written at once.
        let Some(old) = fs::metadata(destination).ok().filter(|old| old.is_file()) else {
            return Ok(());
        };
        let is_linked = |input: &PathBuf| {
            input.is_file() && same_file::is_same_file(input, destination).unwrap_or(false)
        };
        let is_input = self.files.contains(&identity(destination))
            || draft::has_other_names(&old) && self.files.iter().any(is_linked)
            || self.has_standard_input && is_standard_input(destination);
        match (is_input, holds_source(destination)) {
            (true, true) => refuse("it is a source file, and is being read"),
            (true, false) => refuse("it is being read"),
            (false, true) => refuse("it is a source file; to replace it, delete it first"),
            (false, false) => draft::refuse_read_only(destination, &old)
                .map_err(|error| Problem::unwritable(destination.display(), error)),
        }
    }
}

/// For a command with one input.
pub fn refuse_overwriting(source: &Path, destination: &Path) -> Result<(), Problem> {
    Inputs::new([source]).allow_writing(destination)
}

fn is_standard_input(path: &Path) -> bool {
    Handle::stdin().is_ok_and(|input| Handle::from_path(path).is_ok_and(|file| file == input))
}

/// The text decides where it can, and else the ending.
fn holds_source(path: &Path) -> bool {
    let Some(text) = read_start(path).filter(|text| !text.trim().is_empty()) else { return false };
    let is_jasmin = text.lines().any(|line| line.starts_with(".class "));
    match (Language::detect("", &text), Language::detect(path, &text)) {
        _ if is_jasmin => false,
        // The course's name for VYPcode is `out.vc`, and any compiler may have left anything there.
        (None, Some(Language::Vc)) => text.contains(['{', ';']),
        // A program may be too broken to recognise, and no output of ours looks like this.
        (None, None) => {
            let ending = path.extension().unwrap_or_default();
            text.contains('{') && text.contains(");")
                || ["vl", "prl", "pix"].iter().any(|usual| ending.eq_ignore_ascii_case(usual))
        }
        (by_text, by_ending) => by_text.or(by_ending).and_then(Language::target_ending).is_some(),
    }
}
