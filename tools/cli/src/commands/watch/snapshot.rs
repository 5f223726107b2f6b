//! Polling: finding changes by comparing the disk with what it held before.

use std::collections::{HashMap, HashSet};
use std::fs::{self, Metadata};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

/// The coarsest clock of a file system, which is FAT's.
const COARSEST_TICK: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct Snapshot(HashMap<PathBuf, Stamp>);

impl Snapshot {
    /// Notes how `path` is now, unless an earlier state is still to be compared with.
    pub fn include(&mut self, path: &Path) {
        if !self.0.contains_key(path) {
            self.0.insert(path.to_owned(), Stamp::of(path));
        }
    }

    /// Notes how `path` is now, and tells whether that is news.
    pub fn update(&mut self, path: &Path) -> bool {
        let stamp = Stamp::of(path);
        self.0.insert(path.to_owned(), stamp).is_none_or(|old| stamp.differs_from(&old))
    }

    /// Starts over with `paths`, and gives those that have changed, come or gone.
    pub fn retake(&mut self, paths: HashSet<PathBuf>) -> Vec<PathBuf> {
        let left = self.0.extract_if(|path, _| !paths.contains(path));
        let mut changed: Vec<_> = left.map(|(path, _)| path).collect();
        changed.extend(paths.into_iter().filter(|path| self.update(path)));
        changed
    }
}

/// What tells one state of a path from the next. All is `None` where there is nothing.
#[derive(Clone, Copy, Default)]
pub struct Stamp {
    metadata: Option<u64>,
    /// Only for a file that could be saved again without getting a later time.
    content: Option<u64>,
}

impl Stamp {
    pub fn of(path: &Path) -> Stamp {
        let Ok(metadata) = fs::metadata(path) else { return Stamp::default() };
        let mut hasher = DefaultHasher::new();
        #[cfg(unix)]
        std::os::unix::fs::MetadataExt::ino(&metadata).hash(&mut hasher);
        // A folder's time changes with every draft in it, and a device's with every use.
        if metadata.is_file() {
            (metadata.len(), metadata.modified().ok()).hash(&mut hasher);
        }
        let content = is_within_its_tick(&metadata).then(|| {
            let mut hasher = DefaultHasher::new();
            fs::read(path).ok().hash(&mut hasher);
            hasher.finish()
        });
        Stamp { metadata: Some(hasher.finish()), content }
    }

    pub fn differs_from(&self, old: &Stamp) -> bool {
        self.metadata != old.metadata || self.content.zip(old.content).is_some_and(|(a, b)| a != b)
    }
}

/// Whether a file's time is in whole seconds, and so recent that a save might not move it. The
/// second tick leaves time for one more look.
fn is_within_its_tick(metadata: &Metadata) -> bool {
    let Ok(time) = metadata.modified() else { return false };
    metadata.is_file()
        && metadata.len() <= quern_driver::MAX_SOURCE_BYTES as u64
        && time.duration_since(SystemTime::UNIX_EPOCH).is_ok_and(|it| it.subsec_nanos() == 0)
        && time.elapsed().is_ok_and(|age| age < 2 * COARSEST_TICK)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_saves_within_one_tick_of_a_coarse_clock_differ() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.vyp");
        let second = Duration::from_secs(SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs());
        let [first, same, other] = ["1", "1", "2"].map(|text| {
            fs::write(&path, text).unwrap();
            let file = fs::File::options().write(true).open(&path).unwrap();
            file.set_modified(SystemTime::UNIX_EPOCH + second).unwrap();
            Stamp::of(&path)
        });
        assert!(!same.differs_from(&first) && other.differs_from(&first));
    }
}
