//! How a test ended, and the words for it.

use std::path::PathBuf;
use std::time::Duration;

use serde_json::json;

use crate::options::format::Format;
use crate::terminal::excerpt::{shorten, unified_diff, visible};

#[derive(Default)]
pub struct Verdict {
    pub path: PathBuf,
    pub exit_status: u8,
    pub elapsed: Duration,
    /// Why the test failed, if it did.
    pub reason: Option<String>,
    pub diff: Option<String>,
    /// The program's compile errors or its run-time error, expected or not.
    pub error: Option<String>,
    /// Whether the program ran to its end, and there was no output to compare its own with.
    pub lacks_expectation: bool,
    /// Whether `--bless` wrote a file for it.
    pub is_recorded: bool,
}

impl Verdict {
    pub fn passed(&self) -> bool {
        self.reason.is_none()
    }

    /// For people, a test that passed needs no words.
    pub fn describe(&self, format: Format) -> String {
        if format == Format::Json {
            let line = json!({
                "event": "test",
                "file": self.path.to_string_lossy(),
                "passed": self.passed(),
                "exit_code": self.exit_status,
                "elapsed_ms": self.elapsed.as_micros() as f64 / 1000.0,
                "reason": self.reason,
                "diff": self.diff,
                "error": self.error,
                "not_compared": self.lacks_expectation,
            });
            return format!("{line}\n");
        }
        let Some(reason) = &self.reason else { return String::new() };
        let diff = self.diff.as_deref().unwrap_or_default();
        let error = self.error.as_deref().map(shorten).unwrap_or_default();
        format!("FAIL {}: {reason}\n{diff}{error}\n", self.path.display())
    }
}

/// The start of a unified diff.
pub fn diff(expected: &[u8], printed: &[u8]) -> String {
    let [expected, printed] = [expected, printed].map(visible);
    shorten(&unified_diff(&expected, &printed, ["expected", "printed"]))
}
