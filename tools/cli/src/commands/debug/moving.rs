//! The commands that run the program, in either direction.

use quern_driver::debug::Direction::{self, Backwards, Forwards};
use quern_driver::debug::{Event, Motion, Reason};

use super::commands::count;
use super::prompt::Reply;
use super::session::{Outcome, Session};
use crate::terminal::signals;

/// Why a motion has ended, or `None` if the user has paused it.
pub type Ending = Option<Reason>;

impl Session<'_> {
    pub fn run(&mut self) -> Outcome {
        if self.debugger.time() > 0 {
            self.prompt.say("Starting again with the same input. Output is not printed twice.");
        }
        self.debugger.go_to_time(0);
        let ending =
            self.debugger.breakpoint_here().or_else(|| self.travel(Motion::Continue, Forwards));
        self.show_stop(ending, Forwards);
        Ok(())
    }

    pub fn go(&mut self, motion: Motion, direction: Direction, times: &str) -> Outcome {
        self.repeat(motion, direction, count(times, 1)?);
        Ok(())
    }

    /// Leaves the selected frame, and so all those within it.
    pub fn finish(&mut self, direction: Direction) -> Outcome {
        if self.frame + 1 >= self.debugger.depth() {
            self.check_unfinished()?;
            return Err("this is the outermost frame, so there is no call to leave".to_owned());
        }
        self.repeat(Motion::Finish, direction, self.frame + 1);
        Ok(())
    }

    pub fn until(&mut self, place: &str) -> Outcome {
        let ending = if place.is_empty() {
            self.leave_line()
        } else {
            self.debugger.go_until(&self.place(place)?)?;
            self.follow()
        };
        self.show_stop(ending, Forwards);
        Ok(())
    }

    pub fn who(&mut self, expression: &str) -> Outcome {
        if expression.is_empty() {
            match self.debugger.go_to_last_output() {
                Some(output) => self.show_last_output(&output),
                None => self.prompt.say("No earlier step has printed anything."),
            }
            return Ok(());
        }
        let (variable, time) = (self.value_of(expression)?, self.debugger.time());
        self.debugger.go_to_last_write(&variable)?;
        match self.follow() {
            Some(Reason::Arrived) => self.show_last_write(&variable),
            Some(Reason::Start) => {
                self.debugger.go_to_time(time);
                self.prompt.say(&format!("No earlier step has written {}.", variable.name));
            }
            ending => self.show_stop(ending, Backwards),
        }
        Ok(())
    }

    pub fn go_to(&mut self, step: &str) -> Outcome {
        let time = step.parse().map_err(|_| format!("expected a step's number, not `{step}`"))?;
        self.debugger.go_to_time(time);
        if self.debugger.time() < time {
            self.prompt.say("The run has come no further than this.");
        }
        self.show_stop(Some(if time == 0 { Reason::Start } else { Reason::Arrived }), Forwards);
        Ok(())
    }

    fn repeat(&mut self, motion: Motion, direction: Direction, times: usize) {
        let mut ending = self.travel(motion, direction);
        for _ in 1..times {
            match ending {
                Some(Reason::Arrived) => {}
                Some(Reason::Breakpoint(id) | Reason::Watched(id))
                    if motion == Motion::Continue && !self.temporary.contains(&id) => {}
                _ => break,
            }
            ending = self.travel(motion, direction);
        }
        self.show_stop(ending, direction);
    }

    /// Steps over calls until it is below this line or out of this call, which ends a loop.
    fn leave_line(&mut self) -> Ending {
        let line = |session: &Self| session.debugger.position().map(|position| position.line);
        let (first_line, depth) = (line(self), self.debugger.depth());
        loop {
            let ending = self.travel(Motion::Next, Forwards);
            let has_left = line(self) > first_line || self.debugger.depth() < depth;
            if has_left || !matches!(ending, Some(Reason::Arrived)) {
                return ending;
            }
        }
    }

    fn travel(&mut self, motion: Motion, direction: Direction) -> Ending {
        self.debugger.go(motion, direction);
        self.follow()
    }

    /// Sees the motion that has begun to its end. Nobody watches the display, so no delay is kept.
    fn follow(&mut self) -> Ending {
        while !signals::take_caught_ctrl_c() && !self.prompt.is_broken() {
            let event = self.debugger.run();
            self.pass_on_output();
            match event {
                Event::Stopped(reason) => return Some(reason),
                Event::WantsInput if !self.ask_for_input() => break,
                _ => {}
            }
        }
        self.debugger.pause();
        self.pass_on_output();
        None
    }

    fn pass_on_output(&mut self) {
        for (stream, bytes) in self.debugger.take_output() {
            self.prompt.pass_on(stream, &bytes);
        }
    }

    /// Tells whether the user has answered.
    fn ask_for_input(&mut self) -> bool {
        if !std::mem::replace(&mut self.has_explained_input, true) {
            self.prompt.say(if self.prompt.is_terminal() {
                "The program wants input. Type a line, or Ctrl-D to end the input."
            } else {
                "The program wants input, and takes the next line. `--input FILE` gives it a file."
            });
        }
        match self.prompt.read("input> ") {
            Reply::Line(line) => self.debugger.feed(&line),
            Reply::End => self.debugger.close_input(),
            Reply::CtrlC => return false,
        }
        true
    }
}
