//! Objects, arrays and strings, in one vector of words.
//!
//! A reference is the index of a header, so the vector can grow without a reference changing, and
//! this module needs no `unsafe`. Zero is both null and the empty string.
//!
//! Allocating bumps an index into zeroed words. It never collects: it fails with [`Full`], having
//! changed nothing, and the machine collects and runs the instruction again.

mod class;
mod collect;
mod string;
#[cfg(test)]
mod tests;

pub use class::{ClassInfo, Classes};
pub use string::{SHORT_CHARACTERS, SHORT_LENGTH_SHIFT};

/// The contents of a slot, field, element or global.
pub type Word = u64;

pub const NULL: Word = 0;

/// The low bits of a header: a class's place in [`Classes`], or one of the constants below. The
/// high bits are an object's id, or the length of anything else.
pub type Shape = usize;
pub const SHAPE_BITS: u32 = 28;
/// Followed by its elements.
const ARRAY: Shape = 0;
/// A string with a byte for each character.
const NARROW_STRING: Shape = 1;
/// A string with four.
const WIDE_STRING: Shape = 2;
/// The characters of one string or more. Its length is in words.
const BUFFER: Shape = 3;
const FIRST_CLASS: Shape = 4;

const MAX_LENGTH: u64 = (1 << (Word::BITS - SHAPE_BITS)) - 1;
/// Null's word, and two for unpacking short strings.
const RESERVED_WORDS: usize = 3;

#[derive(Debug)]
pub struct Heap {
    words: Vec<Word>,
    /// The words from here on are free, and zero.
    top: usize,
    /// The words before this are the program's literals, which never move or die.
    permanent: usize,
    last_id: u64,
}

/// An allocation needs this many words, and they are not free.
#[derive(Clone, Copy, Debug)]
pub struct Full(pub usize);

impl Default for Heap {
    fn default() -> Heap {
        Heap::from_image(&[0; RESERVED_WORDS])
    }
}

impl Heap {
    pub fn from_image(image: &[Word]) -> Heap {
        Heap { words: image.to_vec(), top: image.len(), permanent: image.len(), last_id: 0 }
    }

    pub fn into_image(mut self) -> Vec<Word> {
        self.words.truncate(self.top);
        self.words
    }

    /// In words, used or not.
    pub fn size(&self) -> usize {
        self.words.len()
    }

    pub fn used(&self) -> usize {
        self.top
    }

    /// For machine code, which allocates by moving [`Heap::used`] on, as `allocate` does.
    pub fn set_used(&mut self, used: usize) {
        self.top = used;
    }

    /// Good until the heap's size is next set.
    pub fn as_mut_ptr(&mut self) -> *mut Word {
        self.words.as_mut_ptr()
    }

    /// Grows or shrinks to leave this many words free, unless the system has no memory for it.
    pub fn set_free(&mut self, free: usize) -> Option<()> {
        let size = self.top.checked_add(free).filter(|&size| size as u64 <= MAX_LENGTH / 8)?;
        self.words.truncate(self.top);
        self.words.try_reserve_exact(free).ok()?;
        self.words.resize(size, 0);
        self.words.shrink_to(size);
        Some(())
    }

    #[inline]
    pub fn new_object(&mut self, shape: u32, classes: &Classes) -> Result<Word, Full> {
        let object = self.allocate(classes.size(shape as Shape))?;
        self.words[object] = shape.into();
        Ok(object as Word)
    }

    #[inline]
    pub fn field(&mut self, object: Word, field: u32) -> &mut Word {
        &mut self.words[object as usize + field as usize]
    }

    #[inline]
    pub fn shape(&self, reference: Word) -> Shape {
        shape_of(self.words[reference as usize])
    }

    /// Counts up from one as objects are first asked, so it is the same on every run.
    pub fn object_id(&mut self, object: Word) -> Option<u64> {
        if self.length(object) == 0 {
            self.last_id = Some(self.last_id + 1).filter(|&id| id <= MAX_LENGTH)?;
            self.words[object as usize] |= self.last_id << SHAPE_BITS;
        }
        Some(self.length(object))
    }

    pub fn new_array(&mut self, length: u32) -> Result<Word, Full> {
        let array = self.allocate((length as usize).saturating_add(1))?;
        self.words[array] = header(ARRAY, length as usize);
        Ok(array as Word)
    }

    pub fn copy_array(&mut self, array: Word) -> Result<Word, Full> {
        let (start, size) = (array as usize, self.length(array) as usize + 1);
        let copy = self.allocate(size)?;
        self.words.copy_within(start..start + size, copy);
        Ok(copy as Word)
    }

    #[inline]
    pub fn elements(&mut self, array: Word) -> &mut [Word] {
        let (header, rest) =
            self.words[array as usize..].split_first_mut().expect("an array has a header");
        &mut rest[..(*header >> SHAPE_BITS) as usize]
    }

    #[inline]
    pub fn length(&self, reference: Word) -> u64 {
        self.words[reference as usize] >> SHAPE_BITS
    }

    #[inline]
    fn allocate(&mut self, size: usize) -> Result<usize, Full> {
        if size > self.words.len() - self.top {
            return Err(Full(size));
        }
        self.top += size;
        Ok(self.top - size)
    }
}

fn header(shape: Shape, length: usize) -> Word {
    (length as Word) << SHAPE_BITS | shape as Word
}

#[inline]
fn shape_of(header: Word) -> Shape {
    (header & ((1 << SHAPE_BITS) - 1)) as Shape
}
