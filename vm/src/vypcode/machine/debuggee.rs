//! Running for a debugger: to an exact time, a breakpoint, a depth of calls or a watched write.
//!
//! The fast loop does most of this too. It runs a copy of the code in which each breakpoint is left
//! to the general step, it makes no return that could end a `next` or a `finish`, and it is given
//! too little fuel to reach the time that was asked for. Only a watch keeps it out altogether.

use std::cell::RefCell;
use std::rc::Rc;

use super::access::{Address, Writes};
use super::calls::CallSite;
use super::decode::MAX_STRAIGHT_OPS;
use super::{Code, Machine, fast};
use crate::machine::debuggee::{Debuggee, Inspect, Location, Traps};
use crate::machine::{Meter, Stop};
use crate::vypcode::{Fault, FaultKind, Program};

/// More instructions than the fast loop can run after its fuel is spent.
const OVERRUN: u64 = MAX_STRAIGHT_OPS as u64 + 8;
/// Of a larger chunk that a step makes, only the watched words are listed beside these.
const MAX_LISTED_WORDS: usize = 16;

/// The code for the breakpoints that were last asked for. All copies of a machine share it.
#[derive(Clone, Default)]
pub struct BreakpointCode(Rc<RefCell<Option<Decoded>>>);

struct Decoded {
    breakpoints: Vec<usize>,
    code: Rc<Code>,
}

impl BreakpointCode {
    fn get(&self, program: &Program, breakpoints: &[usize]) -> Rc<Code> {
        let mut latest = self.0.borrow_mut();
        latest.take_if(|decoded| decoded.breakpoints != breakpoints);
        let Decoded { code, .. } = latest.get_or_insert_with(|| {
            let statement =
                |offset| program.statements.binary_search_by_key(offset, |it| it.span.start).ok();
            let exits: Vec<_> = breakpoints.iter().filter_map(statement).collect();
            Decoded { breakpoints: breakpoints.to_vec(), code: Rc::new(Code::new(program, &exits)) }
        });
        Rc::clone(code)
    }
}

impl Debuggee for Machine<'_> {
    fn advance(&mut self, until: u64, fuel: u64, traps: &Traps) -> Stop<Fault> {
        self.meter.refill(fuel);
        self.advance_slice(until, traps).unwrap_or_else(|kind| Stop::Failed(self.fault(kind)))
    }

    fn footprint(&self) -> usize {
        size_of::<Self>()
            + self.budget.spent()
            + self.calls.footprint()
            + self.console.footprint()
            + size_of_val::<[i64]>(&self.cells)
            + size_of_val::<[CallSite]>(&self.call_sites)
    }
}

impl Machine<'_> {
    fn advance_slice(&mut self, until: u64, traps: &Traps) -> Result<Stop<Fault>, FaultKind> {
        if !self.load_literals()? {
            return Ok(Stop::OutOfFuel);
        }
        let breakpoint_code = (!traps.breakpoints.is_empty())
            .then(|| self.breakpoint_code.get(self.program, &traps.breakpoints));
        let code = breakpoint_code.as_deref().unwrap_or(self.code);
        let start = self.time();
        let mut is_fast_loops_turn = true;
        loop {
            let Some(statement) = self.program.statements.get(self.next) else {
                return Ok(Stop::Finished);
            };
            let (now, offset) = (self.time(), statement.span.start);
            let has_sprung = || traps.are_sprung(Some(offset), self.calls.depth(), &self.written);
            if now >= until || now > start && has_sprung() {
                return Ok(Stop::Step(offset));
            }
            if self.meter.is_empty() {
                return Ok(Meter::stop(&self.console.output));
            }
            self.written.clear();
            let may_run_fast = until - now > OVERRUN
                && traps.watched.is_empty()
                && traps.depth.is_none_or(|depth| self.calls.depth() > depth);
            if may_run_fast && is_fast_loops_turn {
                self.run_fast(code, until - now - OVERRUN, traps.depth);
                is_fast_loops_turn = false;
                continue;
            }
            let writes = (!may_run_fast).then(|| self.writes(statement));
            if let Some(stop) = self.execute(statement)? {
                return Ok(stop);
            }
            if let Some(writes) = writes {
                self.record(writes, &traps.watched);
            }
            is_fast_loops_turn = true;
        }
    }

    /// Runs for no more than `fuel` of the slice, and stays deeper in calls than `depth`.
    fn run_fast(&mut self, code: &Code, fuel: u64, depth: Option<usize>) {
        let left = self.meter.left().cast_unsigned();
        let slice_end = self.meter.used() + left;
        self.meter.refill(fuel.min(left));
        self.calls.set_floor(depth);
        fast::run(self, code);
        self.meter.refill(slice_end.saturating_sub(self.meter.used()));
    }

    fn record(&mut self, writes: Writes, watched: &[Location]) {
        self.written.extend(writes.word.map(Location::from));
        let Some((id, indices)) = self.resized(writes) else { return };
        let location =
            |index: u64| Location::from(Address::Chunk { id, index: index.cast_signed() });
        self.written.extend(indices.clone().take(MAX_LISTED_WORDS).map(location));
        let unlisted = indices.start + MAX_LISTED_WORDS as u64..indices.end;
        let is_unlisted =
            |it: &&Location| unlisted.contains(&it.index) && location(it.index) == **it;
        self.written.extend(watched.iter().filter(is_unlisted));
    }
}
