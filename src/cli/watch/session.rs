//! What is known of each watched file, and what a change makes of it.

use std::collections::{BTreeMap, HashSet};
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Instant;
use std::{fs, mem};

use quern::Compiler;

use super::running::{Ready, Running};
use super::watcher::{Changes, Trail, Watcher};
use super::{Args, summary};
use crate::cli::batch::Planned;
use crate::cli::input::name_of;
use crate::cli::job::{Format, Goal, Job, Outcome};
use crate::cli::output;
use crate::cli::plan::identity;
use crate::cli::problem::{Problem, contain_panics};

pub struct Session<'a> {
    args: &'a Args,
    compiler: Compiler,
    /// Holds the output of each build in turn.
    buffer: String,
    watcher: Watcher,
    /// The last plan that worked.
    jobs: Vec<Job>,
    sources: BTreeMap<PathBuf, Source>,
    notices: Notices,
    running: Option<Running>,
    /// Whether the changes at hand have led to a report yet.
    has_reported: bool,
}

#[derive(Default)]
struct Source {
    trail: Trail,
    /// The text of the last build, unless trying it again could end differently.
    built: Option<String>,
}

impl<'a> Session<'a> {
    /// Starts to watch, and only then builds everything, so that no save is missed.
    pub fn start(args: &'a Args) -> Result<Session<'a>, Problem> {
        let mut session = Session {
            args,
            compiler: Compiler::new(),
            buffer: String::new(),
            watcher: Watcher::new()?,
            jobs: Vec::new(),
            sources: BTreeMap::new(),
            notices: Notices::default(),
            running: None,
            has_reported: false,
        };
        if let Some(problem) = session.watcher.watch_afresh(&args.paths).pop() {
            return Err(problem);
        }
        session.plan()?;
        session.build(&Changes::Unknown);
        Ok(session)
    }

    pub fn follow_next_change(&mut self) {
        let changes = self.watcher.wait();
        self.has_reported = false;
        self.notices.next_round();
        let problems = self.watcher.watch_afresh(&self.args.paths);
        for problem in problems.into_iter().chain(self.plan().err()) {
            self.notices.complain(&problem);
        }
        self.build(&changes);
    }

    /// Finds the files as they are now, and forgets those that have left a folder.
    fn plan(&mut self) -> Result<(), Problem> {
        let Args { paths, output, language, .. } = self.args;
        let (present, missing): (Vec<_>, Vec<_>) =
            paths.iter().cloned().partition(|path| path.exists());
        for path in missing {
            self.notices.tell(format!("{} is gone; waiting for it\n", path.display()));
        }
        let (target_code, buildable): (Vec<_>, Vec<_>) = present.into_iter().partition(|path| {
            path.is_file()
                && language.language_of(path).is_ok_and(|it| it.target_ending().is_none())
        });
        let check = |source| Ok(Job { source, goal: Goal::Check, destination: None });
        let mut planned: Vec<Planned> = output.plan(&buildable, Goal::TargetCode, language)?;
        planned.extend(target_code.into_iter().map(check));

        self.jobs.clear();
        for planned in planned {
            match planned {
                Ok(job) => self.jobs.push(job),
                Err(outcome) => self.tell_unplanned(&outcome),
            }
        }
        self.jobs.sort_by(|a, b| a.source.cmp(&b.source));

        let kept: HashSet<_> = self.jobs.iter().map(|job| &job.source).chain(paths).collect();
        for (path, _) in self.sources.extract_if(.., |path, _| !kept.contains(path)) {
            // A file that could never be read is not in the compiler.
            let _ = self.compiler.remove_file(&name_of(&path));
        }
        Ok(())
    }

    /// Says once why a path gave no job.
    fn tell_unplanned(&mut self, outcome: &Outcome) {
        let (path, Err(problem)) = (&outcome.source, &outcome.report) else { return };
        let output = self.args.output.output.as_deref();
        let is_our_output = output.is_some_and(|output| identity(output) == identity(path));
        if is_our_output && !self.args.paths.contains(path) {
            return;
        }
        if fs::read_dir(path).is_ok() {
            self.notices.tell(format!("waiting for source files in {}\n", path.display()));
        } else if self.notices.is_news(&problem.message) {
            self.report(outcome);
        }
    }

    fn build(&mut self, changes: &Changes) {
        let jobs = mem::take(&mut self.jobs);
        let programs: Vec<_> = jobs.iter().filter_map(|job| self.rebuild(job, changes)).collect();
        self.jobs = jobs;
        if !programs.is_empty() {
            let input = self.args.input_file().cloned();
            self.running =
                Some(Running::start(programs, input, self.args.format, self.args.display.clone()));
        }
    }

    /// Builds one file if its text is new. Gives its name and program if that is to be run.
    fn rebuild(&mut self, job: &Job, changes: &Changes) -> Option<Ready> {
        let trail = Trail::of(&job.source);
        if let Err(problem) = self.watcher.watch_trail(&trail) {
            self.notices.complain(&problem);
        }
        let source = self.sources.entry(job.source.clone()).or_default();
        let is_suspect = changes.touch(&trail) || source.trail != trail;
        source.trail = trail;
        if !is_suspect || !job.source.exists() {
            return None;
        }

        let start = Instant::now();
        let loaded = contain_panics(|| self.args.language.load(&job.source, &mut self.compiler));
        let text = loaded.as_ref().ok().and_then(|name| self.compiler.text(name).ok());
        if text.is_some() && text == source.built.as_deref() {
            return None;
        }
        let outcome = job.finish(&mut self.compiler, loaded, start, &mut self.buffer);
        self.report(&outcome);

        let name = name_of(&job.source);
        let text = self.compiler.text(&name).ok().filter(|_| outcome.report.is_ok());
        self.sources.get_mut(&job.source)?.built = text.map(str::to_owned);
        if self.args.run && outcome.exit_status() == 0 { self.program(name) } else { None }
    }

    fn program(&mut self, name: String) -> Option<Ready> {
        let program = self.compiler.program(&name);
        // This work must not count towards the next build.
        self.compiler.take_executed();
        let program = program.map_err(|error| Problem::from(error).tell()).ok()?;
        Some(Ready { text: self.compiler.text(&name).ok()?.to_owned(), name, program })
    }

    fn report(&mut self, outcome: &Outcome) {
        if !mem::replace(&mut self.has_reported, true) {
            // Even after a broken build: the old program's output would bury the errors.
            if let Some(running) = self.running.take() {
                running.stop();
            }
            if self.args.clear && io::stderr().is_terminal() {
                output::tell(CLEAR_SCREEN);
            }
        }
        if let Err(problem) = outcome.tell(self.args.format) {
            problem.tell();
        }
        if self.args.format == Format::Human {
            output::tell(&summary::of(outcome));
        }
    }
}

const CLEAR_SCREEN: &str = "\x1b[H\x1b[2J\x1b[3J";

/// Messages about a state of affairs, which are not repeated for as long as it lasts.
#[derive(Default)]
struct Notices {
    earlier: HashSet<String>,
    current: HashSet<String>,
}

impl Notices {
    fn next_round(&mut self) {
        self.earlier = mem::take(&mut self.current);
    }

    fn is_news(&mut self, message: &str) -> bool {
        self.current.insert(message.to_owned()) && !self.earlier.contains(message)
    }

    fn tell(&mut self, message: String) {
        if self.is_news(&message) {
            output::tell(&message);
        }
    }

    fn complain(&mut self, problem: &Problem) {
        if self.is_news(&problem.message) {
            problem.tell();
        }
    }
}
