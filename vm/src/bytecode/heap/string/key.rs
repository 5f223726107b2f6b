//! Order keys, which settle most comparisons without reading a string's characters.
//!
//! A key is a word whose most significant bytes are the string's first seven characters. Its last
//! byte is a short string's length, or a long string's eighth character raised to at least eight.
//! A character beyond Latin-1 turns its own byte and all the later ones into 255.
//!
//! So strings whose keys differ are in the order of their keys, and different strings can share a
//! key only if both are long.

use super::{MAX_SHORT, SHORT_CHARACTERS, SHORT_LENGTH_SHIFT, is_short};
use crate::bytecode::heap::{Heap, Word};

/// Where every long string, flat or joined, keeps its key.
pub const KEY_FIELD: usize = 3;

impl Heap {
    #[inline(always)]
    pub fn order_key(&self, string: Word) -> Word {
        if is_short(string) { string.swap_bytes() } else { self.words[string as usize + KEY_FIELD] }
    }

    /// The two strings must make a long one.
    #[inline(always)]
    pub(super) fn key_of_concatenation(&self, left: Word, right: Word) -> Word {
        if !is_short(left) {
            return self.order_key(left);
        }
        let rest = self.order_key(right) >> (8 * (left >> SHORT_LENGTH_SHIFT));
        key_of_prefix((left & SHORT_CHARACTERS).swap_bytes() | rest)
    }
}

/// The key of the long string that has these characters.
#[inline(never)]
pub(super) fn key_of_characters(characters: impl Iterator<Item = char>) -> Word {
    let mut prefix = [u8::MAX; 8];
    let narrow = characters.map_while(|character| u8::try_from(character).ok());
    prefix.iter_mut().zip(narrow).for_each(|(byte, character)| *byte = character);
    key_of_prefix(Word::from_be_bytes(prefix))
}

/// `prefix` holds eight characters, with the first in its most significant byte.
#[inline(always)]
pub(super) fn key_of_prefix(prefix: Word) -> Word {
    prefix.max(prefix & !0xff | (MAX_SHORT as Word + 1))
}
