//! The commands that show the calls that are under way, and select one to look at.

use quern_driver::Call;

use super::commands::count;
use super::inspecting::short;
use super::session::{Outcome, Session};

const SHOWN_CALLS: usize = 20;

impl Session<'_> {
    pub fn backtrace(&mut self, most: &str) -> Outcome {
        self.selected_call()?;
        let depth = self.debugger.depth();
        let calls = self.debugger.calls(0..count(most, SHOWN_CALLS)?.min(depth));
        for (frame, call) in calls.iter().enumerate() {
            let mark = if frame == self.frame { "=>" } else { "  " };
            self.prompt.say(&format!("{mark} {}", describe(frame, call)));
        }
        if depth > calls.len() {
            self.prompt.say(&format!("   … and {} more", depth - calls.len()));
        }
        Ok(())
    }

    pub fn up(&mut self, frames: &str) -> Outcome {
        self.check_unfinished()?;
        let outermost = self.debugger.depth().saturating_sub(1);
        match self.frame.saturating_add(count(frames, 1)?).min(outermost) {
            frame if frame == self.frame => Err("this is the outermost frame".to_owned()),
            frame => self.look_at(frame),
        }
    }

    pub fn down(&mut self, frames: &str) -> Outcome {
        self.check_unfinished()?;
        if self.frame == 0 {
            return Err("this is the innermost frame".to_owned());
        }
        self.look_at(self.frame.saturating_sub(count(frames, 1)?))
    }

    pub fn select_frame(&mut self, number: &str) -> Outcome {
        let frame = if number.is_empty() { Ok(self.frame) } else { number.parse() };
        self.look_at(frame.map_err(|_| format!("expected a frame's number, not `{number}`"))?)
    }

    pub fn selected_call(&self) -> Outcome<Call> {
        self.call(self.frame)
    }

    /// A finished program has no frames and no variables, which explains most complaints.
    pub fn check_unfinished(&self) -> Outcome {
        self.debugger.position().ok_or("the program has finished; `rs` goes back into it")?;
        Ok(())
    }

    fn look_at(&mut self, frame: usize) -> Outcome {
        let call = self.call(frame)?;
        (self.frame, self.next_listed) = (frame, None);
        self.prompt.stress(&describe(frame, &call));
        self.show_lines_around(call.position);
        Ok(())
    }

    fn call(&self, frame: usize) -> Outcome<Call> {
        self.check_unfinished()?;
        let call = self.debugger.calls(frame..frame.saturating_add(1)).pop();
        call.ok_or_else(|| format!("there is no frame {frame}"))
    }
}

fn describe(frame: usize, call: &Call) -> String {
    format!("#{frame} {}, line {}", short(&call.function), call.position.line)
}
