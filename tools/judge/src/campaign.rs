//! One run of the judge: the suite, then generated programs, then the user's own.

mod findings;
mod probe;

use quern_driver::vc::Assignment;
use rayon::iter::{IntoParallelIterator, ParallelIterator};

use crate::case::Case;
use crate::suite::{self, Entry, Tag};
use crate::trial::{Examiner, Failure, Halt, Role, Setup, check_stop};
use crate::verdict::{Ending, Verdict};
use findings::Findings;
use probe::Probe;

/// How many programs are generated unless the user says otherwise.
const DEFAULT_GENERATED: usize = 200;
/// A default run tries no further generated programs after this many calls.
const CALLS_FOR_GENERATING: usize = 1200;
/// If this many of the first programs all fail, the command itself is probably wrong.
const SIMPLEST: usize = 5;
/// Enough to keep several jobs busy, and few enough for a lively progress bar.
const BATCH: usize = 16;
/// How often a generated program is replaced because it has a feature that is known to fail.
const ATTEMPTS: u64 = 12;

/// What to try.
#[derive(Debug, Default)]
pub struct Plan {
    pub generated: Option<usize>,
    pub seed: u64,
    pub programs: Vec<UserProgram>,
    /// Findings of an earlier run. If there are any, the suite and the generator are left out.
    pub saved: Vec<SavedFinding>,
}

/// A program of the user's, for which Quern is the reference.
#[derive(Debug)]
pub struct UserProgram {
    pub name: String,
    pub text: String,
    pub input: String,
}

#[derive(Debug)]
pub struct SavedFinding {
    pub title: String,
    pub section: String,
    pub case: Case,
}

pub struct Progress {
    pub phase: &'static str,
    pub done: usize,
    pub total: usize,
}

/// Fails only if the command cannot be started. An interrupted run gives what it has found.
pub fn judge(setup: Setup, plan: Plan, show: &dyn Fn(Progress)) -> Result<Verdict, Halt> {
    let examiner = Examiner::new(setup.clone())?;
    let entries = suite::entries(setup.subject.language).into_iter();
    let entries: Vec<Entry> = entries.filter(|entry| applies(entry, &setup)).collect();
    let suite: Vec<Probe> =
        entries.into_par_iter().map(|entry| Probe::of_entry(entry, &setup)).collect();
    let findings = Findings::new(&examiner, &setup, &suite);
    let verdict = Verdict::default();
    let mut campaign = Campaign { setup: &setup, examiner: &examiner, show, findings, verdict };
    match campaign.run(&suite, plan) {
        Err(Halt::Interrupted) => campaign.verdict.ending = Ending::Interrupted,
        outcome => outcome?,
    }
    let Campaign { findings, verdict, .. } = campaign;
    let (calls, time_waiting) = (examiner.calls(), examiner.time_waiting());
    Ok(Verdict { findings: findings.finish(), calls, time_waiting, ..verdict })
}

fn applies(entry: &Entry, setup: &Setup) -> bool {
    let suits_role = match setup.role {
        Role::Compiler | Role::Stage(Assignment::Checker) => {
            !entry.has(Tag::Stage) && !entry.has(Tag::Xml)
        }
        // Text that is no IPPeCode has no XML.
        Role::Interpreter => entry.has(Tag::Xml) || !entry.case.expected.is_rejected,
        Role::Stage(_) => true,
    };
    suits_role
        && entry.suits(&setup.subject)
        && (setup.is_strict || !entry.has(Tag::Strict))
        && setup.decides(&entry.case)
}

struct Campaign<'a> {
    setup: &'a Setup,
    examiner: &'a Examiner,
    show: &'a dyn Fn(Progress),
    findings: Findings<'a>,
    verdict: Verdict,
}

impl Campaign<'_> {
    fn run(&mut self, suite: &[Probe], plan: Plan) -> Result<(), Halt> {
        if plan.saved.is_empty() {
            self.try_and_mark("suite", suite)?;
            if self.verdict.ending == Ending::GaveUp {
                return Ok(());
            }
            self.try_generated(plan.generated, plan.seed)?;
        } else {
            let saved = plan.saved.into_iter().map(|saved| Probe::of_saved(saved, self.setup));
            self.try_and_mark("saved findings", &saved.collect::<Vec<_>>())?;
        }
        self.try_programs(plan.programs)
    }

    /// All are tried before any is explained, as the passing ones narrow each cause down.
    fn try_and_mark(&mut self, phase: &'static str, probes: &[Probe]) -> Result<(), Halt> {
        let (mut results, mut outcome) = (Vec::new(), Ok(()));
        while results.len() < probes.len() && outcome.is_ok() {
            (self.show)(Progress { phase, done: results.len(), total: probes.len() });
            let rest = &probes[results.len()..];
            // A batch that is interrupted is lost, so one job goes one program at a time.
            let size = match (self.setup.jobs, results.len()) {
                (1, _) => 1,
                (_, 0) => SIMPLEST,
                (jobs, _) => BATCH.max(jobs),
            };
            outcome = self.try_batch(&rest[..size.min(rest.len())]).map(|it| results.extend(it));
            let is_hopeless = results.len() == SIMPLEST && results.iter().all(Option::is_some);
            if is_hopeless && outcome.is_ok() && !probes[0].is_saved() {
                match self.shortest_all_fail(probes) {
                    Ok(true) => {
                        self.verdict.ending = Ending::GaveUp;
                        break;
                    }
                    other => outcome = other.map(drop),
                }
            }
        }
        self.verdict.marks.extend(probes.iter().enumerate().map(|(index, probe)| {
            probe.mark(match results.get(index) {
                Some(result) => result.as_ref().map(|failure| failure.summary.clone()),
                None => Some("it was not tried".to_owned()),
            })
        }));
        let failures = probes.iter().zip(results).filter_map(|(probe, it)| Some((probe, it?)));
        let mut failures: Vec<(&Probe, Failure)> = failures.collect();
        if self.verdict.ending == Ending::GaveUp {
            let (simplest, failure) = failures.swap_remove(0);
            self.findings.add_unexplained(simplest, failure, SIMPLEST);
            return Ok(());
        }
        failures.sort_by_key(|(probe, _)| probe.is_common);
        let total = failures.len();
        for (done, (probe, failure)) in failures.into_iter().enumerate() {
            (self.show)(Progress { phase: "shrinking", done, total });
            self.findings.add(probe, failure);
        }
        outcome
    }

    /// Whether the valid programs that print least fail too. The first programs all print, so one
    /// bug in printing is not yet a reason to give up.
    fn shortest_all_fail(&self, probes: &[Probe]) -> Result<bool, Halt> {
        let valid = probes.iter().filter(|probe| !probe.is_invalid).map(|probe| &probe.case);
        let mut cases: Vec<&Case> = valid.filter(|case| !case.program.trim().is_empty()).collect();
        cases.sort_by_key(|case| (case.expected.output.len(), case.program.len()));
        cases.truncate(SIMPLEST);
        Ok(self.examiner.try_all(&cases)?.iter().all(Option::is_some))
    }

    fn try_generated(&mut self, count: Option<usize>, seed: u64) -> Result<(), Halt> {
        let total = count.unwrap_or(DEFAULT_GENERATED);
        let size = (BATCH / 2).max(self.setup.jobs);
        for done in (0..total).step_by(size) {
            if count.is_none() && self.examiner.calls() > CALLS_FOR_GENERATING {
                break;
            }
            (self.show)(Progress { phase: "generated programs", done, total });
            let (setup, causes) = (self.setup, self.findings.causes());
            let is_new = |probe: &Probe| !causes.iter().any(|it| probe.has_cause(it));
            let is_useful = |probe: &Probe| is_new(probe) && setup.decides(&probe.case);
            let probes = (done..total.min(done + size)).into_par_iter().filter_map(|index| {
                let first = fastrand::Rng::with_seed(seed).u64(..) ^ (index as u64 * ATTEMPTS);
                let seeds = (0..ATTEMPTS).map(|attempt| first.wrapping_add(attempt));
                seeds.filter_map(|seed| Probe::generated(setup, seed, index, total)).find(is_useful)
            });
            self.try_and_explain(&probes.collect::<Vec<_>>())?;
        }
        Ok(())
    }

    fn try_programs(&mut self, programs: Vec<UserProgram>) -> Result<(), Halt> {
        let total = programs.len();
        let mut programs = programs.into_iter();
        while programs.len() > 0 {
            (self.show)(Progress { phase: "your programs", done: total - programs.len(), total });
            let mut probes = Vec::new();
            for program in programs.by_ref().take(BATCH.max(self.setup.jobs)) {
                match Probe::of_user(&program, self.setup) {
                    Ok(probe) if self.setup.decides(&probe.case) => probes.push(probe),
                    Ok(_) => {
                        let reason = "this assignment does not say what to print for it".to_owned();
                        self.verdict.skipped.push((program.name, reason));
                    }
                    Err(reason) => self.verdict.skipped.push((program.name, reason)),
                }
            }
            self.try_and_explain(&probes)?;
        }
        Ok(())
    }

    fn try_and_explain(&mut self, probes: &[Probe]) -> Result<(), Halt> {
        for (probe, failure) in probes.iter().zip(self.try_batch(probes)?) {
            failure.into_iter().for_each(|failure| self.findings.add(probe, failure));
        }
        Ok(())
    }

    fn try_batch(&mut self, probes: &[Probe]) -> Result<Vec<Option<Failure>>, Halt> {
        check_stop(&self.setup.stop)?;
        let cases: Vec<&Case> = probes.iter().map(|probe| &probe.case).collect();
        let results = self.examiner.try_all(&cases)?;
        for (probe, failure) in probes.iter().zip(&results) {
            self.findings.observe(probe, failure.as_ref());
            let Verdict { passed, failed, .. } = &mut self.verdict;
            *(if failure.is_some() { failed } else { passed }) += 1;
        }
        Ok(results)
    }
}
