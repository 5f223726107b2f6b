//! Arrays of numbers, packed so that each element takes only the bytes that its type needs.

use bytemuck::Pod;

use super::{Full, Heap, NULL, SHAPE_BITS, Shape, Word, header, shape_of};

/// What an array holds. In a slot, an integer is sign-extended and a `Single` is widened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Element {
    Bool,
    Int32,
    Int64,
    Single,
    Float,
}

impl Element {
    const BY_SHAPE: [Element; 5] =
        [Element::Bool, Element::Int32, Element::Int64, Element::Single, Element::Float];

    pub(crate) const fn bytes(self) -> usize {
        match self {
            Element::Bool => 1,
            Element::Int32 | Element::Single => 4,
            Element::Int64 | Element::Float => 8,
        }
    }

    /// The shape of an array of these.
    pub(crate) const fn shape(self) -> Shape {
        self as Shape
    }

    /// Asking this first tells the elements apart in two tests, which is quicker than the jump
    /// through a table that a plain `match` becomes.
    #[inline(always)]
    fn takes_half_a_word(self) -> bool {
        self.shape() % 2 == 1
    }

    /// The size of an array of `length` of these, with its header.
    pub(crate) fn array_words(self, length: usize) -> usize {
        1 + length.div_ceil(size_of::<Word>() / self.bytes())
    }
}

/// The size of the array that starts with `header`.
#[inline]
pub(super) fn array_words(header: Word) -> usize {
    Element::BY_SHAPE[shape_of(header)].array_words((header >> SHAPE_BITS) as usize)
}

impl Heap {
    pub fn new_array(&mut self, element: Element, length: u32) -> Result<Word, Full> {
        let array = self.allocate(element.array_words(length as usize))?;
        self.words[array] = header(element.shape(), length as usize);
        Ok(array as Word)
    }

    /// Null stands for an empty array of any element, so it is its own copy.
    pub fn copy_array(&mut self, array: Word) -> Result<Word, Full> {
        if array == NULL {
            return Ok(NULL);
        }
        let start = array as usize;
        let size = array_words(self.words[start]);
        let copy = self.allocate(size)?;
        self.words.copy_within(start..start + size, copy);
        Ok(copy as Word)
    }

    /// The element as a slot would hold it, or `None` if the index is out of range.
    #[inline(always)]
    pub fn get_element(&mut self, element: Element, array: Word, index: Word) -> Option<Word> {
        Some(match (element.takes_half_a_word(), element) {
            (true, Element::Single) => f64::from(*self.element::<f32>(array, index)?).to_bits(),
            (true, _) => i64::from(*self.element::<i32>(array, index)?).cast_unsigned(),
            (false, Element::Bool) => Word::from(*self.element::<u8>(array, index)?),
            (false, _) => *self.element(array, index)?,
        })
    }

    /// The same for an array of any type, and slower. It also gives that type.
    pub fn peek_element(&self, array: Word, index: Word) -> Option<(Element, Word)> {
        let element = *Element::BY_SHAPE.get(self.shape(array))?;
        let index = (index < self.length(array)).then_some(index as usize)?;
        let words = &self.words[array as usize + 1..];
        let value = match element {
            Element::Bool => bytemuck::cast_slice::<_, u8>(words)[index].into(),
            Element::Int32 => {
                i64::from(bytemuck::cast_slice::<_, i32>(words)[index]).cast_unsigned()
            }
            Element::Single => f64::from(bytemuck::cast_slice::<_, f32>(words)[index]).to_bits(),
            Element::Int64 | Element::Float => words[index],
        };
        Some((element, value))
    }

    /// Gives `None` if the index is out of range.
    #[inline(always)]
    pub fn set_element(
        &mut self,
        element: Element,
        array: Word,
        index: Word,
        value: Word,
    ) -> Option<()> {
        match (element.takes_half_a_word(), element) {
            (true, Element::Single) => *self.element(array, index)? = f64::from_bits(value) as f32,
            (true, _) => *self.element(array, index)? = value as i32,
            (false, Element::Bool) => *self.element(array, index)? = value as u8,
            (false, _) => *self.element(array, index)? = value,
        }
        Some(())
    }

    #[inline(always)]
    fn element<T: Pod>(&mut self, array: Word, index: Word) -> Option<&mut T> {
        if index >= self.length(array) {
            return None;
        }
        let first = (array as usize + 1) * (size_of::<Word>() / size_of::<T>());
        Some(&mut bytemuck::cast_slice_mut(&mut self.words)[first + index as usize])
    }
}
