//! Target code with the places that it came from: as data, and as comments in the code.

use std::fmt::Write;
use std::ops::Range;

use quern_db::{Db, Diagnostic, Language, SourceFile};
use quern_emit::{Stretch, link_with_origins};
use rustc_hash::FxHashMap;

use crate::lines::Lines;
use crate::{Compiler, Error, Position};

/// A comment shows this much of its line. One long line may be repeated thousands of times.
const MAX_SHOWN_CHARACTERS: usize = 200;

/// Target code, and where in the source its parts came from. See [`Compiler::mapped_code`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MappedCode {
    /// The target code, without any added comments.
    pub code: String,
    /// In the order of the code, and without overlaps. What the compiler adds by itself, such as
    /// the start of the program and the run-time routines, has no origin.
    pub origins: Vec<Origin>,
    comment_sign: &'static str,
}

/// Some whole lines of target code, and the expression, statement or name that they came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The bytes of [`MappedCode::code`], with the last line's ending.
    pub code: Range<usize>,
    /// The first character in the source.
    pub start: Position,
    /// Just past the last character in the source.
    pub end: Position,
}

impl MappedCode {
    pub(crate) fn new(
        db: &dyn Db,
        file: SourceFile,
        program_name: &str,
    ) -> Result<MappedCode, Box<Diagnostic>> {
        let (mut code, lines) = (String::new(), Lines::new(file.text(db)));
        let origin = |Stretch { code, source }: Stretch| {
            let Range { start, end } = source.range();
            Origin { code, start: lines.position(start), end: lines.position(end) }
        };
        let stretches = link_with_origins(db, file, program_name, &mut code)?;
        let comment_sign = match file.dialect(db).language {
            Language::Vyp => "#",
            Language::Vc => ";",
            Language::Parl => "//",
        };
        Ok(MappedCode { code, origins: stretches.into_iter().map(origin).collect(), comment_sign })
    }

    pub(crate) fn without_origins(code: String) -> MappedCode {
        MappedCode { code, origins: Vec::new(), comment_sign: "" }
    }
}

/// Like [`Compiler::append_target_code`], with each source line as a comment above its code.
pub fn annotated_code(
    compiler: &Compiler,
    name: &str,
    program_name: &str,
) -> Result<String, Error> {
    let MappedCode { code, origins, comment_sign } = compiler.mapped_code(name, program_name)?;
    let lines = Lines::new(compiler.text(name)?);
    let mut comments = FxHashMap::default();
    let continues =
        |a: &Origin, b: &Origin| a.start.line == b.start.line && a.code.end == b.code.start;
    let (mut out, mut copied) = (String::new(), 0);
    for stretch in origins.chunk_by(continues) {
        let (start, line) = (stretch[0].code.start, stretch[0].start.line);
        let text = comments.entry(line).or_insert_with(|| shown(&lines.text()[lines.range(line)]));
        // The number also keeps the text from being taken for a header, such as `# VYPcode: 2.0`.
        _ = writeln!(out, "{}{comment_sign} {line}: {text}", &code[copied..start]);
        copied = start;
    }
    Ok(out + &code[copied..])
}

/// A line of source, with escapes for all that is invisible or that some reader takes for an ending.
fn shown(line: &str) -> String {
    let mut characters = line.trim().chars();
    let mut text = String::new();
    for character in characters.by_ref().take(MAX_SHOWN_CHARACTERS) {
        match character {
            '\t' | ' '..='~' => text.push(character),
            _ => text.extend(character.escape_debug()),
        }
    }
    if characters.next().is_some() {
        text += " ...";
    }
    text
}
