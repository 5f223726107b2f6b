//! The profile counts what the interpreter runs. It tells the JIT which code is hot, and how much
//! time compiling may take.

use super::Instr;
use super::machine::Trap;

/// The interpreter is compiled once for each of these, so that it pays for measuring only if asked.
pub trait Profiler {
    /// Notes a call of, or a backward jump to, the instruction at `address`.
    fn visit(&mut self, address: usize) -> Result<(), Trap>;
    /// Notes that the instruction to run next is `to`, in place of `from`.
    fn transfer(&mut self, from: *const Instr, to: *const Instr);
}

pub struct NoProfile;

impl Profiler for NoProfile {
    #[inline(always)]
    fn visit(&mut self, _: usize) -> Result<(), Trap> {
        Ok(())
    }

    #[inline(always)]
    fn transfer(&mut self, _: *const Instr, _: *const Instr) {}
}

pub struct Profile {
    /// How often each instruction has been visited. A count stops at the threshold.
    visits: Vec<i32>,
    threshold: i32,
    /// How many bytes of code have run. Code runs straight from the target of one transfer to the
    /// source of the next, so adding up sources and subtracting targets counts every instruction.
    bytes_run: i64,
}

impl Profile {
    /// An instruction is hot once it has had `threshold` visits.
    pub fn new(instructions: usize, threshold: i32) -> Profile {
        Profile { visits: vec![0; instructions], threshold, bytes_run: 0 }
    }

    pub fn instructions_run(&self) -> i64 {
        self.bytes_run / size_of::<Instr>() as i64
    }

    pub fn is_visited(&self, address: usize) -> bool {
        self.visits[address] != 0 || self.threshold == 0
    }

    pub fn add_visits(&mut self, address: usize, visits: i32) {
        self.visits[address] = self.visits[address].saturating_add(visits).min(self.threshold);
    }

    /// Starts the count again, so that the instruction is not hot for a while.
    pub fn reset(&mut self, address: usize) {
        self.visits[address] = 1;
    }

    /// Keeps the instruction from being hot for billions of visits.
    pub fn exclude(&mut self, address: usize) {
        self.visits[address] = i32::MIN;
    }
}

impl Profiler for &mut Profile {
    #[inline(always)]
    fn visit(&mut self, address: usize) -> Result<(), Trap> {
        let visits = &mut self.visits[address];
        if *visits >= self.threshold {
            return Err(Trap::Hot);
        }
        *visits += 1;
        Ok(())
    }

    #[inline(always)]
    fn transfer(&mut self, from: *const Instr, to: *const Instr) {
        self.bytes_run += from.addr() as i64 - to.addr() as i64;
    }
}
