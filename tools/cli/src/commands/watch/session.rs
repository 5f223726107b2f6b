//! What is known of each watched file, and what a change makes of it.

use std::collections::{BTreeMap, HashSet};
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Instant;
use std::{env, fs, mem};

use quern_driver::Compiler;

use super::running::{Ready, Running};
use super::snapshot::Stamp;
use super::trail::Trail;
use super::watcher::{Changes, Watcher};
use super::{Args, summary};
use crate::display::understands_escapes;
use crate::files::input::name_of;
use crate::files::paths::identity;
use crate::jobs::batch::Planned;
use crate::jobs::job::{Goal, Job, Outcome};
use crate::jobs::report;
use crate::options::format::Format;
use crate::problem::{Problem, contain_panics};
use crate::terminal::messages;

const CLEAR_SCREEN: &str = "\x1b[H\x1b[2J\x1b[3J";

pub struct Session<'a> {
    args: &'a Args,
    compiler: Compiler,
    watcher: Watcher,
    /// The path of the working folder. Another folder may be moved there while we watch.
    home: PathBuf,
    /// The file of `--input`, as the latest runs found it.
    input: Stamp,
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
    /// Whether the last build was a good one.
    is_good: bool,
    /// The file that the last build wrote.
    output: Option<PathBuf>,
}

impl Source {
    fn has_lost_output(&self) -> bool {
        self.output.as_ref().is_some_and(|output| !output.exists())
    }
}

impl<'a> Session<'a> {
    /// Starts to watch, and only then builds everything, so that no save is missed.
    pub fn start(args: &'a Args) -> Result<Session<'a>, Problem> {
        let mut session = Session {
            args,
            compiler: Compiler::new(),
            watcher: Watcher::new(args.search.sources(&args.language), args.poll),
            home: env::current_dir().unwrap_or_default(),
            input: Stamp::default(),
            jobs: Vec::new(),
            sources: BTreeMap::new(),
            notices: Notices::default(),
            running: None,
            has_reported: false,
        };
        session.watch_afresh();
        session.plan()?;
        args.warn_of_idle_options(&session.jobs);
        session.build(&Changes::Unknown);
        Ok(session)
    }

    pub fn follow_next_change(&mut self) {
        let changes = self.watcher.wait(|| self.sources.values().any(Source::has_lost_output));
        self.has_reported = false;
        self.notices.next_round();
        // If the working folder has been replaced, paths mean what is in the new one.
        let _ = env::set_current_dir(&self.home);
        self.watch_afresh();
        if let Err(problem) = self.plan() {
            self.notices.complain(&problem);
        }
        self.build(&changes);
        // An output that could not be brought back waits for its source to return.
        let is_planned = |path| self.jobs.binary_search_by_key(&path, |job| &job.source).is_ok();
        let idle = self.sources.iter_mut().filter(|(path, _)| !is_planned(path) || !path.exists());
        for (_, source) in idle.filter(|(_, source)| source.has_lost_output()) {
            (source.output, source.built) = (None, None);
        }
    }

    fn watch_afresh(&mut self) {
        let paths = self.args.paths.iter().chain(self.args.input_file());
        self.watcher.watch_afresh(paths.map(|path| self.home.join(path)));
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
        let mut found = self.args.search.sources(language).search(&buildable).found;
        if let Some(written) = output.output.as_deref().map(identity) {
            // Our own output is no source, even under a source's ending.
            found.retain(|file| paths.contains(&file.path) || identity(&file.path) != written);
        }
        let input = self.args.input.as_slice();
        let mut planned: Vec<Planned> = output.plan(found, input, output.goal(), language)?;
        output.make_folders(&planned)?;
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
        if fs::read_dir(path).is_ok() {
            self.notices.tell(format!("waiting for source files in {}\n", path.display()));
        } else if self.notices.is_news(&problem.message) {
            self.report(outcome);
        }
    }

    fn build(&mut self, changes: &Changes) {
        let jobs = mem::take(&mut self.jobs);
        let has_new_input = self.has_new_input();
        let mut programs = Vec::new();
        for job in &jobs {
            let is_due = self.rebuild(job, changes) || has_new_input;
            if self.args.run && is_due && self.sources[&job.source].is_good {
                programs.extend(self.program(name_of(&job.source)));
            }
        }
        self.jobs = jobs;
        if !programs.is_empty() {
            self.begin_report();
            let input = self.args.input_file().cloned();
            self.running =
                Some(Running::start(programs, input, self.args.format, self.args.display.clone()));
        }
    }

    fn has_new_input(&mut self) -> bool {
        let Some(path) = self.args.input_file().filter(|path| path.exists()) else { return false };
        let old = mem::replace(&mut self.input, Stamp::of(path));
        self.input.differs_from(&old)
    }

    /// Builds one file if its text is new or its output is gone. Tells whether the text was new.
    fn rebuild(&mut self, job: &Job, changes: &Changes) -> bool {
        let trail = Trail::of(&job.source);
        self.watcher.watch_trail(&trail);
        let source = self.sources.entry(job.source.clone()).or_default();
        let has_lost_output = source.has_lost_output();
        let is_suspect = changes.touch(&trail) || source.trail != trail || has_lost_output;
        source.trail = trail;
        if !is_suspect || !job.source.exists() {
            return false;
        }

        let start = Instant::now();
        let loaded = contain_panics(|| self.args.language.load(&job.source, &mut self.compiler));
        let text = loaded.as_ref().ok().and_then(|name| self.compiler.text(name).ok());
        let is_new = text.is_none() || text != source.built.as_deref();
        if !is_new && !has_lost_output {
            return false;
        }
        let outcome = job.finish(&mut self.compiler, loaded, start);
        source.is_good = outcome.exit_status() == 0;
        source.output = job.destination.clone().filter(|_| source.is_good);
        // Writing an output again is no reason to stop the program.
        if is_new {
            self.report(&outcome);
        } else {
            self.tell(&outcome);
        }

        let text = self.compiler.text(&name_of(&job.source)).ok();
        let built = text.filter(|_| outcome.report.is_ok()).map(str::to_owned);
        self.sources.entry(job.source.clone()).or_default().built = built;
        is_new
    }

    fn program(&mut self, name: String) -> Option<Ready> {
        let program = self.compiler.program(&name);
        // This work must not count towards the next build.
        self.compiler.take_executed();
        let program = program.map_err(|error| Problem::from(error).tell()).ok()?;
        Some(Ready { text: self.compiler.text(&name).ok()?.to_owned(), name, program })
    }

    fn report(&mut self, outcome: &Outcome) {
        self.begin_report();
        self.tell(outcome);
    }

    fn begin_report(&mut self) {
        if !mem::replace(&mut self.has_reported, true) {
            // Even after a broken build: the old program's output would bury the errors.
            if let Some(running) = self.running.take() {
                running.stop();
            }
            if self.args.clear && io::stderr().is_terminal() && understands_escapes() {
                messages::tell(CLEAR_SCREEN);
            }
        }
    }

    fn tell(&self, outcome: &Outcome) {
        if let Err(problem) = report::tell(outcome, self.args.format) {
            problem.tell();
        }
        if self.args.format == Format::Human {
            messages::tell(&summary::of(outcome));
        }
    }
}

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
            messages::tell(&message);
        }
    }

    fn complain(&mut self, problem: &Problem) {
        if self.is_news(&problem.message) {
            problem.tell();
        }
    }
}
