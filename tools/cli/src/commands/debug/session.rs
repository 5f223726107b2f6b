//! What the debugger remembers between commands, and the loop that reads them.

use quern_driver::debug::{BreakpointId, Children, Debugger};
use quern_driver::{Language, Lines};

use super::commands;
use super::prompt::{Prompt, Reply};
use crate::problem::Problem;

/// The error is a sentence for the user, after which the session goes on.
pub type Outcome<T = ()> = Result<T, String>;

pub struct Session<'p> {
    pub debugger: Debugger<'p>,
    pub prompt: Prompt,
    pub file: &'p str,
    pub lines: Lines<'p>,
    pub language: Language,
    /// The frame that expressions are worked out in. Zero is the innermost.
    pub frame: usize,
    /// The breakpoints that go when they are first reached.
    pub temporary: Vec<BreakpointId>,
    /// The expressions to print at each stop. One that was removed leaves a gap in the numbers.
    pub displayed: Vec<Option<String>>,
    /// The line at which a bare `list` goes on.
    pub next_listed: Option<usize>,
    /// The children that were last cut short, and the first of them that `more` shows.
    pub unshown: Option<(Children, usize)>,
    pub has_explained_input: bool,
    pub has_quit: bool,
}

impl<'p> Session<'p> {
    pub fn new(
        debugger: Debugger<'p>,
        prompt: Prompt,
        file: &'p str,
        text: &'p str,
        language: Language,
    ) -> Session<'p> {
        Session {
            debugger,
            prompt,
            file,
            lines: Lines::new(text),
            language,
            frame: 0,
            temporary: Vec::new(),
            displayed: Vec::new(),
            next_listed: None,
            unshown: None,
            has_explained_input: false,
            has_quit: false,
        }
    }

    pub fn converse(mut self) -> Result<(), Problem> {
        self.prompt.say(&format!("Debugging {}. `help` lists the commands.", self.file));
        self.show_place("At the start");
        let mut repeated = String::new();
        while !self.has_quit && !self.prompt.is_broken() {
            let line = match self.prompt.read("(quern) ") {
                Reply::Line(line) => String::from_utf8_lossy(&line).trim().to_owned(),
                Reply::CtrlC => continue,
                Reply::End => break,
            };
            self.prompt.add_to_history(&line);
            let line = if line.is_empty() { repeated } else { line };
            repeated = self.obey(&line).unwrap_or_else(|message| {
                self.prompt.complain(&message);
                String::new()
            });
        }
        self.prompt.problem.map_or(Ok(()), Err)
    }

    /// Gives what an empty line stands for next.
    fn obey(&mut self, line: &str) -> Outcome<String> {
        if line.is_empty() || line.starts_with('#') {
            return Ok(String::new());
        }
        let (command, argument) = commands::parse(line)?;
        (command.run)(self, argument)?;
        Ok(command.repetition(line).to_owned())
    }
}
