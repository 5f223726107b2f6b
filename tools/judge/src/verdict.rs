//! What judging comes to.

use std::time::Duration;

use crate::case::Case;
use crate::trial::Failure;

#[derive(Debug, Default)]
pub struct Verdict {
    /// The most basic first.
    pub findings: Vec<Finding>,
    /// One for each program of the suite, for a mark sheet.
    pub marks: Vec<Mark>,
    pub passed: usize,
    pub failed: usize,
    /// The user's programs that could not be judged, each with the reason.
    pub skipped: Vec<(String, String)>,
    /// How often the student's command was run.
    pub calls: usize,
    /// The time that went to the student's command and to the JVM.
    pub time_waiting: Duration,
    pub ending: Ending,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ending {
    #[default]
    Complete,
    /// Even the simplest programs failed, so the rest were not tried.
    GaveUp,
    Interrupted,
}

/// One bug, with the smallest program that was found to show it.
#[derive(Debug)]
pub struct Finding {
    pub title: String,
    /// The section of the specification that the expected result rests on.
    pub section: String,
    pub case: Case,
    pub failure: Failure,
    /// How many programs failed for this cause.
    pub cases: usize,
    /// Whether nearly every compiler has this bug.
    pub is_common: bool,
}

#[derive(Debug)]
pub struct Mark {
    pub topic: String,
    pub title: String,
    pub section: String,
    /// Why the program did not pass, if it did not.
    pub fault: Option<String>,
}
