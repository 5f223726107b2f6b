//! The options that say which language a file is in.

use std::path::Path;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use quern_driver::{Compiler, Dialect, Extension, Language, extension_named};

use crate::files::input::{SourceText, is_dash, name_of, name_of_all};
use crate::options::idle;
use crate::problem::Problem;
use crate::terminal::messages;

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
    PossibleValuesParser::new(Extension::ALL.iter().map(|extension| extension.name()))
        .try_map(|name| extension_named(&name).ok_or("no such extension"))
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
        idle::given([("--base", *base), ("--extensions", extensions.is_some())])
    }

    /// Warns if extensions are chosen, and none of these files can have any.
    pub fn warn_if_idle<'a>(&self, files: impl Iterator<Item = &'a Path>) {
        let options = self.given();
        // Standard input can be read only once.
        let files: Vec<&Path> =
            files.filter(|path| !options.is_empty() && !is_dash(path)).collect();
        let languages: Vec<_> = files.iter().filter_map(|it| self.language_of(it).ok()).collect();
        let subject = name_of_all(&files);
        messages::tell(&idle::EXTENSIBLE.warnings(&options, &subject, &languages));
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
    /// Those after `--extensions`.
    pub fn chosen(&self) -> &[Extension] {
        self.extensions.as_deref().unwrap_or_default()
    }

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
