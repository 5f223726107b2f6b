//! What the interpreter keeps track of for the debugger: the time, the calls and the writes.

use std::sync::Arc;

use super::Names;
use super::variables::Space;
use crate::bytecode::heap::{Heap, Word};
use crate::bytecode::machine::Trap;
use crate::bytecode::profile::Profiler;
use crate::bytecode::{Builtin, Instr, Slot};
use crate::machine::debuggee::{Location, Traps};

/// Beyond this many writes in one step, only those that are watched are recorded.
const MAX_WRITES: usize = 64;

#[derive(Clone)]
pub struct Tracker<'a> {
    names: &'a Names,
    /// How many marks have been passed, which is one more than the time.
    pub marks: u64,
    /// The step of the last mark.
    pub step: u32,
    /// For each call under way, outermost first, what `marks` was when it began. No step makes two
    /// calls, so that tells a call from all others.
    pub calls: Vec<u64>,
    pub written: Vec<Location>,
    traps: Traps,
    until: u64,
    /// It stops with fewer calls than this.
    least_depth: usize,
    /// For each step, whether `traps` has a breakpoint there.
    has_breakpoint: Arc<[bool]>,
}

impl<'a> Tracker<'a> {
    pub fn new(names: &'a Names) -> Tracker<'a> {
        Tracker {
            names,
            marks: 0,
            step: 0,
            calls: Vec::new(),
            written: Vec::new(),
            traps: Traps::default(),
            until: 0,
            least_depth: 0,
            has_breakpoint: vec![false; names.steps.len()].into(),
        }
    }

    pub fn set_traps(&mut self, until: u64, traps: &Traps) {
        if traps.breakpoints != self.traps.breakpoints {
            let is_wanted = |offset| traps.breakpoints.binary_search(&offset).is_ok();
            let steps = self.names.steps.iter();
            self.has_breakpoint = steps.map(|it| !it.is_midway && is_wanted(it.offset)).collect();
        }
        if *traps != self.traps {
            self.traps = traps.clone();
        }
        self.until = until;
        self.least_depth = traps.depth.map_or(0, |depth| depth.saturating_add(1));
    }

    /// How many of the calls have come to their first mark.
    pub fn depth(&self) -> usize {
        self.calls.partition_point(|&call| call < self.marks)
    }

    /// A call writes the parameters, which are all that is in scope at its first step.
    fn record_parameters(&mut self, call: u64, first_step: u32) {
        let names = self.names;
        for parameter in names.in_scope(&names.steps[first_step as usize]) {
            self.record_watched(|it| it == Space::Local.at(call, parameter.slot.0.into()));
        }
    }

    fn record_watched(&mut self, is_written: impl Fn(Location) -> bool) {
        for &location in &self.traps.watched {
            if is_written(location) && !self.written.contains(&location) {
                self.written.push(location);
            }
        }
    }
}

/// What an instruction is about to write to.
pub enum Write {
    Slot(Slot),
    Elsewhere(Location),
    /// A slot, and all of the new object or array that it gets.
    Allocation {
        slot: Slot,
        space: Space,
        number: u64,
    },
}

impl Write {
    #[inline]
    pub fn of(instr: &Instr, heap: &Heap, read: impl Fn(Slot) -> Word) -> Option<Write> {
        let number = |slot| heap.number_of(read(slot));
        let allocation =
            |slot, space| Write::Allocation { slot, space, number: heap.next_number() };
        Some(Write::Elsewhere(match *instr {
            Instr::New { dst, .. } => return Some(allocation(dst, Space::Field)),
            Instr::NewArray { dst, .. } => return Some(allocation(dst, Space::Element)),
            Instr::Builtin(Builtin::CopyArray, op) => {
                return Some(allocation(op.dst, Space::Element));
            }
            Instr::SetGlobal { global, .. } => Space::Global.at(0, global.into()),
            Instr::SetField { object, field, .. } | Instr::SetReference { object, field, .. } => {
                Space::Field.at(number(object)?, field.into())
            }
            Instr::SetElement { array, index, .. }
            | Instr::SetElementConst { array, index, .. } => {
                Space::Element.at(number(array)?, read(index))
            }
            _ => return instr.operands().dst.map(Write::Slot),
        }))
    }
}

/// The tracker while the interpreter runs. The count of marks is taken out of it, so that it can
/// stay in one of the processor's registers.
pub struct Probe<'t, 'a, const RECORDS: bool> {
    tracker: &'t mut Tracker<'a>,
    marks: u64,
}

impl<'t, 'a, const RECORDS: bool> Probe<'t, 'a, RECORDS> {
    pub fn new(tracker: &'t mut Tracker<'a>) -> Self {
        Probe { marks: tracker.marks, tracker }
    }
}

impl<const RECORDS: bool> Drop for Probe<'_, '_, RECORDS> {
    #[inline(always)]
    fn drop(&mut self) {
        self.tracker.marks = self.marks;
    }
}

impl<const RECORDS: bool> Profiler for Probe<'_, '_, RECORDS> {
    const DEBUGS: bool = true;
    const RECORDS: bool = RECORDS;

    #[inline(always)]
    fn enter(&mut self) {
        self.tracker.calls.push(self.marks);
    }

    #[inline(always)]
    fn leave(&mut self) {
        self.tracker.calls.pop();
    }

    #[inline(always)]
    fn mark(&mut self, step: u32) -> Result<(), Trap> {
        let tracker = &mut *self.tracker;
        if RECORDS && tracker.calls.last() == Some(&self.marks) {
            tracker.record_parameters(self.marks, step);
        }
        self.marks += 1;
        tracker.step = step;
        if self.marks > tracker.until
            || tracker.calls.len() < tracker.least_depth
            || tracker.has_breakpoint[step as usize]
            || RECORDS && tracker.written.iter().any(|it| tracker.traps.watched.contains(it))
        {
            std::hint::cold_path();
            return Err(Trap::Mark);
        }
        if RECORDS {
            tracker.written.clear();
        }
        Ok(())
    }

    #[inline]
    fn record(&mut self, write: Write) {
        if let Write::Allocation { space, number, .. } = write {
            self.tracker.record_watched(|it| it == space.at(number, it.index));
        }
        let Tracker { names, step, calls, written, traps, .. } = &mut *self.tracker;
        let location = match (write, calls.last()) {
            (Write::Elsewhere(location), _) => location,
            // Before its first mark, a function only sets up its frame.
            (Write::Slot(slot) | Write::Allocation { slot, .. }, Some(&call))
                if call < self.marks && slot.index() < names.steps[*step as usize].named_slots =>
            {
                Space::Local.at(call, slot.0.into())
            }
            _ => return,
        };
        if (written.len() < MAX_WRITES || traps.watched.contains(&location))
            && !written.contains(&location)
        {
            written.push(location);
        }
    }
}
