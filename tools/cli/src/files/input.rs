//! Reading a source file.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, Once, PoisonError};

use quern_driver::{Compiler, Dialect, Language, MAX_SOURCE_BYTES};

use crate::problem::Problem;

/// The language of a file that a search came across, as if it were called `name`. With an empty
/// name, the text alone decides.
pub fn recognise_file(path: &Path, name: &Path) -> Option<Language> {
    Language::detect(name, &read_start(path).unwrap_or_default())
}

/// Enough of a regular file to tell its language, as a folder may hold huge files of other kinds.
pub fn read_start(path: &Path) -> Option<String> {
    const ENOUGH: u64 = 256 << 10;
    let file = path.is_file().then(|| File::open(path))?.ok()?;
    quern_driver::read_source(file.take(ENOUGH)).ok()
}

/// A file that has been read, and whose language may not be known yet.
pub struct SourceText {
    name: String,
    pub text: String,
    /// The file's bytes, if they are not simply those of `text`.
    pub encoded: Option<Vec<u8>>,
}

impl SourceText {
    pub fn read(path: &Path) -> Result<SourceText, Problem> {
        let name = name_of(path);
        let unreadable = |error| Problem::unreadable(name.as_ref(), error);
        let bytes = read_bytes(path).map_err(quern_driver::Error::Io).map_err(unreadable)?;
        let encoded = match String::from_utf8(bytes) {
            // A byte-order mark, or the start of XML, may say that this is not plain UTF-8.
            Ok(text) if !text.starts_with(['\u{feff}', '<', '\0']) => {
                return Ok(SourceText { name, text, encoded: None });
            }
            Ok(text) => text.into_bytes(),
            Err(error) => error.into_bytes(),
        };
        let text = quern_driver::read_source(&encoded[..]).map_err(unreadable)?;
        Ok(SourceText { name, text, encoded: Some(encoded) })
    }

    /// Gives the name that the file has in `compiler`.
    pub fn add_to(
        self,
        compiler: &mut Compiler,
        language: Language,
        dialect: Dialect,
    ) -> Result<String, Problem> {
        // VYPcode warns of a byte-order mark, and takes a bad byte for U+FFFD.
        let text = match (language, self.encoded.as_deref()) {
            (Language::VypCode, Some([0xFF, 0xFE, ..] | [0xFE, 0xFF, ..])) => {
                format!("\u{feff}{}", self.text).into()
            }
            (Language::VypCode, Some(bytes)) => String::from_utf8_lossy(bytes),
            _ => self.text.into(),
        };
        let added = compiler.set_file(&self.name, &text, dialect);
        added.map_err(|error| Problem::unreadable(self.name.as_ref(), error))?;
        Ok(self.name)
    }
}

fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    /// A pipe gives its text only once, and planning a build may have needed it already.
    static DRAINED: Mutex<BTreeMap<PathBuf, Vec<u8>>> = Mutex::new(BTreeMap::new());
    if !is_stream(path) {
        return read_up_to_limit(path);
    }
    let drained = || DRAINED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(bytes) = drained().get(path) {
        return Ok(bytes.clone());
    }
    let bytes = read_up_to_limit(path)?;
    drained().insert(path.to_owned(), bytes.clone());
    Ok(bytes)
}

/// Stops one byte past the limit, which is enough for the library to refuse it.
fn read_up_to_limit(path: &Path) -> io::Result<Vec<u8>> {
    let most = MAX_SOURCE_BYTES as u64 + 1;
    let mut bytes = Vec::new();
    if is_dash(path) {
        io::stdin().take(most).read_to_end(&mut bytes)?;
        prepare_for(bytes.len());
    } else {
        let file = File::open(path)?;
        let length = file.metadata()?.len().min(most) as usize;
        prepare_for(length);
        bytes.reserve(length + 1);
        file.take(most).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

/// Tunes the allocator, once, when a large source is about to be compiled.
fn prepare_for(source_bytes: usize) {
    const LARGE_SOURCE: usize = 256 << 10;
    static FIRST_LARGE: Once = Once::new();
    if source_bytes >= LARGE_SOURCE {
        FIRST_LARGE.call_once(quern_driver::expect_many_allocations);
    }
}

/// Whether `path` stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether `path` is a pipe or a device, such as the shell's `<(…)`.
pub fn is_stream(path: &Path) -> bool {
    path == Path::new("/dev/stdin")
        || fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir())
}

/// What messages call the source file at `path`.
pub fn name_of(path: &Path) -> String {
    if is_dash(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// What a message calls these files together.
pub fn name_of_all(paths: &[&Path]) -> String {
    if let [path] = paths { name_of(path) } else { "these files".to_owned() }
}
