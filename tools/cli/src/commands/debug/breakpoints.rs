//! The commands that set, list and remove breakpoints and watchpoints.

use std::path::Path;

use quern_driver::debug::{Breakpoint, BreakpointId, Place, Trigger};

use super::session::{Outcome, Session};

impl Session<'_> {
    pub fn add_breakpoint(&mut self, argument: &str, is_temporary: bool) -> Outcome {
        let (place, condition) = split_condition(argument);
        let id = self.debugger.add_breakpoint(&self.place(place)?, condition)?.id;
        self.temporary.extend(is_temporary.then_some(id));
        self.list_breakpoints(id);
        Ok(())
    }

    pub fn add_watch(&mut self, argument: &str) -> Outcome {
        let (expression, condition) = split_condition(argument);
        let variable = self.value_of(expression)?;
        let id = self.debugger.add_watch(&variable, condition)?.id;
        self.list_breakpoints(id);
        Ok(())
    }

    pub fn delete(&mut self, numbers: &str) -> Outcome {
        let all: Vec<_> = self.debugger.breakpoints().iter().map(|it| it.id as usize).collect();
        for id in choose(numbers, all, "breakpoint")? {
            self.debugger.remove_breakpoint(id as BreakpointId);
        }
        Ok(())
    }

    /// Lists those from this number on.
    pub fn list_breakpoints(&mut self, first: BreakpointId) {
        if self.debugger.breakpoints().is_empty() {
            self.prompt.say("There are no breakpoints.");
        }
        let listed = self.debugger.breakpoints().iter().filter(|it| it.id >= first);
        for Breakpoint { id, trigger, condition, .. } in listed {
            let kind =
                if self.temporary.contains(id) { "Temporary breakpoint" } else { "Breakpoint" };
            let what = match trigger {
                Trigger::Reached { line, .. } => format!("{kind} {id} at line {line}"),
                Trigger::Written { name, .. } => format!("Watchpoint {id} on {name}"),
            };
            let condition = condition.as_ref().map(|it| format!(" if {it}")).unwrap_or_default();
            self.prompt.say(&(what + &condition));
        }
    }

    /// Reads `12`, `FILE:12` or a name. Nothing stands for the selected frame's line.
    pub fn place(&self, text: &str) -> Outcome<Place> {
        if text.is_empty() {
            return Ok(Place::Line(self.selected_call()?.position.line));
        }
        // A label such as `square:int` has a colon too.
        let in_file =
            text.rsplit_once(':').filter(|(file, _)| Path::new(self.file).ends_with(file));
        let text = in_file.map_or(text, |(_, place)| place);
        Ok(text.parse().map_or_else(|_| Place::Name(text.to_owned()), Place::Line))
    }
}

/// The numbers that the user has written, each of which must be one of `all`, or else `all`.
pub fn choose(numbers: &str, all: Vec<usize>, noun: &str) -> Outcome<Vec<usize>> {
    if numbers.is_empty() {
        return Ok(all);
    }
    let number = |word: &str| {
        let number = word.parse().ok().filter(|number| all.contains(number));
        number.ok_or_else(|| format!("there is no {noun} `{word}`"))
    };
    numbers.split_whitespace().map(number).collect()
}

/// Splits at the first `if` that is a word of its own.
fn split_condition(text: &str) -> (&str, Option<&str>) {
    let halves = text.match_indices("if").map(|(at, _)| (&text[..at], &text[at + 2..]));
    let mut words = halves.filter(|(before, after)| {
        before.chars().last().is_none_or(char::is_whitespace)
            && after.chars().next().is_none_or(|it| it.is_whitespace() || it == '(')
    });
    words.next().map_or((text, None), |(before, after)| (before.trim(), Some(after.trim())))
}
