//! A case together with where it came from.

use quern_driver::vc::Assignment;

use super::{SavedFinding, UserProgram};
use crate::case::Case;
use crate::cause::Cause;
use crate::corners::open_corners;
use crate::features::{Features, features};
use crate::generate::{Generated, Options, generate};
use crate::reference::expect;
use crate::suite::{Entry, Tag};
use crate::trial::{Role, Setup};
use crate::verdict::Mark;

const LARGEST_SIZE: usize = 10;
/// One generated program in this many has a mistake planted in it.
const INVALID_EVERY: usize = 6;

pub struct Probe {
    pub case: Case,
    pub features: Features,
    pub origin: Origin,
    /// Whether the command should refuse it.
    pub is_invalid: bool,
    /// The title and the section, unless they have to be worked out from the cause of a failure.
    pub heading: Option<(String, String)>,
    /// Whether nearly every compiler fails on it.
    pub is_common: bool,
}

pub enum Origin {
    Suite { topic: &'static str },
    Saved,
    Generated,
    User { name: String },
}

impl Probe {
    pub fn of_entry(entry: Entry, setup: &Setup) -> Probe {
        let (origin, is_common) = (Origin::Suite { topic: entry.topic }, entry.has(Tag::Last));
        let heading = Some((entry.title.to_owned(), entry.section.to_owned()));
        Probe { heading, is_common, ..Probe::new(entry.case, origin, setup) }
    }

    pub fn of_saved(SavedFinding { title, section, case }: SavedFinding, setup: &Setup) -> Probe {
        Probe { heading: Some((title, section)), ..Probe::new(case, Origin::Saved, setup) }
    }

    /// Programs grow with `index`, so that a bug is first met in a small one.
    pub fn generated(setup: &Setup, seed: u64, index: usize, total: usize) -> Option<Probe> {
        let options = Options {
            size: index * index * (LARGEST_SIZE + 1) / total.saturating_mul(total),
            plants_mistake: index % INVALID_EVERY == INVALID_EVERY - 1
                && setup.role != Role::Interpreter,
            is_strict: setup.is_strict,
            ..Options::default()
        };
        let Generated { program, input, mistake } = generate(&setup.subject, seed, &options);
        let probe = Probe::with_quern_as_reference(&program, &input, Origin::Generated, setup);
        let heading = mistake.map(|it| (it.title.to_owned(), it.section.to_owned()));
        probe.ok().map(|probe| Probe { heading, ..probe })
    }

    /// Fails with the reason why the program cannot be judged.
    pub fn of_user(program: &UserProgram, setup: &Setup) -> Result<Probe, String> {
        let origin = Origin::User { name: program.name.clone() };
        Probe::with_quern_as_reference(&program.text, &program.input, origin, setup)
    }

    fn with_quern_as_reference(
        text: &str,
        input: &str,
        origin: Origin,
        setup: &Setup,
    ) -> Result<Probe, String> {
        let expected = expect(text, input, setup.subject.dialect());
        let expected = expected.ok_or("it runs too long, or needs too much memory")?;
        // What a program means has no bearing on its tokens and its syntax.
        let is_syntactic = matches!(setup.role, Role::Stage(it) if it != Assignment::Checker);
        if !setup.is_strict
            && !is_syntactic
            && let Some(corner) = open_corners(text, input, &setup.subject).first()
        {
            return Err(format!("the specification leaves this open: {corner}"));
        }
        let (program, input, language) = (text.into(), input.into(), setup.subject.language);
        Ok(Probe::new(Case { program, language, input, expected }, origin, setup))
    }

    fn new(case: Case, origin: Origin, setup: &Setup) -> Probe {
        let features = features(&case.program, &setup.subject);
        // A scanner and an unparser have the same work to do whatever the program means.
        let is_mere_text =
            matches!(setup.role, Role::Stage(Assignment::Scanner | Assignment::Parser));
        let is_invalid = case.expected.is_rejected && !is_mere_text;
        Probe { case, features, origin, is_invalid, heading: None, is_common: false }
    }

    pub fn is_saved(&self) -> bool {
        matches!(self.origin, Origin::Saved)
    }

    pub fn has_cause(&self, cause: &Cause) -> bool {
        cause.is_in(&self.features, self.is_invalid)
    }

    pub fn mark(&self, fault: Option<String>) -> Mark {
        let (title, section) = self.heading.clone().unwrap_or_default();
        let topic = if let Origin::Suite { topic } = self.origin { topic } else { "saved" };
        Mark { topic: topic.to_owned(), title, section, fault }
    }
}
