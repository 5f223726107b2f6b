//! Input that was saved as UTF-16, which a byte-order mark tells, is turned into UTF-8.

use std::io::{self, BufRead};

/// It never waits for more than the character at hand, as someone may be typing.
pub struct Decoder<'io> {
    input: &'io mut dyn BufRead,
    encoding: Option<Encoding>,
    /// The rest of the character at hand, if that is not simply the input's.
    pending: Vec<u8>,
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

impl<'io> Decoder<'io> {
    pub fn new(input: &'io mut dyn BufRead) -> Decoder<'io> {
        Decoder { input, encoding: None, pending: Vec::new() }
    }

    /// As [`BufRead::fill_buf`].
    #[inline]
    pub fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.encoding.is_none() {
            // Asking again after the end would make a terminal wait for more.
            let Some(&first) = self.input.fill_buf()?.first() else { return Ok(&[]) };
            self.encoding = Some(self.detect(first)?);
        }
        match self.encoding {
            _ if !self.pending.is_empty() => {}
            Some(Encoding::Utf16(unit)) => self.pending = self.next_character(unit)?,
            _ => return self.input.fill_buf(),
        }
        Ok(&self.pending)
    }

    /// As [`BufRead::consume`].
    #[inline]
    pub fn consume(&mut self, count: usize) {
        if self.pending.is_empty() {
            self.input.consume(count)
        } else {
            drop(self.pending.drain(..count))
        }
    }

    fn detect(&mut self, first: u8) -> io::Result<Encoding> {
        // Neither byte of the mark occurs in UTF-8.
        if first < 0xfe {
            return Ok(Encoding::Utf8);
        }
        self.input.consume(1);
        let unit = match (first, self.input.fill_buf()?.first()) {
            (0xff, Some(0xfe)) => u16::from_le_bytes,
            (0xfe, Some(0xff)) => u16::from_be_bytes,
            _ => {
                self.pending.push(first);
                return Ok(Encoding::Utf8);
            }
        };
        self.input.consume(1);
        Ok(Encoding::Utf16(unit))
    }

    fn next_character(&mut self, unit: fn([u8; 2]) -> u16) -> io::Result<Vec<u8>> {
        let mut units = Vec::from_iter(self.pair()?.map(unit));
        if let [0xd800..0xdc00] = units[..] {
            units.extend(self.pair()?.map(unit));
        }
        Ok(String::from_utf16_lossy(&units).into_bytes())
    }

    fn pair(&mut self) -> io::Result<Option<[u8; 2]>> {
        let mut pair = [0; 2];
        match self.input.read_exact(&mut pair) {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Ok(None),
            read => read.map(|()| Some(pair)),
        }
    }
}
