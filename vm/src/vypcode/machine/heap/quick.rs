//! The usual case of each chunk instruction. `None` means that it is not that, and nothing changed.

use super::Heap;
use super::entry::{Entry, Form, MAX_DENSE_WORDS};
use crate::vypcode::machine::memory::BLANK;

/// A chunk this small is copied as one block, which is quicker than a call to `memcpy`.
const BLOCK: usize = 4;
/// A larger chunk costs extra fuel, which only the general step charges.
pub const MAX_QUICK_WORDS: usize = 1 << 10;

impl Heap<'_> {
    #[inline(always)]
    pub fn try_word(&mut self, id: i64, index: i64) -> Option<&mut i64> {
        let entry = self.entry(id)?;
        if index.cast_unsigned() >= entry.size.into() {
            return None;
        }
        self.words.get_mut(entry.start as usize + index as usize)
    }

    #[inline(always)]
    pub fn try_size(&self, id: i64) -> Option<i64> {
        Some(self.entry(id)?.size.into()).filter(|&size| size != 0)
    }

    #[inline(always)]
    pub fn try_label(&self, id: i64) -> Option<u32> {
        if let Form::Label(label) = self.entry(id)?.form() { Some(label) } else { None }
    }

    #[inline]
    pub fn try_create(&mut self, size: i64) -> Option<i64> {
        let size = usize::try_from(size).ok()?;
        let id = self.try_add(size)?;
        self.words.resize(self.words.len() + size, BLANK);
        Some(id)
    }

    #[inline]
    pub fn try_copy(&mut self, id: i64) -> Option<i64> {
        let entry =
            self.entry(id).filter(|entry| entry.size != 0 && self.written_blanks.is_empty())?;
        let (start, size, end) = (entry.start as usize, entry.size as usize, self.words.len());
        let copy = self.try_add(size)?;
        match self.words[start..].first_chunk::<BLOCK>() {
            Some(&block) if size <= BLOCK => {
                self.words.extend(block);
                self.words.truncate(end + size);
            }
            _ => self.words.extend_from_within(start..start + size),
        }
        Some(copy)
    }

    /// Enters a chunk whose words the caller is about to append.
    #[inline(always)]
    fn try_add(&mut self, size: usize) -> Option<i64> {
        let start = self.words.len();
        let fits = size <= MAX_QUICK_WORDS
            && start + size + BLOCK <= self.words.capacity().min(MAX_DENSE_WORDS)
            && self.entries.len() != self.entries.capacity();
        fits.then(|| {
            self.entries.push(Entry { start: start as u32, size: size as u32 });
            self.entries.len() as i64
        })
    }
}
