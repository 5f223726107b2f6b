//! Flat strings: views of a buffer whose characters all have one width, so that a string's length
//! and its substrings cost the same however long it is.
//!
//! A buffer made by concatenating has room at both ends. A view that reaches the edge of the used
//! part is extended by writing beyond it, which no other view can see. That makes appending and
//! prepending in a loop linear.
//!
//! A short string passes for a flat one here.

use std::cmp::Ordering;
use std::ops::Range;

use super::key::{KEY_FIELD, key_of_characters, key_of_prefix};
use super::narrow::MAX_SMALL;
use super::{MAX_SHORT, STRING_WORDS, is_short, pack};
use crate::bytecode::heap::{BUFFER, Full, Heap, NARROW_STRING, WIDE_STRING, Word, header};

/// A substring up to this long is copied if its buffer is over sixteen times its size, so that it
/// does not keep the buffer alive. One that is no longer than a small string is always copied.
const MAX_COPIED_SLIVER: usize = 1024;

// A view is a header, its buffer, the byte of that buffer where it starts, and its key.
pub const BUFFER_FIELD: usize = 1;
pub const START_FIELD: usize = 2;

// A buffer is a header, the bounds of its used bytes, and its characters.
pub(super) const USED_START_FIELD: usize = 1;
pub(super) const USED_END_FIELD: usize = 2;
pub(super) const BUFFER_HEADER_BYTES: usize = 3 * 8;

/// Where a string's characters are, until the next collection.
#[derive(Clone, Copy)]
pub(super) struct View {
    /// Zero for a short or a small string, which has no buffer to share.
    buffer: usize,
    /// In bytes, from the buffer's header.
    start: usize,
    pub length: usize,
    /// Bytes per character.
    width: usize,
}

impl View {
    fn end(self) -> usize {
        self.start + self.length * self.width
    }

    /// Among the bytes of the whole heap.
    fn bytes(self) -> Range<usize> {
        self.buffer * 8 + self.start..self.buffer * 8 + self.end()
    }

    pub fn slice(self, start: usize, length: usize) -> View {
        View { start: self.start + start * self.width, length, ..self }
    }
}

impl Heap {
    pub(super) fn new_flat(&mut self, text: &str) -> Result<Word, Full> {
        let is_ascii = text.is_ascii();
        let width = if is_ascii || text.chars().all(|c| c <= '\u{ff}') { 1 } else { 4 };
        let length = if is_ascii { text.len() } else { text.chars().count() };
        let (string, view) = self.allocate_string(length, width, [0, 0])?;
        let bytes = &mut self.bytes_mut()[view.bytes()];
        if is_ascii {
            bytes.copy_from_slice(text.as_bytes());
        } else {
            for (unit, character) in bytes.chunks_exact_mut(width).zip(text.chars()) {
                unit.copy_from_slice(&u32::from(character).to_le_bytes()[..width]);
            }
        }
        Ok(self.set_key(string, view))
    }

    /// Concatenates in the room around one of the strings, if that is free and large enough.
    #[inline(always)]
    pub(super) fn extend(&mut self, left: Word, right: Word) -> Result<Option<Word>, Full> {
        let (left, right) = (self.view(left, 1), self.view(right, 2));
        let (length, width) = (left.length + right.length, left.width.max(right.width));

        let appended = View { length, ..left };
        if left.width == width && self.can_append(left, right.length) {
            let string = self.new_view(appended)?;
            self.words[left.buffer + USED_END_FIELD] = appended.end() as Word;
            self.copy_characters(right, appended.slice(left.length, right.length));
            return Ok(Some(self.set_key(string, appended)));
        }
        if right.width == width && self.can_prepend(right, left.length) {
            let prepended = View { start: right.start - left.length * width, length, ..right };
            let string = self.new_view(prepended)?;
            self.words[right.buffer + USED_START_FIELD] = prepended.start as Word;
            self.copy_characters(left, prepended.slice(0, left.length));
            return Ok(Some(self.set_key(string, prepended)));
        }
        Ok(None)
    }

    /// Literals have no room to spare but padding, which is as good as any: each run has a copy.
    fn can_append(&self, view: View, count: usize) -> bool {
        self.ends_its_buffer(view)
            && view.end() + count * view.width <= self.buffer_bytes(view.buffer)
    }

    /// With its header, as a view's start is counted.
    #[inline(always)]
    pub(super) fn buffer_bytes(&self, buffer: usize) -> usize {
        8 + 8 * self.length(buffer as Word) as usize
    }

    fn can_prepend(&self, view: View, count: usize) -> bool {
        self.starts_its_buffer(view) && view.start >= BUFFER_HEADER_BYTES + count * view.width
    }

    pub(super) fn ends_its_buffer(&self, view: View) -> bool {
        view.buffer != 0 && self.words[view.buffer + USED_END_FIELD] == view.end() as Word
    }

    pub(super) fn starts_its_buffer(&self, view: View) -> bool {
        view.buffer != 0 && self.words[view.buffer + USED_START_FIELD] == view.start as Word
    }

    /// Concatenates the pieces on the left and those on the right in a new buffer.
    #[inline(always)]
    pub(super) fn copy_together<const PIECES: usize>(
        &mut self,
        sides: [[Word; PIECES]; 2],
    ) -> Result<Word, Full> {
        let length_of = |&piece: &Word| self.string_length(piece) as usize;
        let [left, right] = sides.map(|side| side.iter().map(length_of).sum::<usize>());
        let pieces = sides.as_flattened();
        let width = pieces.iter().fold(1, |width, &piece| width.max(self.view(piece, 1).width));

        // It will probably go on growing at the end where it grows now.
        let (little, much) = ((left + right) / 8, (left + right) / 2 + 24);
        let room = if left >= right { [little, much] } else { [much, little] };
        let (string, view) = self.allocate_string(left + right, width, room)?;
        let mut copied = 0;
        for &piece in pieces {
            let piece = self.view(piece, 1);
            self.copy_characters(piece, view.slice(copied, piece.length));
            copied += piece.length;
        }
        Ok(self.set_key(string, view))
    }

    #[inline]
    pub(super) fn substring_of_flat(
        &mut self,
        flat: Word,
        start: usize,
        count: usize,
    ) -> Result<Word, Full> {
        let whole = self.view(flat, 1);
        let part = whole.slice(start, count);
        let is_sliver = self.length(whole.buffer as Word) * 8 > 16 * part.bytes().len() as u64;
        if count > if is_sliver { MAX_COPIED_SLIVER } else { MAX_SMALL } {
            return self.new_view(part).map(|string| self.set_key(string, part));
        }
        self.copy_view(part)
    }

    #[inline(never)]
    fn copy_view(&mut self, part: View) -> Result<Word, Full> {
        if part.length <= MAX_SHORT
            && let Some(short) = pack(self.characters(part))
        {
            return Ok(short);
        }
        let (string, copy) = self.allocate_string(part.length, part.width, [0, 0])?;
        self.copy_characters(part, copy);
        Ok(self.set_key(string, part))
    }

    #[inline]
    pub(super) fn compare_views(&self, left: View, right: View) -> Ordering {
        if left.width == 1 && right.width == 1 {
            return self.bytes()[left.bytes()].cmp(&self.bytes()[right.bytes()]);
        }
        self.characters(left).cmp(self.characters(right))
    }

    pub(super) fn write_flat(&mut self, flat: Word, mut write: impl FnMut(&[u8])) {
        const CHUNK: usize = 4096;
        let view = self.view(flat, 1);
        for start in (0..view.length).step_by(CHUNK) {
            let chunk = view.slice(start, CHUNK.min(view.length - start));
            match &self.bytes()[chunk.bytes()] {
                bytes if chunk.width == 1 && bytes.is_ascii() => write(bytes),
                _ => write(self.characters(chunk).collect::<String>().as_bytes()),
            }
        }
    }

    /// A string without characters or a key yet. Unless it is small, it has a new buffer with room
    /// for so many more characters before it and after it.
    fn allocate_string(
        &mut self,
        length: usize,
        width: usize,
        [before, after]: [usize; 2],
    ) -> Result<(Word, View), Full> {
        if width == 1 && length <= MAX_SMALL {
            let (string, start) = self.new_small(length, 0)?;
            return Ok((string, View { buffer: 0, start, length, width }));
        }
        let start = BUFFER_HEADER_BYTES + before * width;
        let buffer_words = (start + (length + after) * width).div_ceil(8);
        let string = self.allocate(STRING_WORDS + buffer_words)?;
        let view = View { buffer: string + STRING_WORDS, start, length, width };
        self.words[view.buffer] = header(BUFFER, buffer_words - 1);
        self.words[view.buffer + USED_START_FIELD] = start as Word;
        self.words[view.buffer + USED_END_FIELD] = view.end() as Word;
        Ok((self.store_view(string, view), view))
    }

    #[inline(always)]
    fn new_view(&mut self, view: View) -> Result<Word, Full> {
        let string = self.allocate(STRING_WORDS)?;
        Ok(self.store_view(string, view))
    }

    #[inline(always)]
    fn store_view(&mut self, string: usize, view: View) -> Word {
        let shape = if view.width == 1 { NARROW_STRING } else { WIDE_STRING };
        self.store_fields(string, header(shape, view.length), [view.buffer, view.start], 0);
        string as Word
    }

    /// Completes a string, once `view` shows its characters.
    #[inline(always)]
    fn set_key(&mut self, string: Word, view: View) -> Word {
        self.words[string as usize + KEY_FIELD] = match view.width {
            1 => key_of_prefix(self.load(view.bytes().start).swap_bytes()),
            _ => key_of_characters(self.characters(view)),
        };
        string
    }

    /// A short string is unpacked into the first or the second word after null, which passes for
    /// its buffer.
    #[inline(always)]
    pub(super) fn view(&mut self, string: Word, scratch_word: usize) -> View {
        let length = self.string_length(string) as usize;
        if is_short(string) {
            self.words[scratch_word] = string.to_le();
            return View { buffer: 0, start: 8 * scratch_word, length, width: 1 };
        }
        self.view_of_long(string, length)
    }

    /// Any string as text. Unlike `write_string`, it changes nothing.
    pub fn text(&self, string: Word) -> String {
        let mut text = String::new();
        for piece in self.pieces(string) {
            let length = self.string_length(piece) as usize;
            match is_short(piece) {
                true => text.extend(piece.to_le_bytes()[..length].iter().copied().map(char::from)),
                false => text.extend(self.characters(self.view_of_long(piece, length))),
            }
        }
        text
    }

    #[inline(always)]
    fn view_of_long(&self, string: Word, length: usize) -> View {
        let fields = self.fields(string as usize);
        let (buffer, start) = (fields[BUFFER_FIELD] as usize, fields[START_FIELD] as usize);
        if buffer == string as usize {
            return View { buffer: 0, start: 8 * buffer + start, length, width: 1 };
        }
        View {
            buffer,
            start,
            length,
            width: if self.shape(string) == NARROW_STRING { 1 } else { 4 },
        }
    }

    /// `to` is still zero, and at least as wide as `from`.
    #[inline(always)]
    fn copy_characters(&mut self, from: View, to: View) {
        let bytes = self.bytes_mut();
        // A single byte is common, and not worth a call to `memmove`.
        if from.width == to.width && from.bytes().len() > 1 {
            return bytes.copy_within(from.bytes(), to.bytes().start);
        }
        for (from, to) in from.bytes().zip(to.bytes().step_by(to.width)) {
            bytes[to] = bytes[from];
        }
    }

    #[inline]
    fn characters(&self, view: View) -> impl Iterator<Item = char> {
        let bytes = &self.bytes()[view.bytes()];
        (0..view.length).map(move |index| match view.width {
            1 => char::from(bytes[index]),
            _ => char::from_u32(u32::from_le_bytes(bytes.as_chunks().0[index]))
                .unwrap_or(char::REPLACEMENT_CHARACTER),
        })
    }

    #[inline(always)]
    pub(super) fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.words)
    }

    #[inline(always)]
    pub(super) fn bytes_mut(&mut self) -> &mut [u8] {
        bytemuck::cast_slice_mut(&mut self.words)
    }
}
