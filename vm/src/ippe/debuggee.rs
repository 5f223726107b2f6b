//! Runs a program for a debugger. It keeps to the fast path, with a copy of the ops in which those
//! that may spring a trap are left to the general step.

use std::rc::Rc;

use super::fast_path::FastPath;
use super::inspect::Space;
use super::instruction::{Opcode, Role};
use super::machine::Machine;
use super::program::Op;
use super::value::{Copier, copy_with_capacity};
use super::{Fault, FaultKind};
use crate::machine::debuggee::{Debuggee, Inspect, Location, Traps};
use crate::machine::{Meter, NoInput, Stop};

/// No program has a label among its ops, so the fast path stops at this one.
const TRAP: Op = Op { opcode: Opcode::Label, operands: [0; 3] };

#[derive(Clone, Default)]
pub(super) struct Debugging {
    /// The traps of the last `advance`, and the ops that were made for them.
    trapped: Option<(Traps, Rc<[Op]>)>,
    pub written: Option<Location>,
}

impl Debuggee for Machine<'_> {
    fn advance(&mut self, until: u64, fuel: u64, traps: &Traps) -> Stop<Fault> {
        self.meter.refill(fuel);
        self.advance_slice(until, traps).unwrap_or_else(|kind| Stop::Failed(self.fault(kind)))
    }

    fn footprint(&self) -> usize {
        size_of::<Self>()
            + self.memory.used()
            + (self.cells.capacity() + self.data.capacity()) * size_of::<super::value::Value>()
            + self.calls.capacity() * size_of::<u32>()
            + self.console.footprint()
    }
}

impl Clone for Machine<'_> {
    fn clone(&self) -> Self {
        let mut copier = Copier::new(self.memory.limit);
        Machine {
            program: self.program,
            console: self.console.clone(),
            meter: self.meter.clone(),
            cells: copy_with_capacity(&self.cells, |value| copier.copy(value)),
            data: copy_with_capacity(&self.data, |value| copier.copy(value)),
            calls: copy_with_capacity(&self.calls, u32::clone),
            memory: copier.memory,
            line: self.line.clone(),
            address: self.address,
            debugging: self.debugging.clone(),
        }
    }
}

impl Machine<'_> {
    fn advance_slice(&mut self, until: u64, traps: &Traps) -> Result<Stop<Fault>, FaultKind> {
        self.load_cells()?;
        let (ops, start) = (self.trapped_ops(traps), self.time());
        loop {
            let Some(op) = self.program.ops.get(self.address) else { return Ok(Stop::Finished) };
            if self.time() >= until || self.time() > start && self.has_sprung(traps, &ops) {
                return Ok(Stop::Step(self.program.origins[self.address].0.start));
            }
            if self.meter.is_empty() {
                return Ok(Meter::stop(&self.console.output));
            }
            // The last step is a general one, so that what it writes is known.
            if self.run_fast(&ops, until - self.time() - 1, traps) {
                continue;
            }
            match self.fetch_input(op) {
                Ok(()) => {}
                Err(NoInput::NotYet) => return Ok(Stop::WantsInput),
                Err(NoInput::TooLong) => return Err(FaultKind::OutOfMemory),
            }
            let written = self.destination(op);
            self.address = self.step(op, self.address).map_err(|kind| *kind)?;
            self.meter.count(1);
            self.debugging.written = written;
        }
    }

    /// Makes up to so many `steps`, and tells whether it has made any.
    #[inline]
    fn run_fast(&mut self, ops: &[Op], steps: u64, traps: &Traps) -> bool {
        let Machine { cells, data, calls, meter, .. } = self;
        let fuel = meter.left().min(steps.try_into().unwrap_or(i64::MAX));
        let (next, count) = FastPath { cells, data, calls, fuel }.run_exactly(
            ops,
            self.address,
            traps.depth.unwrap_or(0),
        );
        self.address = next;
        meter.count(count);
        self.debugging.written.take_if(|_| count > 0);
        count > 0
    }

    #[inline]
    fn has_sprung(&self, traps: &Traps, ops: &[Op]) -> bool {
        let is_trapped = ops[self.address].opcode == TRAP.opcode;
        let next = is_trapped.then(|| self.program.origins[self.address].0.start);
        traps.are_sprung(next, self.depth(), self.written())
    }

    /// What `op` would write if it ran now.
    #[inline]
    fn destination(&self, op: &Op) -> Option<Location> {
        match op.opcode {
            Opcode::Push => Some(Space::DataStack.at(self.data.len())),
            Opcode::Call => Some(Space::CallStack.at(self.calls.len())),
            opcode => (opcode.roles().first() == Some(&Role::Variable))
                .then(|| Space::Variables.at(op.operands[0] as usize)),
        }
    }

    fn trapped_ops(&mut self, traps: &Traps) -> Rc<[Op]> {
        if let Some((known, ops)) = &self.debugging.trapped
            && (&known.breakpoints, &known.watched) == (&traps.breakpoints, &traps.watched)
        {
            return Rc::clone(ops);
        }
        // Which entry of a stack an op writes is not known until it runs.
        let may_be_watched = |written: Location| {
            let is_stack = written.space != Space::Variables as u8;
            traps.watched.iter().any(|&it| it == written || is_stack && it.space == written.space)
        };
        let ops = self.program.ops.iter().zip(&self.program.origins).map(|(op, (span, _))| {
            let is_trapped = traps.breakpoints.binary_search(&span.start).is_ok()
                || self.destination(op).is_some_and(may_be_watched);
            if is_trapped { TRAP } else { *op }
        });
        let ops: Rc<[Op]> = ops.collect();
        self.debugging.trapped = Some((traps.clone(), Rc::clone(&ops)));
        ops
    }
}
