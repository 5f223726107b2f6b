//! What the user is shown when the program stops: why, where, and what has changed.

use quern_driver::Error;
use quern_driver::debug::Direction::{self, Backwards, Forwards};
use quern_driver::debug::{Change, Location, Reason, Trigger, Value, Variable};

use super::inspecting::{note, short, without_note};
use super::moving::Ending;
use super::session::Session;
use crate::terminal::ending::tell_failure;

/// How many of one step's writes are shown.
const MAX_CHANGES: usize = 6;

impl Session<'_> {
    pub fn show_stop(&mut self, ending: Ending, direction: Direction) {
        let mut watched = None;
        let why = match ending {
            None => "Paused".to_owned(),
            Some(Reason::Arrived | Reason::Finished) => "Stopped".to_owned(),
            Some(Reason::Start) => return self.show_state("At the start", None, None),
            Some(Reason::Failed(error)) => return self.show_fault(&error),
            Some(Reason::Breakpoint(id)) if self.temporary.contains(&id) => {
                self.debugger.remove_breakpoint(id);
                format!("Temporary breakpoint {id}")
            }
            Some(Reason::Breakpoint(id)) => format!("Breakpoint {id}"),
            Some(Reason::BadCondition(id, why)) => {
                self.prompt.complain(&format!("in the condition of breakpoint {id}, {why}"));
                format!("Breakpoint {id}")
            }
            Some(Reason::Watched(id)) => {
                let breakpoint = self.debugger.breakpoints().iter().find(|it| it.id == id);
                let Some(Trigger::Written { name, location }) = breakpoint.map(|it| &it.trigger)
                else {
                    unreachable!("only a watchpoint stops at a write")
                };
                watched = Some(*location);
                format!("Watchpoint {id} on {name}")
            }
        };
        self.show_state(&why, Some(direction), watched);
    }

    pub fn show_last_write(&mut self, variable: &Variable) {
        let why = format!("Last write of {}", variable.name);
        self.show_state(&why, Some(Backwards), variable.location);
    }

    pub fn show_last_output(&mut self, output: &[u8]) {
        let output = short(&format!("{:?}", String::from_utf8_lossy(output)));
        self.show_state(&format!("Last output, {output}"), Some(Backwards), None);
    }

    /// A heading, and the lines around the next step.
    pub fn show_place(&mut self, why: &str) {
        let time = self.debugger.time();
        let Some(position) = self.debugger.position() else {
            return self.prompt.stress(&format!("The program has finished, at step {time}."));
        };
        let call = self.debugger.calls(0..1).pop();
        let call = call.map(|it| format!(" in {},", short(&it.function))).unwrap_or_default();
        self.prompt.stress(&format!("{why}:{call} line {}, step {time}", position.line));
        self.show_lines_around(position);
    }

    fn show_state(&mut self, why: &str, direction: Option<Direction>, watched: Option<Location>) {
        self.forget_last_stop();
        self.show_place(why);
        if let Some(direction) = direction {
            self.show_changes(direction, watched);
        }
        self.show_displayed(0);
    }

    fn show_fault(&mut self, error: &Error) {
        self.forget_last_stop();
        self.prompt.finish_line();
        match error {
            Error::Failed(failure) => tell_failure(failure, self.prompt.style()),
            _ => self.prompt.complain(&error.to_string()),
        }
        let (time, status) = (self.debugger.time(), error.exit_status());
        self.prompt
            .stress(&format!("The program has failed with status {status}, at step {time}."));
        self.prompt.say("You can still look at its values, and go back with `who`, `rs` or `rc`.");
        self.show_displayed(0);
    }

    fn forget_last_stop(&mut self) {
        (self.frame, self.next_listed, self.unshown) = (0, None, None);
    }

    /// The writes of the step that was last done or undone, with the watched one first.
    fn show_changes(&mut self, direction: Direction, watched: Option<Location>) {
        let now = self.debugger.time();
        let Some(time) = now.checked_sub((direction == Forwards).into()) else { return };
        let mut changes = self.debugger.changes_at(time);
        if changes.is_empty() {
            return;
        }
        changes.sort_by_key(|change| change.after.location != watched);
        // After a jump or a call, the step that wrote is not on the line above.
        self.debugger.go_to_time(time);
        let line = self.debugger.position().map_or(0, |position| position.line);
        self.debugger.go_to_time(now);

        let (verb, tense) =
            if direction == Forwards { ("wrote", "was") } else { ("will write", "now") };
        for Change { before, after } in changes.iter().take(MAX_CHANGES) {
            let before = before.as_ref().filter(|it| **it != Value::Unset);
            let before = before.map(|it| format!(" ({tense} {})", short(&it.to_string())));
            let before = before.unwrap_or_default();
            let (written, note) = (without_note(after), note(after));
            self.prompt.say(&format!("Line {line} {verb} {written}{before}{note}"));
        }
        if changes.len() > MAX_CHANGES {
            self.prompt.say("… and more");
        }
    }
}
