//! The input and the buffered output of a running program.

mod decode;

use std::io::{self, BufRead, ErrorKind, Write};

use crate::Pad;
use decode::Decoder;

const FLUSH_AT_BYTES: usize = 32 << 10;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Output is held back until there is much of it, or until reading might have to wait for someone
/// who wants to see it. A machine calls [`Console::flush`] on every way out.
pub struct Console<'io> {
    input: Decoder<'io>,
    output: &'io mut dyn Write,
    pad: Option<&'io mut dyn Pad>,
    unwritten: Vec<u8>,
    flushes_lines: bool,
    /// Whether `input` is known to hold bytes that it can give without waiting.
    input_is_ready: bool,
    at_first_line: bool,
    /// The last line ended with CR. Looking for its LF at once could wait for ever.
    after_carriage_return: bool,
}

impl<'io> Console<'io> {
    pub fn new(input: &'io mut dyn BufRead, output: &'io mut dyn Write) -> Console<'io> {
        Console {
            input: Decoder::new(input),
            output,
            pad: None,
            unwritten: Vec::new(),
            flushes_lines: false,
            input_is_ready: false,
            at_first_line: true,
            after_carriage_return: false,
        }
    }

    /// Whether to flush at the end of each line too, as suits a terminal.
    pub fn flush_lines(self, flushes_lines: bool) -> Console<'io> {
        Console { flushes_lines, ..self }
    }

    pub fn with_pad(self, pad: &'io mut dyn Pad) -> Console<'io> {
        Console { pad: Some(pad), ..self }
    }

    pub fn pad(&mut self) -> io::Result<&mut (dyn Pad + 'io)> {
        self.pad.as_deref_mut().ok_or_else(|| ErrorKind::Unsupported.into())
    }

    /// Waits, with what has been printed in plain sight.
    pub fn delay(&mut self, milliseconds: i64) -> io::Result<()> {
        self.flush()?;
        self.pad().map(|pad| pad.delay(milliseconds))
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.unwritten.extend_from_slice(bytes);
        if self.unwritten.len() >= FLUSH_AT_BYTES || self.flushes_lines && bytes.contains(&b'\n') {
            return self.flush();
        }
        Ok(())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        if self.unwritten.is_empty() {
            return Ok(());
        }
        let written = self.output.write_all(&self.unwritten);
        self.unwritten.clear();
        written?;
        self.output.flush()
    }

    /// The next line without its LF, CRLF or CR, or `None` at the end of the input. Bad UTF-8
    /// becomes U+FFFD. A line of over `max_bytes` fails with [`ErrorKind::OutOfMemory`].
    pub fn read_line(&mut self, max_bytes: usize) -> io::Result<Option<String>> {
        let mut line = Vec::new();
        let mut is_ended = false;
        while !is_ended {
            if !self.input_is_ready {
                self.flush()?;
            }
            let bytes = match self.input.fill_buf() {
                Ok([]) => break,
                Ok(bytes) => bytes,
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(error),
            };
            let start = usize::from(self.after_carriage_return && bytes[0] == b'\n');
            let end = memchr::memchr2(b'\n', b'\r', &bytes[start..]).map(|length| start + length);
            line.extend_from_slice(&bytes[start..end.unwrap_or(bytes.len())]);
            is_ended = end.is_some();
            self.after_carriage_return = end.is_some_and(|end| bytes[end] == b'\r');
            let consumed = end.map_or(bytes.len(), |end| end + 1);
            self.input_is_ready = consumed < bytes.len();
            self.input.consume(consumed);
            if line.len() > max_bytes {
                return Err(ErrorKind::OutOfMemory.into());
            }
        }
        if std::mem::take(&mut self.at_first_line) && line.starts_with(BYTE_ORDER_MARK) {
            line.drain(..BYTE_ORDER_MARK.len());
        }
        Ok((is_ended || !line.is_empty()).then(|| {
            String::from_utf8(line)
                .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
        }))
    }

    /// The next word, or `None` at the end of the input. Spaces, the control characters below them
    /// and byte order marks separate words. Bad UTF-8 and `max_bytes` are as for lines.
    pub fn read_word(&mut self, max_bytes: usize) -> io::Result<Option<String>> {
        let mut word = Vec::new();
        while let Some(byte) = self.read_byte()? {
            word.push(byte);
            let before_blank = word.strip_suffix(BYTE_ORDER_MARK).map(<[u8]>::len);
            if let Some(length) = before_blank.or((byte <= b' ').then(|| word.len() - 1)) {
                word.truncate(length);
                if length > 0 {
                    break;
                }
            }
            if word.len() > max_bytes {
                return Err(ErrorKind::OutOfMemory.into());
            }
        }
        Ok((!word.is_empty()).then(|| String::from_utf8_lossy(&word).into_owned()))
    }

    fn read_byte(&mut self) -> io::Result<Option<u8>> {
        if !self.input_is_ready {
            self.flush()?;
        }
        loop {
            match self.input.fill_buf() {
                Ok([]) => return Ok(None),
                Ok(&[byte, ref rest @ ..]) => {
                    self.input_is_ready = !rest.is_empty();
                    self.input.consume(1);
                    return Ok(Some(byte));
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::BufReader;

    use super::*;

    #[test]
    fn lines_end_in_three_ways_wherever_the_input_is_cut() {
        let text = b"\xef\xbb\xbfa\r\nb\r\rc\n\n\xff";
        for capacity in 1..=text.len() {
            let (mut input, mut output) = (BufReader::with_capacity(capacity, &text[..]), vec![]);
            let mut console = Console::new(&mut input, &mut output);
            let lines: Vec<_> = std::iter::from_fn(|| console.read_line(99).unwrap()).collect();
            assert_eq!(lines, ["a", "b", "", "c", "", "\u{fffd}"]);
        }
    }

    #[test]
    fn utf_16_is_decoded_wherever_the_input_is_cut() {
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            let text: Vec<u8> = "\u{feff}ž\r\n😀 b".encode_utf16().flat_map(unit).collect();
            for capacity in 1..=text.len() {
                let (mut input, mut output) =
                    (BufReader::with_capacity(capacity, &text[..]), vec![]);
                let mut console = Console::new(&mut input, &mut output);
                let lines: Vec<_> = std::iter::from_fn(|| console.read_line(99).unwrap()).collect();
                assert_eq!(lines, ["ž", "😀 b"]);
            }
        }
    }

    #[test]
    fn words_are_found_wherever_the_input_is_cut() {
        let text = "\u{feff}12 \t-3\r\n\né".as_bytes();
        for capacity in 1..=text.len() {
            let (mut input, mut output) = (BufReader::with_capacity(capacity, text), vec![]);
            let mut console = Console::new(&mut input, &mut output);
            let words: Vec<_> = std::iter::from_fn(|| console.read_word(99).unwrap()).collect();
            assert_eq!(words, ["12", "-3", "é"]);
        }
    }

    #[test]
    fn an_endless_line_runs_out_of_memory() {
        let (mut input, mut output) = (BufReader::new(io::repeat(b'x')), vec![]);
        let error = Console::new(&mut input, &mut output).read_line(100_000).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::OutOfMemory);
    }

    fn written(act: impl FnOnce(Console<'_>) -> io::Result<()>) -> Vec<u8> {
        let mut output = Vec::new();
        act(Console::new(&mut io::empty(), &mut output)).unwrap();
        output
    }

    #[test]
    fn output_waits_for_a_read_or_if_asked_for_a_line_end() {
        assert_eq!(written(|mut console| console.write(b"a\n")), b"");
        assert_eq!(written(|console| console.flush_lines(true).write(b"a")), b"");
        assert_eq!(written(|console| console.flush_lines(true).write(b"a\n")), b"a\n");
        let prompt = |mut console: Console<'_>| {
            console.write(b"? ")?;
            console.read_line(9).map(drop)
        };
        assert_eq!(written(prompt), b"? ");
    }
}
