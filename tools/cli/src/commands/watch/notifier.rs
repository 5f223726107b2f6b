//! The system's notifications, which are quick but may fail or stay silent.

use std::collections::HashMap;
use std::mem;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher as _};

/// These systems watch a tree as cheaply as a folder, and macOS allows only about 21 watches.
/// Linux needs one for each folder, so there it is better to leave out the hidden ones.
const WATCHES_TREES: bool = cfg!(any(target_os = "macos", windows));

pub struct Notifier {
    system: RecommendedWatcher,
    roots: HashMap<PathBuf, RecursiveMode>,
    /// The roots from before the last [`renew`](Self::renew).
    earlier: HashMap<PathBuf, RecursiveMode>,
}

impl Notifier {
    pub fn new(events: Sender<notify::Result<Event>>) -> notify::Result<Notifier> {
        let system = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if !event.as_ref().is_ok_and(|event| event.kind.is_access()) {
                let _ = events.send(event);
            }
        })?;
        Ok(Notifier { system, roots: HashMap::new(), earlier: HashMap::new() })
    }

    /// A folder may have been replaced by another of the same name, so from now on none is taken
    /// to be watched already. Those that nobody asked for since the last time are given back.
    pub fn renew(&mut self) {
        for root in self.earlier.keys().filter(|&root| !self.roots.contains_key(root)) {
            let _ = self.system.unwatch(root);
        }
        self.earlier = mem::take(&mut self.roots);
    }

    pub fn covers(&self, folder: &Path) -> bool {
        self.roots.contains_key(folder) || self.covers_tree(folder)
    }

    fn covers_tree(&self, folder: &Path) -> bool {
        WATCHES_TREES
            && folder.ancestors().any(|it| self.roots.get(it) == Some(&RecursiveMode::Recursive))
    }

    /// Watches a folder. If it `is_tree`, the folders under it will be asked for too.
    pub fn watch(&mut self, folder: &Path, is_tree: bool) -> notify::Result<()> {
        let (is_covered, mode) = if is_tree && WATCHES_TREES {
            (self.covers_tree(folder), RecursiveMode::Recursive)
        } else {
            (self.covers(folder), RecursiveMode::NonRecursive)
        };
        if is_covered {
            return Ok(());
        }
        self.roots.insert(folder.to_owned(), mode);
        self.system.watch(folder, mode)
    }
}
