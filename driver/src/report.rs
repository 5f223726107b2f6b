//! What checking a file found.

use std::fmt;

use quern_db::{Category, confusable_hint};

use crate::lines::Lines;
use crate::render::Renderer;
use crate::source::Source;
use crate::{Diagnostic, Label, Severity, Style};

/// How many errors are rendered, and apart from them how many warnings.
const MAX_RENDERED: usize = 100;

/// The errors and warnings of one file. It keeps their text, so later edits do not disturb it.
///
/// ```
/// use quern::{Compiler, Language, Style};
///
/// let mut compiler = Compiler::new();
/// compiler.set_file("a.vyp", "void main(void) {\n  print(total);\n}", Language::Vyp)?;
/// let report = compiler.check("a.vyp")?;
///
/// let error = &report.diagnostics()[0];
/// assert_eq!((error.code, error.primary.start.line), ("unknown-name", 2));
/// assert_eq!(report.exit_status(), 14);
/// assert!(report.render(Style::Plain).contains("print(total);"));
/// # Ok::<(), quern::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Report {
    diagnostics: Vec<Diagnostic>,
    exit_status: u8,
    /// Absent when there is nothing to show.
    source: Option<Source>,
}

impl Report {
    pub(crate) fn new(found: Vec<quern_db::Diagnostic>, source: Source) -> Report {
        let exit_status = Category::exit_status(found.iter().map(|found| found.code.category()));
        if found.is_empty() {
            return Report { diagnostics: Vec::new(), exit_status, source: None };
        }
        let lines = Lines::new(&source.text);
        let diagnostics = found.into_iter().map(|found| Diagnostic::new(found, &lines)).collect();
        Report { diagnostics, exit_status, source: Some(source) }
    }

    /// For target code. Its loaders know nothing of look-alike characters, such as curly quotation
    /// marks, so the hint for one is added here.
    pub(crate) fn from_diagnostics(
        mut diagnostics: Vec<Diagnostic>,
        exit_status: u8,
        source: Source,
    ) -> Report {
        const MOST_SEARCHED: usize = 200;
        for diagnostic in diagnostics.iter_mut().filter(|it| it.severity == Severity::Error) {
            let Label { start, end, .. } = diagnostic.primary;
            let characters = source.text[start.offset..].char_indices().take(MOST_SEARCHED);
            let mut marked = characters.take_while(|&(at, _)| start.offset + at <= end.offset);
            if let Some(hint) = marked.find_map(|(_, character)| confusable_hint(character)) {
                diagnostic.hint = Some(hint.to_owned());
            }
        }
        let source = (!diagnostics.is_empty()).then_some(source);
        Report { diagnostics, exit_status, source }
    }

    /// Every error and warning, in the order of the file.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether the file cannot be compiled.
    pub fn has_errors(&self) -> bool {
        self.exit_status != 0
    }

    /// The status that the course asks a compiler to exit with: 0 if there is no error.
    pub fn exit_status(&self) -> u8 {
        self.exit_status
    }

    /// The diagnostics with their source lines underlined. A flood is cut off with a count.
    pub fn render(&self, style: Style) -> String {
        let Some(source) = &self.source else { return String::new() };
        let mut renderer = Renderer::new(source, style);
        let (mut errors, mut warnings) = (0, 0);
        for diagnostic in &self.diagnostics {
            let is_error = diagnostic.severity == Severity::Error;
            let count = if is_error { &mut errors } else { &mut warnings };
            *count += 1;
            if *count <= MAX_RENDERED {
                renderer.diagnostic(diagnostic, None);
            }
        }
        let mut text = renderer.finish();
        for (count, kind) in [(errors, "errors"), (warnings, "warnings")] {
            if count > MAX_RENDERED {
                text += &format!(
                    "{}: showing the first {MAX_RENDERED} of {count} {kind}\n",
                    source.name
                );
            }
        }
        text
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.render(Style::Plain).trim_end())
    }
}
