//! What a debugger sees of the machine: its two stacks, its frames and its display.

use std::ops::Range;

use super::Slot;
use super::machine::Machine;
use crate::machine::debuggee::{Children, Frame, Inspect, Location, Value, Variable};

/// Up to here, every whole number is exact.
const MAX_EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
/// The index in the location that stands for a whole group.
const WHOLE: u64 = u64::MAX;

#[derive(Clone, Copy)]
pub(super) enum Space {
    /// Both stacks count from the bottom.
    Operands,
    Returns,
    /// By their levels.
    Frames,
    /// The owner is the time at which the frame was opened.
    Slots,
    Rows,
    /// The owner is `y`, and the index `x`.
    Pixels,
}

impl Space {
    pub fn at(self, owner: u64, index: u64) -> Location {
        Location { space: self as u8, owner, index }
    }

    pub fn of(location: Location) -> Option<Space> {
        use Space::*;
        [Operands, Returns, Frames, Slots, Rows, Pixels].get(usize::from(location.space)).copied()
    }

    fn group(self, name: impl Into<String>, owner: u64, count: usize) -> Variable {
        Variable::group(name, Children { parent: self.at(owner, WHOLE), count, are_indexed: true })
    }
}

/// The title of each part of the machine, and its name in an expression.
const PARTS: [(&str, &str); 4] = [
    ("Operand stack", "stack"),
    ("Frames", "frames"),
    ("Return stack", "returns"),
    ("Display", "display"),
];

impl Inspect for Machine<'_> {
    fn time(&self) -> u64 {
        self.meter.instructions() - u64::from(self.debugging.has_failed)
    }

    fn offset(&self) -> Option<usize> {
        self.offset_of(self.address).filter(|_| !self.debugging.has_finished)
    }

    fn depth(&self) -> usize {
        self.returns.len() + 1
    }

    fn frames(&self, which: Range<usize>) -> Vec<Frame> {
        let frame = |frame: usize| {
            let outer_calls = self.returns.len().checked_sub(frame)?;
            let call = self.returns.get(outer_calls);
            let offset = call.map_or(self.offset(), |&back| self.offset_of(back - 1))?;
            let call = self.debugging.calls.get(..outer_calls)?.last();
            let name = self.name_of(call.map_or(self.program.start, |call| call.target));
            Some(Frame { name, offset })
        };
        which.map_while(frame).collect()
    }

    /// Each call sees the whole machine, and levels always count from its newest frame.
    fn scopes(&self, frame: usize) -> Vec<Variable> {
        let part = |(title, name): (&str, _)| {
            Some(Variable { name: title.to_owned(), ..self.named(frame, name)? })
        };
        PARTS.into_iter().filter_map(part).collect()
    }

    fn children(&self, parent: Location, which: Range<usize>) -> Vec<Variable> {
        which.map_while(|index| self.at(Location { index: index as u64, ..parent })).collect()
    }

    fn named(&self, _frame: usize, name: &str) -> Option<Variable> {
        let (space, count) = match name {
            "stack" => (Space::Operands, self.stack.len()),
            "frames" => (Space::Frames, self.frames.count()),
            "returns" => (Space::Returns, self.returns.len()),
            "display" => (Space::Rows, self.console.display.size().1 as usize),
            _ => return None,
        };
        Some(space.group(name, 0, count))
    }

    fn bracketed(&self, indices: &[i64]) -> Option<Variable> {
        let (index, level) = (*indices.first()?, indices.get(1).copied().unwrap_or(0));
        self.at(Space::Slots.at(self.opening(level.try_into().ok()?)?, index.try_into().ok()?))
    }

    fn at(&self, location @ Location { owner, index, .. }: Location) -> Option<Variable> {
        let place = |name: String, value| Variable::new(name, value, Some(location));
        let (width, height) = self.console.display.size();
        Some(match Space::of(location)? {
            Space::Operands => {
                place(format!("stack[{index}]"), shown(*self.stack.get(index as usize)?))
            }
            Space::Returns => {
                let back = *self.returns.get(index as usize)?;
                let note = self.program.places.get(back).map(|(_, line)| format!("line {line}"));
                Variable { note, ..place(format!("returns[{index}]"), Value::Int(back as i64)) }
            }
            Space::Frames => self.frame(index.try_into().ok()?)?,
            Space::Slots => {
                let outer_frames = self.debugging.openings.binary_search(&owner).ok()?;
                let level = (self.debugging.openings.len() - 1 - outer_frames) as u32;
                let value = self.frames.peek(Slot { index, level })?;
                place(format!("[{index}:{level}]"), value.map_or(Value::Unset, shown))
            }
            Space::Rows if index < height as u64 => {
                Space::Pixels.group(format!("display[{index}]"), index, width as usize)
            }
            Space::Pixels if owner < height as u64 && index < width as u64 => {
                let colour = self.console.display.read(index as i64, owner as i64);
                place(format!("display[{owner}][{index}]"), Value::Colour(colour as u32))
            }
            Space::Rows | Space::Pixels => return None,
        })
    }

    fn written(&self) -> &[Location] {
        &self.debugging.written
    }

    /// A call goes to the line after its label, so no label but `.main` is a place to stop at.
    fn step_offsets(&self) -> Vec<usize> {
        let is_label = |address| self.label_at(address).is_some() && address != self.program.start;
        let addresses = (0..self.program.places.len()).filter(|&address| !is_label(address));
        addresses.filter_map(|address| self.offset_of(address)).collect()
    }

    fn labels(&self) -> Vec<(String, usize)> {
        let labels = self.program.labels.iter();
        labels
            .filter_map(|(at, name)| Some((format!(".{name}"), self.offset_of(at + 1)?)))
            .collect()
    }
}

impl Machine<'_> {
    /// When the frame at this level was opened.
    pub(super) fn opening(&self, level: usize) -> Option<u64> {
        self.debugging.openings.iter().nth_back(level).copied()
    }

    /// A frame, with a note of the call that it belongs to.
    fn frame(&self, level: u32) -> Option<Variable> {
        let (opening, size) = (self.opening(level as usize)?, self.frames.size(level)?);
        let (calls, outer_frames) =
            (&self.debugging.calls, self.frames.count() - 1 - level as usize);
        let call = calls[..calls.partition_point(|call| call.outer_frames <= outer_frames)].last();
        let owner = self.name_of(call.map_or(self.program.start, |call| call.target));
        let frame = Space::Slots.group(format!("frames[{level}]"), opening, size);
        Some(Variable { note: Some(format!("in {owner}")), ..frame })
    }

    fn offset_of(&self, address: usize) -> Option<usize> {
        self.program.places.get(address).map(|(span, _)| span.start)
    }

    fn label_at(&self, address: usize) -> Option<&str> {
        let labels = &self.program.labels;
        labels.binary_search_by_key(&address, |&(at, _)| at).ok().map(|found| &*labels[found].1)
    }

    /// The name of the code that a call to `target` runs.
    fn name_of(&self, target: usize) -> String {
        let before = target.checked_sub(1).filter(|_| target != self.program.start);
        match before.and_then(|before| self.label_at(before)).or(self.label_at(target)) {
            Some(label) => format!(".{label}"),
            None => format!("address {target}"),
        }
    }
}

fn shown(value: f64) -> Value {
    let is_whole = value.fract() == 0.0 && value.abs() <= MAX_EXACT;
    if is_whole { Value::Int(value as i64) } else { Value::Float(value) }
}
