//! Looking into a program that has stopped: its calls, its variables and expressions over them.

use std::ops::Range;

use quern_driver::ColumnUnit;
use quern_driver::debug::{Value, Variable};
use serde_json::json;

use super::Session;
use super::references::Parent;
use crate::client::Client;
use crate::protocol::arguments::{self, Filter};
use crate::protocol::{Answer, Refusal, bodies};

/// A client that asks for all frames or variables gets no more than this many at once.
const PAGE: usize = 10_000;

impl Session<'_> {
    pub fn stack_trace(&mut self, arguments: &arguments::StackTrace, client: &Client) -> Answer {
        self.require_stop()?;
        let (lines, depth) = (&self.launch.lines, self.debugger.depth());
        let which = page(arguments.start_frame.unwrap_or(0), arguments.levels, depth);
        let frames =
            self.debugger.calls(which.clone()).into_iter().zip(which).map(|(call, frame)| {
                let before = lines.range(call.position.line).start..call.position.offset;
                bodies::StackFrame {
                    id: self.references.frame_id(frame),
                    name: call.function,
                    source: self.launch.source.clone(),
                    line: client.line(call.position.line),
                    column: lines.width(before, ColumnUnit::Utf16) + client.first_column,
                }
            });
        Ok(json!({ "stackFrames": frames.collect::<Vec<_>>(), "totalFrames": depth }))
    }

    pub fn scopes(&mut self, arguments: &arguments::Scopes) -> Answer {
        let frame = self.frame(Some(arguments.frame_id))?;
        let scopes = self.debugger.scopes(frame).into_iter().map(|scope| {
            let children = self.refer_to(&scope, None, frame);
            bodies::Scope { name: scope.name, expensive: false, children }
        });
        Ok(json!({ "scopes": scopes.collect::<Vec<_>>() }))
    }

    pub fn variables(&mut self, arguments: &arguments::Variables) -> Answer {
        self.require_stop()?;
        let parent = self.references.parent(arguments.variables_reference)?;
        let kind = if parent.children.are_indexed { Filter::Indexed } else { Filter::Named };
        if arguments.filter.is_some_and(|filter| filter != kind) {
            return Ok(json!({ "variables": [] }));
        }
        let start = parent.skipped.saturating_add(arguments.start.unwrap_or(0));
        let which = page(start, arguments.count, parent.children.count);
        let children = self.debugger.children(parent.children, which.clone());
        let mut variables = Vec::new();
        for (child, index) in children.into_iter().zip(which.clone()) {
            let evaluate_name = self.expression_for(&child, index, &parent);
            let children = self.refer_to(&child, evaluate_name.clone(), parent.frame);
            let value = shown(&child);
            variables.push(bodies::Variable { name: child.name, value, evaluate_name, children });
        }
        let left = parent.children.count - which.end;
        if arguments.count.unwrap_or(0) == 0 && left > 0 {
            let (name, value) = ("...".to_owned(), format!("{left} more"));
            let variables_reference = self.references.add(Parent { skipped: which.end, ..parent });
            let children = bodies::Children { variables_reference, ..Default::default() };
            variables.push(bodies::Variable { name, value, evaluate_name: None, children });
        }
        Ok(json!({ "variables": variables }))
    }

    pub fn evaluate(&mut self, arguments: &arguments::Evaluate) -> Answer {
        if self.is_reading && arguments.context.as_deref() == Some("repl") {
            self.type_line(&arguments.expression);
            return Ok(json!(bodies::Evaluated {
                result: String::new(),
                children: Default::default()
            }));
        }
        let frame = self.frame(arguments.frame_id)?;
        let found = self.debugger.evaluate(&arguments.expression, frame)?;
        let children = self.refer_to(&found, Some(found.name.clone()), frame);
        Ok(json!(bodies::Evaluated { result: shown(&found), children }))
    }

    /// The variable that the client would like to watch, or why there is none.
    pub fn find(
        &self,
        arguments: &arguments::DataBreakpointInfo,
    ) -> Result<Result<Variable, String>, Refusal> {
        let name = &arguments.name;
        let Some(reference) = arguments.variables_reference.filter(|&it| it != 0) else {
            return Ok(self.debugger.evaluate(name, self.frame(arguments.frame_id)?));
        };
        self.require_stop()?;
        let parent = self.references.parent(reference)?;
        let pages = (parent.skipped..parent.children.count).step_by(PAGE);
        let mut children = pages.flat_map(|start| {
            self.debugger.children(parent.children, start..start + PAGE).into_iter().zip(start..)
        });
        let found = children.find(|(child, _)| child.name == *name).map(|(child, index)| {
            let name = self.expression_for(&child, index, &parent).unwrap_or_else(|| name.clone());
            Variable { name, ..child }
        });
        Ok(found.ok_or_else(|| format!("there is no `{name}` here")))
    }

    /// Without an id, it is the innermost.
    fn frame(&self, id: Option<usize>) -> Result<usize, Refusal> {
        self.require_stop()?;
        id.map_or(Ok(0), |id| self.references.frame(id))
    }

    fn refer_to(
        &mut self,
        variable: &Variable,
        expression: Option<String>,
        frame: usize,
    ) -> bodies::Children {
        let Some(children) = variable.children else { return bodies::Children::default() };
        let parent = Parent { children, skipped: 0, expression, frame };
        bodies::Children {
            variables_reference: self.references.add(parent),
            named_variables: (!children.are_indexed).then_some(children.count),
            indexed_variables: children.are_indexed.then_some(children.count),
        }
    }

    /// Each spelling is tried out, because a name may be hidden by another or be no expression.
    fn expression_for(&self, child: &Variable, index: usize, parent: &Parent) -> Option<String> {
        let as_part = parent.expression.as_ref().map(|whole| {
            if parent.children.are_indexed {
                format!("{whole}[{index}]")
            } else {
                format!("{whole}.{}", child.name)
            }
        });
        [child.name.clone()].into_iter().chain(as_part).find(|expression| {
            self.debugger.evaluate(expression, parent.frame).is_ok_and(|found| {
                (found.location, found.children) == (child.location, child.children)
                    && (found.location.is_some() || found.value == child.value)
            })
        })
    }
}

/// The part of `total` things that a client has asked for.
fn page(start: usize, count: Option<usize>, total: usize) -> Range<usize> {
    let count = count.filter(|&count| count > 0).unwrap_or(PAGE);
    start.min(total)..start.saturating_add(count).min(total)
}

fn shown(variable: &Variable) -> String {
    match (&variable.value, &variable.note) {
        (value, None) => value.to_string(),
        (Value::Other(text), Some(note)) if text.is_empty() => note.clone(),
        (value, Some(note)) => format!("{value} ({note})"),
    }
}
