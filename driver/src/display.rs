//! The pixel display that PArL and PArIR programs draw on.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use quern_vm::Pad;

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

/// What a [`Runner`](crate::Runner) has been told about the display.
pub(crate) struct DisplaySettings<'a> {
    pub size: (usize, usize),
    pub seed: Option<u64>,
    pub waits: bool,
    pub viewer: Option<Viewer<'a>>,
}

impl Default for DisplaySettings<'_> {
    fn default() -> Self {
        DisplaySettings { size: quern_db::DEFAULT_DISPLAY, seed: None, waits: true, viewer: None }
    }
}

/// The display of one run.
pub(crate) struct Display<'r, 'a> {
    settings: &'r mut DisplaySettings<'a>,
    stop: &'r AtomicBool,
    random: fastrand::Rng,
    pace: Pace,
    pub picture: Picture,
}

impl<'r, 'a> Display<'r, 'a> {
    pub fn new(settings: &'r mut DisplaySettings<'a>, stop: &'r AtomicBool) -> Display<'r, 'a> {
        let (width, height) = settings.size;
        let seed = settings.seed.unwrap_or_else(|| RandomState::new().hash_one(()));
        let picture = Picture { width, height, pixels: vec![0; width * height] };
        Display { settings, stop, random: fastrand::Rng::with_seed(seed), pace: Pace::Run, picture }
    }

    fn tell(&mut self, event: DisplayEvent) {
        if let Some(viewer) = &mut self.settings.viewer {
            self.pace = viewer(&self.picture, event);
        }
    }

    fn row_start(&self, y: usize) -> usize {
        (self.picture.height - 1 - y) * self.picture.width
    }
}

impl Pad for Display<'_, '_> {
    fn size(&self) -> (i64, i64) {
        (self.picture.width as i64, self.picture.height as i64)
    }

    fn read(&self, x: i64, y: i64) -> i64 {
        let (width, height) = self.size();
        let is_inside = (0..width).contains(&x) && (0..height).contains(&y);
        if is_inside {
            self.picture.pixels[self.row_start(y as usize) + x as usize].into()
        } else {
            0
        }
    }

    fn paint(&mut self, (x, y): (i64, i64), (width, height): (i64, i64), colour: i64) {
        let clip = |start: i64, length: i64, limit: i64| {
            start.clamp(0, limit) as usize
                ..start.saturating_add(length.max(0)).clamp(0, limit) as usize
        };
        let columns = clip(x, width, self.size().0);
        for y in clip(y, height, self.size().1) {
            let row = self.row_start(y);
            self.picture.pixels[row..][columns.clone()].fill(colour as u32 & 0xff_ffff);
        }
        self.tell(DisplayEvent::Drawn);
    }

    fn random(&mut self, bound: i64) -> i64 {
        self.random.i64(0..bound.max(1))
    }

    fn delay(&mut self, milliseconds: i64) {
        /// How soon a wait notices that the run has been stopped.
        const NAP: Duration = Duration::from_millis(10);
        let duration = Duration::from_millis(milliseconds.max(0).cast_unsigned());
        self.tell(DisplayEvent::Delay(duration));
        if !self.settings.waits {
            return;
        }
        let start = Instant::now();
        while let Some(left) =
            duration.checked_sub(start.elapsed()).filter(|_| !self.stop.load(Ordering::Relaxed))
        {
            thread::sleep(left.min(NAP));
        }
    }

    fn is_stepping(&self) -> bool {
        self.pace == Pace::Step
    }

    fn step(&mut self, offset: usize) {
        self.tell(DisplayEvent::Step(offset));
    }
}
