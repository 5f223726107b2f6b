//! Making somebody else's text fit to show.

use std::time::Duration;

use similar::TextDiff;

/// How much of a text is shown.
const MAX_LINES: usize = 30;
const MAX_COLUMNS: usize = 200;

/// Spells out what a terminal would hide or obey, such as a carriage return.
pub fn visible(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            // XML has no way to hold the last two.
            if character.is_control() && character != '\n'
                || matches!(character, '\u{fffe}' | '\u{ffff}')
            {
                text.extend(character.escape_default());
            } else {
                text.push(character);
            }
        }
        text += &chunk.invalid().escape_ascii().to_string();
    }
    text
}

/// The same for a program, whose tabs may be the point, and whose lines may all end in CR LF.
pub fn visible_source(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    text.split('\t').map(|piece| visible(piece.as_bytes())).collect::<Vec<_>>().join("\t")
}

/// The first lines of a text, each cut to a width, and a count of those left out.
pub fn shorten(text: &str) -> String {
    let (mut short, mut lines) = (String::new(), text.lines());
    for line in lines.by_ref().take(MAX_LINES) {
        short += &match line.char_indices().nth(MAX_COLUMNS) {
            Some((end, _)) => format!("{}…\n", &line[..end]),
            None => format!("{line}\n"),
        };
    }
    match lines.count() {
        0 => short,
        more => format!("{short}… and {more} more lines\n"),
    }
}

pub fn unified_diff(old: &str, new: &str, [old_name, new_name]: [&str; 2]) -> String {
    // Past the timeout the diff is still right, but no longer the shortest.
    let diff = TextDiff::configure().timeout(Duration::from_millis(200)).diff_lines(old, new);
    diff.unified_diff().context_radius(2).header(old_name, new_name).to_string()
}
