//! The debugger's side of the terminal: the lines that it reads, and all that it prints.

use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal, Read};
use std::path::Path;

use quern_driver::Style;
use quern_driver::debug::Stream;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::problem::Problem;
use crate::terminal::excerpt::visible;
use crate::terminal::{messages, signals, stdout};

/// A longer line from a pipe is taken in pieces, so that one without an end cannot fill the memory.
const MAX_LINE_BYTES: u64 = 1 << 20;

pub struct Prompt {
    /// This is `None` if the lines come from a pipe or a file.
    editor: Option<DefaultEditor>,
    /// The further lines of a paste.
    pasted: VecDeque<String>,
    /// The program has printed part of a line.
    is_line_open: bool,
    /// What has gone wrong with the input or the output. It ends the session.
    pub problem: Option<Problem>,
}

pub enum Reply {
    /// With its line ending, if it has one.
    Line(Vec<u8>),
    CtrlC,
    End,
}

impl Prompt {
    pub fn open() -> Result<Prompt, Problem> {
        let is_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
        if is_terminal {
            signals::remember_terminal();
        }
        let editor = is_terminal.then(DefaultEditor::new).transpose().map_err(unreadable)?;
        Ok(Prompt { editor, pasted: VecDeque::new(), is_line_open: false, problem: None })
    }

    pub fn is_terminal(&self) -> bool {
        self.editor.is_some()
    }

    pub fn style(&self) -> Style {
        if self.is_terminal() { messages::style() } else { Style::Plain }
    }

    /// Whether there is nobody left to talk to.
    pub fn is_broken(&self) -> bool {
        self.problem.is_some() || stdout::is_closed()
    }

    pub fn read(&mut self, prompt: &str) -> Reply {
        self.finish_line();
        // While it waits for a pipe, Ctrl-C has nothing to pause, and ends it as any other command.
        signals::catch_ctrl_c(self.is_terminal());
        let reply = if self.is_terminal() { self.edit(prompt) } else { self.echo(prompt) };
        signals::take_caught_ctrl_c();
        signals::catch_ctrl_c(true);
        reply.unwrap_or_else(|error| {
            self.problem = Some(unreadable(error));
            Reply::End
        })
    }

    pub fn add_to_history(&mut self, line: &str) {
        if let Some(editor) = &mut self.editor {
            let _ = editor.add_history_entry(line);
        }
    }

    /// Prints lines of the debugger's own. Whatever they quote cannot control the terminal.
    pub fn say(&mut self, text: &str) {
        self.say_raw(&visible(text.as_bytes()));
    }

    /// The same in bold, where there are colours.
    pub fn stress(&mut self, text: &str) {
        match self.style() {
            Style::Plain => self.say(text),
            _ => self.say_raw(&format!("\x1b[1m{}\x1b[0m", visible(text.as_bytes()))),
        }
    }

    /// Only for text that has nothing of the program's in it.
    pub fn say_raw(&mut self, text: &str) {
        self.finish_line();
        self.print(format!("{text}\n").as_bytes());
    }

    pub fn complain(&mut self, message: &str) {
        self.finish_line();
        messages::tell(&format!("error: {}\n", visible(message.as_bytes())));
    }

    /// Prints the program's output as `quern run` would.
    pub fn pass_on(&mut self, stream: Stream, bytes: &[u8]) {
        if stream == Stream::Standard {
            self.is_line_open = bytes.last().map_or(self.is_line_open, |&last| last != b'\n');
            self.print(bytes);
        } else {
            self.finish_line();
            messages::tell(&String::from_utf8_lossy(bytes));
        }
    }

    pub fn finish_line(&mut self) {
        if std::mem::take(&mut self.is_line_open) {
            self.print(b"\n");
        }
    }

    fn edit(&mut self, prompt: &str) -> Result<Reply, ReadlineError> {
        if let Some(editor) = self.editor.as_mut().filter(|_| self.pasted.is_empty()) {
            match editor.readline(prompt) {
                Ok(text) => self.pasted.extend(text.lines().map(str::to_owned)),
                Err(ReadlineError::Interrupted) => return Ok(Reply::CtrlC),
                Err(ReadlineError::Eof) => return Ok(Reply::End),
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    self.complain("that was not UTF-8");
                    return Ok(Reply::CtrlC);
                }
                Err(error) => return Err(error),
            }
        }
        Ok(Reply::Line((self.pasted.pop_front().unwrap_or_default() + "\n").into()))
    }

    /// Shows a line from a pipe as if it had been typed, so that the output reads as a dialogue.
    fn echo(&mut self, prompt: &str) -> Result<Reply, ReadlineError> {
        let mut line = Vec::new();
        if io::stdin().lock().take(MAX_LINE_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Ok(Reply::End);
        }
        self.say(format!("{prompt}{}", String::from_utf8_lossy(&line)).trim_end());
        Ok(Reply::Line(line))
    }

    fn print(&mut self, bytes: &[u8]) {
        self.problem = self.problem.take().or(stdout::print(bytes).err());
    }
}

fn unreadable(error: ReadlineError) -> Problem {
    Problem::unreadable(Path::new("the commands"), error)
}
