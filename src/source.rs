//! Source text: how bytes become it, and how much of it there may be.

use std::fmt;
use std::io::Read;
use std::sync::Arc;

use quern_db::UNDECODABLE;

use crate::Error;

/// The size of the largest source file: 64 MiB.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

/// Reads a source file as editors save them: UTF-8, or UTF-16 behind a byte-order mark.
///
/// The mark is dropped. Bytes that are no character become U+001A (SUB), which is harmless in a
/// comment and a lexical error anywhere else.
/// Fails with [`Error::Io`], or with [`Error::TooLarge`] as soon as the limit is passed.
///
/// ```
/// assert_eq!(quern::read_source(&b"\xFF\xFEo\0k\0"[..])?, "ok");
/// assert_eq!(quern::read_source(&b"// caf\xE9"[..])?, "// caf\u{1A}");
/// # Ok::<(), quern::Error>(())
/// ```
pub fn read_source(reader: impl Read) -> Result<String, Error> {
    let mut bytes = Vec::new();
    reader.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(Error::Io)?;
    check_size(bytes.len())?;
    Ok(match &*bytes {
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] => decode_utf8(rest),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| decode_utf8(error.as_bytes())),
    })
}

fn decode_utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().first().map(|_| UNDECODABLE));
    }
    text
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd_byte) = bytes.as_chunks();
    let decoded = char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok);
    let decoded = decoded.chain(odd_byte.iter().map(|_| None));
    decoded.map(|character| character.unwrap_or(UNDECODABLE)).collect()
}

pub(crate) fn check_size(bytes: usize) -> Result<(), Error> {
    if bytes > MAX_SOURCE_BYTES { Err(Error::TooLarge) } else { Ok(()) }
}

/// A file as it was at one moment, for results that outlive later edits.
#[derive(Clone)]
pub(crate) struct Source {
    pub(crate) name: Arc<str>,
    pub(crate) text: Arc<str>,
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.fmt(f)
    }
}
