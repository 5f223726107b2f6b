//! `quern fmt`: puts source files in the one style, or shows how they differ from it.

use std::path::{Path, PathBuf};

use quern_driver::{Compiler, Error, Report, format, write_source};

use crate::files::draft;
use crate::files::input::{is_dash, is_stream};
use crate::files::search::{Found, Search, SearchArgs, passed_over_note};
use crate::jobs::batch::BatchArgs;
use crate::options::language::LanguageArgs;
use crate::problem::{Problem, contain_panics};
use crate::terminal::excerpt::{unified_diff, visible_source};
use crate::terminal::{messages, stdout};

/// The status of `--check` when a file is not formatted.
const DIFFERS: u8 = 1;

#[derive(clap::Args)]
pub struct Args {
    /// Files, folders to search for them, or - to format standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing, but show a diff and exit with 1 if anything would change
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    language: LanguageArgs,
}

enum Outcome {
    Unchanged,
    Rewritten,
    Differs {
        diff: String,
    },
    /// The formatted text of a stream, which cannot be rewritten.
    Printed(Vec<u8>),
    Rejected(Report),
}

pub fn fmt(args: &Args) -> Result<u8, Problem> {
    let Search { found, passed_over } = args.search.formattable(&args.language).search(&args.paths);
    let (total, mut changed, mut failures) = (found.len(), 0, Vec::new());
    let work = |Found { path, problem, .. }| {
        problem.map_or_else(|| contain_panics(|| args.format(&path)), Err)
    };
    BatchArgs::PLAIN.in_order(found, work, |outcome| {
        match outcome {
            Ok(Outcome::Unchanged) => {}
            Ok(Outcome::Rewritten) => changed += 1,
            Ok(Outcome::Differs { diff }) => {
                changed += 1;
                stdout::print(diff.as_bytes())?;
            }
            Ok(Outcome::Printed(bytes)) => stdout::print(&bytes)?,
            Ok(Outcome::Rejected(report)) => failures.push(messages::tell_report(&report)),
            Err(problem) => failures.push(problem.tell()),
        }
        Ok(())
    })?;
    if total > 1 {
        let (verb, failed) = (if args.check { "would change" } else { "changed" }, failures.len());
        messages::tell(&format!(
            "{total} files: {changed} {verb}, {failed} left alone for errors\n"
        ));
    }
    if let Some(note) = passed_over_note(&passed_over) {
        messages::tell(&format!("{note}\n"));
    }
    Ok(failures.first().copied().unwrap_or(if args.check && changed > 0 { DIFFERS } else { 0 }))
}

impl Args {
    fn format(&self, path: &Path) -> Result<Outcome, Problem> {
        let (source, language, dialect) = self.language.read(path)?;
        let (encoded, mut compiler) = (source.encoded.clone(), Compiler::new());
        let name = source.add_to(&mut compiler, language, dialect)?;
        let (old, new) = match format(&compiler, &name) {
            Ok(new) => (compiler.text(&name)?, new),
            Err(Error::Rejected(report)) => return Ok(Outcome::Rejected(report)),
            Err(Error::NotSource(_)) => {
                let message =
                    format!("{name} is not VYPlanguage, VC or PArL, so it cannot be formatted");
                return Err(Problem::wrong_use(message));
            }
            Err(error) => return Err(Problem::unwritable(&name, error)),
        };
        let is_printed = !self.check && (is_dash(path) || is_stream(path));
        if new == old && !is_printed {
            return Ok(Outcome::Unchanged);
        }
        if self.check {
            let diff = unified_diff(&visible_source(old), &visible_source(&new), [&name, &name]);
            let diff =
                if diff.is_empty() { format!("{name} mixes kinds of line end\n") } else { diff };
            return Ok(Outcome::Differs { diff });
        }
        let bytes = match encoded {
            None => new.into_bytes(),
            Some(original) => write_source(&new, &original).ok_or_else(|| {
                Problem::unwritable(&name, "it ends in half a character of UTF-16")
            })?,
        };
        if is_printed {
            return Ok(Outcome::Printed(bytes));
        }
        draft::write_file(path, &bytes).map(|()| Outcome::Rewritten)
    }
}
