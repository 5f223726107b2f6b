//! Finding room for dense chunks, and closing the gaps that they leave.

use super::Heap;
use super::entry::{Form, MAX_DENSE_WORDS};
use crate::vypcode::FaultKind;
use crate::vypcode::machine::memory::{BLANK, Budget};

/// The cost of an item in one of the heap's side tables.
pub const NOTE_BYTES: usize = 96;

impl Heap<'_> {
    /// Appends blank words, and gives their start. Other chunks may move.
    pub(super) fn allocate(
        &mut self,
        size: usize,
        budget: &mut Budget,
    ) -> Result<usize, FaultKind> {
        if size > self.words.capacity() - self.words.len() {
            // Compacting visits every chunk, so it waits until there is enough to gain.
            let is_tight = size.saturating_mul(8) > budget.left / 16;
            let work = self.words.len() + self.entries.len();
            if self.unused_words > work / if is_tight { 32 } else { 2 } {
                self.compact();
            }
        }
        let start = self.words.len();
        if size > MAX_DENSE_WORDS - start {
            return Err(FaultKind::OutOfMemory);
        }
        budget.reserve(&mut self.words, size)?;
        self.words.resize(start + size, BLANK);
        Ok(start)
    }

    /// Gives up the words of a chunk, if it is dense. The caller gives it another form.
    pub(super) fn release(&mut self, id: i64, budget: &mut Budget) {
        let Ok(Form::Dense { start, size }) = self.form(id) else { return };
        let room = self.rooms.remove(&id).inspect(|_| budget.refund(NOTE_BYTES)).unwrap_or(size);
        if start + room == self.words.len() {
            self.words.truncate(start);
        } else {
            self.unused_words += room;
        }
    }

    /// Changes the size of a dense chunk. One that grows gets room to grow further.
    pub(super) fn resize_dense(
        &mut self,
        id: i64,
        new_size: usize,
        budget: &mut Budget,
    ) -> Result<(), FaultKind> {
        let old = self.dense_range(id);
        let room = self.rooms.get(&id).copied();
        if new_size == 0 {
            self.release(id, budget);
            self.set_form(id, Form::Dense { start: 0, size: 0 });
        } else if new_size <= room.unwrap_or(old.len()) {
            if new_size > old.len() {
                self.words[old.end..old.start + new_size].fill(BLANK);
            } else if room.is_none() {
                self.unused_words += old.len() - new_size;
            }
            self.set_form(id, Form::Dense { start: old.start, size: new_size });
        } else {
            // A step that is large next to the chunk pays for its own copying.
            let room = new_size.max(old.len() + old.len() / 2);
            let start = self.allocate(room, budget)?;
            let old = self.dense_range(id);
            self.words.copy_within(old, start);
            self.release(id, budget);
            self.set_form(id, Form::Dense { start, size: new_size });
            if room > new_size {
                budget.spend(NOTE_BYTES)?;
                self.rooms.insert(id, room);
            }
        }
        Ok(())
    }

    /// Empty for a chunk of another form.
    pub(super) fn dense_range(&self, id: i64) -> std::ops::Range<usize> {
        match self.form(id) {
            Ok(Form::Dense { start, size }) if size > 0 => start..start + size,
            _ => 0..0,
        }
    }

    /// Slides the chunks together, in place.
    fn compact(&mut self) {
        // Each chunk's first word makes way for its id, so that one pass finds them in order.
        // The word waits in the chunk's entry, and the size beside the id.
        let mut is_first = fixedbitset::FixedBitSet::with_capacity(self.words.len());
        for (index, entry) in self.entries.iter_mut().enumerate().filter(|it| it.1.size > 0) {
            let start = entry.start as usize;
            let first = std::mem::replace(
                &mut self.words[start],
                (index as i64) << 31 | i64::from(entry.size),
            );
            (entry.start, entry.size) = (first as u32, (first >> 32) as u32);
            is_first.insert(start);
        }
        let mut end = 0;
        for start in is_first.ones() {
            let (index, size) = (self.words[start] >> 31, self.words[start] as usize & 0x7FFF_FFFF);
            let entry = &mut self.entries[index as usize];
            self.words[start] = i64::from(entry.size) << 32 | i64::from(entry.start);
            *entry = Form::Dense { start: end, size }.into();
            self.words.copy_within(start..start + size, end);
            end += self.rooms.get(&(index + 1)).copied().unwrap_or(size);
        }
        self.words.truncate(end);
        self.unused_words = 0;
    }
}
