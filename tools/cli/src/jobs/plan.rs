//! Which files to build, and where each result goes.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use quern_driver::Error;

use crate::files::draft::make_folder;
use crate::files::input::{is_dash, is_stream, name_of_all};
use crate::files::paths::identity;
use crate::files::protect::Inputs;
use crate::files::search::Found;
use crate::jobs::batch::Planned;
use crate::jobs::job::{Goal, Job, Outcome};
use crate::options::idle::COMPILED;
use crate::options::language::LanguageArgs;
use crate::problem::Problem;
use crate::terminal::messages;

/// The options that say where results go, and in what form.
#[derive(clap::Args, Default)]
pub struct OutputArgs {
    /// Write to this file, or - for standard output, instead of beside the source
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath, conflicts_with = "out_dir")]
    pub output: Option<PathBuf>,
    /// Write into this folder, with the subfolders that the sources have
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    pub out_dir: Option<PathBuf>,
    /// Write each source line as a comment above the code that it became
    #[arg(long)]
    pub annotate: bool,
}

impl OutputArgs {
    /// The kind of target code that is asked for.
    pub fn goal(&self) -> Goal {
        if self.annotate { Goal::AnnotatedCode } else { Goal::TargetCode }
    }

    /// Warns if `--annotate` does nothing for any of the files.
    pub fn warn_if_idle<'a>(&self, files: impl Iterator<Item = &'a Path>, language: &LanguageArgs) {
        if !self.annotate {
            return;
        }
        let files: Vec<&Path> = files.collect();
        // A stream is not read for the sake of a warning, so only `--lang` can tell its language.
        let language_of = |path: &&Path| {
            if is_dash(path) || is_stream(path) {
                language.named()
            } else {
                language.language_of(path).ok()
            }
        };
        let Some(languages) = files.iter().map(language_of).collect::<Option<Vec<_>>>() else {
            return;
        };
        let subject = name_of_all(&files);
        messages::tell(&COMPILED.warnings(&["--annotate"], &subject, &languages));
    }

    /// A job for each file, unless it would write over one of `files` or of `also_read`. Fails if
    /// two jobs would write the same file.
    pub fn plan(
        &self,
        files: Vec<Found>,
        also_read: &[PathBuf],
        goal: Goal,
        language: &LanguageArgs,
    ) -> Result<Vec<Planned>, Problem> {
        let read = files.iter().map(|file| &file.path).chain(also_read);
        let inputs = Inputs::new(read.map(PathBuf::as_path).filter(|_| goal != Goal::Check));
        let plan = |Found { path, relative, problem }| {
            let destination = problem
                .map_or_else(|| self.destination(&path, &relative, goal, language), Err)
                .and_then(|destination| {
                    destination.iter().try_for_each(|path| inputs.allow_writing(path))?;
                    Ok(destination)
                });
            match destination {
                Ok(destination) => Ok(Job { source: path, goal, destination }),
                Err(problem) => Err(Box::new(Outcome::failed(path, problem))),
            }
        };
        let jobs: Vec<Planned> = files.into_iter().map(plan).collect();
        refuse_collisions(&jobs)?;
        Ok(jobs)
    }

    /// Makes the subfolders of `--out-dir` that the jobs write into.
    pub fn make_folders(&self, jobs: &[Planned]) -> Result<(), Problem> {
        let folders = jobs.iter().flatten().filter_map(|job| job.destination.as_ref()?.parent());
        folders.filter(|_| self.out_dir.is_some()).try_for_each(make_folder)
    }

    fn destination(
        &self,
        source: &Path,
        relative: &Path,
        goal: Goal,
        language: &LanguageArgs,
    ) -> Result<Option<PathBuf>, Problem> {
        let ending = || -> Result<String, Problem> {
            if let Goal::Show(stage) = goal {
                return Ok(format!("{stage:?}").to_lowercase());
            }
            let ending = language.language_of(source)?.target_ending();
            Ok(ending.ok_or_else(|| Error::NotSource(source.display().to_string()))?.to_owned())
        };
        Ok(match (&self.output, &self.out_dir) {
            (Some(file), _) if is_dash(file) => None,
            (Some(file), _) => Some(file.clone()),
            _ if is_dash(source) => None,
            (None, Some(folder)) => Some(folder.join(relative).with_extension(ending()?)),
            // A pipe has nothing beside it.
            (None, None)
                if !matches!(goal, Goal::TargetCode | Goal::AnnotatedCode) || is_stream(source) =>
            {
                None
            }
            (None, None) => Some(source.with_extension(ending()?)),
        })
    }
}

fn refuse_collisions(jobs: &[Planned]) -> Result<(), Problem> {
    let mut writers = HashMap::new();
    for Job { source, destination, .. } in jobs.iter().flatten() {
        let Some(destination) = destination else { continue };
        if let Some(first) = writers.insert(identity(destination), source) {
            return Err(Problem::same_output(first.display(), source.display(), destination));
        }
    }
    Ok(())
}
