//! Hearing of saves.
//!
//! Editors replace files as often as they write to them, so folders are watched, never files. An
//! event only says where to look: what is on disk afterwards decides what is built.
//!
//! Nothing tells in advance whether a file system sends events. So the disk is always polled too:
//! seldom at first, and often once polling has found a save that no event announced.

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use notify::Event;

use super::notifier::Notifier;
use super::snapshot::Snapshot;
use super::trail::Trail;
use crate::files::paths::identity;
use crate::files::search::{Selection, is_hidden};

/// A save is over when nothing has happened for this long.
const QUIET: Duration = Duration::from_millis(10);
/// The same for a file that is missing or empty, whose editor is most likely halfway through.
const QUIET_WHEN_HALF_SAVED: Duration = Duration::from_millis(200);
/// Files that never come to rest are built anyway.
const LONGEST_WAIT: Duration = Duration::from_secs(1);

const SLOW_POLLING: Duration = Duration::from_millis(500);
const FAST_POLLING: Duration = Duration::from_millis(100);
/// In a large tree, the pause between two polls is at least this many times as long as a poll.
const REST_PER_POLL: u32 = 20;

pub struct Watcher {
    selection: Selection,
    notifier: Option<Notifier>,
    events: Receiver<notify::Result<Event>>,
    /// Keeps the channel open when there is no notifier, so that waiting on it still takes time.
    _sender: Sender<notify::Result<Event>>,
    trusts_events: bool,
    snapshot: Snapshot,
    time_to_poll: Duration,
    /// The folders in which a new source file counts.
    searched: HashSet<PathBuf>,
    /// The entries of every trail.
    followed: BTreeSet<PathBuf>,
}

pub enum Changes {
    At(HashSet<PathBuf>),
    /// Events were lost, so anything may have changed.
    Unknown,
}

impl Watcher {
    pub fn new(selection: Selection, only_polls: bool) -> Watcher {
        let (sender, events) = mpsc::channel();
        let notifier = if only_polls { None } else { Notifier::new(sender.clone()).ok() };
        Watcher {
            selection,
            trusts_events: notifier.is_some(),
            notifier,
            events,
            _sender: sender,
            snapshot: Snapshot::default(),
            time_to_poll: Duration::ZERO,
            searched: HashSet::new(),
            followed: BTreeSet::new(),
        }
    }

    /// Watches these paths and every folder under them, in place of all that was watched before.
    pub fn watch_afresh(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        self.notifier.iter_mut().for_each(Notifier::renew);
        self.searched.clear();
        self.followed.clear();
        for path in paths {
            self.watch_trail(&Trail::of(&path));
            if path.is_dir() {
                self.watch_tree(identity(&path));
            }
        }
    }

    pub fn watch_trail(&mut self, trail: &Trail) {
        for entry in &trail.0 {
            // Where folders are missing, the next one may appear before its parent is watched.
            while let Some(folder) = entry.ancestors().skip(1).find(|folder| folder.is_dir())
                && self.notifier.as_ref().is_some_and(|notifier| !notifier.covers(folder))
            {
                self.watch_folder(folder, false);
            }
            self.snapshot.include(entry);
            self.followed.insert(entry.clone());
        }
    }

    /// Goes where the search for source files goes. Each folder is watched before it is listed.
    fn watch_tree(&mut self, folder: PathBuf) {
        self.watch_folder(&folder, true);
        for entry in visible_entries(&folder) {
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                self.watch_tree(entry.path());
            }
        }
        self.searched.insert(folder);
    }

    fn watch_folder(&mut self, folder: &Path, is_tree: bool) {
        let Some(notifier) = &mut self.notifier else { return };
        // A folder that is gone or closed to us has nothing to build, and the search says so.
        if notifier.watch(folder, is_tree).is_err() && fs::read_dir(folder).is_ok() {
            self.trusts_events = false;
        }
    }

    /// Blocks until something may have changed and has come to rest, or until `is_due`, which is
    /// asked at each poll.
    pub fn wait(&mut self, is_due: impl Fn() -> bool) -> Changes {
        let mut changes = Changes::At(HashSet::new());
        let mut is_unannounced = false;
        loop {
            let pause = if self.trusts_events { SLOW_POLLING } else { FAST_POLLING };
            if self.hears(pause.max(self.time_to_poll * REST_PER_POLL), &mut changes) {
                break;
            }
            let changed = self.poll();
            if !changed.is_empty() || is_due() {
                is_unannounced = changed.iter().any(|path| self.followed.contains(path));
                changes.extend(changed);
                break;
            }
        }
        // The event may only have been a moment behind the poll.
        if is_unannounced && !self.hears(QUIET, &mut changes) {
            self.trusts_events = false;
        }
        let start = Instant::now();
        while start.elapsed() < LONGEST_WAIT
            && (self.changes_further(QUIET, &mut changes)
                || self.is_half_saved(&changes)
                    && self.changes_further(QUIET_WHEN_HALF_SAVED, &mut changes))
        {}
        // What is about to be read must not be news to the next poll.
        for entry in self.followed.iter().filter(|entry| changes.reach(entry)) {
            self.snapshot.update(entry);
        }
        changes
    }

    /// Any file in a searched folder may have become a source, which is for the search to say.
    fn poll(&mut self) -> Vec<PathBuf> {
        let start = Instant::now();
        let listed = self.searched.iter().flat_map(|folder| visible_entries(folder));
        let paths = listed.map(|entry| entry.path()).chain(self.followed.iter().cloned());
        let changed = self.snapshot.retake(paths.collect());
        self.time_to_poll = start.elapsed();
        changed
    }

    fn changes_further(&mut self, within: Duration, changes: &mut Changes) -> bool {
        let has_heard = self.hears(within, changes);
        if has_heard || self.trusts_events {
            return has_heard;
        }
        let changed = self.followed.iter().filter(|entry| self.snapshot.update(entry));
        changes.extend(changed.cloned().collect())
    }

    fn hears(&self, within: Duration, changes: &mut Changes) -> bool {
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
        changes.extend(event.paths)
    }

    /// Whether a change here may affect a build. One to our outputs, our drafts or an editor's
    /// scratch files cannot.
    fn matters(&self, path: &Path) -> bool {
        // In path order, what lies under a folder comes right after it.
        let next_followed = self.followed.range(path.to_owned()..).next();
        let is_source = || self.selection.may_take(path);
        next_followed.is_some_and(|entry| entry.starts_with(path))
            || path.parent().is_some_and(|folder| self.searched.contains(folder))
                && !is_hidden(path)
                && (path.is_dir() || is_source())
    }

    fn is_half_saved(&self, changes: &Changes) -> bool {
        let Changes::At(paths) = changes else { return false };
        paths.iter().filter(|path| self.matters(path)).any(|path| match fs::metadata(path) {
            Ok(metadata) => metadata.is_file() && metadata.len() == 0,
            Err(_) => self.followed.contains(path),
        })
    }
}

fn visible_entries(folder: &Path) -> impl Iterator<Item = fs::DirEntry> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().filter(|entry| !is_hidden(&entry.path()))
}

impl Changes {
    pub fn touch(&self, trail: &Trail) -> bool {
        trail.0.iter().any(|entry| self.reach(entry))
    }

    fn reach(&self, entry: &Path) -> bool {
        let Changes::At(paths) = self else { return true };
        entry.ancestors().any(|path| paths.contains(path))
    }

    /// Tells whether there was anything to add.
    fn extend(&mut self, more: Vec<PathBuf>) -> bool {
        let is_any = !more.is_empty();
        if let Changes::At(paths) = self {
            paths.extend(more);
        }
        is_any
    }
}

#[cfg(test)]
mod tests {
    use notify::EventKind;
    use notify::event::Flag;

    use super::*;

    #[test]
    fn lost_events_put_every_file_in_doubt() {
        let watcher = Watcher::new(Selection::default(), false);
        let overflow = Ok(Event::new(EventKind::Other).set_flag(Flag::Rescan));
        for event in [overflow, Err(notify::Error::generic("lost"))] {
            let (mut changes, trail) = (Changes::At(HashSet::new()), Trail::of("a.vyp".as_ref()));
            assert!(!changes.touch(&trail));
            assert!(watcher.record(event, &mut changes));
            assert!(changes.touch(&trail));
        }
    }

    #[test]
    fn a_save_without_an_event_is_found_and_ends_the_trust_in_events() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.vyp");
        let mut watcher =
            Watcher { trusts_events: true, ..Watcher::new(Selection::default(), true) };
        watcher.watch_afresh([path.clone()]);
        fs::write(&path, "saved").unwrap();
        assert!(watcher.wait(|| false).touch(&Trail::of(&path)));
        assert!(!watcher.trusts_events);
    }
}
