//! Counts how often each function and loop is entered, to find those that deserve machine code.

use super::machine::Trap;

/// The interpreter is compiled once for each of these, so that it pays for counting only if asked.
pub trait Meter {
    /// Notes a call of, or a backward jump to, the instruction at `address`.
    fn visit(&mut self, address: usize) -> Result<(), Trap>;
}

pub struct Unmetered;

impl Meter for Unmetered {
    #[inline(always)]
    fn visit(&mut self, _: usize) -> Result<(), Trap> {
        Ok(())
    }
}

pub struct Heat {
    /// For each instruction. A count stops at the threshold.
    visits: Vec<i32>,
    threshold: i32,
}

impl Heat {
    /// An instruction is hot once it has had `threshold` visits.
    pub fn new(instructions: usize, threshold: i32) -> Heat {
        Heat { visits: vec![0; instructions], threshold }
    }

    pub fn meter(&mut self) -> impl Meter {
        (self.visits.as_mut_slice(), self.threshold)
    }

    pub fn is_visited(&self, address: usize) -> bool {
        self.visits[address] != 0 || self.threshold == 0
    }

    /// Counts more visits, or with a negative number, puts off the time when it is hot.
    pub fn add(&mut self, address: usize, visits: i32) {
        self.visits[address] = self.visits[address].saturating_add(visits).min(self.threshold);
    }
}

impl Meter for (&mut [i32], i32) {
    #[inline(always)]
    fn visit(&mut self, address: usize) -> Result<(), Trap> {
        let (visits, threshold) = (&mut self.0[address], self.1);
        if *visits >= threshold {
            return Err(Trap::Hot);
        }
        *visits += 1;
        Ok(())
    }
}
