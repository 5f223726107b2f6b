//! How the language server and the debug adapter mark off their messages: a header with the length,
//! a blank line, and a body of JSON. It is for the tools alone.

use std::fmt::Display;
use std::io::{self, BufRead, Read, Write};

use crate::MAX_SOURCE_BYTES;

/// Enough for the largest source file, even if JSON spells each byte as `\u0000`.
const MAX_BODY_BYTES: u64 = 7 * MAX_SOURCE_BYTES as u64;

/// Waits for the next message, and gives what `parse` makes of its body, or else what is wrong with
/// it. Gives `None` at the end of the input.
pub fn read<T, E: Display>(
    input: &mut impl BufRead,
    parse: impl Fn(&str) -> Result<T, E>,
) -> Option<Result<T, String>> {
    let Some(length) = content_length(&read_header(input)?) else {
        return Some(Err("the header has no valid Content-Length".to_owned()));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    // A stray byte in a file's text should not cost the whole file.
    let body = String::from_utf8_lossy(&body);
    let parsed = parse(&body).or_else(|_| parse(&without_surrogates(&body)));
    Some(parsed.map_err(|error| error.to_string()))
}

/// Sends a message at once.
pub fn write(output: &mut impl Write, body: &str) -> io::Result<()> {
    let message = format!("Content-Length: {}\r\n\r\n{body}", body.len());
    match output.write_all(message.as_bytes()).and_then(|()| output.flush()) {
        // An editor that has gone closes our input too, and that ends the tool.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

/// Half a surrogate pair is no character, but an editor may hold one. U+FFFD takes its column.
fn without_surrogates(json: &str) -> String {
    let unit = |escape: &str| u16::from_str_radix(escape.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(start) = rest.find('\\') {
        let escape = &rest[start..];
        let (length, is_lone) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, false),
            (Some(0xd800..0xe000), _) => (6, true),
            _ => (escape.ceil_char_boundary(2), false),
        };
        mended.extend([&rest[..start], if is_lone { "\\ufffd" } else { &escape[..length] }]);
        rest = &escape[length..];
    }
    mended + rest
}

/// Reads up to the first blank line that follows some text.
fn read_header(input: &mut impl BufRead) -> Option<String> {
    let mut header = String::new();
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        if !line.trim_ascii().is_empty() {
            header += &String::from_utf8_lossy(&line);
        } else if !header.is_empty() {
            return Some(header);
        }
    }
}

/// After a bad header, its body runs into the next one. Searching from the end skips over that.
fn content_length(header: &str) -> Option<u64> {
    let header = header.to_ascii_lowercase();
    let (_, rest) = header.rsplit_once("content-length:")?;
    rest.lines().next()?.trim().parse().ok().filter(|&length| length <= MAX_BODY_BYTES)
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_half_a_pair_is_replaced() {
        let mended = super::without_surrogates(r"\ud83d\ude00 \ud83d \\ud83d \ude00\");
        assert_eq!(mended, r"\ud83d\ude00 \ufffd \\ud83d \ufffd\");
    }
}
