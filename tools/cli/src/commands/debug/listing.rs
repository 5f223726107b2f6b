//! The commands that show the program's text.

use std::ops::RangeInclusive;

use quern_driver::Position;
use quern_driver::debug::Place;

use super::session::{Outcome, Session};
use crate::terminal::excerpt::visible;

/// How many lines are shown on each side of a stop, and by `list`.
const CONTEXT_LINES: usize = 2;
const LISTED_LINES: usize = 10;
const MAX_COLUMNS: usize = 120;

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

    pub fn show_lines_around(&mut self, position: Position) {
        let first = position.line.saturating_sub(CONTEXT_LINES).max(1);
        self.show_lines(first..=position.line + CONTEXT_LINES, Some(position));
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
