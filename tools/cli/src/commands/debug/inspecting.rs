//! The commands that show values.

use quern_driver::Style;
use quern_driver::debug::{Children, Value, Variable};

use super::breakpoints::choose;
use super::session::{Outcome, Session};
use crate::display;
use crate::options::idle::DRAWING;

/// How much is shown at once: of a value's parts, and of a name or a value.
const MAX_CHILDREN: usize = 20;
const MAX_CHARACTERS: usize = 200;
const SUMMARISED_CHILDREN: usize = 6;

impl Session<'_> {
    pub fn print(&mut self, argument: &str) -> Outcome {
        let variable = self.evaluate(argument)?;
        self.prompt.say(&assignment(&variable));
        self.show_children(variable.children, 0);
        Ok(())
    }

    pub fn more(&mut self) -> Outcome {
        let (children, first) = self.unshown.ok_or("nothing was cut short")?;
        self.show_children(Some(children), first);
        Ok(())
    }

    /// Shows the scopes that have a word which starts with `name`, or else what gdb would show.
    pub fn info(&mut self, name: &str) -> Outcome {
        let name = name.to_lowercase();
        let abbreviates = |topic: &str| !name.is_empty() && topic.starts_with(&name);
        let all = self.debugger.scopes(self.frame);
        let is_named = |scope: &&Variable| {
            let title = scope.name.to_lowercase();
            name.is_empty() || abbreviates(&title) || title.split(' ').any(abbreviates)
        };
        let mut scopes: Vec<&Variable> = all.iter().filter(is_named).collect();
        if abbreviates("breakpoints") || abbreviates("watchpoints") {
            self.list_breakpoints(0);
            return Ok(());
        }
        if scopes.is_empty() {
            if abbreviates("locals") || abbreviates("args") {
                // Target code has no locals, and its frames or variables come nearest.
                scopes.extend(all.iter().find(|it| it.name == "Frames").or(all.first()));
            } else if abbreviates("stack") {
                return self.backtrace("");
            } else if abbreviates("frame") {
                return self.select_frame("");
            } else if abbreviates("display") {
                return self.display("");
            }
        }
        if scopes.is_empty() {
            self.check_unfinished()?;
            let names = all.iter().map(|it| format!("`{}`, ", it.name.to_lowercase()));
            return Err(format!("here `info` knows {}`breakpoints`", names.collect::<String>()));
        }
        for scope in scopes {
            let is_empty = scope.children.is_none_or(|children| children.count == 0);
            let title = format!("{}{}", short(&scope.name), note(scope));
            self.prompt.stress(&format!("{title}:{}", if is_empty { " none" } else { "" }));
            self.show_children(scope.children, 0);
        }
        Ok(())
    }

    pub fn display(&mut self, argument: &str) -> Outcome {
        let first = if argument.is_empty() { 0 } else { self.displayed.len() };
        if !argument.is_empty() {
            self.evaluate(argument)?;
            self.displayed.push(Some(argument.to_owned()));
        }
        self.show_displayed(first);
        Ok(())
    }

    pub fn undisplay(&mut self, numbers: &str) -> Outcome {
        let all = (1..=self.displayed.len()).filter(|it| self.displayed[it - 1].is_some());
        for number in choose(numbers, all.collect(), "displayed expression")? {
            self.displayed[number - 1] = None;
        }
        Ok(())
    }

    /// Leaves out those that mean nothing here, as a local does outside its function.
    pub fn show_displayed(&mut self, first: usize) {
        for (index, expression) in self.displayed.iter().enumerate().skip(first) {
            if let Some(Ok(variable)) = expression.as_ref().map(|it| self.evaluate(it)) {
                let variable = self.summarised(variable);
                self.prompt.say(&format!("{}: {}", index + 1, assignment(&variable)));
            }
        }
    }

    pub fn picture(&mut self) -> Outcome {
        if !DRAWING.has(self.language) {
            return Err("only PArL and PArIR have a display".to_owned());
        }
        let is_coloured = self.prompt.style() != Style::Plain;
        self.prompt.say_raw(&display::still(&self.debugger.picture(), is_coloured));
        Ok(())
    }

    pub fn value_of(&self, expression: &str) -> Outcome<Variable> {
        self.debugger.evaluate(expression, self.frame).or_else(|complaint| {
            if self.debugger.scopes(self.frame).is_empty() {
                self.check_unfinished()?;
            }
            Err(complaint)
        })
    }

    /// Works out an expression that may have `/x` before it.
    fn evaluate(&self, argument: &str) -> Outcome<Variable> {
        let Some(expression) = argument.strip_prefix("/x") else {
            return self.value_of(argument);
        };
        let variable = self.value_of(expression)?;
        let whole = match variable.value {
            Value::Int(int) => int,
            Value::Float(float) if float == float as i64 as f64 => float as i64,
            _ => return Ok(variable),
        };
        Ok(Variable { value: Value::Other(format!("{whole:#x}")), ..variable })
    }

    /// A group has no value of its own, so on a single line its first members stand for it.
    fn summarised(&self, variable: Variable) -> Variable {
        let is_group = matches!(&variable.value, Value::Other(shown) if shown.is_empty());
        let Some(children) = variable.children.filter(|_| is_group) else { return variable };
        let members = self.debugger.children(children, 0..SUMMARISED_CHILDREN);
        let mut values: Vec<_> = members.iter().map(|member| member.value.to_string()).collect();
        values.extend((children.count > SUMMARISED_CHILDREN).then(|| "…".to_owned()));
        Variable { value: Value::Other(format!("{{{}}}", values.join(", "))), ..variable }
    }

    fn show_children(&mut self, children: Option<Children>, first: usize) {
        let Some(children) = children else { return };
        let end = first + MAX_CHILDREN;
        for child in self.debugger.children(children, first..end) {
            self.prompt.say(&format!("  {}", assignment(&self.summarised(child))));
        }
        self.unshown = (end < children.count).then_some((children, end));
        if end < children.count {
            self.prompt.say(&format!("  … and {} more, which `more` shows", children.count - end));
        }
    }
}

/// Such as `total = 12  (int)`.
fn assignment(variable: &Variable) -> String {
    without_note(variable) + &note(variable)
}

pub fn without_note(variable: &Variable) -> String {
    let (name, value) = (short(&variable.name), short(&variable.value.to_string()));
    let sign = if value.is_empty() { "" } else { " = " };
    format!("{name}{sign}{value}")
}

pub fn note(variable: &Variable) -> String {
    variable.note.as_ref().map(|note| format!("  ({})", short(note))).unwrap_or_default()
}

/// Text from the program, as part of one line.
pub fn short(text: &str) -> String {
    let end = text.char_indices().nth(MAX_CHARACTERS).map(|(end, _)| end);
    let start = text[..end.unwrap_or(text.len())].replace('\n', "\\n");
    if end.is_some() { start + "…" } else { start }
}
