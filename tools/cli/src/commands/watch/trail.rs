//! The way from a path to its file.

use std::fs;
use std::path::{self, Path, PathBuf};

use crate::files::paths::{MAX_LINKS, identity, spelling};

/// The folder entries that decide what a path holds: each link on the way, and where they lead.
#[derive(Default, PartialEq, Eq)]
pub struct Trail(pub Vec<PathBuf>);

impl Trail {
    pub fn of(path: &Path) -> Trail {
        let mut path = path::absolute(path).unwrap_or_else(|_| path.into());
        let mut entries = Vec::new();
        while entries.len() < MAX_LINKS
            && let Some((link, target)) =
                path.ancestors().find_map(|part| Some((part, fs::read_link(part).ok()?)))
        {
            let rest = path.components().skip(link.components().count());
            let link = spelling(link);
            path = link.with_file_name(target).components().chain(rest).collect();
            entries.push(link);
        }
        entries.push(identity(&path));
        Trail(entries)
    }
}
