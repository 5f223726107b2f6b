//! Finding and reading the source files that a command line names.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use quern::{Compiler, Dialect, Extension, Language};

use super::problem::Problem;

/// The options that say which language a file is in.
#[derive(clap::Args)]
#[command(next_help_heading = "Language")]
pub struct LanguageArgs {
    /// The language, where the file's ending does not tell
    #[arg(long, value_enum, ignore_case = true)]
    lang: Option<LanguageName>,
    #[command(flatten)]
    extensions: ExtensionArgs,
}

/// The options that pick VYPlanguage's extensions.
#[derive(clap::Args)]
pub struct ExtensionArgs {
    /// Turn all of VYPlanguage's extensions off
    #[arg(long, conflicts_with = "extensions")]
    base: bool,
    /// Turn on these extensions of VYPlanguage and no others
    #[arg(long, value_name = "A,B", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = extension_parser())]
    extensions: Option<Vec<Extension>>,
}

#[derive(Clone, Copy, ValueEnum)]
enum LanguageName {
    #[value(alias = "vyplanguage")]
    Vyp,
}

fn extension_parser() -> impl TypedValueParser<Value = Extension> {
    let all = || Extension::ALL.iter().copied();
    PossibleValuesParser::new(all().map(Extension::name)).try_map(move |name| {
        all().find(|known| known.name().eq_ignore_ascii_case(&name)).ok_or("no such extension")
    })
}

impl From<ExtensionArgs> for LanguageArgs {
    fn from(extensions: ExtensionArgs) -> LanguageArgs {
        LanguageArgs { lang: Some(LanguageName::Vyp), extensions }
    }
}

impl LanguageArgs {
    /// Reads a file into `compiler`, and gives the name that it has there.
    pub fn load(&self, path: &Path, compiler: &mut Compiler) -> Result<String, Problem> {
        let name = name_of(path);
        let unreadable = |error: quern::Error| Problem::unreadable(name.as_ref(), error);
        let text = if is_dash(path) {
            quern::read_source(io::stdin().lock())
        } else {
            File::open(path).map_err(quern::Error::Io).and_then(quern::read_source)
        };
        let text = text.map_err(unreadable)?;
        compiler.set_file(&name, &text, self.dialect(path, &text)?).map_err(unreadable)?;
        Ok(name)
    }

    fn dialect(&self, path: &Path, text: &str) -> Result<Dialect, Problem> {
        let language = match self.lang {
            Some(LanguageName::Vyp) => Language::Vyp,
            None => Language::detect(path, text).ok_or_else(|| {
                let name = name_of(path);
                Problem::wrong_use(format!(
                    "cannot tell the language of {name}; give it with --lang"
                ))
            })?,
        };
        Ok(match &self.extensions.extensions {
            Some(chosen) => Dialect::new(language, chosen.iter().copied()),
            None if self.extensions.base => Dialect::new(language, []),
            None => language.into(),
        })
    }
}

/// Whether `path` stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call the source file at `path`.
pub fn name_of(path: &Path) -> String {
    if is_dash(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// A file to work on, or a folder and why it gave none.
pub type Found = (PathBuf, Result<(), Problem>);

/// The files among `paths` and the source files under the folders among them, in path order.
pub fn find_files(paths: &[PathBuf]) -> Vec<Found> {
    let mut found = Vec::new();
    for path in paths {
        let before = found.len();
        if is_dash(path) || !path.is_dir() {
            found.push((path.clone(), Ok(())));
            continue;
        }
        search(path, &mut found);
        if found.len() == before {
            found.push((path.clone(), Err(Problem::unreadable(path, "it holds no source file"))));
        }
    }
    found.sort_by(|a, b| a.0.cmp(&b.0));
    found.dedup_by(|a, b| a.0 == b.0);
    found
}

/// Passes over hidden entries, and over links to folders, which could form a cycle.
fn search(folder: &Path, found: &mut Vec<Found>) {
    let entries = match fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
        Ok(entries) => entries,
        Err(error) => return found.push((folder.into(), Err(Problem::unreadable(folder, error)))),
    };
    for entry in entries {
        let path = entry.path();
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        }
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            search(&path, found);
        } else if Language::detect(&path, "").is_some() {
            found.push((path, Ok(())));
        }
    }
}
