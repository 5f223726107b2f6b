//! What the collector learns from a header: how large a thing is, and where its references are.

use super::array::array_words;
use super::class::{HAS_FAR_REFERENCES, ReferenceMap, reference_map};
use super::string::{BUFFER_FIELD, PIECE_FIELDS, STRING_WORDS, narrow_string_words};
use super::{
    BUFFER, Classes, FIRST_CLASS, JOINED_STRING, LAST_ARRAY, NARROW_STRING, SHAPE_BITS,
    WIDE_STRING, Word, shape_of,
};

/// The layout of the header that was read last. Objects of one class often come in a row, and then
/// the processor can go on to an object's fields without waiting for its header to be looked up.
pub struct Layout<'a> {
    classes: &'a Classes,
    header: Word,
    size: usize,
    references: ReferenceMap,
}

impl Layout<'_> {
    pub fn new(classes: &Classes) -> Layout<'_> {
        let (size, references) = look_up(0, classes);
        Layout { classes, header: 0, size, references }
    }

    #[inline(always)]
    pub fn read(&mut self, header: Word) {
        if header != self.header {
            self.header = header;
            (self.size, self.references) = look_up(header, self.classes);
        }
    }

    /// In words, with the header.
    #[inline(always)]
    pub fn size(&self) -> usize {
        self.size
    }

    #[inline(always)]
    pub fn for_each_reference(&self, mut visit: impl FnMut(usize)) {
        let mut near = self.references & !HAS_FAR_REFERENCES;
        while near != 0 {
            visit(near.trailing_zeros() as usize);
            near &= near - 1;
        }
        if self.references & HAS_FAR_REFERENCES != 0 {
            for field in self.classes.far_references(shape_of(self.header)) {
                visit(field);
            }
        }
    }
}

#[inline(always)]
fn look_up(header: Word, classes: &Classes) -> (usize, ReferenceMap) {
    let (shape, length) = (shape_of(header), (header >> SHAPE_BITS) as usize);
    match shape {
        FIRST_CLASS.. => (classes.size(shape), classes.reference_map(shape)),
        ..=LAST_ARRAY => (array_words(header), 0),
        BUFFER => (1 + length, 0),
        NARROW_STRING => (narrow_string_words(length), reference_map(&[BUFFER_FIELD])),
        WIDE_STRING => (STRING_WORDS, reference_map(&[BUFFER_FIELD])),
        JOINED_STRING => (STRING_WORDS, reference_map(&PIECE_FIELDS)),
    }
}
