//! Hearing of saves.
//!
//! Editors replace files as often as they write to them, so folders are watched, never files. An
//! event only says where to look: what is on disk afterwards decides what is built.

use std::collections::{BTreeSet, HashSet};
use std::fmt::Display;
use std::fs;
use std::path::{self, Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use notify::{ErrorKind, Event, RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::cli::plan::identity;
use crate::cli::problem::{FILE_TROUBLE, Problem};
use crate::cli::search::{is_hidden, language_in_folder, spelling};

/// A save is over when nothing has happened for this long.
const QUIET: Duration = Duration::from_millis(10);
/// The same for a file that is missing or empty, whose editor is most likely halfway through.
const QUIET_WHEN_HALF_SAVED: Duration = Duration::from_millis(200);
/// Files that never come to rest are built anyway.
const LONGEST_WAIT: Duration = Duration::from_secs(1);

pub struct Watcher {
    system: RecommendedWatcher,
    events: Receiver<notify::Result<Event>>,
    /// The folders that the system watches.
    watched: HashSet<PathBuf>,
    /// Those among them in which a new source file counts.
    searched: HashSet<PathBuf>,
    /// The entries of every trail.
    followed: BTreeSet<PathBuf>,
}

pub enum Changes {
    At(HashSet<PathBuf>),
    /// Events were lost, so anything may have changed.
    Unknown,
}

/// The folder entries that decide what a path holds: each link on the way, and where they lead.
#[derive(Default, PartialEq, Eq)]
pub struct Trail(Vec<PathBuf>);

impl Watcher {
    pub fn new() -> Result<Watcher, Problem> {
        let (sender, events) = mpsc::channel();
        let system = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if !event.as_ref().is_ok_and(|event| event.kind.is_access()) {
                let _ = sender.send(event);
            }
        });
        let system = system.map_err(|error| unwatchable("files", error))?;
        let (watched, searched, followed) = Default::default();
        Ok(Watcher { system, events, watched, searched, followed })
    }

    /// Watches the paths of the command line, and every folder under them. A folder may have been
    /// replaced by another of the same name, so none is taken to be watched already.
    pub fn watch_afresh(&mut self, paths: &[PathBuf]) -> Vec<Problem> {
        self.watched.clear();
        self.searched.clear();
        self.followed.clear();
        let watch = |path: &PathBuf| {
            self.watch_trail(&Trail::of(path))?;
            if path.is_dir() { self.watch_tree(identity(path)) } else { Ok(()) }
        };
        paths.iter().map(watch).filter_map(Result::err).collect()
    }

    pub fn watch_trail(&mut self, trail: &Trail) -> Result<(), Problem> {
        self.followed.extend(trail.0.iter().cloned());
        for entry in &trail.0 {
            // Where folders are missing, the next one may appear before its parent is watched.
            while let Some(folder) = entry.ancestors().skip(1).find(|folder| folder.is_dir())
                && !self.watched.contains(folder)
            {
                self.watch_folder(folder)?;
            }
        }
        Ok(())
    }

    /// Goes where the search for source files goes. Each folder is watched before it is listed.
    fn watch_tree(&mut self, folder: PathBuf) -> Result<(), Problem> {
        self.watch_folder(&folder)?;
        let entries = fs::read_dir(&folder).into_iter().flatten().flatten();
        self.searched.insert(folder);
        entries
            .filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()))
            .map(|entry| entry.path())
            .filter(|path| !is_hidden(path))
            .try_for_each(|path| self.watch_tree(path))
    }

    fn watch_folder(&mut self, folder: &Path) -> Result<(), Problem> {
        if !self.watched.insert(folder.to_owned()) {
            return Ok(());
        }
        match self.system.watch(folder, RecursiveMode::NonRecursive) {
            // A folder that is gone or closed to us has nothing to build, and the search says so.
            Err(error) if matches!(error.kind, ErrorKind::PathNotFound) => Ok(()),
            Err(error) if fs::read_dir(folder).is_ok() => Err(unwatchable(folder.display(), error)),
            _ => Ok(()),
        }
    }

    /// Blocks until something that matters has changed, and has come to rest.
    pub fn wait(&self) -> Changes {
        let mut changes = Changes::At(HashSet::new());
        let _ = self.events.iter().any(|event| self.record(event, &mut changes));
        let start = Instant::now();
        while start.elapsed() < LONGEST_WAIT
            && (self.hears_more(QUIET, &mut changes)
                || self.is_half_saved(&changes)
                    && self.hears_more(QUIET_WHEN_HALF_SAVED, &mut changes))
        {}
        changes
    }

    fn hears_more(&self, within: Duration, changes: &mut Changes) -> bool {
        let start = Instant::now();
        while let Some(left) = within.checked_sub(start.elapsed())
            && let Ok(event) = self.events.recv_timeout(left)
        {
            if self.record(event, changes) {
                return true;
            }
        }
        false
    }

    /// Tells whether the event matters.
    fn record(&self, event: notify::Result<Event>, changes: &mut Changes) -> bool {
        let Some(mut event) = event.ok().filter(|event| !event.need_rescan()) else {
            *changes = Changes::Unknown;
            return true;
        };
        event.paths.retain(|path| self.matters(path));
        let matters = !event.paths.is_empty();
        if let Changes::At(paths) = changes {
            paths.extend(event.paths);
        }
        matters
    }

    /// Our outputs, our drafts and an editor's scratch files do not.
    fn matters(&self, path: &Path) -> bool {
        // In path order, what lies under a folder comes right after it.
        let next_followed = self.followed.range(path.to_owned()..).next();
        let is_source = || language_in_folder(path).is_some_and(|it| it.target_ending().is_some());
        next_followed.is_some_and(|entry| entry.starts_with(path))
            || path.parent().is_some_and(|folder| self.searched.contains(folder))
                && !is_hidden(path)
                && (path.is_dir() || is_source())
    }

    fn is_half_saved(&self, changes: &Changes) -> bool {
        let Changes::At(paths) = changes else { return false };
        paths.iter().any(|path| match fs::metadata(path) {
            Ok(metadata) => metadata.is_file() && metadata.len() == 0,
            Err(_) => self.followed.contains(path),
        })
    }
}

impl Changes {
    pub fn touch(&self, trail: &Trail) -> bool {
        let Changes::At(paths) = self else { return true };
        trail.0.iter().flat_map(|entry| entry.ancestors()).any(|path| paths.contains(path))
    }
}

impl Trail {
    pub fn of(path: &Path) -> Trail {
        /// Links may form a cycle.
        const MAX_LINKS: usize = 40;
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

fn unwatchable(what: impl Display, cause: notify::Error) -> Problem {
    let message = format!("cannot watch {what}: {cause}");
    Problem { exit_status: FILE_TROUBLE, code: "unreadable-file", message }
}

#[cfg(test)]
mod tests {
    use notify::EventKind;
    use notify::event::Flag;

    use super::*;

    #[test]
    fn lost_events_put_every_file_in_doubt() {
        let Ok(watcher) = Watcher::new() else { panic!("no watcher") };
        let overflow = Ok(Event::new(EventKind::Other).set_flag(Flag::Rescan));
        for event in [overflow, Err(notify::Error::generic("lost"))] {
            let (mut changes, trail) = (Changes::At(HashSet::new()), Trail::of("a.vyp".as_ref()));
            assert!(!changes.touch(&trail));
            assert!(watcher.record(event, &mut changes));
            assert!(changes.touch(&trail));
        }
    }
}
