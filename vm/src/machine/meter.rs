//! Counting the fuel and the instructions of a run of target code.

use super::{Output, Stop, fuel_for_bytes};

/// More fuel than any run can use, yet far from overflow.
const MAX_FUEL: u64 = 1 << 62;

#[derive(Clone, Debug, Default)]
pub(crate) struct Meter {
    /// The fuel of the current slice. It is negative once the slice is overdrawn.
    left: i64,
    /// How much will have been used when `left` is zero.
    slice_end: u64,
    /// The part of the used fuel that was charged for data, as opposed to instructions.
    extra: u64,
}

impl Meter {
    /// Starts a slice. What the last one left is forgotten.
    pub fn refill(&mut self, fuel: u64) {
        let fuel = fuel.min(MAX_FUEL);
        (self.slice_end, self.left) = (self.used() + fuel, fuel.cast_signed());
    }

    #[inline(always)]
    pub fn count(&mut self, instructions: u64) {
        self.left -= instructions.cast_signed();
    }

    /// Charges for the data that an instruction handles.
    #[inline]
    pub fn charge_bytes(&mut self, bytes: usize) {
        self.charge(fuel_for_bytes(bytes));
    }

    #[inline]
    pub fn charge(&mut self, fuel: u64) {
        self.left -= fuel.cast_signed();
        self.extra += fuel;
    }

    /// Ends the slice early if the output is due, so that a hot loop has only one thing to check.
    #[inline]
    pub fn heed(&mut self, output: &Output) {
        if output.is_due() {
            self.refill(0);
        }
    }

    /// Why the slice has ended, once the meter is empty.
    pub fn stop<Fault>(output: &Output) -> Stop<Fault> {
        if output.is_due() { Stop::HasOutput } else { Stop::OutOfFuel }
    }

    #[inline(always)]
    pub fn left(&self) -> i64 {
        self.left
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.left <= 0
    }

    pub fn used(&self) -> u64 {
        self.slice_end.wrapping_sub(self.left.cast_unsigned())
    }

    pub fn instructions(&self) -> u64 {
        self.used() - self.extra
    }
}
