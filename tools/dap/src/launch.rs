//! What `launch` prepares: the compiled program, its input and its settings.

use std::fmt::Display;
use std::fs::{self, File};
use std::path::{self, Path, PathBuf};

use quern_driver::{
    Compiler, Dialect, Extension, Language, Lines, Program, Settings, Style, debug,
    extension_named, language_with_ending, parse_display_size, random_seed, read_source,
};

use crate::client::Client;
use crate::protocol::Refusal;
use crate::protocol::arguments::{self, Extensions, Size};
use crate::protocol::bodies::Source;

/// All of the input is kept, so that it can be read again after going back.
const MAX_INPUT_BYTES: usize = 256 << 20;

pub struct Launch {
    pub arguments: arguments::Launch,
    pub program: Program,
    pub settings: Settings,
    /// Without a file, the input is typed in the debug console.
    pub input: Option<Vec<u8>>,
    /// The path is spelt as the client did, as it may not know the file by any other.
    pub source: Source,
    pub lines: Lines<'static>,
}

impl Launch {
    /// Shows the compiler's errors and warnings in the debug console.
    pub fn prepare(arguments: arguments::Launch, client: &mut Client) -> Result<Launch, Refusal> {
        let resolve = |path: &Path| {
            let path = arguments.cwd.clone().unwrap_or_default().join(path);
            if path.is_absolute() { path } else { path::absolute(&path).unwrap_or(path) }
        };
        let path = resolve(&arguments.program);
        let file = File::open(&path).map_err(|error| unreadable(&path, error))?;
        let text = read_source(file).map_err(|error| unreadable(&path, error))?;
        let input = arguments.input.as_deref().filter(|path| !path.as_os_str().is_empty());
        let input = input.map(|path| read_input(&resolve(path))).transpose()?;
        let settings = settings(&arguments)?;
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let source = Source { name, path: path.to_string_lossy().into_owned() };

        let mut compiler = Compiler::new();
        compiler.set_file(&source.path, &text, dialect(&arguments, &path, &text)?)?;
        let report = compiler.check(&source.path)?;
        if !report.diagnostics().is_empty() {
            client.print("stderr", report.render(Style::Plain));
        }
        if report.has_errors() {
            return Err(format!("{} has errors, which the debug console shows", source.name).into());
        }
        let program = debug::program(&compiler, &source.path)?;
        let lines = Lines::owning(compiler.text(&source.path)?.to_owned());
        Ok(Launch { arguments, program, settings, input, source, lines })
    }

    /// Whether anything may stop the program, which the client's "run without debugging" forbids.
    pub fn debugs(&self) -> bool {
        self.arguments.no_debug != Some(true)
    }
}

/// The same for all paths that lead to one file.
pub fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

fn read_input(path: &Path) -> Result<Vec<u8>, Refusal> {
    let read = |file| debug::read_input(file, MAX_INPUT_BYTES);
    File::open(path).and_then(read).map_err(|error| unreadable(path, error))
}

fn unreadable(path: &Path, cause: impl Display) -> Refusal {
    format!("cannot read {}: {cause}", path.display()).into()
}

fn dialect(arguments: &arguments::Launch, path: &Path, text: &str) -> Result<Dialect, Refusal> {
    let language = match &arguments.lang {
        Some(name) => language_named(name)?,
        None => Language::detect(path, text).ok_or_else(|| {
            format!("cannot tell the language of {}; give it as `lang`", path.display())
        })?,
    };
    let names: Vec<&str> = match &arguments.extensions {
        None => return Ok(language.into()),
        Some(Extensions::List(names)) => names.iter().map(String::as_str).collect(),
        Some(Extensions::Text(names)) => names.split_terminator(',').map(str::trim).collect(),
    };
    let extensions: Result<Vec<_>, _> = names.into_iter().map(extension).collect();
    Ok(Dialect::new(language, extensions?))
}

/// A language is named by the ending of its files, such as `vyp`, as with `--lang`.
fn language_named(name: &str) -> Result<Language, String> {
    let ending = if name.eq_ignore_ascii_case("vyplanguage") { "vyp" } else { name };
    language_with_ending(ending).ok_or_else(|| {
        format!("`lang` must be vyp, vypcode, vc, parl, parir, ippecode or xml, not `{name}`")
    })
}

fn extension(name: &str) -> Result<Extension, String> {
    extension_named(name).ok_or_else(|| {
        let known: Vec<_> = Extension::ALL.iter().map(|extension| extension.name()).collect();
        format!("there is no extension `{name}`; there are {}", known.join(", "))
    })
}

fn settings(arguments: &arguments::Launch) -> Result<Settings, Refusal> {
    let seed = arguments.seed.unwrap_or_else(random_seed);
    let usual = Settings { seed, debugs: true, ..Settings::default() };
    let size = match &arguments.display {
        None => return Ok(usual),
        Some(Size::Sides(width, height)) => parse_display_size(&format!("{width}x{height}")),
        Some(Size::Text(text)) => parse_display_size(text),
    };
    let display = size.map_err(|expected| format!("`display` is wrong: {expected}"))?;
    Ok(Settings { display, ..usual })
}
