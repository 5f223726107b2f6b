//! The chunks. Their words lie side by side in one array, unless there are very many.

mod entry;
mod quick;
mod space;

use std::borrow::Cow;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::memory::{BLANK, Budget, Sparse, clone_with_capacity};
use crate::vypcode::{FaultKind, Place, Program};
use entry::{Entry, Form};
pub use quick::MAX_QUICK_WORDS;
use space::NOTE_BYTES;

/// A chunk between these sizes is sparse if it would take much of the memory that is left.
const ALWAYS_DENSE: u64 = 1 << 12;
const NEVER_DENSE: u64 = 1 << 25;

pub struct Heap<'p> {
    program: &'p Program,
    /// By id, less one.
    entries: Vec<Entry>,
    words: Vec<i64>,
    /// How many of `words` belong to no chunk.
    unused_words: usize,
    /// How many words are set aside for each dense chunk that has room to grow.
    rooms: FxHashMap<i64, usize>,
    /// The size and the words of each sparse chunk.
    sparse: FxHashMap<i64, (u64, Sparse)>,
    /// The words of dense chunks, by id and index, to which [`BLANK`] was written as a value.
    written_blanks: BTreeSet<(i64, u64)>,
}

impl Clone for Heap<'_> {
    fn clone(&self) -> Self {
        Heap {
            entries: clone_with_capacity(&self.entries),
            words: clone_with_capacity(&self.words),
            rooms: self.rooms.clone(),
            sparse: self.sparse.clone(),
            written_blanks: self.written_blanks.clone(),
            ..*self
        }
    }
}

impl<'p> Heap<'p> {
    pub fn new(program: &'p Program) -> Heap<'p> {
        Heap {
            program,
            entries: Vec::new(),
            words: Vec::new(),
            unused_words: 0,
            rooms: FxHashMap::default(),
            sparse: FxHashMap::default(),
            written_blanks: BTreeSet::new(),
        }
    }

    pub fn create(&mut self, size: i64, budget: &mut Budget) -> Result<i64, FaultKind> {
        let id = self.add(budget)?;
        self.resize(id, size, budget)?;
        Ok(id)
    }

    pub fn create_string(
        &mut self,
        size: u64,
        code_points: impl Iterator<Item = i64>,
        budget: &mut Budget,
    ) -> Result<i64, FaultKind> {
        let id = self.add(budget)?;
        self.store(id, size, code_points, budget)?;
        Ok(id)
    }

    pub fn copy(&mut self, id: i64, budget: &mut Budget) -> Result<i64, FaultKind> {
        let form = self.form(id)?;
        let copy = self.add(budget)?;
        match form {
            Form::Dense { size, .. } => {
                self.resize_dense(copy, size, budget)?;
                let (from, to) = (self.dense_range(id), self.dense_range(copy));
                self.words.copy_within(from, to.start);
                for index in self.blanks_from(id, 0) {
                    self.note_blank(copy, index, budget)?;
                }
            }
            Form::Sparse => {
                let (size, words) = &self.sparse[&id];
                self.make_sparse(copy, *size, words.copy(budget)?, budget)?;
            }
            _ => self.set_form(copy, form),
        }
        Ok(copy)
    }

    pub fn resize(&mut self, id: i64, size: i64, budget: &mut Budget) -> Result<(), FaultKind> {
        self.prepare_change(id, budget)?;
        let size = u64::try_from(size).map_err(|_| FaultKind::NegativeSize(size))?;
        if let Some((old_size, words)) = self.sparse.get_mut(&id) {
            *old_size = size;
            words.truncate(size, budget);
            return Ok(());
        }
        let reusable = self.words.capacity() - self.words.len() + self.unused_words;
        let affordable = ((budget.left / size_of::<i64>() + reusable) / 3) as u64;
        let room = self.rooms.get(&id).copied().unwrap_or(self.dense_range(id).len());
        if size <= affordable.clamp(ALWAYS_DENSE, NEVER_DENSE).max(room as u64) {
            self.forget_blanks(id, size, budget);
            return self.resize_dense(id, size as usize, budget);
        }
        let mut words = Sparse::default();
        self.written(id, 0).try_for_each(|(index, word)| words.set(index, word, budget))?;
        self.forget_blanks(id, 0, budget);
        self.release(id, budget);
        self.make_sparse(id, size, words, budget)
    }

    /// Does nothing if there is no such chunk.
    pub fn destroy(&mut self, id: i64, statement: u32, budget: &mut Budget) {
        if self.form(id).is_ok() {
            self.replace(id, Form::Destroyed(statement), budget);
        }
    }

    pub fn size(&self, id: i64) -> Result<u64, FaultKind> {
        Ok(match self.form(id)? {
            Form::Sparse => self.sparse[&id].0,
            Form::Label(label) => self.name(label).len() as u64,
            _ => self.dense_range(id).len() as u64,
        })
    }

    pub fn get(&self, id: i64, index: i64) -> Result<i64, FaultKind> {
        let index = self.check(id, index)?;
        let word = match self.form(id)? {
            Form::Dense { start, .. } => Some(self.words[start + index as usize])
                .filter(|&word| word != BLANK || self.written_blanks.contains(&(id, index))),
            Form::Label(label) => Some(self.name(label)[index as usize].into()),
            _ => self.sparse[&id].1.get(index),
        };
        word.ok_or(FaultKind::NeverWritten(Place::Chunk { id, index }))
    }

    pub fn set(
        &mut self,
        id: i64,
        index: i64,
        word: i64,
        budget: &mut Budget,
    ) -> Result<(), FaultKind> {
        let index = self.check(id, index)?;
        self.prepare_change(id, budget)?;
        if let Some((_, words)) = self.sparse.get_mut(&id) {
            return words.set(index, word, budget);
        }
        let start = self.dense_range(id).start;
        self.words[start + index as usize] = word;
        if word == BLANK { self.note_blank(id, index, budget) } else { Ok(()) }
    }

    /// All the words of a chunk, which must all have been written.
    pub fn string(&self, id: i64, budget: &Budget) -> Result<Cow<'_, [i64]>, FaultKind> {
        let (size, dense) = (self.size(id)?, &self.words[self.dense_range(id)]);
        if dense.len() as u64 == size && !dense.contains(&BLANK) {
            return Ok(dense.into());
        }
        let indices = 0..size.cast_signed();
        indices.clone().try_for_each(|index| self.get(id, index).map(drop))?;
        if size > (budget.left / size_of::<i64>() / 2) as u64 {
            return Err(FaultKind::OutOfMemory);
        }
        indices.map(|index| self.get(id, index)).collect()
    }

    /// The label that a string names. The chunk remembers it until it is changed.
    pub fn label(&mut self, id: i64, budget: &mut Budget) -> Result<u32, FaultKind> {
        let words = self.string(id, budget)?;
        let bytes: Option<Vec<u8>> = words.iter().map(|&word| word.try_into().ok()).collect();
        let name = bytes.as_deref().and_then(|bytes| str::from_utf8(bytes).ok());
        let Some(&label) = name.and_then(|name| self.program.label_ids.get(name)) else {
            return Err(FaultKind::UnknownLabel(
                super::step::characters(&words).take(200).collect(),
            ));
        };
        self.replace(id, Form::Label(label), budget);
        Ok(label)
    }

    /// The id of the newest chunk, which is also how many have ever been made.
    pub fn last_id(&self) -> i64 {
        self.entries.len() as i64
    }

    /// The ids of the chunks that exist, from `first` on.
    pub fn ids(&self, first: i64) -> impl Iterator<Item = i64> {
        (first..=self.last_id()).filter(|&id| self.form(id).is_ok())
    }

    /// The written words of a chunk with their indices, in order from `first` on.
    pub fn written(&self, id: i64, first: u64) -> Box<dyn Iterator<Item = (u64, i64)> + '_> {
        if let Some((_, words)) = self.sparse.get(&id) {
            return Box::new(words.written(first));
        }
        let indices = first..self.size(id).unwrap_or(0);
        Box::new(indices.filter_map(move |at| Some((at, self.get(id, at.cast_signed()).ok()?))))
    }

    #[inline(always)]
    fn entry(&self, id: i64) -> Option<Entry> {
        self.entries.get(usize::try_from(id.cast_unsigned().wrapping_sub(1)).ok()?).copied()
    }

    /// Never [`Form::Destroyed`].
    fn form(&self, id: i64) -> Result<Form, FaultKind> {
        match self.entry(id).ok_or(FaultKind::NoSuchChunk(id))?.form() {
            Form::Destroyed(statement) => {
                let by = self.program.statements[statement as usize].span.clone();
                Err(FaultKind::Destroyed { id, by })
            }
            form => Ok(form),
        }
    }

    fn set_form(&mut self, id: i64, form: Form) {
        self.entries[id as usize - 1] = form.into();
    }

    /// Frees all that a chunk holds, and gives it a form without words.
    fn replace(&mut self, id: i64, form: Form, budget: &mut Budget) {
        self.forget_blanks(id, 0, budget);
        self.release(id, budget);
        if let Some((_, mut words)) = self.sparse.remove(&id) {
            words.truncate(0, budget);
            budget.refund(NOTE_BYTES);
        }
        self.set_form(id, form);
    }

    /// Makes an empty chunk.
    fn add(&mut self, budget: &mut Budget) -> Result<i64, FaultKind> {
        budget.reserve(&mut self.entries, 1)?;
        self.entries.push(Form::Dense { start: 0, size: 0 }.into());
        Ok(self.entries.len() as i64)
    }

    fn store(
        &mut self,
        id: i64,
        size: u64,
        words: impl Iterator<Item = i64>,
        budget: &mut Budget,
    ) -> Result<(), FaultKind> {
        let size = usize::try_from(size).map_err(|_| FaultKind::OutOfMemory)?;
        let start = self.allocate(size, budget)?;
        self.words[start..].iter_mut().zip(words).for_each(|(slot, word)| *slot = word);
        self.set_form(id, Form::Dense { start, size });
        Ok(())
    }

    fn make_sparse(
        &mut self,
        id: i64,
        size: u64,
        words: Sparse,
        budget: &mut Budget,
    ) -> Result<(), FaultKind> {
        budget.spend(NOTE_BYTES)?;
        self.sparse.insert(id, (size, words));
        self.set_form(id, Form::Sparse);
        Ok(())
    }

    /// Gives a label's name words of its own again.
    fn prepare_change(&mut self, id: i64, budget: &mut Budget) -> Result<(), FaultKind> {
        let Form::Label(label) = self.form(id)? else { return Ok(()) };
        let name = self.name(label);
        self.store(id, name.len() as u64, name.iter().map(|&byte| byte.into()), budget)
    }

    fn name(&self, label: u32) -> &'p [u8] {
        self.program.labels[label as usize].name.as_bytes()
    }

    fn check(&self, id: i64, index: i64) -> Result<u64, FaultKind> {
        let size = self.size(id)?;
        let inside = u64::try_from(index).ok().filter(|&index| index < size);
        inside.ok_or(FaultKind::OutsideChunk { id, index, size })
    }

    fn note_blank(&mut self, id: i64, index: u64, budget: &mut Budget) -> Result<(), FaultKind> {
        if self.written_blanks.insert((id, index)) { budget.spend(NOTE_BYTES) } else { Ok(()) }
    }

    fn forget_blanks(&mut self, id: i64, from: u64, budget: &mut Budget) {
        for index in self.blanks_from(id, from) {
            self.written_blanks.remove(&(id, index));
            budget.refund(NOTE_BYTES);
        }
    }

    fn blanks_from(&self, id: i64, from: u64) -> Vec<u64> {
        self.written_blanks.range((id, from)..=(id, u64::MAX)).map(|&(_, index)| index).collect()
    }
}
