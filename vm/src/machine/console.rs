//! Everything that a running program can see of the world, as plain state.

use super::{Display, Input, Output};

/// A machine owns its console. The caller feeds and empties it while the machine is stopped.
#[derive(Clone, Debug)]
pub struct Console {
    pub input: Input,
    pub output: Output,
    pub display: Display,
    /// Whether the caller waits when the program asks for a delay.
    pub waits: bool,
    random: fastrand::Rng,
}

impl Console {
    pub fn new((width, height): (usize, usize), seed: u64) -> Console {
        Console {
            input: Input::default(),
            output: Output::default(),
            display: Display::new(width, height),
            waits: true,
            random: fastrand::Rng::with_seed(seed),
        }
    }

    /// A delay that nobody waits for or watches matters only if there is output to show first.
    pub(crate) fn stops_for_delay(&self) -> bool {
        self.waits || self.display.is_watched() || !self.output.is_empty()
    }

    /// About how many bytes a clone takes.
    pub(crate) fn footprint(&self) -> usize {
        size_of_val(&self.display.pixels[..]) + self.input.unread() + self.output.buffer_bytes()
    }

    /// A number from zero to `bound - 1`, or zero if there is no such number.
    pub(crate) fn random(&mut self, bound: i64) -> i64 {
        self.random.i64(0..bound.max(1))
    }
}

impl Default for Console {
    /// A console for a program that does not draw.
    fn default() -> Console {
        Console::new((1, 1), 0)
    }
}
