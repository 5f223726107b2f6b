//! The PAD2000c, as the machines see it. The caller supplies one, because it takes a clock.

/// A pixel display with a source of random numbers. `y` counts from the bottom row.
pub trait Pad {
    /// The width and the height.
    fn size(&self) -> (i64, i64);
    /// Zero outside the display.
    fn read(&self, x: i64, y: i64) -> i64;
    /// Paints what lies on the display of a box that grows right and up from `corner`.
    fn paint(&mut self, corner: (i64, i64), size: (i64, i64), colour: i64);
    /// From zero to `bound - 1`, and zero if there is no such number.
    fn random(&mut self, bound: i64) -> i64;
    fn delay(&mut self, milliseconds: i64);
    /// Whether someone wants to hear of each instruction, through [`Pad::step`].
    fn is_stepping(&self) -> bool;
    /// The instruction at this offset of the program's text is about to run.
    fn step(&mut self, offset: usize);
}
