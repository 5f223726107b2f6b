//! The text in the editor, and all that the page asks about it.

use quern_driver::{
    Compiler, Diagnostic, Error, Lines, Lookup, Repair, SymbolKind, blank_changes, format, lookup,
    observe_work, repairs, with_target_code,
};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::language::Source;
use crate::offsets::{Span, byte_offset};
use crate::stages::{PROGRAM_NAME, Work};
use crate::{Answer, Answers, answers};

const MAX_PROBLEMS: usize = 200;
const MAX_COMPLETIONS: usize = 100;

#[wasm_bindgen]
pub struct Document {
    pub(crate) compiler: Compiler,
    pub(crate) name: String,
    lines: Lines<'static>,
    work: Vec<quern_driver::ItemWork>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Checked {
    problems: Vec<Problem>,
    left_out: usize,
    has_errors: bool,
}

#[derive(Serialize, Tsify)]
pub struct Problem {
    span: Span,
    line: usize,
    #[tsify(type = r#""error" | "warning""#)]
    severity: &'static str,
    message: String,
    label: String,
    hint: Option<String>,
}

#[derive(Serialize, Tsify)]
pub struct Change {
    span: Span,
    insert: String,
}

#[derive(Serialize, Tsify)]
pub struct Highlight {
    span: Span,
    kind: String,
}

#[derive(Serialize, Tsify)]
pub struct Named {
    span: Span,
    description: String,
    definition: Option<Span>,
}

#[derive(Serialize, Tsify)]
pub struct Completion {
    name: String,
    kind: String,
    description: String,
}

#[wasm_bindgen]
impl Document {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Document {
        let (compiler, lines) = (Compiler::new(), Lines::new(""));
        Document { compiler, name: String::new(), lines, work: Vec::new() }
    }

    /// Takes the editor's text, and checks it.
    pub fn update(&mut self, source: Ts<Source>) -> Answer<Checked> {
        let source = source.to_rust()?;
        let former = std::mem::replace(&mut self.name, source.load(&mut self.compiler)?);
        if former != self.name && !former.is_empty() {
            self.compiler.remove_file(&former)?;
        }
        self.lines = Lines::owning(source.text);
        let Document { compiler, name, lines, .. } = &*self;
        let work = observe_work(compiler, name, || drop(compiler.check(name)));
        let report = compiler.check(name)?;
        let shown = report.diagnostics().iter().take(MAX_PROBLEMS);
        let checked = Checked {
            problems: shown.map(|diagnostic| Problem::new(diagnostic, lines)).collect(),
            left_out: report.diagnostics().len().saturating_sub(MAX_PROBLEMS),
            has_errors: report.has_errors(),
        };
        // Target code goes through no queries.
        self.work = work.unwrap_or_default();
        Ok(checked.into_ts()?)
    }

    /// Finishes the build that the last update began, and tells what it did to each item.
    pub fn work(&mut self, has_errors: bool) -> Answers<Work> {
        let Document { compiler, name, work, .. } = self;
        let emit = || drop(with_target_code(compiler, name, PROGRAM_NAME, |_| ()));
        for (earlier, later) in
            work.iter_mut().zip(observe_work(compiler, name, emit).unwrap_or_default())
        {
            earlier.executed.layout += later.executed.layout;
            earlier.executed.lower += later.executed.lower;
            earlier.executed.emit += later.executed.emit;
        }
        answers(work.iter().map(|item| Work::new(item, has_errors)))
    }

    pub fn highlights(&self, from: usize, to: usize) -> Answers<Highlight> {
        let found = self.lookup()?.highlights(self.offset(from)..self.offset(to))?;
        answers(found.into_iter().map(|it| Highlight {
            span: Span::of(it.range, &self.lines),
            kind: kind_name(it.kind),
        }))
    }

    #[wasm_bindgen(js_name = namedAt)]
    pub fn named_at(&self, offset: usize) -> Result<Option<Ts<Named>>, JsError> {
        let Some(symbol) = self.lookup()?.symbol_at(self.offset(offset))? else { return Ok(None) };
        let named = Named {
            span: Span::of(symbol.range, &self.lines),
            description: symbol.description,
            definition: symbol.definition.map(|range| Span::of(range, &self.lines)),
        };
        Ok(Some(named.into_ts()?))
    }

    pub fn completions(&self, offset: usize) -> Answers<Completion> {
        let found = self.lookup()?.completions(self.offset(offset), MAX_COMPLETIONS)?;
        answers(found.into_iter().map(|it| Completion {
            kind: kind_name(it.kind),
            name: it.name,
            description: it.description,
        }))
    }

    /// The changes that mend the problem with this index. Finding them may check the text again.
    pub fn repairs(&self, problem: usize) -> Answers<Change> {
        let report = self.compiler.check(&self.name)?;
        let found =
            report.diagnostics().get(problem).map(|it| repairs(&self.compiler, &self.name, it));
        answers(found.into_iter().flatten().map(|Repair { range, text }| Change {
            span: Span::of(range, &self.lines),
            insert: text,
        }))
    }

    /// The changes that format the text.
    pub fn format(&self) -> Answers<Change> {
        let formatted = format(&self.compiler, &self.name)?;
        let changes = blank_changes(self.lines.text(), &formatted).into_iter();
        answers(changes.map(|(range, text)| Change {
            span: Span::of(range, &self.lines),
            insert: text.to_owned(),
        }))
    }

    fn lookup(&self) -> Result<Box<dyn Lookup + '_>, Error> {
        lookup(&self.compiler, &self.name)
    }

    fn offset(&self, units: usize) -> usize {
        byte_offset(self.lines.text(), units)
    }
}

impl Problem {
    pub fn new(diagnostic: &Diagnostic, lines: &Lines<'_>) -> Problem {
        let Diagnostic { primary, .. } = diagnostic;
        Problem {
            span: Span::of(primary.start.offset..primary.end.offset, lines),
            line: primary.start.line,
            severity: diagnostic.severity.name(),
            message: diagnostic.message.clone(),
            label: primary.text.clone(),
            hint: diagnostic.hint.clone(),
        }
    }
}

/// The page's style sheet has a colour for each.
fn kind_name(kind: SymbolKind) -> String {
    format!("{kind:?}").to_lowercase()
}
