//! What a debugger sees of the machine: the variables, the data stack and the call stack.

use std::ops::Range;

use super::machine::Machine;
use super::program::Cell;
use super::value::Value;
use crate::fault::OUTERMOST;
use crate::machine::debuggee::{self, Children, Frame, Inspect, Location, Variable};

#[derive(Clone, Copy)]
pub(super) enum Space {
    /// By their cells.
    Variables,
    /// Both stacks count from the bottom.
    DataStack,
    CallStack,
}

impl Space {
    const ALL: [Space; 3] = [Space::Variables, Space::DataStack, Space::CallStack];

    pub fn at(self, index: usize) -> Location {
        Location { space: self as u8, owner: 0, index: index as u64 }
    }

    fn of(location: Location) -> Option<Space> {
        Space::ALL.get(usize::from(location.space)).copied()
    }
}

impl Inspect for Machine<'_> {
    fn time(&self) -> u64 {
        self.meter.instructions()
    }

    fn offset(&self) -> Option<usize> {
        self.offset_of(self.address)
    }

    fn depth(&self) -> usize {
        self.calls.len() + 1
    }

    fn frames(&self, which: Range<usize>) -> Vec<Frame> {
        let frame = |frame: usize| {
            let outer_calls = self.calls.len().checked_sub(frame)?;
            let address = self.calls.get(outer_calls).map_or(self.address, |&call| call as usize);
            let name = self.calls[..outer_calls].last().map_or(OUTERMOST, |&it| self.callee(it));
            Some(Frame { name: name.to_owned(), offset: self.offset_of(address)? })
        };
        which.map_while(frame).collect()
    }

    fn scopes(&self, _frame: usize) -> Vec<Variable> {
        let names = ["Variables", "Data stack", "Call stack"];
        names.into_iter().zip(Space::ALL).map(|(name, space)| self.group(name, space)).collect()
    }

    fn children(&self, parent: Location, which: Range<usize>) -> Vec<Variable> {
        match Space::of(parent) {
            Some(Space::Variables) => {
                let cells = self.variables().skip(which.start).take(which.len());
                cells.filter_map(|(cell, _)| self.at(Space::Variables.at(cell))).collect()
            }
            Some(stack) => which.map_while(|index| self.at(stack.at(index))).collect(),
            None => Vec::new(),
        }
    }

    fn named(&self, _frame: usize, name: &str) -> Option<Variable> {
        match (self.variables().find(|&(_, known)| known == name), name) {
            (Some((cell, _)), _) => self.at(Space::Variables.at(cell)),
            (None, "stack") => Some(self.group(name, Space::DataStack)),
            (None, "calls") => Some(self.group(name, Space::CallStack)),
            _ => None,
        }
    }

    fn at(&self, location: Location) -> Option<Variable> {
        let index = usize::try_from(location.index).ok()?;
        let (name, value) = match Space::of(location)? {
            Space::Variables => {
                let Cell::Variable(name) = self.program.cells.get(index)? else { return None };
                (name.clone(), shown(self.cells.get(index)?))
            }
            Space::DataStack => (format!("stack[{index}]"), shown(self.data.get(index)?)),
            Space::CallStack => {
                let callee = self.callee(*self.calls.get(index)?);
                (format!("calls[{index}]"), debuggee::Value::Other(callee.to_owned()))
            }
        };
        Some(Variable::new(name, value, Some(location)))
    }

    fn written(&self) -> &[Location] {
        self.debugging.written.as_slice()
    }

    fn step_offsets(&self) -> Vec<usize> {
        let mut offsets: Vec<_> = self.program.origins.iter().map(|(span, _)| span.start).collect();
        // XML need not list its instructions in the order in which they run.
        offsets.sort_unstable();
        offsets
    }

    fn labels(&self) -> Vec<(String, usize)> {
        let labels = self.program.labels.iter();
        labels
            .filter_map(|(name, at)| Some((name.clone(), self.offset_of(*at as usize)?)))
            .collect()
    }
}

impl Machine<'_> {
    fn offset_of(&self, address: usize) -> Option<usize> {
        self.program.origins.get(address).map(|(span, _)| span.start)
    }

    fn callee(&self, call: u32) -> &str {
        &self.program.origins[call as usize].1
    }

    /// The cell and the name of each, in the order in which the program first mentions them.
    fn variables(&self) -> impl Iterator<Item = (usize, &str)> {
        self.program.cells.iter().enumerate().filter_map(|(index, cell)| match cell {
            Cell::Variable(name) => Some((index, &**name)),
            _ => None,
        })
    }

    fn group(&self, name: &str, space: Space) -> Variable {
        let (count, are_indexed) = match space {
            Space::Variables => (self.variables().count(), false),
            Space::DataStack => (self.data.len(), true),
            Space::CallStack => (self.calls.len(), true),
        };
        Variable::group(name, Children { parent: space.at(usize::MAX), count, are_indexed })
    }
}

fn shown(value: &Value) -> debuggee::Value {
    match value {
        Value::Undefined => debuggee::Value::Unset,
        Value::Small(small) => debuggee::Value::Int(*small),
        Value::Big(_) => debuggee::Value::Other(value.text()),
        Value::Str(..) => debuggee::Value::Text(value.text()),
    }
}
