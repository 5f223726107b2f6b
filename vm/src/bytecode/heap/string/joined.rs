//! Joined strings: a head and a tail, each short or flat.
//!
//! Only one string can grow into the room at the end of a buffer. A program that pops and pushes
//! characters, or appends to the same string twice, would copy all of it at each step. Instead the
//! large piece is shared and only the small one is copied. The two are made flat once the small one
//! is a few times the square root of the large one, which balances the two kinds of copying.

use std::cmp::Ordering;

use super::flat::View;
use super::{KEY_FIELD, STRING_WORDS, concat_short, is_short};
use crate::bytecode::heap::{Full, Heap, JOINED_STRING, Word, header};

/// The head and the tail, which follow the header.
pub const PIECE_FIELDS: [usize; 2] = [1, 2];
/// Anything shorter is as cheap to copy.
const MIN_JOINED: u64 = 1024;

impl Heap {
    #[inline]
    pub(super) fn is_joined(&self, string: Word) -> bool {
        !is_short(string) && self.shape(string) == JOINED_STRING
    }

    /// A string that is not joined has an empty tail.
    #[inline]
    pub(super) fn pieces(&self, string: Word) -> [Word; 2] {
        if !self.is_joined(string) {
            return [string, 0];
        }
        PIECE_FIELDS.map(|field| self.words[string as usize + field])
    }

    /// A string that has merely filled its buffer is better copied, to go on growing flat.
    #[inline]
    pub(super) fn should_join(&mut self, left: Word, right: Word) -> bool {
        let (left, right) = (self.view(left, 1), self.view(right, 2));
        let (left_length, right_length) = (left.length as u64, right.length as u64);
        (dwarfs(left_length, right_length) && !self.ends_its_buffer(left))
            || (dwarfs(right_length, left_length) && !self.starts_its_buffer(right))
    }

    pub(super) fn join(
        &mut self,
        make_pieces: impl FnOnce(&mut Heap) -> Result<[Word; 2], Full>,
    ) -> Result<Word, Full> {
        self.allocate_together(|heap| {
            // First, because a piece that has taken its buffer's room cannot be made so again.
            let string = heap.allocate(STRING_WORDS)?;
            let pieces = make_pieces(heap)?;
            let length = pieces.iter().map(|&piece| heap.string_length(piece) as usize).sum();
            heap.words[string] = header(JOINED_STRING, length);
            for (field, piece) in PIECE_FIELDS.into_iter().zip(pieces) {
                heap.words[string + field] = piece;
            }
            heap.words[string + KEY_FIELD] = heap.key_of_concatenation(pieces[0], pieces[1]);
            Ok(string as Word)
        })
    }

    #[inline(never)]
    pub(super) fn concat_joined(&mut self, left: Word, right: Word) -> Result<Word, Full> {
        let sides @ [[head, after_head], [before_tail, tail]] =
            [left, right].map(|s| self.pieces(s));
        let length = self.string_length(left) + self.string_length(right);
        let is_most = |piece| dwarfs(self.string_length(piece), length - self.string_length(piece));
        if !self.is_joined(right) && is_most(head) {
            return self.join(|heap| Ok([head, heap.concat_pieces(after_head, right)?]));
        }
        if !self.is_joined(left) && is_most(tail) {
            return self.join(|heap| Ok([heap.concat_pieces(left, before_tail)?, tail]));
        }
        self.copy_together(sides)
    }

    /// Like `concat`, but the result is never joined.
    fn concat_pieces(&mut self, left: Word, right: Word) -> Result<Word, Full> {
        if let Some(short) = concat_short(left, right) {
            return Ok(short);
        }
        self.extend(left, right)?.map_or_else(|| self.copy_together([[left], [right]]), Ok)
    }

    #[inline(never)]
    pub(super) fn substring_of_joined(
        &mut self,
        joined: Word,
        start: usize,
        count: usize,
    ) -> Result<Word, Full> {
        let [head, tail] = self.pieces(joined);
        let (start, count, seam) = (start as i64, count as i64, self.string_length(head) as i64);
        if start + count <= seam {
            return self.substring(head, start, count);
        }
        if start >= seam {
            return self.substring(tail, start - seam, count);
        }
        let parts = |heap: &mut Heap| {
            Ok([
                heap.substring(head, start, count)?,
                heap.substring(tail, 0, start + count - seam)?,
            ])
        };
        if count as u64 >= MIN_JOINED {
            return self.join(parts);
        }
        self.allocate_together(|heap| {
            let [left, right] = parts(heap)?;
            heap.concat_pieces(left, right)
        })
    }

    /// Compares a stretch at a time, each of which lies within one piece of either string.
    #[inline(never)]
    pub(super) fn compare_by_pieces(&mut self, left: Word, right: Word) -> Ordering {
        let lengths = [left, right].map(|string| self.string_length(string) as usize);
        let mut start = 0;
        while start < lengths[0].min(lengths[1]) {
            let (left, right) =
                (self.rest_of_piece(left, start, 1), self.rest_of_piece(right, start, 2));
            let stretch = left.length.min(right.length);
            match self.compare_views(left.slice(0, stretch), right.slice(0, stretch)) {
                Ordering::Equal => start += stretch,
                unequal => return unequal,
            }
        }
        lengths[0].cmp(&lengths[1])
    }

    fn rest_of_piece(&mut self, string: Word, start: usize, scratch_word: usize) -> View {
        let [head, tail] = self.pieces(string);
        let seam = self.string_length(head) as usize;
        let (piece, start) = if start < seam { (head, start) } else { (tail, start - seam) };
        let view = self.view(piece, scratch_word);
        view.slice(start, view.length - start)
    }
}

fn dwarfs(large: u64, small: u64) -> bool {
    large >= MIN_JOINED && small.saturating_mul(small) <= 16 * large
}
