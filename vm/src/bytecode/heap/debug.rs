//! What the heap does for the debugger: lasting names for what moves, and small copies.

use super::{FIRST_CLASS, Heap, NULL, Word};

/// The objects and arrays of a run in the debugger, numbered as they are made.
#[derive(Clone, Debug, Default)]
pub(super) struct Numbers {
    /// Each reference with its number. Sliding keeps the order of age, so both are in order.
    known: Vec<(Word, u64)>,
    count: u64,
}

impl Numbers {
    /// Follows a collection of all from `start` on. `moved` gives `None` for what has died.
    pub fn follow(&mut self, start: Word, moved: impl Fn(Word) -> Option<Word>) {
        let old = self.known.partition_point(|&(reference, _)| reference < start);
        let mut kept = old;
        for index in old..self.known.len() {
            let (reference, number) = self.known[index];
            if let Some(reference) = moved(reference) {
                self.known[kept] = (reference, number);
                kept += 1;
            }
        }
        self.known.truncate(kept);
    }
}

/// The free space of a heap, which decides when it is next collected.
#[derive(Clone, Copy)]
pub struct Room {
    size: usize,
    capacity: usize,
    remembered: usize,
}

impl Heap {
    /// Gives a number to what has just been made.
    #[inline]
    pub fn number(&mut self, reference: Word) {
        if reference != NULL {
            self.numbers.known.push((reference, self.numbers.count));
            self.numbers.count += 1;
        }
    }

    pub fn next_number(&self) -> u64 {
        self.numbers.count
    }

    pub fn number_of(&self, reference: Word) -> Option<u64> {
        let known = &self.numbers.known;
        Some(known[known.binary_search_by_key(&reference, |it| it.0).ok()?].1)
    }

    /// The object or array with this number, unless it is yet to be made or has been freed.
    pub fn numbered(&self, number: u64) -> Option<Word> {
        let known = &self.numbers.known;
        Some(known[known.binary_search_by_key(&number, |it| it.1).ok()?].0)
    }

    pub fn is_object(&self, reference: Word) -> bool {
        self.shape(reference) >= FIRST_CLASS
    }

    pub fn peek_field(&self, object: Word, field: usize) -> Word {
        self.words[object as usize + field]
    }

    /// A copy of only what is in use.
    pub fn without_room(&self) -> Heap {
        Heap {
            words: self.words[..self.top].to_vec(),
            remembered: self.remembered[..self.remembered_count].to_vec(),
            numbers: self.numbers.clone(),
            ..*self
        }
    }

    /// About how many bytes such a copy takes.
    pub fn bytes_in_use(&self) -> usize {
        (self.top + self.remembered_count) * size_of::<Word>() + size_of_val(&*self.numbers.known)
    }

    pub fn room(&self) -> Room {
        let (size, capacity) = (self.words.len(), self.words.capacity());
        Room { size, capacity, remembered: self.remembered.len() }
    }

    /// Gives a copy the room of its original, so that both collect and run out at the same times.
    pub fn restore(&mut self, room: Room) {
        self.words.reserve_exact(room.capacity - self.words.len());
        self.words.resize(room.size, 0);
        self.remembered.resize(room.remembered, 0);
    }
}
