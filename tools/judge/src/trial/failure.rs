//! The ways in which a student's command can fail on a program.

/// How the student's command failed on a program.
#[derive(Clone, Debug)]
pub struct Failure {
    pub kind: Kind,
    /// What went wrong, in one line that could end the sentence "On this program, …".
    pub summary: String,
    /// What two failures with one cause are likely to share, without names and numbers from the
    /// program: an exception and its place, or the code of the machine's fault. It may be empty.
    pub symptom: String,
    /// The exit status of the command if that decided, or else of the program's run.
    pub status: Option<i32>,
    /// What the program printed, or what the command did if that is what is compared.
    pub output: String,
    /// What should have been printed, if that is not the case's own output, as for a stage or XML.
    pub expected_output: Option<String>,
    /// The command's own words.
    pub message: String,
    /// The target code that the command wrote.
    pub code: Option<String>,
    /// The instruction that failed with our explanation, or the pixels that differ.
    pub explanation: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Rejected,
    Accepted,
    WrongStatus,
    Crashed,
    TimedOut,
    BadCode,
    NotPortable,
    WrongOutput,
}

impl Kind {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Rejected => "rejected",
            Kind::Accepted => "accepted",
            Kind::WrongStatus => "wrong-status",
            Kind::Crashed => "crashed",
            Kind::TimedOut => "timed-out",
            Kind::BadCode => "bad-code",
            Kind::NotPortable => "not-portable",
            Kind::WrongOutput => "wrong-output",
        }
    }
}

impl Failure {
    pub(super) fn new(
        kind: Kind,
        summary: impl Into<String>,
        symptom: impl Into<String>,
    ) -> Failure {
        Failure {
            kind,
            summary: summary.into(),
            symptom: symptom.into(),
            status: None,
            output: String::new(),
            expected_output: None,
            message: String::new(),
            code: None,
            explanation: None,
        }
    }

    pub(super) fn wrong_output() -> Failure {
        Failure::new(Kind::WrongOutput, "the compiled code prints the wrong output", "")
    }

    pub(super) fn wrong_status(who: &str, status: i32, statuses: &[u8]) -> Failure {
        let right = statuses.iter().map(u8::to_string).collect::<Vec<_>>().join(" or ");
        let summary = format!("{who} exits with {status} instead of {right}");
        Failure::new(Kind::WrongStatus, summary, format!("exits {status} for {right}"))
    }

    pub(super) fn endless() -> Failure {
        Failure::new(Kind::TimedOut, "the compiled code never ends", "endless code")
    }

    pub(super) fn explained(self, explanation: impl Into<String>) -> Failure {
        Failure { explanation: Some(explanation.into()), ..self }
    }
}
