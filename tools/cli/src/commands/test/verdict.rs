//! How a test ended, and the words for it.

use std::path::PathBuf;
use std::time::Duration;

use serde_json::json;
use similar::TextDiff;

use crate::options::format::Format;

/// How much of a diff or an error is shown.
const MAX_LINES: usize = 30;
const MAX_COLUMNS: usize = 200;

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
    // Past the timeout the diff is still right, but no longer the shortest.
    let diff =
        TextDiff::configure().timeout(Duration::from_millis(200)).diff_lines(&expected, &printed);
    shorten(&diff.unified_diff().context_radius(2).header("expected", "printed").to_string())
}

/// Spells out what a terminal would hide or obey, such as a carriage return.
fn visible(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if character.is_control() && character != '\n' {
                text.extend(character.escape_default());
            } else {
                text.push(character);
            }
        }
        text += &chunk.invalid().escape_ascii().to_string();
    }
    text
}

fn shorten(text: &str) -> String {
    let (mut short, mut lines) = (String::new(), text.lines());
    for line in lines.by_ref().take(MAX_LINES) {
        short += &match line.char_indices().nth(MAX_COLUMNS) {
            Some((end, _)) => format!("{}…\n", &line[..end]),
            None => format!("{line}\n"),
        };
    }
    match lines.count() {
        0 => short,
        more => format!("{short}… and {more} more lines\n"),
    }
}
