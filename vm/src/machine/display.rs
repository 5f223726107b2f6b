//! The pixels of the PAD2000c. A program's `y` counts from the bottom row.

use std::ops::Range;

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
    pub(crate) fn new(width: usize, height: usize) -> Display {
        Display { width, height, pixels: vec![0; width * height], watch: Watch::Nothing }
    }

    /// The width and the height.
    pub fn size(&self) -> (i64, i64) {
        (self.width as i64, self.height as i64)
    }

    /// Whether the machine must stop with `Drawn` after it has painted.
    pub(crate) fn is_watched(&self) -> bool {
        self.watch != Watch::Nothing
    }

    /// Gives zero outside the display.
    #[inline]
    pub(crate) fn read(&self, x: i64, y: i64) -> i64 {
        self.index(x, y).map_or(0, |index| self.pixels[index].into())
    }

    /// Does nothing outside the display.
    #[inline]
    pub(crate) fn write(&mut self, x: i64, y: i64, colour: i64) {
        if let Some(index) = self.index(x, y) {
            self.pixels[index] = pixel(colour);
        }
    }

    /// Paints the visible part of a box that grows right and up from `(x, y)`. Gives the extra
    /// fuel that this costs.
    #[inline]
    pub(crate) fn paint(&mut self, corner: (i64, i64), size: (i64, i64), colour: i64) -> u64 {
        let (columns, rows) = self.clip(corner, size);
        for y in rows.clone() {
            let row = self.row_start(y);
            fill(&mut self.pixels[row + columns.start..row + columns.end], pixel(colour));
        }
        fuel_for_bytes(rows.len() * columns.len().max(1) * size_of::<u32>())
    }

    /// The columns and the rows of the visible part of a box.
    #[inline(always)]
    pub(crate) fn clip(
        &self,
        (x, y): (i64, i64),
        (width, height): (i64, i64),
    ) -> (Range<usize>, Range<usize>) {
        let clip = |start: i64, length: i64, limit: usize| {
            let inside = |place: i64| (place.max(0) as usize).min(limit);
            inside(start)..inside(start.saturating_add(length.max(0)))
        };
        (clip(x, width, self.width), clip(y, height, self.height))
    }

    #[inline]
    fn index(&self, x: i64, y: i64) -> Option<usize> {
        let is_inside =
            x.cast_unsigned() < self.width as u64 && y.cast_unsigned() < self.height as u64;
        is_inside.then(|| self.row_start(y as usize) + x as usize)
    }

    #[inline]
    fn row_start(&self, y: usize) -> usize {
        (self.height - 1 - y) * self.width
    }
}

fn pixel(colour: i64) -> u32 {
    colour as u32 & 0xff_ffff
}

/// Most boxes are narrow, and stores that overlap fill their rows sooner than a loop would.
#[inline(always)]
fn fill(row: &mut [u32], pixel: u32) {
    match row.len() {
        length @ 1..4 => [0, length / 2, length - 1].into_iter().for_each(|at| row[at] = pixel),
        length @ 4..=8 => [0, length - 4].into_iter().for_each(|at| row[at..at + 4].fill(pixel)),
        _ => row.fill(pixel),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_box_of_any_width_is_its_pixels() {
        for (x, width) in (-3..14).flat_map(|x| (-1..14).map(move |width| (x, width))) {
            let [mut by_box, mut by_pixel] = [(); 2].map(|()| Display::new(12, 3));
            by_box.paint((x, 1), (width, 5), -2);
            (x..x + width).for_each(|x| (1..6).for_each(|y| by_pixel.write(x, y, -2)));
            assert_eq!(by_box.pixels, by_pixel.pixels, "{width} from {x}");
        }
    }
}
