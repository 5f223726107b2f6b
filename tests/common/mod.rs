//! What the end-to-end tests share.

use std::fs;
use std::path::{Path, PathBuf};

use quern::{Compiler, Dialect, Language};

/// A program among the test data, with the files beside it.
pub struct Case {
    pub path: PathBuf,
    pub name: String,
    pub text: String,
}

impl Case {
    /// The programs in the folders under `tests/<group>`, in path order.
    pub fn all(group: &str) -> Vec<Case> {
        let entries = |folder: PathBuf| fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
        // The driver's tests use the same programs as the workspace's.
        let folders = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
        let root = folders.map(|it| it.join("tests").join(group)).find(|it| it.is_dir()).unwrap();
        let mut paths: Vec<_> = entries(root).flat_map(entries).collect();
        paths.retain(|path| Language::detect(path, "").is_some());
        paths.sort();
        assert!(!paths.is_empty());
        let case = |path: PathBuf| Case {
            name: path.file_name().unwrap().to_str().unwrap().to_owned(),
            text: quern::read_source(fs::File::open(&path).unwrap()).unwrap(),
            path,
        };
        paths.into_iter().map(case).collect()
    }

    /// The text of the file with the same name and this ending.
    pub fn beside(&self, ending: &str) -> Option<String> {
        fs::read_to_string(self.path.with_extension(ending)).ok()
    }

    /// A compiler that holds this program.
    pub fn compiler(&self) -> Compiler {
        let language = Language::detect(&self.path, &self.text).unwrap();
        let dialect = self.beside("base").map_or(language.into(), |_| Dialect::new(language, []));
        let mut compiler = Compiler::new();
        compiler.set_file(&self.name, &self.text, dialect).unwrap();
        compiler
    }
}
