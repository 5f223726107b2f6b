//! Runs a program for a debugger. It keeps to the fused ops, except around those that may spring a
//! trap and just before the time to stop, where it makes single steps and notes what they write.

use std::mem;
use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;

use super::fuse::{MAX_FUSED, Op};
use super::machine::Machine;
use super::{Fault, FaultKind, Program, writes};
use crate::machine::debuggee::{Debuggee, Inspect, Location, Traps};
use crate::machine::{Machine as _, Meter, Stop};

/// What only `advance` keeps up to date, so that an ordinary run pays nothing for it.
#[derive(Clone, Default)]
pub(super) struct Debugging {
    /// The traps of the last `advance`, and the ops that were made for them.
    trapped: Option<(Traps, Rc<[Option<Op>]>)>,
    /// For each frame, the time just after it was opened. It tells apart the frames of a whole run.
    pub openings: Vec<u64>,
    /// For each entry of the return stack, the call that made it.
    pub calls: Vec<Call>,
    pub written: Vec<Location>,
    /// Whether the traps have yet to be checked for the last step, which may have asked for a delay.
    is_unchecked: bool,
    pub has_finished: bool,
    pub has_failed: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Call {
    pub target: usize,
    /// How many frames were open before it.
    pub outer_frames: usize,
}

impl Debuggee for Machine<'_> {
    fn advance(&mut self, until: u64, fuel: u64, traps: &Traps) -> Stop<Fault> {
        self.meter.refill(fuel);
        match self.advance_slice(until, traps) {
            Ok(Stop::Finished) => {
                self.debugging.has_finished = true;
                self.wind_up();
                Stop::Finished
            }
            Ok(stop) => stop,
            Err(kind) => {
                let fault = self.fault(kind, self.address);
                self.abandon_step();
                self.wind_up();
                Stop::Failed(fault)
            }
        }
    }

    fn footprint(&self) -> usize {
        size_of::<Self>()
            + size_of_val(&self.stack[..])
            + size_of_val(&self.returns[..])
            + self.frames.bytes()
            + self.has_warned.len()
            + self.has_painted.len()
            + size_of_val(&self.debugging.openings[..])
            + size_of_val(&self.debugging.calls[..])
            + size_of_val(&self.debugging.written[..])
            + self.console.footprint()
    }
}

impl Machine<'_> {
    fn advance_slice(&mut self, until: u64, traps: &Traps) -> Result<Stop<Fault>, FaultKind> {
        let ops = self.trapped_ops(traps);
        loop {
            // The `halt` after the last line is no step.
            let Some(offset) = self.offset() else { return Ok(Stop::Finished) };
            let is_unchecked = mem::take(&mut self.debugging.is_unchecked);
            let has_sprung = || traps.are_sprung(Some(offset), self.depth(), self.written());
            if self.time() >= until || is_unchecked && has_sprung() {
                return Ok(Stop::Step(offset));
            }
            if self.meter.is_empty() {
                return Ok(Meter::stop(&self.console.output));
            }
            // The last step is a single one, so that what it writes is known.
            let most_ops = (until - self.time() - 1) / MAX_FUSED as u64;
            let min_returns = traps.depth.unwrap_or(0);
            self.debugging.written.clear();
            self.debugging.is_unchecked = true;
            let is_clear = ops[self.address].is_some() && self.returns.len() >= min_returns;
            let stop = if is_clear && most_ops > 0 {
                self.run_fused(&ops, most_ops, min_returns)?
            } else {
                self.single_step(&traps.watched)?
            };
            if !matches!(stop, Stop::OutOfFuel | Stop::HasOutput) {
                return Ok(stop);
            }
        }
    }

    /// Runs at least one op, and stops once the return stack is shorter than `min_returns`.
    fn run_fused(
        &mut self,
        ops: &[Option<Op>],
        mut most_ops: u64,
        min_returns: usize,
    ) -> Result<Stop<Fault>, FaultKind> {
        let stop = self.run_slice(move |machine| {
            // Each call and each return also opens or closes a frame.
            if machine.frames.count() != machine.debugging.openings.len() {
                machine.follow_frames();
                if machine.returns.len() < min_returns {
                    return Break(Stop::OutOfFuel);
                }
            }
            match &ops[machine.address] {
                Some(op) if most_ops > 0 => {
                    most_ops -= 1;
                    Continue(op)
                }
                _ => Break(Stop::OutOfFuel),
            }
        })?;
        self.follow_frames();
        Ok(stop)
    }

    fn single_step(&mut self, watched: &[Location]) -> Result<Stop<Fault>, FaultKind> {
        let (op, operands) = (&self.program.ops[self.address], writes::Operands::of(&self.stack));
        let mut next = Some(op);
        let stop = self.run_slice(|_| next.take().map_or(Break(Stop::OutOfFuel), Continue))?;
        self.follow_frames();
        self.note_writes(*op, &operands, watched);
        Ok(stop)
    }

    /// Catches up with the last op, which has opened or closed at most one frame.
    #[inline(always)]
    fn follow_frames(&mut self) {
        let Debugging { openings, calls, .. } = &mut self.debugging;
        if self.returns.len() > calls.len() {
            calls.push(Call { target: self.address, outer_frames: openings.len() });
        }
        if self.frames.count() > openings.len() {
            openings.push(self.meter.instructions());
        }
        calls.truncate(self.returns.len());
        openings.truncate(self.frames.count());
    }

    /// A call that has failed is not under way, even if it had got as far as opening its frame.
    fn abandon_step(&mut self) {
        self.debugging.has_failed = true;
        if self.frames.count() > self.debugging.openings.len() {
            _ = self.frames.close();
            self.returns.truncate(self.debugging.calls.len());
        }
        self.follow_frames();
    }

    fn trapped_ops(&mut self, traps: &Traps) -> Rc<[Option<Op>]> {
        let trapped = &mut self.debugging.trapped;
        trapped.take_if(|(old, _)| {
            old.breakpoints != traps.breakpoints || old.watched != traps.watched
        });
        Rc::clone(&trapped.get_or_insert_with(|| (traps.clone(), self.program.trap(traps))).1)
    }
}

impl Program {
    /// The fused ops, with `None` for each instruction that needs a single step.
    fn trap(&self, traps: &Traps) -> Rc<[Option<Op>]> {
        let is_trapped = |address: usize| {
            self.places.get(address).is_none_or(|(span, _)| {
                traps.breakpoints.binary_search(&span.start).is_ok()
                    || traps.watched.iter().any(|&it| writes::may_write(self.ops[address], it))
            })
        };
        let op = |address: usize| match (address..address + MAX_FUSED).position(is_trapped) {
            Some(0) => None,
            Some(_) => Some(self.ops[address]),
            None => Some(self.fused[address]),
        };
        (0..self.ops.len()).map(op).collect()
    }
}
