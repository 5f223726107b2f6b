//! What a program has printed and the caller has not yet taken.

use std::mem;

/// With this much pending, the machine stops so that the caller can take it.
const DUE_AT_BYTES: usize = 32 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    /// What the program prints.
    Standard,
    /// The trace and the debugging instructions of target code.
    Debug,
    /// What a machine finds suspicious, but lets pass.
    Warning,
}

#[derive(Clone, Debug, Default)]
pub struct Output {
    /// Whether the end of a line makes the output due, as suits a terminal.
    pub flushes_lines: bool,
    /// Everything up to the latest text of another stream. The streams keep their order, because they
    /// often go to one terminal.
    earlier: Vec<(Stream, Vec<u8>)>,
    /// The text since then is the first `length` bytes, and the rest is room for more.
    latest: Vec<u8>,
    length: usize,
    is_due: bool,
}

impl Output {
    #[inline]
    pub(crate) fn write(&mut self, bytes: &[u8]) {
        self.room(bytes.len()).copy_from_slice(bytes);
        self.advance(bytes);
    }

    /// Writes the first `count` bytes. Copying all eight is one move, and saves a call to `memcpy`.
    #[inline(always)]
    pub(crate) fn write_few(&mut self, bytes: [u8; 8], count: usize) {
        self.room(bytes.len()).copy_from_slice(&bytes);
        self.advance(&bytes[..count]);
    }

    #[inline(always)]
    fn room(&mut self, count: usize) -> &mut [u8] {
        let end = self.length + count;
        if end > self.latest.len() {
            self.latest.resize(end, 0);
        }
        &mut self.latest[self.length..end]
    }

    #[inline(always)]
    fn advance(&mut self, written: &[u8]) {
        self.length += written.len();
        if self.length >= DUE_AT_BYTES || self.flushes_lines && written.contains(&b'\n') {
            self.is_due = true;
        }
    }

    /// Writes text that is due at once.
    pub(crate) fn write_urgent(&mut self, stream: Stream, text: String) {
        if self.length > 0 {
            self.latest.truncate(mem::take(&mut self.length));
            self.earlier.push((Stream::Standard, mem::take(&mut self.latest)));
        }
        self.earlier.push((stream, text.into_bytes()));
        self.is_due = true;
    }

    /// Whether the machine must stop with `HasOutput` once its instruction is complete.
    #[inline]
    pub fn is_due(&self) -> bool {
        self.is_due
    }

    pub(super) fn buffer_bytes(&self) -> usize {
        self.latest.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.length == 0 && self.earlier.is_empty()
    }

    /// Hands all that is pending to `receive`, in order. What follows an error is dropped.
    pub fn take<E>(
        &mut self,
        mut receive: impl FnMut(Stream, &[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut taken = self.earlier.drain(..).try_for_each(|(to, bytes)| receive(to, &bytes));
        if taken.is_ok() && self.length > 0 {
            taken = receive(Stream::Standard, &self.latest[..self.length]);
        }
        self.length = 0;
        self.is_due = false;
        taken
    }
}
