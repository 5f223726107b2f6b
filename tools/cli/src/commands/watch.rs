//! `quern watch`: build again on every save, with one compiler that remembers the last build.

mod notifier;
mod running;
mod session;
mod snapshot;
mod summary;
mod trail;
mod watcher;

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use crate::display::DisplayArgs;
use crate::files::input::{is_dash, name_of_all};
use crate::files::search::SearchArgs;
use crate::jobs::job::Job;
use crate::jobs::plan::OutputArgs;
use crate::options::format::Format;
use crate::options::idle::{DRAWING, SOURCES, given};
use crate::options::language::LanguageArgs;
use crate::problem::Problem;
use crate::terminal::{messages, signals, stdout};
use session::Session;

#[derive(clap::Args)]
pub struct Args {
    /// Files, or folders to search for source files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    output: OutputArgs,
    /// Run the program after each good build, stopping one that is still running
    #[arg(long)]
    run: bool,
    /// Give each run this file as its input
    #[arg(long, value_name = "FILE", requires = "run")]
    input: Option<PathBuf>,
    /// Clear the terminal before each build
    #[arg(long)]
    clear: bool,
    /// Look at the files ten times a second instead of being notified of changes
    #[arg(long)]
    poll: bool,
    /// How to report
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    #[command(flatten)]
    display: DisplayArgs,
    #[command(flatten)]
    language: LanguageArgs,
}

/// Returns only if watching cannot start, or once nobody reads standard output.
pub fn watch(args: &Args) -> Result<u8, Problem> {
    args.validate()?;
    signals::exit_on_ctrl_c();
    let mut session = Session::start(args)?;
    while !stdout::is_closed() {
        session.follow_next_change();
    }
    Ok(0)
}

impl Args {
    /// A path that is missing from the start is more likely mistyped than about to appear.
    fn validate(&self) -> Result<(), Problem> {
        for path in &self.paths {
            if is_dash(path) {
                return Err(Problem::wrong_use("standard input cannot be watched".to_owned()));
            }
            fs::metadata(path).map_err(|error| Problem::unreadable(path, error))?;
            self.display.check_destinations(path)?;
        }
        if self.format == Format::Json && self.output.output.as_deref().is_some_and(is_dash) {
            return Err(Problem::standard_output_taken());
        }
        if let Some(path) = self.input_file() {
            File::open(path).map_err(|error| Problem::unreadable(path, error))?;
        }
        Ok(())
    }

    fn warn_of_idle_options(&self, jobs: &[Job]) {
        let sources: Vec<&Path> = jobs.iter().map(|job| &*job.source).collect();
        self.language.warn_if_idle(sources.iter().copied());
        self.output.warn_if_idle(sources.iter().copied(), &self.language);
        let OutputArgs { output: file, out_dir, .. } = &self.output;
        let writing = given([("--output", file.is_some()), ("--out-dir", out_dir.is_some())]);
        let mut drawing = self.display.given();
        if !self.run {
            for option in drawing.drain(..) {
                messages::tell(&format!("warning: {option} does nothing without --run\n"));
            }
        }
        if writing.is_empty() && drawing.is_empty() {
            return;
        }
        let subject = name_of_all(&sources);
        let languages = sources.iter().filter_map(|path| self.language.language_of(path).ok());
        let languages: Vec<_> = languages.collect();
        messages::tell(&SOURCES.warnings(&writing, &subject, &languages));
        messages::tell(&DRAWING.warnings(&drawing, &subject, &languages));
    }

    fn input_file(&self) -> Option<&PathBuf> {
        self.input.as_ref().filter(|path| !is_dash(path))
    }
}
