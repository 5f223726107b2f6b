//! Measures the interpreter's work, to find the code that deserves machine code and to pay for it.

use super::Instr;
use super::machine::Trap;

/// The interpreter is compiled once for each of these, so that it pays for measuring only if asked.
pub trait Meter {
    /// Notes a call of, or a backward jump to, the instruction at `address`.
    fn visit(&mut self, address: usize) -> Result<(), Trap>;
    /// Notes that the instruction to run next is `to`, in place of `from`.
    fn transfer(&mut self, from: *const Instr, to: *const Instr);
}

pub struct Unmetered;

impl Meter for Unmetered {
    #[inline(always)]
    fn visit(&mut self, _: usize) -> Result<(), Trap> {
        Ok(())
    }

    #[inline(always)]
    fn transfer(&mut self, _: *const Instr, _: *const Instr) {}
}

pub struct Heat {
    /// For each instruction. A count stops at the threshold.
    visits: Vec<i32>,
    threshold: i32,
    /// The sum of the straight runs, each of which ends where a transfer starts, and starts where
    /// one ends. So single instructions need no counting.
    bytes_run: i64,
}

impl Heat {
    /// An instruction is hot once it has had `threshold` visits.
    pub fn new(instructions: usize, threshold: i32) -> Heat {
        Heat { visits: vec![0; instructions], threshold, bytes_run: 0 }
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

    /// Makes it earn its heat again.
    pub fn cool(&mut self, address: usize) {
        self.visits[address] = 1;
    }

    /// Keeps it from being hot for billions of visits.
    pub fn freeze(&mut self, address: usize) {
        self.visits[address] = i32::MIN;
    }
}

impl Meter for &mut Heat {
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
