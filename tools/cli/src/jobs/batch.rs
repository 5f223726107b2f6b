//! Many files at once: worked on by every core, and reported in order.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget};
use quern_driver::Compiler;
use rayon::iter::{ParallelBridge, ParallelIterator};

use crate::files::search::passed_over_note;
use crate::jobs::job::{Job, Outcome};
use crate::jobs::report;
use crate::options::format::Format;
use crate::options::language::LanguageArgs;
use crate::problem::Problem;
use crate::terminal::messages;

/// Work that ends sooner than this shows no progress bar.
const QUICK: Duration = Duration::from_millis(300);
/// More would only take long to start.
const MAX_THREADS: usize = 512;

/// The options of every command that takes many files.
#[derive(clap::Args)]
pub struct BatchArgs {
    /// How to report
    #[arg(long, value_enum, default_value_t = Format::Human)]
    pub format: Format,
    /// How many threads to use [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

/// A job, or the outcome of a path that gave none.
pub type Planned = Result<Job, Box<Outcome>>;

impl BatchArgs {
    /// For a command that has neither option.
    pub const PLAIN: BatchArgs = BatchArgs { format: Format::Human, jobs: None };

    /// Goes on past a bad file. The first one in path order gives the exit status.
    pub fn run_jobs(
        &self,
        jobs: Vec<Planned>,
        passed_over: &[PathBuf],
        language: &LanguageArgs,
        verb: &str,
    ) -> Result<u8, Problem> {
        language.warn_if_idle(jobs.iter().flatten().map(|job| &*job.source));
        let (start, total) = (Instant::now(), jobs.len());
        let work = |planned: Planned| {
            let mut compiler = Compiler::new();
            let outcome =
                planned.map_or_else(|outcome| *outcome, |job| job.run(&mut compiler, language));
            if total == 1 {
                // The process is about to end, and freeing a large program piece by piece is slow.
                std::mem::forget(compiler);
            }
            outcome
        };
        let mut failures = Vec::new();
        self.in_order(jobs, work, |outcome| {
            failures.extend(Some(outcome.exit_status()).filter(|&status| status != 0));
            report::tell(&outcome, self.format)
        })?;
        if total > 1 && self.format == Format::Human {
            let (failed, seconds) = (failures.len(), start.elapsed().as_secs_f64());
            messages::tell(&format!(
                "{verb} {total} files in {seconds:.2} s: {} ok, {failed} failed\n",
                total - failed
            ));
        }
        if let Some(note) = passed_over_note(passed_over).filter(|_| self.format == Format::Human) {
            messages::tell(&format!("{note}\n"));
        }
        Ok(failures.first().copied().unwrap_or(0))
    }

    /// Runs `work` on the inputs in parallel, and `report` on each result in the order of the
    /// inputs, as soon as the earlier ones are in.
    pub fn in_order<I: Send, O: Send>(
        &self,
        inputs: Vec<I>,
        work: impl Fn(I) -> O + Sync,
        mut report: impl FnMut(O) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        if let Some(jobs) = self.jobs {
            // The library spreads a large file's functions over the same pool.
            let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs.get().min(MAX_THREADS));
            pool.build_global().map_err(|error| {
                Problem::wrong_use(format!("cannot use {jobs} threads: {error}"))
            })?;
        }
        if inputs.len() == 1 {
            return inputs.into_iter().map(work).try_for_each(report);
        }
        let start = Instant::now();
        let bar =
            ProgressBar::with_draw_target(Some(inputs.len() as u64), ProgressDrawTarget::hidden());
        let reported = rayon::in_place_scope(|scope| {
            let (sender, results) = mpsc::channel();
            let work = &work;
            scope.spawn(move |_| {
                let numbered = inputs.into_iter().enumerate().par_bridge();
                // Sending fails once reporting has, and then the rest is not worth doing.
                let _ = numbered.try_for_each(|(index, input)| sender.send((index, work(input))));
            });
            let (mut waiting, mut next, mut shows_bar) = (BTreeMap::new(), 0, false);
            loop {
                match results.recv_timeout(QUICK) {
                    Ok((index, result)) => {
                        waiting.insert(index, result);
                        bar.inc(1);
                    }
                    Err(RecvTimeoutError::Timeout) => bar.tick(),
                    Err(RecvTimeoutError::Disconnected) => return Ok(()),
                }
                if !shows_bar && start.elapsed() >= QUICK {
                    // This draws nothing unless standard error is a terminal.
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    shows_bar = true;
                }
                while let Some(result) = waiting.remove(&next) {
                    bar.suspend(|| report(result))?;
                    next += 1;
                }
            }
        });
        bar.finish_and_clear();
        reported
    }
}
