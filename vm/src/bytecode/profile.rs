//! The profile counts what the interpreter runs. It tells the JIT which code is hot, which way
//! its jumps and virtual calls go, and how much time compiling may take.

use std::cmp::Reverse;
use std::ops::Range;

use super::debug::Write;
use super::heap::Shape;
use super::machine::Trap;
use super::{Instr, Program};

/// The interpreter is compiled once for each of these, so that it pays for measuring only if asked.
pub trait Profiler {
    /// The code has marks, and its objects and arrays are to be numbered.
    const DEBUGS: bool = false;
    /// It is to hear of every write.
    const RECORDS: bool = false;

    /// Notes a call of, or a backward jump to, the instruction at `address`.
    #[inline(always)]
    fn visit(&mut self, _address: usize) -> Result<(), Trap> {
        Ok(())
    }
    /// Notes the outcome of the jump at `address`.
    #[inline(always)]
    fn jump(&mut self, _address: usize, _is_taken: bool) {}
    /// Notes the receiver of the virtual call at `address`.
    #[inline(always)]
    fn receive(&mut self, _address: usize, _shape: Shape) {}
    /// Notes that the instruction to run next is `to`, in place of `from`.
    #[inline(always)]
    fn transfer(&mut self, _from: *const Instr, _to: *const Instr) {}

    // Only the debugger has a use for the rest.
    #[inline(always)]
    fn enter(&mut self) {}
    #[inline(always)]
    fn leave(&mut self) {}
    #[inline(always)]
    fn mark(&mut self, _step: u32) -> Result<(), Trap> {
        Ok(())
    }
    #[inline(always)]
    fn record(&mut self, _write: Write) {}
}

pub struct NoProfile;

impl Profiler for NoProfile {}

/// A virtual call's receivers are counted for this many shapes.
const MAX_SHAPES: usize = 6;
/// Fading divides a count by this, but not to less than `FADED`.
const FADING: u32 = 16;
const FADED: u32 = 20;

/// The tables by address are vectors of zeros, so the system gives them memory only where code runs.
pub struct Profile {
    /// How often each instruction has been visited. A count stops at the threshold.
    visits: Vec<i32>,
    threshold: i32,
    entries: Vec<u32>,
    outcomes: Vec<[u32; 2]>,
    /// For each virtual call that has run, its index in `call_sites`. The others share the first,
    /// which stays empty.
    call_site_at: Vec<u32>,
    call_sites: Vec<CallSite>,
    /// How many bytes of code have run. Code runs straight from the target of one transfer to the
    /// source of the next, so adding up sources and subtracting targets counts every instruction.
    bytes_run: i64,
    rare_receivers: i64,
}

#[derive(Clone, Default)]
struct CallSite {
    calls: u32,
    /// Shapes with their counts. An unused entry is zero, which is no class's shape.
    receivers: [(u32, u32); MAX_SHAPES],
}

impl Profile {
    /// An instruction is hot once it has had `threshold` visits.
    pub fn new(instructions: usize, threshold: i32) -> Profile {
        Profile {
            visits: vec![0; instructions],
            threshold,
            entries: vec![0; instructions],
            outcomes: vec![[0; 2]; instructions],
            call_site_at: vec![0; instructions],
            call_sites: vec![CallSite::default()],
            bytes_run: 0,
            rare_receivers: 0,
        }
    }

    /// How often the jump at `address` fell through, and how often it was taken.
    pub fn outcomes(&self, address: usize) -> [u32; 2] {
        self.outcomes[address]
    }

    /// The calls of the function that starts at `address`, and the backward jumps to it.
    pub fn entries(&self, address: usize) -> u32 {
        self.entries[address]
    }

    /// How often the virtual call at `address` was made.
    pub fn calls(&self, address: usize) -> u32 {
        self.call_site(address).calls
    }

    /// The shapes that the virtual call at `address` has met, with their counts, commonest first.
    /// If there were too many, the counts add up to less than [`Profile::calls`].
    pub fn receivers(&self, address: usize) -> Vec<(Shape, u32)> {
        let met = self.call_site(address).receivers.into_iter().filter(|&(_, count)| count > 0);
        let mut receivers: Vec<_> = met.map(|(shape, count)| (shape as Shape, count)).collect();
        receivers.sort_by_key(|&(_, count)| Reverse(count));
        receivers
    }

    /// If the instruction at `address` is a call, the address of the function that it calls most.
    pub fn usual_callee(&self, address: usize, program: &Program) -> Option<u32> {
        match program.code[address] {
            Instr::Call(call) => Some(call.callee),
            Instr::CallVirtual(call) => {
                let &(shape, _) = self.receivers(address).first()?;
                Some(program.classes.method(shape, call.callee))
            }
            _ => None,
        }
    }

    #[inline(never)]
    fn count_receiver(&mut self, address: usize, shape: Shape) {
        let index = &mut self.call_site_at[address];
        if *index == 0 {
            *index = self.call_sites.len() as u32;
            self.call_sites.push(CallSite::default());
        }
        let (site, shape) = (&mut self.call_sites[*index as usize], shape as u32);
        count(&mut site.calls);
        self.rare_receivers +=
            i64::from(site.receivers[..2].iter().all(|it| ![0, shape].contains(&it.0)));
        if let Some(receiver) = site.receivers.iter_mut().find(|it| it.0 == shape || it.0 == 0) {
            receiver.0 = shape;
            count(&mut receiver.1);
        }
    }

    fn call_site(&self, address: usize) -> &CallSite {
        &self.call_sites[self.call_site_at[address] as usize]
    }

    pub fn instructions_run(&self) -> i64 {
        self.bytes_run / size_of::<Instr>() as i64
    }

    /// How often a virtual call has met a class other than its first two.
    pub fn rare_receivers(&self) -> i64 {
        self.rare_receivers
    }

    /// Whether code is interpreted for a while before it is compiled.
    pub fn is_informative(&self) -> bool {
        self.threshold > 0
    }

    /// Makes what has been seen at these addresses count for less, as the program has changed its ways.
    pub fn fade(&mut self, addresses: Range<usize>) {
        let fade = |count: &mut u32| *count = (*count).min(FADED).max(*count / FADING);
        self.outcomes[addresses.clone()].as_flattened_mut().iter_mut().for_each(fade);
        self.entries[addresses].iter_mut().for_each(fade);
    }

    /// Whether the instruction has been excluded, or is resting.
    pub fn is_excluded(&self, address: usize) -> bool {
        self.visits[address] < 0
    }

    /// Ends any exclusion or rest, and tells whether the instruction is now hot.
    pub fn add_visits(&mut self, address: usize, visits: i32) -> bool {
        self.visits[address] = (self.visits[address].max(0) + visits).min(self.threshold);
        self.visits[address] == self.threshold
    }

    /// Starts the count again, so that the instruction is not hot for a while.
    pub fn reset(&mut self, address: usize) {
        self.visits[address] = 1;
    }

    /// Keeps the instruction from being hot for so many visits more than usual.
    pub fn rest(&mut self, address: usize, visits: i32) {
        self.visits[address] = -visits;
    }

    /// Keeps the instruction from being hot for billions of visits.
    pub fn exclude(&mut self, address: usize) {
        self.visits[address] = i32::MIN;
    }
}

impl Profiler for &mut Profile {
    #[inline(always)]
    fn visit(&mut self, address: usize) -> Result<(), Trap> {
        count(&mut self.entries[address]);
        let visits = &mut self.visits[address];
        if *visits >= self.threshold {
            return Err(Trap::Hot);
        }
        *visits += 1;
        Ok(())
    }

    #[inline(always)]
    fn jump(&mut self, address: usize, is_taken: bool) {
        count(&mut self.outcomes[address][usize::from(is_taken)]);
    }

    #[inline(always)]
    fn receive(&mut self, address: usize, shape: Shape) {
        self.count_receiver(address, shape);
    }

    #[inline(always)]
    fn transfer(&mut self, from: *const Instr, to: *const Instr) {
        self.bytes_run += from.addr() as i64 - to.addr() as i64;
    }
}

#[inline(always)]
fn count(counter: &mut u32) {
    *counter = counter.saturating_add(1);
}

#[cfg(test)]
mod tests;
