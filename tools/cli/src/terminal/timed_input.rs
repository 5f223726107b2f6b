//! Standard input that can give up, so that a program which waits for it can still be stopped.

use std::io::{self, BufRead, Cursor, ErrorKind, Read};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

/// How often a waiting read asks whether its time is up.
const PATIENCE: Duration = Duration::from_millis(5);
/// Each chunk costs a trip to another thread, so it is as large as a pipe.
const CHUNK_BYTES: usize = 64 << 10;

pub struct TimedInput<F> {
    is_time_up: F,
    chunk: Cursor<Vec<u8>>,
}

impl<F: Fn() -> bool> TimedInput<F> {
    pub fn until(is_time_up: F) -> TimedInput<F> {
        TimedInput { is_time_up, chunk: Cursor::default() }
    }
}

impl<F: Fn() -> bool> Read for TimedInput<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        static READER: LazyLock<Mutex<Reader>> = LazyLock::new(|| Mutex::new(Reader::start()));
        if self.chunk.fill_buf()?.is_empty() {
            let mut reader = READER.lock().unwrap_or_else(PoisonError::into_inner);
            self.chunk = Cursor::new(reader.next_chunk(&self.is_time_up)?);
        }
        self.chunk.read(buffer)
    }
}

/// A read cannot be interrupted, so a thread that may be left waiting does it. It reads only when
/// asked, and what one run gave up waiting for goes to the next.
struct Reader {
    requests: Sender<()>,
    chunks: Receiver<io::Result<Vec<u8>>>,
    is_reading: bool,
}

impl Reader {
    fn start() -> Reader {
        let ((requests, asked), (answers, chunks)) = (mpsc::channel(), mpsc::channel());
        thread::spawn(move || {
            let (mut stdin, mut buffer) = (io::stdin().lock(), vec![0; CHUNK_BYTES]);
            for () in asked {
                let chunk = stdin.read(&mut buffer).map(|length| buffer[..length].to_vec());
                let _ = answers.send(chunk);
            }
        });
        Reader { requests, chunks, is_reading: false }
    }

    fn next_chunk(&mut self, is_time_up: impl Fn() -> bool) -> io::Result<Vec<u8>> {
        while !is_time_up() {
            if !self.is_reading {
                self.requests.send(()).map_err(io::Error::other)?;
                self.is_reading = true;
            }
            if let Ok(chunk) = self.chunks.recv_timeout(PATIENCE) {
                self.is_reading = false;
                return chunk;
            }
        }
        Err(ErrorKind::TimedOut.into())
    }
}
