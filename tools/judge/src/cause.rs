//! Working out which failing programs fail for the same reason.
//!
//! This is spectrum-based fault localisation. Each program is a set of features. The cause of a
//! failure is taken to be those few of its features that the failing programs share and the passing
//! ones lack.

use std::collections::HashMap;

use crate::features::Features;
use crate::trial::{Failure, Kind};

/// Only this many of a program's features, the most suspicious, are tried in pairs and triples.
const MOST_COMBINED: usize = 24;

/// The programs that have been tried, and how each ended.
#[derive(Default)]
pub struct Spectrum {
    results: Vec<Observation>,
    /// For each feature, the results that have it, in order.
    users: HashMap<String, Vec<usize>>,
}

struct Observation {
    is_invalid: bool,
    failure: Option<Signature>,
}

/// What is the same in two failures that look alike.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    kind: Kind,
    symptom: String,
}

#[derive(Clone, Debug)]
pub struct Cause {
    /// The features that a program needs in order to fail for this cause.
    pub features: Features,
    /// The few features to name in a title.
    pub suspects: Vec<String>,
    /// All the features of the shrunk program.
    shrunk: Features,
    signature: Signature,
    is_invalid: bool,
    /// Whether no program with these features has passed.
    is_certain: bool,
}

/// How the programs with some features have fared.
#[derive(Clone, Copy, Default)]
struct Tally {
    passed: usize,
    failed_alike: usize,
}

impl Signature {
    pub fn of(failure: &Failure) -> Signature {
        Signature { kind: failure.kind, symptom: failure.symptom.clone() }
    }

    /// Whether the symptom alone points at one place in the compiler, as a stack trace does.
    fn identifies_bug(&self) -> bool {
        match self.kind {
            // A trace has a line number. A bare signal could come from anywhere.
            Kind::Crashed => self.symptom.contains(|it: char| it.is_ascii_digit()),
            Kind::NotPortable | Kind::WrongStatus => !self.symptom.is_empty(),
            _ => false,
        }
    }
}

impl Spectrum {
    pub fn record(&mut self, features: &Features, is_invalid: bool, failure: Option<&Failure>) {
        for feature in features {
            self.users.entry(feature.clone()).or_default().push(self.results.len());
        }
        self.results.push(Observation { is_invalid, failure: failure.map(Signature::of) });
    }

    /// The likeliest cause of the failure of a program that has been shrunk.
    pub fn cause(&self, features: &Features, is_invalid: bool, failure: &Failure) -> Cause {
        let signature = Signature::of(failure);
        let tally = |features: &[&String]| self.tally(features, is_invalid, &signature);
        let mut suspects: Vec<&String> = features.iter().collect();
        suspects.sort_by_cached_key(|&feature| {
            let Tally { passed, failed_alike } = tally(&[feature]);
            passed * 1000 / (passed + failed_alike + 1)
        });
        suspects.truncate(MOST_COMBINED);

        let mut candidates: Vec<Vec<&String>> = Vec::new();
        for (index, &first) in suspects.iter().enumerate() {
            candidates.push(vec![first]);
            for (index, &second) in suspects.iter().enumerate().skip(index + 1) {
                candidates.push(vec![first, second]);
                candidates.extend(suspects[index + 1..].iter().map(|&it| vec![first, second, it]));
            }
        }
        // A bug need not show every time: reversed arguments do no harm to a sum.
        let scored = candidates.into_iter().map(|features| (tally(&features), features));
        let plausible = scored.filter(|(tally, _)| tally.passed * 3 <= tally.failed_alike);
        let best = plausible.min_by_key(|(Tally { passed, failed_alike }, features)| {
            // A combination may fit by chance, so each further feature has to earn its place.
            (2 * passed + features.len()).cast_signed() - failed_alike.cast_signed()
        });
        let named = best.as_ref().map_or(&suspects[..suspects.len().min(2)], |(_, best)| best);
        let suspects = named.iter().map(|&feature| feature.clone()).collect();
        let shrunk = features.clone();
        let (is_certain, features) = match best {
            Some((tally, best)) => (tally.passed == 0, best.into_iter().cloned().collect()),
            None => (false, features.clone()),
        };
        Cause { features, suspects, shrunk, signature, is_invalid, is_certain }
    }

    fn tally(&self, features: &[&String], is_invalid: bool, signature: &Signature) -> Tally {
        let users = |feature: &String| self.users.get(feature).map_or(&[][..], Vec::as_slice);
        let lists: Vec<&[usize]> = features.iter().map(|feature| users(feature)).collect();
        let shortest = lists.iter().min_by_key(|list| list.len()).copied().unwrap_or_default();
        let has_all = |index: &&usize| lists.iter().all(|list| list.binary_search(index).is_ok());
        let mut tally = Tally::default();
        // That an invalid program is rejected says nothing about its other features.
        let results = shortest.iter().filter(has_all).map(|&index| &self.results[index]);
        for result in results.filter(|result| result.is_invalid == is_invalid) {
            tally.passed += usize::from(result.failure.is_none());
            tally.failed_alike += usize::from(result.failure.as_ref() == Some(signature));
        }
        tally
    }
}

impl Cause {
    pub fn explains(&self, features: &Features, is_invalid: bool, failure: &Failure) -> bool {
        let looks_alike = self.signature == Signature::of(failure);
        // A feature that never works spoils each program that has it, in one way or another.
        let is_masked =
            self.is_certain && self.features.len() == 1 && failure.kind != Kind::Accepted;
        // A program that has nothing but what the shrunk one has cannot show anything new.
        let is_as_plain = self.is_invalid == is_invalid
            && features.is_subset(&self.shrunk)
            && features.is_empty() == self.shrunk.is_empty();
        looks_alike && (self.signature.identifies_bug() || is_as_plain)
            || self.is_in(features, is_invalid) && (looks_alike || is_masked)
    }

    /// Whether a program would probably fail for this cause, so that trying it would show nothing.
    pub fn is_in(&self, features: &Features, is_invalid: bool) -> bool {
        // An invalid program is never run, so only a bug in the compiler itself can spoil it.
        let strikes_early = matches!(self.signature.kind, Kind::Rejected | Kind::Crashed);
        let applies = self.is_invalid == is_invalid || is_invalid && strikes_early;
        applies && !self.features.is_empty() && self.features.is_subset(features)
    }
}
