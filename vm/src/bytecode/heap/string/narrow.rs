//! The common operations on strings of one-byte characters, done a word at a time.
//!
//! A narrow string has eight characters or more, so any of its characters can be reached by an
//! eight-byte load that stays inside it. One of up to [`MAX_SMALL`] characters is *small*: its
//! characters follow its fields, and it passes for its own buffer. No other string shares them.

use std::cmp::Ordering;

use super::flat::{
    BUFFER_FIELD, BUFFER_HEADER_BYTES, START_FIELD, USED_END_FIELD, USED_START_FIELD,
};
use super::key::{KEY_FIELD, key_of_prefix};
use super::{MAX_SHORT, SHORT_CHARACTERS, SHORT_LENGTH_SHIFT, STRING_WORDS, is_short};
use crate::bytecode::heap::{Full, Heap, NARROW_STRING, Word, header};

pub(super) const MAX_SMALL: usize = 32;

/// The size of a narrow string of this length, without the buffer that it may have.
#[inline(always)]
pub fn narrow_string_words(length: usize) -> usize {
    STRING_WORDS + if length <= MAX_SMALL { length.div_ceil(8) } else { 0 }
}

impl Heap {
    #[inline(always)]
    pub(super) fn is_short_or_narrow(&self, string: Word) -> bool {
        is_short(string) || self.shape(string) == NARROW_STRING
    }

    /// Concatenates two strings, each short or narrow, if they make a small string or one fits
    /// in the room beside the other. Neither is empty, and they do not make a short string.
    #[inline(always)]
    pub(super) fn concat_narrow(&mut self, left: Word, right: Word) -> Result<Option<Word>, Full> {
        let left_length = self.string_length(left) as usize;
        let length = left_length + self.string_length(right) as usize;
        if length <= MAX_SMALL {
            let (string, first) = self.new_small(length, self.key_of_concatenation(left, right))?;
            self.put_string(first, left);
            self.put_string(first + left_length, right);
            return Ok(Some(string));
        }
        if let Some(appended) = self.append_narrow(left, right, left_length, length)? {
            return Ok(Some(appended));
        }
        self.prepend_narrow(left, right, left_length, length)
    }

    #[inline(always)]
    fn append_narrow(
        &mut self,
        left: Word,
        right: Word,
        left_length: usize,
        length: usize,
    ) -> Result<Option<Word>, Full> {
        if left_length <= MAX_SMALL {
            return Ok(None);
        }
        let fields = self.fields(left as usize);
        let (buffer, start) = (fields[BUFFER_FIELD] as usize, fields[START_FIELD] as usize);
        if self.words[buffer + USED_END_FIELD] as usize != start + left_length
            || start + length > self.buffer_bytes(buffer)
        {
            return Ok(None);
        }
        let string = self.allocate(STRING_WORDS)?;
        self.store_fields(
            string,
            header(NARROW_STRING, length),
            [buffer, start],
            fields[KEY_FIELD],
        );
        self.words[buffer + USED_END_FIELD] = (start + length) as Word;
        self.put_string(buffer * 8 + start + left_length, right);
        Ok(Some(string as Word))
    }

    #[inline(always)]
    fn prepend_narrow(
        &mut self,
        left: Word,
        right: Word,
        left_length: usize,
        length: usize,
    ) -> Result<Option<Word>, Full> {
        if length - left_length <= MAX_SMALL {
            return Ok(None);
        }
        let fields = self.fields(right as usize);
        let (buffer, seam) = (fields[BUFFER_FIELD] as usize, fields[START_FIELD] as usize);
        if self.words[buffer + USED_START_FIELD] as usize != seam
            || seam < BUFFER_HEADER_BYTES + left_length
        {
            return Ok(None);
        }
        let (string, start) = (self.allocate(STRING_WORDS)?, seam - left_length);
        let key = self.key_of_concatenation(left, right);
        self.store_fields(string, header(NARROW_STRING, length), [buffer, start], key);
        self.words[buffer + USED_START_FIELD] = start as Word;
        self.put_string(buffer * 8 + start, left);
        Ok(Some(string as Word))
    }

    /// The characters are inside the string, and there are from one to [`MAX_SMALL`] of them.
    #[inline(always)]
    pub(super) fn small_substring(
        &mut self,
        narrow: Word,
        start: usize,
        count: usize,
    ) -> Result<Word, Full> {
        let from = self.first_byte(narrow) + start;
        if count <= MAX_SHORT {
            // This loads the bytes that end with the substring. Headers come before any characters.
            let characters = self.load(from + count - 8) >> (64 - 8 * count);
            return Ok((count as Word) << SHORT_LENGTH_SHIFT | characters);
        }
        let (string, first) = self.new_small(count, key_of_prefix(self.load(from).swap_bytes()))?;
        self.copy_bytes(from, first, count);
        Ok(string)
    }

    #[inline(always)]
    pub(super) fn compare_narrow(&self, left: Word, right: Word) -> Ordering {
        let [left_length, right_length] = [left, right].map(|string| self.length(string) as usize);
        let (left, right) = (self.first_byte(left), self.first_byte(right));
        let common = left_length.min(right_length);
        if common > MAX_SMALL {
            return self.bytes()[left..][..left_length].cmp(&self.bytes()[right..][..right_length]);
        }
        let mut next = 0;
        while next < common {
            let offset = next.min(common - 8);
            let (left, right) = (self.load(left + offset), self.load(right + offset));
            if left != right {
                return left.swap_bytes().cmp(&right.swap_bytes());
            }
            next += 8;
        }
        left_length.cmp(&right_length)
    }

    /// A small string whose characters are still zero, and the byte of the heap where they start.
    #[inline(always)]
    pub(super) fn new_small(&mut self, length: usize, key: Word) -> Result<(Word, usize), Full> {
        let string = self.allocate(STRING_WORDS + length.div_ceil(8))?;
        self.store_fields(string, header(NARROW_STRING, length), [string, 8 * STRING_WORDS], key);
        Ok((string as Word, 8 * (string + STRING_WORDS)))
    }

    /// Writes a short or narrow string over zeros, from the heap's byte `to` on.
    #[inline(always)]
    fn put_string(&mut self, to: usize, string: Word) {
        if !is_short(string) {
            return self.copy_bytes(self.first_byte(string), to, self.length(string) as usize);
        }
        let characters = u128::from(string & SHORT_CHARACTERS) << (8 * (to % 8));
        self.words[to / 8] |= (characters as Word).to_le();
        // The next word may belong to something else, or lie beyond the heap.
        if let Some(next) = self.words.get_mut(to / 8 + 1) {
            *next |= ((characters >> 64) as Word).to_le();
        }
    }

    /// Copies eight bytes or more. Two overlapping moves cover a few, and save a call to `memmove`.
    #[inline(always)]
    fn copy_bytes(&mut self, from: usize, to: usize, count: usize) {
        match count {
            ..=16 => self.copy_ends::<8>(from, to, count),
            17..=32 => self.copy_ends::<16>(from, to, count),
            _ => self.bytes_mut().copy_within(from..from + count, to),
        }
    }

    #[inline(always)]
    fn copy_ends<const SIZE: usize>(&mut self, from: usize, to: usize, count: usize) {
        let source = &self.bytes()[from..from + count];
        let ends = source.first_chunk::<SIZE>().copied().zip(source.last_chunk::<SIZE>().copied());
        let (first, last) = ends.expect("there are enough bytes");
        let target = &mut self.bytes_mut()[to..to + count];
        target[..SIZE].copy_from_slice(&first);
        target[count - SIZE..].copy_from_slice(&last);
    }

    #[inline(always)]
    fn first_byte(&self, narrow: Word) -> usize {
        let fields = self.fields(narrow as usize);
        (fields[BUFFER_FIELD] * 8 + fields[START_FIELD]) as usize
    }

    /// Eight bytes of the heap, with the first as the least significant.
    #[inline(always)]
    pub(super) fn load(&self, byte: usize) -> Word {
        Word::from_le_bytes(self.bytes()[byte..byte + 8].try_into().expect("a word is eight bytes"))
    }
}
