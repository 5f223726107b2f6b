//! The pixels of the PAD2000c. A program's `y` counts from the bottom row.

use super::fuel_for_bytes;

#[derive(Clone, Debug)]
pub struct Display {
    width: usize,
    height: usize,
    /// Each as `0xRRGGBB`, row by row from the top left. Its length must not change.
    pub pixels: Vec<u32>,
    pub watch: Watch,
}

/// What the caller wants the machine to stop for, so that it can show the display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Watch {
    Nothing,
    /// After each instruction that draws.
    Drawing,
    /// Before each instruction as well. Only the PArIR machine can.
    Steps,
}

impl Display {
    pub fn new(width: usize, height: usize) -> Display {
        Display { width, height, pixels: vec![0; width * height], watch: Watch::Nothing }
    }

    /// The width and the height.
    pub fn size(&self) -> (i64, i64) {
        (self.width as i64, self.height as i64)
    }

    /// Whether the machine must stop with `Drawn` after it has painted.
    pub fn is_watched(&self) -> bool {
        self.watch != Watch::Nothing
    }

    /// Gives zero outside the display.
    pub fn read(&self, x: i64, y: i64) -> i64 {
        let (width, height) = self.size();
        let is_inside = (0..width).contains(&x) && (0..height).contains(&y);
        if is_inside { self.pixels[self.row_start(y as usize) + x as usize].into() } else { 0 }
    }

    /// Paints the visible part of a box that grows right and up from `(x, y)`. Gives the extra
    /// fuel that this costs.
    pub fn paint(&mut self, (x, y): (i64, i64), (width, height): (i64, i64), colour: i64) -> u64 {
        let clip = |start: i64, length: i64, limit: i64| {
            start.clamp(0, limit) as usize
                ..start.saturating_add(length.max(0)).clamp(0, limit) as usize
        };
        let (columns, rows) = (clip(x, width, self.size().0), clip(y, height, self.size().1));
        for y in rows.clone() {
            let row = self.row_start(y);
            self.pixels[row..][columns.clone()].fill(colour as u32 & 0xff_ffff);
        }
        fuel_for_bytes(rows.len() * columns.len().max(1) * size_of::<u32>())
    }

    fn row_start(&self, y: usize) -> usize {
        (self.height - 1 - y) * self.width
    }
}
