//! One file's way through `check`, `build` or `watch`.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use quern_driver::{Compiler, Error, Executed, Report, Stage, annotated_code, with_target_code};

use crate::files::draft;
use crate::options::language::LanguageArgs;
use crate::problem::{Problem, contain_panics};

pub struct Job {
    pub source: PathBuf,
    pub goal: Goal,
    /// Where the result goes, if not to standard output.
    pub destination: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Check,
    TargetCode,
    /// Target code with the source lines as comments.
    AnnotatedCode,
    Show(Stage),
}

/// What came of a job. Nothing has been printed yet, so that jobs can run in any order.
pub struct Outcome {
    pub source: PathBuf,
    pub report: Result<Report, Problem>,
    /// The result, if it is meant for standard output.
    pub text: Option<String>,
    pub elapsed: Duration,
    pub executed: Executed,
}

impl Job {
    /// Reads the source into `compiler`, and puts the result in place.
    pub fn run(&self, compiler: &mut Compiler, language: &LanguageArgs) -> Outcome {
        let start = Instant::now();
        let name = contain_panics(|| language.load(&self.source, compiler));
        self.finish(compiler, name, start)
    }

    /// The rest of [`run`](Self::run), once the source has been loaded under `name`.
    pub fn finish(
        &self,
        compiler: &mut Compiler,
        name: Result<String, Problem>,
        start: Instant,
    ) -> Outcome {
        let mut text = None;
        let report =
            name.and_then(|name| contain_panics(|| self.compile(compiler, &name, &mut text)));
        let (source, executed) = (self.source.clone(), compiler.take_executed());
        Outcome { source, report, text, elapsed: start.elapsed(), executed }
    }

    /// An early stage of a broken program is still printed, but never replaces a file.
    fn compile(
        &self,
        compiler: &Compiler,
        name: &str,
        text: &mut Option<String>,
    ) -> Result<Report, Problem> {
        let report = compiler.check(name)?;
        let mut deliver = |parts: &[&str]| {
            match &self.destination {
                None => *text = Some(parts.concat()),
                Some(path) if !report.has_errors() => draft::write_parts(path, parts)?,
                Some(_) => {}
            }
            Ok(())
        };
        let delivered = match self.goal {
            Goal::TargetCode | Goal::AnnotatedCode if !report.has_errors() => {
                let stem = self.destination.as_deref().and_then(Path::file_stem);
                let program_name = stem.map_or("Main".into(), OsStr::to_string_lossy);
                if self.goal == Goal::AnnotatedCode {
                    annotated_code(compiler, name, &program_name).map(|code| deliver(&[&code]))
                } else {
                    with_target_code(compiler, name, &program_name, deliver)
                }
            }
            Goal::Show(stage) => compiler.show(name, stage).map(|shown| deliver(&[&shown])),
            Goal::Check | Goal::TargetCode | Goal::AnnotatedCode => return Ok(report),
        };
        match delivered {
            Ok(written) => written.map(|()| report),
            Err(Error::Rejected(report)) => Ok(report),
            Err(error) => Err(error.into()),
        }
    }
}

impl Outcome {
    /// For a path that gave no job.
    pub fn failed(source: PathBuf, problem: Problem) -> Outcome {
        let (elapsed, executed) = Default::default();
        Outcome { source, report: Err(problem), text: None, elapsed, executed }
    }

    pub fn exit_status(&self) -> u8 {
        self.report.as_ref().map_or_else(|problem| problem.exit_status, Report::exit_status)
    }
}
