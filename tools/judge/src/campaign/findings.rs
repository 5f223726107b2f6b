//! Turning failures into findings: one for each cause, with the smallest program that shows it.

use quern_driver::{Compiler, format};

use super::probe::{Origin, Probe};
use crate::case::{Case, Subject};
use crate::cause::{Cause, Signature, Spectrum};
use crate::features::{Features, features};
use crate::shrink::shrink;
use crate::trial::{Examiner, Failure, Kind, Setup};
use crate::verdict::Finding;

/// How many calls may go to shrinking a program of the suite, or one that hangs.
const SUITE_BUDGET: usize = 12;
/// The same for any other program.
const BUDGET: usize = 100;
/// A compiler with very many bugs gets the later ones of the suite unshrunk, after this many calls.
const CALLS_FOR_SUITE: usize = 1000;
/// Shrinking a generated program stops at this many calls, unless it only starts after them.
const CALLS_FOR_GENERATED: usize = 1480;

pub struct Findings<'a> {
    examiner: &'a Examiner,
    setup: &'a Setup,
    suite: &'a [Probe],
    spectrum: Spectrum,
    found: Vec<(Option<Cause>, Finding)>,
}

impl<'a> Findings<'a> {
    pub fn new(examiner: &'a Examiner, setup: &'a Setup, suite: &'a [Probe]) -> Findings<'a> {
        Findings { examiner, setup, suite, spectrum: Spectrum::default(), found: Vec::new() }
    }

    pub fn observe(&mut self, probe: &Probe, failure: Option<&Failure>) {
        self.spectrum.record(&probe.features, probe.is_invalid, failure);
    }

    pub fn causes(&self) -> Vec<&Cause> {
        self.found.iter().filter_map(|(cause, _)| cause.as_ref()).collect()
    }

    pub fn add(&mut self, probe: &Probe, failure: Failure) {
        if probe.is_saved() {
            return self.add_unexplained(probe, failure, 1);
        }
        if self.attribute(&probe.features, probe.is_invalid, &failure) {
            return;
        }
        let (case, failure) = self.shrink(probe, failure);
        let features = features(&case.program, &self.setup.subject);
        if self.attribute(&features, probe.is_invalid, &failure) {
            return;
        }
        let (case, failure) = self.formatted(&case, &failure).unwrap_or((case, failure));
        let cause = self.spectrum.cause(&features, probe.is_invalid, &failure);
        let (title, section) =
            probe.heading.clone().unwrap_or_else(|| self.heading(probe, &cause, &features));
        let finding =
            Finding { title, section, case, failure, cases: 1, is_common: probe.is_common };
        self.found.push((Some(cause), finding));
    }

    /// Adds a failure as it is, without looking for its cause.
    pub fn add_unexplained(&mut self, probe: &Probe, failure: Failure, cases: usize) {
        let ((title, section), case) =
            (probe.heading.clone().unwrap_or_default(), probe.case.clone());
        self.found.push((None, Finding { title, section, case, failure, cases, is_common: false }));
    }

    pub fn finish(self) -> Vec<Finding> {
        let mut findings: Vec<Finding> = self.found.into_iter().map(|(_, it)| it).collect();
        findings.sort_by_key(|finding| finding.is_common);
        findings
    }

    /// Counts the failure towards an earlier finding, if one explains it.
    fn attribute(&mut self, features: &Features, is_invalid: bool, failure: &Failure) -> bool {
        let explains = |cause: &Cause| cause.explains(features, is_invalid, failure);
        let earlier = self.found.iter_mut().find(|(cause, _)| cause.as_ref().is_some_and(explains));
        earlier.map(|(_, finding)| finding.cases += 1).is_some()
    }

    fn shrink(&mut self, probe: &Probe, mut failure: Failure) -> (Case, Failure) {
        let left = |limit: usize| limit.saturating_sub(self.examiner.calls());
        let budget = match probe.origin {
            // Its title names its one mistake or its one oddity, which shrinking could only lose.
            Origin::Suite { .. } if probe.is_invalid || probe.is_common => 0,
            Origin::Suite { .. } => SUITE_BUDGET.min(left(CALLS_FOR_SUITE)),
            Origin::Generated if left(CALLS_FOR_GENERATED) > 0 => {
                BUDGET.min(left(CALLS_FOR_GENERATED))
            }
            _ => BUDGET,
        };
        // Each candidate that still hangs costs a whole timeout.
        let is_hanging = failure.kind == Kind::TimedOut && failure.code.is_none();
        let budget = if is_hanging { budget.min(SUITE_BUDGET) } else { budget };
        let signature = Signature::of(&failure);
        let smallest = shrink(&probe.case, &self.setup.subject, budget, &mut |candidate| {
            // After an interruption no candidate fails, and the program stays as it is.
            let Ok(result) = self.examiner.try_one(candidate) else { return false };
            let Some(result) = result else {
                // What shrinking has to keep says most about the cause.
                let features = features(&candidate.program, &self.setup.subject);
                self.spectrum.record(&features, probe.is_invalid, None);
                return false;
            };
            let is_alike = Signature::of(&result) == signature;
            if is_alike {
                failure = result;
            }
            is_alike
        });
        (smallest, failure)
    }

    /// The same case in Quern's style, if it still fails alike. If not, its layout is the bug.
    fn formatted(&self, case: &Case, failure: &Failure) -> Option<(Case, Failure)> {
        let mut compiler = Compiler::new();
        let subject = Subject { language: case.language, ..self.setup.subject.clone() };
        compiler.set_file("program", &case.program, subject.dialect()).ok()?;
        let program = format(&compiler, "program").ok().filter(|it| *it != case.program)?;
        let case = Case { program, ..case.clone() };
        let again = self.examiner.try_one(&case).ok()??;
        (Signature::of(&again) == Signature::of(failure)).then_some((case, again))
    }

    /// The title comes from the cause, and the section from the suite's most similar program.
    fn heading(&self, probe: &Probe, cause: &Cause, features: &Features) -> (String, String) {
        let uses = cause.suspects.join(", ");
        let title = match (&probe.origin, uses.is_empty()) {
            (Origin::User { name }, true) => format!("a program shrunk from {name}"),
            (Origin::User { name }, false) => format!("{uses}, in {name}"),
            (_, true) => "a generated program".to_owned(),
            (_, false) => uses,
        };
        let alike = self.suite.iter().filter(|other| other.is_invalid == probe.is_invalid);
        let nearest = alike.min_by_key(|other| {
            let lacking = cause.features.difference(&other.features).count();
            (lacking, features.symmetric_difference(&other.features).count())
        });
        let section = nearest.and_then(|other| other.heading.clone()).unwrap_or_default().1;
        (title, section)
    }
}
