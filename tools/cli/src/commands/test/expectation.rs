//! The files beside a program, which say how to run it and what it should do.

use std::fs;
use std::path::{Path, PathBuf};

use quern_driver::read_source;

use crate::files::draft;
use crate::files::protect::Inputs;
use crate::problem::Problem;

/// The endings of the files beside a program. `quern test` reads all but `.sol`, in which the judge
/// saves the output that it expects of the student's own command.
const ENDINGS: [&str; 8] = ["in", "out", "expected", "code", "args", "base", "check", "sol"];

pub struct Expectation {
    pub input: Vec<u8>,
    pub output: Option<Vec<u8>>,
    pub statuses: Vec<u8>,
    pub arguments: String,
    pub is_base: bool,
    pub is_only_checked: bool,
}

impl Expectation {
    pub fn beside(program: &Path) -> Result<Expectation, Problem> {
        let read = |path: Option<PathBuf>| {
            path.map(|path| fs::read(&path).map_err(|error| Problem::unreadable(&path, error)))
                .transpose()
        };
        let text = |ending| {
            let bytes = read(find(program, ending))?;
            Ok::<_, Problem>(bytes.map(|bytes| read_source(&bytes[..])).transpose()?)
        };
        let statuses = text("code")?.map_or(Some(vec![0]), |text| parse_statuses(&text));
        let statuses = statuses.ok_or_else(|| {
            let cause = "expected exit statuses from 0 to 255, such as `13 14`";
            Problem::unreadable(&program.with_extension("code"), cause)
        })?;
        Ok(Expectation {
            input: read(find(program, "in"))?.unwrap_or_default(),
            output: read(find_output(program))?,
            statuses,
            arguments: text("args")?.unwrap_or_default(),
            is_base: find(program, "base").is_some(),
            is_only_checked: find(program, "check").is_some(),
        })
    }

    /// The expected output, unless `printed` is that or what an editor makes of it. It is decoded,
    /// so that a diff does not show every line as different.
    pub fn unmet_output(&self, printed: &[u8]) -> Option<Vec<u8>> {
        let saved = self.output.as_deref().filter(|&saved| saved != printed)?;
        let decoded = read_source(saved).unwrap_or_default();
        let with_line_feeds = decoded.replace("\r\n", "\n").replace('\r', "\n");
        if [&decoded, &with_line_feeds].iter().any(|text| text.as_bytes() == printed) {
            return None;
        }
        Some(if printed.contains(&b'\r') { decoded } else { with_line_feeds }.into_bytes())
    }
}

pub fn record_output(program: &Path, printed: &[u8]) -> Result<(), Problem> {
    let usual = Some(program.with_extension("out")).filter(|path| !is_itself(program, path));
    let path = find_output(program).or(usual).unwrap_or_else(|| program.with_extension("expected"));
    record(program, &path, printed)
}

pub fn record_status(program: &Path, status: u8) -> Result<(), Problem> {
    let path = find(program, "code").unwrap_or_else(|| program.with_extension("code"));
    record(program, &path, format!("{status}\n").as_bytes())
}

/// Whether the file has one of the endings that are looked for beside a program.
pub fn has_companion_ending(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ENDINGS.iter().any(|it| ending.eq_ignore_ascii_case(it)))
}

fn record(program: &Path, path: &Path, bytes: &[u8]) -> Result<(), Problem> {
    let input = find(program, "in");
    Inputs::new(input.as_deref().into_iter().chain([program])).allow_writing(path)?;
    draft::write_file(path, bytes)
}

fn find_output(program: &Path) -> Option<PathBuf> {
    find(program, "out").or_else(|| find(program, "expected"))
}

fn find(program: &Path, ending: &str) -> Option<PathBuf> {
    let paths = [ending, &ending.to_uppercase()].map(|ending| program.with_extension(ending));
    paths.into_iter().find(|path| path.exists() && !is_itself(program, path))
}

/// A program saved as `sum.in` is not its own input.
fn is_itself(program: &Path, companion: &Path) -> bool {
    let endings = program.extension().zip(companion.extension());
    endings.is_some_and(|(own, other)| own.eq_ignore_ascii_case(other))
}

fn parse_statuses(text: &str) -> Option<Vec<u8>> {
    let statuses: Vec<u8> =
        text.split_whitespace().map(|word| word.parse::<u8>().ok()).collect::<Option<_>>()?;
    (!statuses.is_empty()).then_some(statuses)
}
