//! The pixel display that PArL and PArIR programs draw on.

use std::mem;
use std::time::Duration;

use quern_vm::machine::Display;

/// What a display shows.
///
/// ```
/// use quern::{Compiler, Language};
///
/// let mut compiler = Compiler::new();
/// compiler.set_file("a.parl", "__write 1, 0, #ff8000;", Language::Parl)?;
/// let program = compiler.program("a.parl")?;
/// let mut runner = program.runner().display(2, 2);
/// runner.run()?;
/// assert_eq!(runner.picture().unwrap().pixels(), [0, 0, 0, 0xff8000]);
/// # Ok::<(), quern::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    width: usize,
    height: usize,
    pixels: Vec<u32>,
}

impl Picture {
    /// The most pixels that a side may have.
    pub const MAX_SIDE: usize = 4096;

    /// In pixels.
    pub fn width(&self) -> usize {
        self.width
    }

    /// In pixels.
    pub fn height(&self) -> usize {
        self.height
    }

    /// Each as `0xRRGGBB`, row by row from the top left, as image files have them. A program's
    /// `y` counts from the bottom.
    pub fn pixels(&self) -> &[u32] {
        &self.pixels
    }

    /// Leaves the display without pixels, so its machine must not run until they are given back.
    pub(crate) fn take_from(display: &mut Display) -> Picture {
        let (width, height) = display.size();
        Picture {
            width: width as usize,
            height: height as usize,
            pixels: mem::take(&mut display.pixels),
        }
    }

    pub(crate) fn give_back(self, display: &mut Display) {
        display.pixels = self.pixels;
    }
}

/// Why a running program calls its [viewer](crate::Runner::viewer).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DisplayEvent {
    /// It has drawn something.
    Drawn,
    /// It has finished a frame, and asks for it to be shown this long.
    Delay(Duration),
    /// The PArIR instruction at this byte offset is about to run. Sent only after [`Pace::Step`].
    Step(usize),
}

/// A viewer's answer to a [`DisplayEvent`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pace {
    /// Go on at full speed.
    Run,
    /// Call again before the next instruction. Only PArIR can.
    Step,
}

pub(crate) type Viewer<'a> = Box<dyn FnMut(&Picture, DisplayEvent) -> Pace + 'a>;

/// Reads a width and a height such as `64x48`, or says what is expected.
pub fn parse_display_size(text: &str) -> Result<(usize, usize), String> {
    let side =
        |text: &str| text.trim().parse().ok().filter(|side| (1..=Picture::MAX_SIDE).contains(side));
    let size = text
        .split_once(['x', 'X', ',', '×'])
        .and_then(|(width, height)| side(width).zip(side(height)));
    size.ok_or_else(|| {
        format!("expected a size such as 64x48, each side from 1 to {}", Picture::MAX_SIDE)
    })
}
