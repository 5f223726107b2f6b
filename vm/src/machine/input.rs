//! The input that the caller has fed to a program, read as lines or as words.

mod decode;
#[cfg(test)]
mod tests;

use std::mem;

use decode::Decoder;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

#[derive(Clone, Debug, Default)]
pub struct Input {
    decoder: Decoder,
    /// The start of a line or word whose end has not arrived, so that a retry need not reread it.
    partial: Vec<u8>,
    is_closed: bool,
    /// Whether the next read to run out of bytes meets the end of the input.
    is_at_end: bool,
    is_past_first_line: bool,
    /// The last line ended with CR. Looking for its LF at once could wait for ever.
    after_carriage_return: bool,
}

/// Why a read gave nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoInput {
    /// The machine must stop with `WantsInput`, and try the same read again when it is resumed.
    NotYet,
    /// The line or word is longer than the machine has memory for.
    TooLong,
}

impl Input {
    /// Adds bytes, which may be cut anywhere.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.decoder.feed(bytes);
    }

    /// Says that no more bytes will come.
    pub fn close(&mut self) {
        self.is_closed = true;
    }

    /// Ends the input for one read only. At a terminal, someone may type on after Ctrl-D.
    pub fn end_once(&mut self) {
        self.is_at_end = true;
    }

    /// How many of the bytes that were fed the program has not read.
    pub fn unread(&self) -> usize {
        self.decoder.unread()
    }

    /// The next line without its LF, CRLF or CR, or `None` at the end of the input. Bad UTF-8
    /// becomes U+FFFD.
    pub(crate) fn read_line(&mut self, max_bytes: usize) -> Result<Option<String>, NoInput> {
        let mut is_ended = false;
        while !is_ended && self.has_more()? {
            let bytes = self.decoder.decoded();
            let start = usize::from(self.after_carriage_return && bytes[0] == b'\n');
            let end = memchr::memchr2(b'\n', b'\r', &bytes[start..]).map(|length| start + length);
            self.partial.extend_from_slice(&bytes[start..end.unwrap_or(bytes.len())]);
            is_ended = end.is_some();
            self.after_carriage_return = end.is_some_and(|end| bytes[end] == b'\r');
            self.decoder.consume(end.map_or(bytes.len(), |end| end + 1));
            if self.partial.len() > max_bytes {
                return Err(NoInput::TooLong);
            }
        }
        let is_first_line = !mem::replace(&mut self.is_past_first_line, true);
        if is_first_line && self.partial.starts_with(BYTE_ORDER_MARK) {
            self.partial.drain(..BYTE_ORDER_MARK.len());
        }
        Ok((is_ended || !self.partial.is_empty()).then(|| self.take_text()))
    }

    /// The next word, or `None` at the end of the input. Spaces, the control characters below them
    /// and byte order marks separate words. Bad UTF-8 becomes U+FFFD.
    pub(crate) fn read_word(&mut self, max_bytes: usize) -> Result<Option<String>, NoInput> {
        while self.has_more()? {
            let (byte, word) = (self.decoder.decoded()[0], &mut self.partial);
            self.decoder.consume(1);
            word.push(byte);
            let before_blank = word.strip_suffix(BYTE_ORDER_MARK).map(<[u8]>::len);
            if let Some(length) = before_blank.or((byte <= b' ').then(|| word.len() - 1)) {
                word.truncate(length);
                if length > 0 {
                    break;
                }
            }
            if word.len() > max_bytes {
                return Err(NoInput::TooLong);
            }
        }
        Ok((!self.partial.is_empty()).then(|| self.take_text()))
    }

    /// Whether the decoder has a byte at hand, as opposed to the input having ended.
    #[inline]
    fn has_more(&mut self) -> Result<bool, NoInput> {
        if self.decoder.decode(self.is_closed || self.is_at_end) {
            Ok(true)
        } else if self.is_closed || mem::take(&mut self.is_at_end) {
            Ok(false)
        } else {
            Err(NoInput::NotYet)
        }
    }

    fn take_text(&mut self) -> String {
        String::from_utf8(mem::take(&mut self.partial))
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }
}
