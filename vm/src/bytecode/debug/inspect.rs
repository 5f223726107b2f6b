//! The frames of a source program, and what its names stand for in each.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::variables::Space;
use super::{Local, Session, Step};
use crate::bytecode::Instr;
use crate::bytecode::stack::Position;
use crate::fault::MAX_REPORTED_FRAMES;
use crate::machine::debuggee::{Frame, Inspect, Location, Variable};

/// A call that is under way.
pub(super) struct Activation<'a> {
    /// What tells it from all other calls.
    pub call: u64,
    pub base: usize,
    /// The step that it is at, or that follows the call that it waits for.
    step: &'a Step,
}

impl<'a> Session<'a> {
    fn current_step(&self) -> Option<&'a Step> {
        let is_running = self.tracker.marks > 0 && !self.has_finished;
        self.names.steps.get(self.tracker.step as usize).filter(|_| is_running)
    }

    /// Innermost first. A call that has not come to its first mark is left out.
    fn activations(&self) -> impl Iterator<Item = Activation<'a>> {
        let (machine, tracker) = (&self.machine, &self.tracker);
        let positions = machine.position.calls(&machine.stack, machine.program);
        let calls = positions.zip(tracker.calls.iter().rev());
        let calls = calls.skip_while(|&(_, &call)| call == tracker.marks).enumerate();
        calls.map_while(|(frame, (Position { address, base }, &call))| {
            let step = match machine.program.code.get(address + 1) {
                Some(&Instr::Mark { step }) if frame > 0 => &self.names.steps[step as usize],
                _ => self.current_step()?,
            };
            Some(Activation { call, base, step })
        })
    }

    fn activation_of(&self, call: u64) -> Option<Activation<'a>> {
        self.activations().find(|it| it.call <= call).filter(|it| it.call == call)
    }

    /// Those that are not hidden, in the order of their definitions.
    fn visible(&self, frame: &Activation<'a>) -> Vec<&'a Local> {
        let mut seen = FxHashSet::default();
        let locals = self.names.in_scope(frame.step);
        let mut visible: Vec<_> = locals.filter(|it| seen.insert(&it.declared.name)).collect();
        visible.reverse();
        visible
    }

    fn local_named(&self, frame: &Activation<'a>, name: &str) -> Option<Variable> {
        let local = self.names.in_scope(frame.step).find(|it| it.declared.name == name)?;
        Some(self.local(frame, local))
    }

    /// A variable that holds the object or array with this number, from the nearest frame that has one.
    fn holder(&self, number: u64) -> Option<Variable> {
        let reference = self.machine.heap.numbered(number)?;
        let holds = |it: &Variable| it.children.is_some_and(|it| it.parent.owner == number);
        let in_frame = |frame: Activation<'a>| {
            let locals = self.names.in_scope(frame.step);
            let alike =
                locals.filter(|it| self.machine.stack[frame.base + it.slot.index()] == reference);
            alike.map(|local| self.local(&frame, local)).find(holds)
        };
        let globals = self.machine.globals.iter().enumerate().filter(|&(_, &it)| it == reference);
        let mut frames = self.activations().take(MAX_REPORTED_FRAMES);
        (frames.next().and_then(in_frame))
            .or_else(|| globals.filter_map(|(index, _)| self.global(index)).find(holds))
            .or_else(|| frames.find_map(in_frame))
    }
}

impl Inspect for Session<'_> {
    fn time(&self) -> u64 {
        self.tracker.marks.saturating_sub(1)
    }

    fn offset(&self) -> Option<usize> {
        self.current_step().map(|step| step.offset)
    }

    fn is_midway(&self) -> bool {
        self.current_step().is_some_and(|step| step.is_midway)
    }

    fn depth(&self) -> usize {
        self.tracker.depth()
    }

    fn frames(&self, which: Range<usize>) -> Vec<Frame> {
        let frame = |Activation { step, .. }| {
            let name = self.machine.program.functions[step.function].source_name();
            Frame { name: name.to_owned(), offset: step.offset }
        };
        self.activations().take(which.end).skip(which.start).map(frame).collect()
    }

    fn scopes(&self, frame: usize) -> Vec<Variable> {
        let locals = self.activations().nth(frame).map(|frame| {
            Variable::group(
                "Locals",
                Space::Locals.children(frame.call, self.visible(&frame).len()),
            )
        });
        let count = self.names.globals.len();
        let globals = Variable::group("Globals", Space::Globals.children(0, count));
        locals.into_iter().chain((count > 0).then_some(globals)).collect()
    }

    fn children(&self, parent: Location, which: Range<usize>) -> Vec<Variable> {
        match Space::of(parent) {
            Some(Space::Locals) if let Some(frame) = self.activation_of(parent.owner) => {
                let locals = self.visible(&frame).into_iter().take(which.end).skip(which.start);
                locals.map(|local| self.local(&frame, local)).collect()
            }
            Some(Space::Globals) => which.map_while(|index| self.global(index)).collect(),
            Some(Space::Fields) => {
                self.fields(parent.owner).into_iter().take(which.end).skip(which.start).collect()
            }
            Some(space @ (Space::Elements | Space::Colours)) => {
                let is_colour = matches!(space, Space::Colours);
                which
                    .map_while(|it| self.array_element(parent.owner, it as u64, is_colour))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    fn named(&self, frame: usize, name: &str) -> Option<Variable> {
        let frame = self.activations().nth(frame);
        let local = |name| self.local_named(frame.as_ref()?, name);
        let field = || {
            let this = local("this")?.children?.parent.owner;
            self.fields(this).into_iter().rfind(|field| field.name == name)
        };
        let global = || self.global(self.names.globals.iter().position(|it| it.name == name)?);
        local(name).or_else(field).or_else(global)
    }

    fn element(&self, of: &Variable, index: usize) -> Option<Variable> {
        let elements = of.children.filter(|children| children.are_indexed)?;
        self.children(elements.parent, index..index.saturating_add(1)).pop()
    }

    fn at(&self, location: Location) -> Option<Variable> {
        let Location { owner, index, .. } = location;
        match Space::of(location)? {
            Space::Local => {
                let frame = self.activation_of(owner)?;
                let local = self.names.in_scope(frame.step).find(|it| index == it.slot.0.into())?;
                Some(self.local(&frame, local))
            }
            Space::Global => self.global(index as usize),
            Space::Field => {
                let field =
                    self.fields(owner).into_iter().find(|it| it.location == Some(location))?;
                let (heap, classes) = (&self.machine.heap, &self.machine.program.classes);
                let class = &classes.info(heap.shape(heap.numbered(owner)?)).name;
                let object = self.holder(owner).map_or_else(|| class.to_string(), |it| it.name);
                Some(Variable { name: format!("{object}.{}", field.name), ..field })
            }
            Space::Element => {
                let Some(array) = self.holder(owner) else {
                    return self.array_element(owner, index, false);
                };
                let element = self.element(&array, index as usize)?;
                Some(Variable { name: array.name + &element.name, ..element })
            }
            _ => None,
        }
    }

    fn written(&self) -> &[Location] {
        &self.tracker.written
    }

    fn step_offsets(&self) -> Vec<usize> {
        // The marks of code that nothing leads to are not in the program.
        let steps = self.machine.program.code.iter().filter_map(|instr| match *instr {
            Instr::Mark { step } => Some(&self.names.steps[step as usize]),
            _ => None,
        });
        let mut offsets: Vec<_> = steps.filter(|it| !it.is_midway).map(|it| it.offset).collect();
        offsets.sort_unstable();
        offsets.dedup();
        offsets
    }

    fn labels(&self) -> Vec<(String, usize)> {
        self.names.labels.clone()
    }
}
