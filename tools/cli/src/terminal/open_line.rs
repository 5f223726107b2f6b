//! Keeping our messages off a line that a program has begun.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::terminal::messages;

static IS_OPEN: AtomicBool = AtomicBool::new(false);

/// Ends a line that a program left open, so that what follows starts on its own.
pub fn finish() {
    if IS_OPEN.swap(false, Relaxed) {
        messages::tell("\n");
    }
}

/// A program's output, which notes whether its last line is open.
pub struct Tracked<W>(pub W);

impl<W: Write> Write for Tracked<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.0.write(bytes)?;
        if let Some(&last) = bytes[..written].last() {
            IS_OPEN.store(last != b'\n', Relaxed);
        }
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
