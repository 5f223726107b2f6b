//! Reading a source file, and telling its language.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use quern::{Compiler, Dialect, Extension, Language, MAX_SOURCE_BYTES};

use super::problem::Problem;
use super::{idle_options, output};

/// The options that say which language a file is in.
#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Language")]
pub struct LanguageArgs {
    /// The language, whatever the file's ending. In folders, also take the files written in it
    #[arg(long, value_enum, ignore_case = true)]
    lang: Option<LanguageName>,
    #[command(flatten)]
    extensions: ExtensionArgs,
}

/// The options that pick VYPlanguage's extensions.
#[derive(clap::Args, Clone)]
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
    Vypcode,
    Vc,
    Parl,
    Parir,
    Ippecode,
    /// The XML of IPPeCode
    Xml,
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
        let (source, language, dialect) = self.read(path)?;
        source.add_to(compiler, language, dialect)
    }

    pub fn read(&self, path: &Path) -> Result<(SourceText, Language, Dialect), Problem> {
        let source = SourceText::read(path)?;
        let language = self.language(path, || Ok(Language::detect(path, &source.text)))?;
        Ok((source, language, self.extensions.dialect(language)))
    }

    /// The same options with `--base`.
    pub fn without_extensions(&self) -> LanguageArgs {
        LanguageArgs { lang: self.lang, extensions: ExtensionArgs { base: true, extensions: None } }
    }

    /// The language that [`load`](Self::load) will find.
    pub fn language_of(&self, path: &Path) -> Result<Language, Problem> {
        self.language(path, || detect_language(path))
    }

    fn language(
        &self,
        path: &Path,
        detect: impl FnOnce() -> Result<Option<Language>, Problem>,
    ) -> Result<Language, Problem> {
        let unknown = || {
            let name = name_of(path);
            Problem::wrong_use(format!("cannot tell the language of {name}; give it with --lang"))
        };
        self.named().map_or_else(|| detect()?.ok_or_else(unknown), Ok)
    }

    /// The options that choose extensions, of those given.
    pub fn given(&self) -> Vec<&'static str> {
        let ExtensionArgs { base, extensions } = &self.extensions;
        idle_options::given([("--base", *base), ("--extensions", extensions.is_some())])
    }

    /// Warns if extensions are chosen, and none of these files can have any.
    pub fn warn_if_idle<'a>(&self, files: impl Iterator<Item = &'a Path>) {
        let options = self.given();
        // Standard input can be read only once.
        let files: Vec<&Path> =
            files.filter(|path| !options.is_empty() && !is_dash(path)).collect();
        let languages: Vec<_> = files.iter().filter_map(|it| self.language_of(it).ok()).collect();
        let subject = if let [file] = files[..] { name_of(file) } else { "these files".to_owned() };
        output::tell(&idle_options::EXTENSIBLE.warnings(&options, &subject, &languages));
    }

    /// The language after `--lang`.
    pub fn named(&self) -> Option<Language> {
        Some(match self.lang? {
            LanguageName::Vyp => Language::Vyp,
            LanguageName::Parl => Language::Parl,
            LanguageName::Parir => Language::ParIr,
            LanguageName::Ippecode => Language::IppeCode,
            LanguageName::Xml => Language::IppeXml,
            LanguageName::Vc => Language::Vc,
            LanguageName::Vypcode => Language::VypCode,
        })
    }

    /// These options, where `other` does not give its own.
    pub fn overridden_by(&self, other: &LanguageArgs) -> LanguageArgs {
        let is_chosen = other.extensions.base || other.extensions.extensions.is_some();
        let extensions = if is_chosen { &other.extensions } else { &self.extensions };
        LanguageArgs { lang: other.lang.or(self.lang), extensions: extensions.clone() }
    }
}

impl ExtensionArgs {
    pub fn dialect(&self, language: Language) -> Dialect {
        match &self.extensions {
            Some(chosen) => Dialect::new(language, chosen.iter().copied()),
            None if self.base => Dialect::new(language, []),
            None => language.into(),
        }
    }
}

/// Reads the file only if its ending is not enough.
fn detect_language(path: &Path) -> Result<Option<Language>, Problem> {
    match Language::detect(path, "") {
        // VYPcode has that ending too.
        Some(language) if language != Language::Vc => Ok(Some(language)),
        _ => Ok(Language::detect(path, &SourceText::read(path)?.text)),
    }
}

/// The language of a file that a search came across, as if it were called `name`.
pub fn recognise_file(path: &Path, name: &Path) -> Option<Language> {
    Language::detect(name, &read_start(path).unwrap_or_default())
}

/// Enough of a regular file to tell its language, as a folder may hold huge files of other kinds.
pub fn read_start(path: &Path) -> Option<String> {
    const ENOUGH: u64 = 256 << 10;
    let file = path.is_file().then(|| File::open(path))?.ok()?;
    quern::read_source(file.take(ENOUGH)).ok()
}

/// A file that has been read, and whose language may not be known yet.
pub struct SourceText {
    name: String,
    text: String,
    /// The file's bytes, if they are not simply those of `text`.
    encoded: Option<Vec<u8>>,
}

impl SourceText {
    pub fn read(path: &Path) -> Result<SourceText, Problem> {
        let name = name_of(path);
        let unreadable = |error| Problem::unreadable(name.as_ref(), error);
        let bytes = read_bytes(path).map_err(quern::Error::Io).map_err(unreadable)?;
        let encoded = match String::from_utf8(bytes) {
            // XML has its own ways to name an encoding, in which these bytes mean something else.
            Ok(text) if !text.starts_with(['\u{feff}', '<', '\0']) => {
                return Ok(SourceText { name, text, encoded: None });
            }
            Ok(text) => text.into_bytes(),
            Err(error) => error.into_bytes(),
        };
        let text = quern::read_source(&encoded[..]).map_err(unreadable)?;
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
    } else {
        let file = File::open(path)?;
        bytes.reserve(file.metadata()?.len().min(most) as usize + 1);
        file.take(most).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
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
