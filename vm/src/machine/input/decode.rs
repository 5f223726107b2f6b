//! Input that was saved as UTF-16, which a byte-order mark tells, is turned into UTF-8.

/// It never asks for more than the character at hand, as someone may be typing.
#[derive(Clone, Debug, Default)]
pub struct Decoder {
    fed: Vec<u8>,
    /// How many bytes of `fed` have been read.
    position: usize,
    encoding: Encoding,
    /// The rest of the UTF-16 character at hand, as UTF-8.
    character: Vec<u8>,
}

#[derive(Clone, Copy, Debug, Default)]
enum Encoding {
    #[default]
    Unknown,
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8]) {
        if self.position >= self.unread() {
            self.fed.drain(..std::mem::take(&mut self.position));
        }
        self.fed.extend_from_slice(bytes);
    }

    pub fn unread(&self) -> usize {
        self.fed.len() - self.position
    }

    /// Tries to make [`Decoder::decoded`] hold something, and says whether it does.
    #[inline]
    pub fn decode(&mut self, is_at_end: bool) -> bool {
        if let Encoding::Unknown = self.encoding {
            self.detect(is_at_end);
        }
        match self.encoding {
            Encoding::Unknown => false,
            Encoding::Utf8 => self.unread() > 0,
            Encoding::Utf16(unit) => !self.character.is_empty() || self.decode_16(unit, is_at_end),
        }
    }

    #[inline]
    pub fn decoded(&self) -> &[u8] {
        if self.character.is_empty() { &self.fed[self.position..] } else { &self.character }
    }

    #[inline]
    pub fn consume(&mut self, count: usize) {
        if self.character.is_empty() {
            self.position += count;
        } else {
            self.character.drain(..count);
        }
    }

    fn detect(&mut self, is_at_end: bool) {
        // Neither byte of the mark occurs in UTF-8.
        (self.encoding, self.position) = match self.fed[..] {
            [] => return,
            [0xfe | 0xff] if !is_at_end => return,
            [0xff, 0xfe, ..] => (Encoding::Utf16(u16::from_le_bytes), 2),
            [0xfe, 0xff, ..] => (Encoding::Utf16(u16::from_be_bytes), 2),
            _ => (Encoding::Utf8, 0),
        };
    }

    fn decode_16(&mut self, unit: fn([u8; 2]) -> u16, is_at_end: bool) -> bool {
        let (pairs, _) = self.fed[self.position..].as_chunks();
        let Some(&first) = pairs.first() else { return false };
        let length = if (0xd800..0xdc00).contains(&unit(first)) { 2 } else { 1 };
        if pairs.len() < length && !is_at_end {
            return false;
        }
        let units: Vec<u16> = pairs.iter().take(length).copied().map(unit).collect();
        self.position += 2 * units.len();
        self.character = String::from_utf16_lossy(&units).into_bytes();
        true
    }
}
