//! The commands that show the program's text and the calls that are under way.

use std::ops::RangeInclusive;

use quern_driver::debug::Place;
use quern_driver::{Call, Position};

use super::commands::count;
use super::inspecting::short;
use super::session::{Outcome, Session};
use crate::terminal::excerpt::visible;

/// How many lines are shown on each side of a stop, and by `list`.
const CONTEXT_LINES: usize = 2;
const LISTED_LINES: usize = 10;
const MAX_COLUMNS: usize = 120;
const SHOWN_CALLS: usize = 20;

impl Session<'_> {
    pub fn list(&mut self, argument: &str) -> Outcome {
        let here = self.selected_call().ok().map(|call| call.position);
        let line = |text: &str| match self.place(text.trim())? {
            Place::Line(line) => Ok(line),
            name => self.debugger.line_of(&name),
        };
        let from = |first: usize| first.max(1)..=first.max(1).saturating_add(LISTED_LINES - 1);
        let around = |line: usize| from(line.saturating_sub(LISTED_LINES / 2));
        let lines = match (argument.split_once(','), self.next_listed) {
            (Some((first, last)), _) => line(first)?.max(1)..=line(last)?,
            _ if !argument.is_empty() => around(line(argument)?),
            (_, Some(next)) => from(next),
            (_, None) => around(here.map_or(self.last_line(), |it| it.line)),
        };
        if *lines.start() > self.last_line() {
            return Err(format!("the program ends at line {}", self.last_line()));
        }
        self.next_listed = Some(lines.end().saturating_add(1));
        self.show_lines(lines, here);
        Ok(())
    }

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

    pub fn show_lines_around(&mut self, position: Position) {
        let first = position.line.saturating_sub(CONTEXT_LINES).max(1);
        self.show_lines(first..=position.line + CONTEXT_LINES, Some(position));
    }

    fn look_at(&mut self, frame: usize) -> Outcome {
        let call = self.call(frame)?;
        (self.frame, self.next_listed) = (frame, None);
        self.prompt.stress(&describe(frame, &call));
        self.show_lines_around(call.position);
        Ok(())
    }

    /// A finished program has no frames and no variables, which explains most complaints.
    pub fn check_unfinished(&self) -> Outcome {
        self.debugger.position().ok_or("the program has finished; `rs` goes back into it")?;
        Ok(())
    }

    fn call(&self, frame: usize) -> Outcome<Call> {
        self.check_unfinished()?;
        let call = self.debugger.calls(frame..frame.saturating_add(1)).pop();
        call.ok_or_else(|| format!("there is no frame {frame}"))
    }

    fn show_lines(&mut self, lines: RangeInclusive<usize>, here: Option<Position>) {
        let last = self.last_line().min(*lines.end());
        let width = last.to_string().len();
        for line in *lines.start()..=last {
            let text = &self.lines.text()[self.lines.range(line)];
            let Some(here) = here.filter(|here| here.line == line) else {
                self.prompt.say(format!("   {line:width$}  {}", window(text, 0).0).trim_end());
                continue;
            };
            let (shown, before) = window(text, here.column - 1);
            self.prompt.stress(format!("=> {line:width$}  {shown}").trim_end());
            // A line may hold several steps.
            if !before.trim().is_empty() {
                let indent = width + 5 + before.chars().count();
                self.prompt.say(&format!("{:indent$}^", ""));
            }
        }
    }

    /// The empty line after a final line ending does not count.
    fn last_line(&self) -> usize {
        self.lines.line_of(self.lines.text().len().saturating_sub(1))
    }
}

fn describe(frame: usize, call: &Call) -> String {
    format!("#{frame} {}, line {}", short(&call.function), call.position.line)
}

/// As much of a line as fits, with the character at `column` in it, and the part of that before it.
fn window(line: &str, column: usize) -> (String, String) {
    let skipped = if column < MAX_COLUMNS * 3 / 4 { 0 } else { column - MAX_COLUMNS / 4 };
    let part = |length: usize| {
        let text: String = line.chars().skip(skipped).take(length).collect();
        let text = visible(text.replace('\t', "    ").as_bytes());
        if skipped > 0 { format!("…{text}") } else { text }
    };
    let end = if line.chars().nth(skipped + MAX_COLUMNS).is_some() { "…" } else { "" };
    (part(MAX_COLUMNS) + end, part(column - skipped))
}
