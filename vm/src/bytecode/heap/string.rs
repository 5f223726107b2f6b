//! Immutable strings of code points, in three forms.
//!
//! A string of up to seven Latin-1 characters is always *short*: it lives in its word, characters
//! in the low bytes and length in the top one. Any other is *long*, with its length in its header:
//! usually [`flat`], and [`joined`] where a flat one would have been a large copy. Each long string
//! keeps a [`key`] for comparisons, and [`narrow`] has the quick paths for the usual flat ones.

mod digits;
mod flat;
mod joined;
mod key;
mod narrow;

use std::cmp::Ordering;

pub use self::digits::short_decimal;
pub use self::flat::{BUFFER_FIELD, START_FIELD};
pub(super) use self::joined::PIECE_FIELDS;
pub use self::key::KEY_FIELD;
use self::narrow::MAX_SMALL;
pub(super) use self::narrow::narrow_string_words;
use super::{Full, Heap, NARROW_STRING, Word};

pub const MAX_SHORT: usize = 7;
pub const SHORT_LENGTH_SHIFT: u32 = 56;
pub const SHORT_CHARACTERS: Word = (1 << SHORT_LENGTH_SHIFT) - 1;
/// A long string is a header, two fields that say where its characters are, and its key.
pub(super) const STRING_WORDS: usize = 4;

impl Heap {
    pub fn new_string(&mut self, text: &str) -> Result<Word, Full> {
        if text.len() <= 2 * MAX_SHORT
            && let Some(short) = pack(text.chars())
        {
            return Ok(short);
        }
        self.new_flat(text)
    }

    #[inline]
    pub fn int_to_string(&mut self, int: i64) -> Result<Word, Full> {
        short_decimal(int).map_or_else(|| self.new_flat(itoa::Buffer::new().format(int)), Ok)
    }

    /// Like `new_string`, but it grows the heap if it must.
    pub fn add_literal(&mut self, text: &str) -> Option<Word> {
        loop {
            match self.new_string(text) {
                Ok(string) => return Some(string),
                Err(Full(needed)) => self.set_free(needed.max(self.top))?,
            }
        }
    }

    #[inline]
    pub fn string_length(&self, string: Word) -> u64 {
        if is_short(string) { string >> SHORT_LENGTH_SHIFT } else { self.length(string) }
    }

    #[inline]
    pub fn concat(&mut self, left: Word, right: Word) -> Result<Word, Full> {
        concat_short(left, right).map_or_else(|| self.concat_long(left, right), Ok)
    }

    /// Empty if `start` is outside the string or `count` is negative.
    #[inline]
    pub fn substring(&mut self, string: Word, start: i64, count: i64) -> Result<Word, Full> {
        let (length, start) = (self.string_length(string), start.cast_unsigned());
        if start >= length || count <= 0 {
            return Ok(0);
        }
        let count = count.cast_unsigned().min(length - start);
        if is_short(string) {
            let characters = (string >> (8 * start)) & ((1 << (8 * count)) - 1);
            return Ok(count << SHORT_LENGTH_SHIFT | characters);
        }
        let (start, count) = (start as usize, count as usize);
        if count as u64 == length {
            return Ok(string);
        }
        if count <= MAX_SMALL && self.shape(string) == NARROW_STRING {
            return self.small_substring(string, start, count);
        }
        self.substring_of_long(string, start, count)
    }

    /// Quicker than comparing, and right for a relation that treats less and greater alike.
    #[inline]
    pub fn strings_are_equal(&mut self, left: Word, right: Word) -> bool {
        if is_short(left) || is_short(right) {
            return left == right;
        }
        self.order_key(left) == self.order_key(right)
            && self.length(left) == self.length(right)
            && self.compare_characters(left, right).is_eq()
    }

    #[inline]
    pub fn compare_strings(&mut self, left: Word, right: Word) -> Ordering {
        match self.order_key(left).cmp(&self.order_key(right)) {
            Ordering::Equal if left != right => self.compare_characters(left, right),
            order => order,
        }
    }

    /// Both strings are long.
    #[inline(never)]
    fn compare_characters(&mut self, left: Word, right: Word) -> Ordering {
        if left == right {
            return Ordering::Equal;
        }
        if self.shape(left) == NARROW_STRING && self.shape(right) == NARROW_STRING {
            return self.compare_narrow(left, right);
        }
        self.compare_by_pieces(left, right)
    }

    /// Hands the string to `write` as UTF-8, a piece at a time.
    pub fn write_string(&mut self, string: Word, mut write: impl FnMut(&[u8])) {
        for piece in self.pieces(string).into_iter().filter(|&piece| piece != 0) {
            self.write_flat(piece, &mut write);
        }
    }

    #[inline(never)]
    fn concat_long(&mut self, left: Word, right: Word) -> Result<Word, Full> {
        if left == 0 || right == 0 {
            return Ok(left | right);
        }
        if self.is_short_or_narrow(left)
            && self.is_short_or_narrow(right)
            && let Some(string) = self.concat_narrow(left, right)?
        {
            return Ok(string);
        }
        self.concat_any(left, right)
    }

    #[inline(never)]
    fn concat_any(&mut self, left: Word, right: Word) -> Result<Word, Full> {
        if self.is_joined(left) || self.is_joined(right) {
            return self.concat_joined(left, right);
        }
        match self.extend(left, right)? {
            Some(extended) => Ok(extended),
            None if self.should_join(left, right) => self.join(|_| Ok([left, right])),
            None => self.copy_together([[left], [right]]),
        }
    }

    #[inline(never)]
    fn substring_of_long(&mut self, long: Word, start: usize, count: usize) -> Result<Word, Full> {
        if self.is_joined(long) {
            return self.substring_of_joined(long, start, count);
        }
        self.substring_of_flat(long, start, count)
    }

    #[inline(always)]
    fn fields(&self, long: usize) -> [Word; STRING_WORDS] {
        self.words[long..long + STRING_WORDS].try_into().expect("the lengths are the same")
    }

    #[inline(always)]
    fn store_fields(&mut self, long: usize, header: Word, place: [usize; 2], key: Word) {
        let fields = [header, place[0] as Word, place[1] as Word, key];
        self.words[long..long + STRING_WORDS].copy_from_slice(&fields);
    }
}

#[inline]
pub fn is_short(string: Word) -> bool {
    string.wrapping_sub(1) >= SHORT_CHARACTERS
}

/// The bytes of a short string and how many of them count, if they are its UTF-8 as they stand.
#[inline]
pub fn short_ascii(string: Word) -> Option<([u8; 8], usize)> {
    let is_ascii = string & Word::from_ne_bytes([0x80; 8]) == 0;
    (is_short(string) && is_ascii)
        .then(|| (string.to_le_bytes(), (string >> SHORT_LENGTH_SHIFT) as usize))
}

#[inline]
fn concat_short(left: Word, right: Word) -> Option<Word> {
    let (left_length, right_length) = (left >> SHORT_LENGTH_SHIFT, right >> SHORT_LENGTH_SHIFT);
    let fits = is_short(left) && is_short(right) && left_length + right_length <= MAX_SHORT as Word;
    fits.then(|| {
        let characters = (right & SHORT_CHARACTERS) << (8 * left_length);
        left + characters + (right_length << SHORT_LENGTH_SHIFT)
    })
}

/// The short string of these characters, if they make one.
#[inline]
fn pack(characters: impl Iterator<Item = char>) -> Option<Word> {
    let mut short = 0;
    for (index, character) in characters.enumerate() {
        let byte = u8::try_from(character).ok().filter(|_| index < MAX_SHORT)?;
        short += Word::from(byte) << (8 * index) | 1 << SHORT_LENGTH_SHIFT;
    }
    Some(short)
}
