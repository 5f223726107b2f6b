//! One run of a program: setting it going, and telling the client what it does.

mod inspection;
mod references;

use std::time::{Duration, Instant};

use quern_driver::Error;
use quern_driver::debug::{self, Debugger, Direction, Motion, Reason, Stream};
use serde_json::{Value, json};

use crate::breakpoints::Breakpoints;
use crate::client::Client;
use crate::launch::Launch;
use crate::protocol::bodies::{Event, Stopped};
use crate::protocol::{Answer, Refusal};
use references::References;

/// Typed alone, this ends the input, as the keys that it names do in a terminal.
const END_OF_INPUT: &str = "^D";

pub struct Session<'l> {
    pub launch: &'l Launch,
    pub debugger: Debugger<'l>,
    state: State,
    references: References,
    /// The program has asked for input since it last stopped, so what the user types is for it.
    is_reading: bool,
}

enum State {
    /// It waits for `configurationDone`.
    New,
    Running,
    WantsInput,
    Delayed {
        since: Instant,
        duration: Duration,
    },
    Stopped,
    /// It has stopped at a step that fails.
    Failed(Error),
    Ended,
}

impl<'l> Session<'l> {
    pub fn new(launch: &'l Launch) -> Result<Session<'l>, Error> {
        let mut debugger = Debugger::start(&launch.program, &launch.settings)?;
        if let Some(input) = &launch.input {
            debugger.feed(input);
            debugger.close_input();
        }
        let references = References::default();
        Ok(Session { launch, debugger, state: State::New, references, is_reading: false })
    }

    /// Runs the program for a moment, if it should run. Gives the time until there is more to do.
    pub fn work(&mut self, breakpoints: &Breakpoints, client: &mut Client) -> Duration {
        match self.state {
            State::New => self.begin(breakpoints, client),
            State::Delayed { since, duration } if since.elapsed() < duration => {}
            State::Running | State::Delayed { .. } => self.run(breakpoints, client),
            State::WantsInput | State::Stopped | State::Failed(_) | State::Ended => {}
        }
        match self.state {
            State::Running => Duration::ZERO,
            State::Delayed { since, duration } => duration.saturating_sub(since.elapsed()),
            _ => Duration::MAX,
        }
    }

    pub fn go(
        &mut self,
        motion: Motion,
        direction: Direction,
        client: &mut Client,
    ) -> Result<(), Refusal> {
        self.require_stop()?;
        self.references.forget();
        match &self.state {
            State::Failed(error) if direction == Direction::Forwards => {
                self.exit(error.exit_status(), client);
            }
            _ => {
                self.debugger.go(motion, direction);
                self.state = State::Running;
            }
        }
        Ok(())
    }

    pub fn pause(&mut self, client: &mut Client) -> Answer {
        if matches!(self.state, State::Running | State::WantsInput | State::Delayed { .. }) {
            self.debugger.pause();
            self.show_output(client);
            self.stop(Stopped::because("pause"), client);
        }
        self.require_stop().and(Ok(Value::Null))
    }

    pub fn terminate(&mut self, client: &mut Client) {
        if !matches!(self.state, State::Ended) {
            (self.state, self.is_reading) = (State::Ended, false);
            client.tell(Event::Terminated);
        }
    }

    pub fn exception_info(&self) -> Answer {
        let State::Failed(error) = &self.state else {
            return Err("the program has not stopped at a run-time error".into());
        };
        let (code, message) = summary(error);
        Ok(json!({
            "exceptionId": code,
            "description": message,
            "breakMode": "unhandled",
            "details": { "message": message, "stackTrace": error.to_string() },
        }))
    }

    fn begin(&mut self, breakpoints: &Breakpoints, client: &mut Client) {
        let stops_on_entry = self.launch.arguments.stop_on_entry == Some(true);
        if stops_on_entry && self.launch.debugs() && self.debugger.position().is_some() {
            self.stop(Stopped::because("entry"), client);
        } else if let Some(reason) = self.debugger.breakpoint_here() {
            self.arrive(reason, breakpoints, client);
        } else {
            self.debugger.go(Motion::Continue, Direction::Forwards);
            self.state = State::Running;
        }
    }

    fn run(&mut self, breakpoints: &Breakpoints, client: &mut Client) {
        let event = self.debugger.run();
        self.show_output(client);
        match event {
            debug::Event::Running => self.state = State::Running,
            debug::Event::WantsToWait(duration) => {
                self.state = State::Delayed { since: Instant::now(), duration };
            }
            debug::Event::WantsInput => {
                let how = format!("Type a line here, or {END_OF_INPUT} to end the input.");
                client.print("console", format!("The program waits for input. {how}\n"));
                (self.state, self.is_reading) = (State::WantsInput, true);
            }
            debug::Event::Stopped(reason) => self.arrive(reason, breakpoints, client),
        }
    }

    fn arrive(&mut self, reason: Reason, breakpoints: &Breakpoints, client: &mut Client) {
        match reason {
            Reason::Arrived => self.stop(Stopped::because("step"), client),
            Reason::Start => self.stop(Stopped::because("entry"), client),
            Reason::Breakpoint(id) | Reason::Watched(id) => self.stop(breakpoints.hit(id), client),
            Reason::BadCondition(id, why) => {
                let text = format!("The breakpoint's condition cannot be worked out: {why}");
                client.print("console", format!("{text}\n"));
                self.stop(Stopped { text: Some(text), ..breakpoints.hit(id) }, client);
            }
            Reason::Finished => self.exit(0, client),
            Reason::Failed(error) => {
                client.print("stderr", format!("{error}\n"));
                if breakpoints.ignores_errors || !self.launch.debugs() {
                    return self.exit(error.exit_status(), client);
                }
                let text = Some(summary(&error).1);
                self.stop(Stopped { text, ..Stopped::because("exception") }, client);
                self.state = State::Failed(error);
            }
        }
    }

    fn stop(&mut self, stopped: Stopped, client: &mut Client) {
        (self.state, self.is_reading) = (State::Stopped, false);
        client.tell(Event::Stopped(stopped));
    }

    fn exit(&mut self, exit_code: u8, client: &mut Client) {
        client.tell(Event::Exited { exit_code });
        self.terminate(client);
    }

    /// Takes what the user has typed in the debug console as the program's input.
    fn type_line(&mut self, line: &str) {
        if line == END_OF_INPUT {
            self.debugger.close_input();
            self.is_reading = false;
        } else {
            self.debugger.feed(format!("{}\n", line.strip_suffix('\n').unwrap_or(line)).as_bytes());
        }
        if matches!(self.state, State::WantsInput) {
            self.state = State::Running;
        }
    }

    fn show_output(&mut self, client: &mut Client) {
        for pieces in self.debugger.take_output().chunk_by(|one, next| one.0 == next.0) {
            let category = if pieces[0].0 == Stream::Standard { "stdout" } else { "stderr" };
            let bytes: Vec<u8> = pieces.iter().flat_map(|(_, bytes)| bytes).copied().collect();
            client.print(category, String::from_utf8_lossy(&bytes));
        }
    }

    fn require_stop(&self) -> Result<(), Refusal> {
        Err(Refusal::from(match self.state {
            State::Stopped | State::Failed(_) => return Ok(()),
            State::New => "the program starts after `configurationDone`",
            State::Running | State::Delayed { .. } => "the program is running; pause it first",
            State::WantsInput => "the program waits for input; type some, or pause it",
            State::Ended => "the program has ended",
        }))
    }
}

/// An error's code and its message.
fn summary(error: &Error) -> (&'static str, String) {
    match error {
        Error::Failed(failure) => (failure.diagnostic().code, failure.diagnostic().message.clone()),
        other => ("internal-error", other.to_string()),
    }
}
