//! Which files to build, and where each result goes.

use std::collections::HashMap;
use std::fs;
use std::path::{self, Path, PathBuf};

use super::batch::Planned;
use super::input::{LanguageArgs, is_dash};
use super::job::{Goal, Job, Outcome};
use super::problem::Problem;
use super::search::{Found, find_files};

/// The options that say where results go.
#[derive(clap::Args, Default)]
pub struct OutputArgs {
    /// Write to this file, or - for standard output, instead of beside the source
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath, conflicts_with = "out_dir")]
    pub output: Option<PathBuf>,
    /// Write into this folder, with the subfolders that the sources have
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    pub out_dir: Option<PathBuf>,
}

impl OutputArgs {
    /// A job for each source file. Fails if two of them would write the same file.
    pub fn plan(
        &self,
        paths: &[PathBuf],
        goal: Goal,
        language: &LanguageArgs,
    ) -> Result<Vec<Planned>, Problem> {
        // Target code in a folder is most likely what an earlier build wrote.
        let files =
            find_files(paths, |language| goal == Goal::Check || language.target_ending().is_some());
        let plan = |Found { path, relative, problem }| {
            let destination =
                problem.map_or_else(|| self.destination(&path, &relative, goal, language), Err);
            match destination {
                Ok(destination) => Ok(Job { source: path, goal, destination }),
                Err(problem) => Err(Box::new(Outcome::failed(path, problem))),
            }
        };
        let jobs: Vec<Planned> = files.into_iter().map(plan).collect();
        refuse_collisions(&jobs)?;
        if self.out_dir.is_some() {
            for folder in jobs.iter().flatten().filter_map(|job| job.destination.as_ref()?.parent())
            {
                fs::create_dir_all(folder)
                    .map_err(|error| Problem::unwritable(folder.display(), error))?;
            }
        }
        Ok(jobs)
    }

    fn destination(
        &self,
        source: &Path,
        relative: &Path,
        goal: Goal,
        language: &LanguageArgs,
    ) -> Result<Option<PathBuf>, Problem> {
        let ending =
            || match goal {
                Goal::Show(stage) => Ok(format!("{stage:?}").to_lowercase()),
                _ => language.language_of(source)?.target_ending().map(str::to_owned).ok_or_else(
                    || Problem::from(quern::Error::NotSource(source.display().to_string())),
                ),
            };
        let destination = match (&self.output, &self.out_dir) {
            (Some(file), _) if is_dash(file) => return Ok(None),
            (Some(file), _) => file.clone(),
            _ if is_dash(source) => return Ok(None),
            (None, Some(folder)) => folder.join(relative).with_extension(ending()?),
            (None, None) if goal == Goal::TargetCode => source.with_extension(ending()?),
            (None, None) => return Ok(None),
        };
        refuse_overwriting(source, &destination)?;
        Ok(Some(destination))
    }
}

pub fn refuse_overwriting(source: &Path, destination: &Path) -> Result<(), Problem> {
    if !is_dash(source) && identity(destination) == identity(source) {
        return Err(Problem::unwritable(destination.display(), "it is the source file"));
    }
    Ok(())
}

fn refuse_collisions(jobs: &[Planned]) -> Result<(), Problem> {
    let mut writers = HashMap::new();
    for Job { source, destination, .. } in jobs.iter().flatten() {
        let Some(destination) = destination else { continue };
        if let Some(first) = writers.insert(identity(destination), source) {
            let [first, second, destination] =
                [first, source, destination].map(|path| path.display());
            return Err(Problem::wrong_use(format!(
                "{first} and {second} would both write {destination}"
            )));
        }
    }
    Ok(())
}

/// The same for all spellings of a path, even if the file does not exist yet.
pub fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| {
        let path = path::absolute(path).unwrap_or_else(|_| path.into());
        let in_folder = |(folder, name)| Some(fs::canonicalize::<&Path>(folder).ok()?.join(name));
        path.parent().zip(path.file_name()).and_then(in_folder).unwrap_or_else(|| path.clone())
    })
}
