//! How the bytes of a file become source text, and back.

use std::io::Read;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use quern_db::UNDECODABLE;

use crate::Error;
use crate::source::{MAX_SOURCE_BYTES, check_size};

/// Reads a source file as editors save them: UTF-8, or UTF-16 behind a byte-order mark.
///
/// The mark is dropped. XML without a mark is read in the encoding that it declares.
/// Bytes that are no character become U+001A (SUB), which is harmless in a
/// comment and a lexical error anywhere else.
/// Fails with [`Error::Io`], or with [`Error::TooLarge`] as soon as the limit is passed.
///
/// ```
/// assert_eq!(quern::read_source(&b"\xFF\xFEo\0k\0"[..])?, "ok");
/// assert_eq!(quern::read_source(&b"// caf\xE9"[..])?, "// caf\u{1A}");
/// let xml = quern::read_source(&b"<?xml version='1.0' encoding='ISO-8859-2'?><a>\xF8</a>"[..])?;
/// assert!(xml.ends_with("<a>ř</a>"));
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
        [b'<', 0, b'?', 0, ..] => decode_utf16(&bytes, u16::from_le_bytes),
        [0, b'<', 0, b'?', ..] => decode_utf16(&bytes, u16::from_be_bytes),
        _ => decode_as_declared(&bytes).unwrap_or_else(|| {
            String::from_utf8(bytes).unwrap_or_else(|error| decode_utf8(error.as_bytes()))
        }),
    })
}

/// Encodes a text as the file `original` is, from which it differs only in blanks.
///
/// Each U+001A turns back into the bytes that [`read_source`] made it from. This gives `None` if the
/// result would not read back as the text, as when the original ends in half a unit of UTF-16.
pub fn write_source(text: &str, original: &[u8]) -> Option<Vec<u8>> {
    let (mark, bytes) = match original {
        [0xFF, 0xFE, rest @ ..] => {
            (2, encode_utf16(text, rest, u16::from_le_bytes, u16::to_le_bytes))
        }
        [0xFE, 0xFF, rest @ ..] => {
            (2, encode_utf16(text, rest, u16::from_be_bytes, u16::to_be_bytes))
        }
        [0xEF, 0xBB, 0xBF, rest @ ..] => (3, encode_utf8(text, rest)),
        _ => (0, encode_utf8(text, original)),
    };
    let bytes = [&original[..mark], &bytes?].concat();
    (read_source(&bytes[..]).ok()? == text).then_some(bytes)
}

fn encode_utf8(text: &str, original: &[u8]) -> Option<Vec<u8>> {
    let mut undecodable = original.utf8_chunks().flat_map(|chunk| {
        let written = chunk.valid().matches(UNDECODABLE).map(str::as_bytes);
        written.chain(Some(chunk.invalid()).filter(|bytes| !bytes.is_empty()))
    });
    let mut parts = text.split(UNDECODABLE).map(str::as_bytes);
    let mut bytes = parts.next()?.to_vec();
    for part in parts {
        bytes.extend([undecodable.next()?, part].concat());
    }
    Some(bytes)
}

fn encode_utf16(
    text: &str,
    original: &[u8],
    unit: fn([u8; 2]) -> u16,
    bytes_of: fn(u16) -> [u8; 2],
) -> Option<Vec<u8>> {
    let decoded = char::decode_utf16(original.as_chunks().0.iter().copied().map(unit));
    let mut undecodable = decoded.filter_map(|character| match character {
        Ok(character) => (character == UNDECODABLE).then_some(UNDECODABLE as u16),
        Err(error) => Some(error.unpaired_surrogate()),
    });
    let restore = |unit| if unit == UNDECODABLE as u16 { undecodable.next() } else { Some(unit) };
    let units: Option<Vec<u16>> = text.encode_utf16().map(restore).collect();
    Some(units?.into_iter().flat_map(bytes_of).collect())
}

/// `None` unless this is XML that declares a known encoding other than UTF-8.
fn decode_as_declared(bytes: &[u8]) -> Option<String> {
    let name = declared_encoding(bytes)?.to_ascii_lowercase();
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    let encoding = Encoding::for_label(name.as_bytes())?.output_encoding();
    if encoding == UTF_8 || name.contains("ascii") {
        return None;
    }
    // The crate follows web browsers, which take Latin-1 for Windows-1252. XML does not.
    if encoding == WINDOWS_1252 && !name.contains("1252") {
        return Some(encoding_rs::mem::decode_latin1(bytes).into_owned());
    }
    let (text, _) = encoding.decode_without_bom_handling(bytes);
    Some(text.replace(char::REPLACEMENT_CHARACTER, &UNDECODABLE.to_string()))
}

fn declared_encoding(bytes: &[u8]) -> Option<&str> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    rest.trim_start().strip_prefix('=')?.split(['"', '\'']).nth(1)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn xml_is_read_in_the_encoding_that_it_declares() {
        let cases: [(&str, &[u8], &str); 7] = [
            ("ISO-8859-1", b"\xC3\xA9\x80", "Ã©\u{80}"),
            ("windows-1252", b"\x80", "€"),
            ("Windows-1250", b"\x9A", "š"),
            ("Shift_JIS", b"\x82\xA0\xFF", "あ\u{1A}"),
            ("UTF-16", b"\xC3\xA9", "é"),
            ("US-ASCII", b"\xE9", "\u{1A}"),
            ("unheard-of", b"\xC3\xA9", "é"),
        ];
        for (name, bytes, text) in cases {
            let declaration = format!("<?xml version='1.0' encoding = \"{name}\"?>");
            let file = [declaration.as_bytes(), bytes].concat();
            assert_eq!(read_source(&file[..]).unwrap(), declaration + text);
        }
    }

    #[test]
    fn xml_in_utf_16_needs_no_mark() {
        let text = "<?xml version='1.0' encoding='UTF-16'?>ř";
        for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
            let file: Vec<u8> = text.encode_utf16().flat_map(bytes_of).collect();
            assert_eq!(read_source(&file[..]).unwrap(), text);
        }
    }
}
