//! Objects, arrays and strings, in one vector of words.
//!
//! A reference is the index of a header, so the vector can grow without a reference changing, and
//! this module needs no `unsafe`. Zero is both null and the empty string.
//!
//! Allocating bumps an index into zeroed words. It never collects: it fails with [`Full`], having
//! changed nothing that can be reached, and the machine collects and runs the instruction again.

mod array;
mod class;
mod collect;
mod debug;
mod layout;
mod string;
#[cfg(test)]
mod tests;

pub use array::Element;
pub use class::{ClassInfo, Classes};
pub use collect::Generation;
pub use debug::Room;
pub use string::{
    BUFFER_FIELD, KEY_FIELD, MAX_SHORT, SHORT_CHARACTERS, SHORT_LENGTH_SHIFT, START_FIELD,
    is_short, short_ascii, short_decimal,
};

/// The contents of a slot, field or global.
pub type Word = u64;

pub const NULL: Word = 0;

/// The low bits of a header: a class's place in [`Classes`], or one of the constants below. The
/// high bits are an object's id, or the length of anything else.
pub type Shape = usize;
pub const SHAPE_BITS: u32 = 28;
/// The shapes up to this one are arrays, one for each [`Element`].
const LAST_ARRAY: Shape = Element::Float.shape();
/// A flat string with a byte for each character.
pub const NARROW_STRING: Shape = LAST_ARRAY + 1;
/// A flat string with four.
const WIDE_STRING: Shape = LAST_ARRAY + 2;
/// A string in two pieces.
const JOINED_STRING: Shape = LAST_ARRAY + 3;
/// The characters of one string or more. Its length is in words.
const BUFFER: Shape = LAST_ARRAY + 4;
const FIRST_CLASS: Shape = LAST_ARRAY + 5;

const MAX_LENGTH: u64 = (1 << (Word::BITS - SHAPE_BITS)) - 1;
/// Null's word, and two for unpacking short strings.
const RESERVED_WORDS: usize = 3;

#[derive(Clone, Debug)]
pub struct Heap {
    words: Vec<Word>,
    /// The words from here on are free, and zero.
    top: usize,
    /// The words before this are the program's literals, which never move or die.
    permanent: usize,
    /// What starts here or later is young: it has not been through a collection.
    young: usize,
    /// Starts with the fields of old objects that have been given a young one.
    remembered: Vec<usize>,
    remembered_count: usize,
    last_id: u64,
    numbers: debug::Numbers,
}

/// The heap as machine code uses it. It holds until the heap is next collected or resized.
#[repr(C)]
pub struct RawHeap {
    pub words: *mut Word,
    pub size: usize,
    pub young: usize,
    pub remembered: *mut usize,
    pub remembered_room: usize,
    // Machine code changes only these, as `allocate` and `set_reference` do.
    pub top: usize,
    pub remembered_count: usize,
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
        let top = image.len();
        let (words, remembered) = (image.to_vec(), Vec::new());
        Heap {
            words,
            top,
            permanent: top,
            young: top,
            remembered,
            remembered_count: 0,
            last_id: 0,
            numbers: debug::Numbers::default(),
        }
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

    /// The words that have been through a collection.
    pub fn old(&self) -> usize {
        self.young
    }

    pub fn raw(&mut self) -> RawHeap {
        RawHeap {
            words: self.words.as_mut_ptr(),
            size: self.words.len(),
            young: self.young,
            remembered: self.remembered.as_mut_ptr(),
            remembered_room: self.remembered.len(),
            top: self.top,
            remembered_count: self.remembered_count,
        }
    }

    /// Takes over what machine code has changed.
    #[inline]
    pub fn catch_up(&mut self, raw: &RawHeap) {
        (self.top, self.remembered_count) = (raw.top, raw.remembered_count);
    }

    /// Grows or shrinks to leave this many words free, unless the system has no memory for it.
    pub fn set_free(&mut self, free: usize) -> Option<()> {
        self.reserve(free)?;
        self.open(free).then_some(())
    }

    /// Gets memory for this many more words, and gives back any other, but leaves none free yet.
    pub fn reserve(&mut self, words: usize) -> Option<()> {
        let size = self.top.checked_add(words).filter(|&size| size as u64 <= MAX_LENGTH / 8)?;
        self.words.truncate(self.top);
        self.words.try_reserve_exact(words).ok()?;
        self.words.shrink_to(size);
        Some(())
    }

    /// How many words are reserved beyond those that are used.
    pub fn reserved(&self) -> usize {
        self.words.capacity() - self.top
    }

    /// Leaves at least this many words free without collecting, even beyond the limit on memory.
    pub fn overdraw(&mut self, free: usize) -> Option<()> {
        let missing = (self.top + free).saturating_sub(self.words.len());
        self.words.try_reserve_exact(missing).ok()?;
        self.words.resize(self.words.len() + missing, 0);
        Some(())
    }

    /// Leaves this many of the reserved words free, if there are so many.
    pub fn open(&mut self, free: usize) -> bool {
        if free > self.reserved() {
            return false;
        }
        self.words.resize(self.top + free, 0);
        // In proportion, so that running out of it cannot make collections frequent.
        self.remembered.resize(self.remembered.len().max((free / 8).clamp(64, 1 << 18)), 0);
        true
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

    /// Stores a reference, and remembers the field if it leads from an old object to a young one.
    #[inline]
    pub fn set_reference(&mut self, object: Word, field: u32, value: Word) -> Result<(), Full> {
        let field = object as usize + field as usize;
        if field < self.young && (self.young as Word..self.top as Word).contains(&value) {
            *self.remembered.get_mut(self.remembered_count).ok_or(Full(0))? = field;
            self.remembered_count += 1;
        }
        self.words[field] = value;
        Ok(())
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

    /// If `make` runs out of room, asks for its earlier allocations too, so that a retry gets further.
    fn allocate_together(
        &mut self,
        make: impl FnOnce(&mut Heap) -> Result<Word, Full>,
    ) -> Result<Word, Full> {
        let start = self.top;
        make(self).map_err(|Full(needed)| Full(self.top - start + needed))
    }
}

pub fn header(shape: Shape, length: usize) -> Word {
    (length as Word) << SHAPE_BITS | shape as Word
}

#[inline]
fn shape_of(header: Word) -> Shape {
    (header & ((1 << SHAPE_BITS) - 1)) as Shape
}
