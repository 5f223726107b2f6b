//! Standard input that gives up at a deadline, so that `--timeout` ends a waiting program too.

use std::io::{self, BufRead, Cursor, ErrorKind, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

pub struct TimedInput {
    start: Instant,
    timeout: Duration,
    /// Started at the first read, so a program that reads nothing leaves its input alone.
    chunks: Option<Receiver<io::Result<Vec<u8>>>>,
    chunk: Cursor<Vec<u8>>,
}

impl TimedInput {
    pub fn new(timeout: Duration) -> TimedInput {
        TimedInput { start: Instant::now(), timeout, chunks: None, chunk: Cursor::default() }
    }
}

impl Read for TimedInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.chunk.fill_buf()?.is_empty() {
            let chunks = self.chunks.get_or_insert_with(read_in_background);
            match chunks.recv_timeout(self.timeout.saturating_sub(self.start.elapsed())) {
                Ok(chunk) => self.chunk = Cursor::new(chunk?),
                Err(RecvTimeoutError::Timeout) => return Err(ErrorKind::TimedOut.into()),
                Err(RecvTimeoutError::Disconnected) => {}
            }
        }
        self.chunk.read(buffer)
    }
}

/// A read cannot be interrupted, so a thread that may be left waiting does it.
fn read_in_background() -> Receiver<io::Result<Vec<u8>>> {
    let (sender, chunks) = mpsc::sync_channel(1);
    thread::spawn(move || {
        let mut stdin = io::stdin().lock();
        loop {
            let chunk = stdin.fill_buf().map(<[u8]>::to_vec);
            let length = chunk.as_ref().map_or(0, Vec::len);
            stdin.consume(length);
            if sender.send(chunk).is_err() || length == 0 {
                break;
            }
        }
    });
    chunks
}
