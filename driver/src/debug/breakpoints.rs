//! Where the user wants a run to stop: at a line or a label, or when something is written.

use quern_parse::closest;
use quern_vm::machine::debuggee::{Inspect, Location, Traps};

use super::Reason;
use super::expression::Expression;
use crate::Lines;

/// They count up from one, and none is used twice.
pub type BreakpointId = u32;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    /// Counted from one.
    Line(usize),
    /// A label or a function. A method may be named with its class or without.
    Name(String),
}

#[derive(Debug)]
pub struct Breakpoint {
    pub id: BreakpointId,
    pub trigger: Trigger,
    /// As it was written. It is worked out in the innermost frame, after any write.
    pub condition: Option<String>,
    expression: Option<Expression>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Trigger {
    /// There are several offsets if a name is overloaded, and `line` is that of the first.
    Reached {
        line: usize,
        offsets: Vec<usize>,
    },
    Written {
        name: String,
        location: Location,
    },
}

#[derive(Default)]
pub(super) struct Breakpoints {
    all: Vec<Breakpoint>,
    last_id: BreakpointId,
    /// It holds for one motion only.
    pub aim: Option<Aim>,
}

/// Where a motion is to arrive.
pub(super) enum Aim {
    /// At a step that starts at one of these offsets, unless a breakpoint comes first.
    Reach(Vec<usize>),
    /// At a write to this, whatever breakpoints lie on the way.
    Write(Location),
}

impl Place {
    /// Where its steps start. There is at least one.
    pub(super) fn offsets(
        &self,
        machine: &dyn Inspect,
        lines: &Lines<'_>,
    ) -> Result<Vec<usize>, String> {
        match self {
            &Place::Line(line) => {
                let steps = machine.step_offsets();
                let first = steps.partition_point(|&offset| lines.position(offset).line < line);
                let found = steps
                    .get(first)
                    .ok_or(format!("there is no code at line {line} or below it"))?;
                Ok(vec![*found])
            }
            Place::Name(name) => {
                let labels = machine.labels();
                let matching = |is_match: &dyn Fn(&str) -> bool| -> Vec<usize> {
                    labels
                        .iter()
                        .filter(|(label, _)| is_match(label))
                        .map(|label| label.1)
                        .collect()
                };
                let exact = matching(&|label| label == name);
                let short = matching(&|label| {
                    label.strip_suffix(name).is_some_and(|it| it.ends_with(['.', '@']))
                });
                [exact, short].into_iter().find(|found| !found.is_empty()).ok_or_else(|| {
                    let meant = closest(name, labels.iter().map(|(label, _)| label.as_str()));
                    let hint =
                        meant.map(|meant| format!("; did you mean `{meant}`?")).unwrap_or_default();
                    format!("there is no label or function `{name}`{hint}")
                })
            }
        }
    }
}

impl Breakpoints {
    pub fn all(&self) -> &[Breakpoint] {
        &self.all
    }

    pub fn add(
        &mut self,
        trigger: Trigger,
        condition: Option<&str>,
    ) -> Result<&Breakpoint, String> {
        let expression = condition.map(Expression::parse).transpose()?;
        self.last_id += 1;
        self.all.push(Breakpoint {
            id: self.last_id,
            trigger,
            condition: condition.map(str::to_owned),
            expression,
        });
        Ok(&self.all[self.all.len() - 1])
    }

    pub fn remove(&mut self, id: BreakpointId) -> bool {
        self.all.extract_if(.., |breakpoint| breakpoint.id == id).count() > 0
    }

    pub fn traps(&self) -> Traps {
        let mut traps = Traps::default();
        match &self.aim {
            Some(Aim::Reach(offsets)) => traps.breakpoints.extend(offsets),
            Some(Aim::Write(location)) => traps.watched.push(*location),
            None => {}
        }
        for breakpoint in self.in_force() {
            match &breakpoint.trigger {
                Trigger::Reached { offsets, .. } => traps.breakpoints.extend(offsets),
                Trigger::Written { location, .. } => traps.watched.push(*location),
            }
        }
        traps.breakpoints.sort_unstable();
        traps.breakpoints.dedup();
        traps
    }

    /// The breakpoint at the machine's next step, if there is one whose condition holds.
    pub fn reached(&self, machine: &dyn Inspect) -> Option<Reason> {
        let offset = machine.offset().filter(|_| !machine.is_midway())?;
        let is_here = |it: &&Breakpoint| match &it.trigger {
            Trigger::Reached { offsets, .. } => offsets.contains(&offset),
            Trigger::Written { .. } => false,
        };
        let has_arrived = matches!(&self.aim, Some(Aim::Reach(aim)) if aim.contains(&offset));
        self.in_force()
            .filter(is_here)
            .find_map(|it| it.if_condition_holds(machine, Reason::Breakpoint))
            .or(has_arrived.then_some(Reason::Arrived))
    }

    /// The same for what the machine's last step has written.
    pub fn written(&self, machine: &dyn Inspect) -> Option<Reason> {
        let is_written = |it: &&Breakpoint| match &it.trigger {
            Trigger::Written { location, .. } => machine.written().contains(location),
            Trigger::Reached { .. } => false,
        };
        let has_arrived =
            matches!(&self.aim, Some(Aim::Write(aim)) if machine.written().contains(aim));
        self.in_force()
            .filter(is_written)
            .find_map(|it| it.if_condition_holds(machine, Reason::Watched))
            .or(has_arrived.then_some(Reason::Arrived))
    }

    fn in_force(&self) -> impl Iterator<Item = &Breakpoint> {
        self.all.iter().filter(|_| !matches!(self.aim, Some(Aim::Write(_))))
    }
}

impl Breakpoint {
    fn if_condition_holds(
        &self,
        machine: &dyn Inspect,
        reason: fn(BreakpointId) -> Reason,
    ) -> Option<Reason> {
        match self.expression.as_ref().map_or(Ok(true), |condition| condition.holds(machine, 0)) {
            Ok(holds) => holds.then(|| reason(self.id)),
            Err(why) => Some(Reason::BadCondition(self.id, why)),
        }
    }
}
