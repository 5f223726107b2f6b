//! What a program prints: straight to its stream until there is a display, and then under that.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;

use super::Shared;

/// Of an endless log, only the end is kept.
const MAX_LOG_BYTES: usize = 1 << 20;

pub(super) struct Log<W> {
    shared: Arc<Shared>,
    direct: W,
    is_terminal: bool,
}

impl<W: IsTerminal> Log<W> {
    pub fn new(shared: Arc<Shared>, direct: W) -> Log<W> {
        Log { shared, is_terminal: direct.is_terminal(), direct }
    }
}

impl<W: Write> Write for Log<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut state = self.shared.lock();
        if state.picture.is_none() {
            if !(state.is_raw && self.is_terminal) {
                return self.direct.write(bytes);
            }
            let lines: Vec<_> = bytes.split(|&byte| byte == b'\n').collect();
            return self.direct.write_all(&lines.join(&b"\r\n"[..])).map(|()| bytes.len());
        }
        if state.log.len() > MAX_LOG_BYTES {
            let cut = state.log.floor_char_boundary(MAX_LOG_BYTES / 2);
            state.log.replace_range(..cut, "[earlier lines left out]\n");
        }
        state.log += &String::from_utf8_lossy(bytes);
        state.needs_drawing = true;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.direct.flush()
    }
}
