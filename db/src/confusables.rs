//! Confusable characters: the curly quotation marks, dashes and invisible spaces that word
//! processors and web pages put in place of plain ones.

use crate::UNDECODABLE;

/// Says how to replace a confusable character. The advice is the same in every language.
pub fn confusable_hint(character: char) -> Option<&'static str> {
    Some(match character {
        '“' | '”' | '„' | '‘' | '’' => {
            "this is a smart quote from a word processor; type `\"`"
        }
        '\u{a0}' | '\u{202f}' => "this is a no-break space; type an ordinary one",
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' => {
            "this is an invisible character, as copied from a web page; delete it"
        }
        '–' | '—' | '−' => "this is a typographic dash; type `-`",
        '\u{feff}' => "this is a byte-order mark, which may only start a file",
        '\0' => {
            "this is a zero byte, as in UTF-16 without a byte-order mark; save the file as UTF-8"
        }
        UNDECODABLE | char::REPLACEMENT_CHARACTER => "this is not UTF-8; save the file as UTF-8",
        _ => return None,
    })
}
