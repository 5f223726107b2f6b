//! What the heap knows about one chunk, in eight bytes: few programs ever destroy one.

/// A chunk that is not [`Form::Dense`] has the size 0 here, so a check of the index is all that a
/// quick access needs.
#[derive(Clone, Copy)]
pub struct Entry {
    pub start: u32,
    pub size: u32,
}

#[derive(Clone, Copy)]
pub enum Form {
    /// A run of the heap's words.
    Dense { start: usize, size: usize },
    /// Kept in a table of its own.
    Sparse,
    /// A string that has been called and not changed since. It is this label's name.
    Label(u32),
    /// By this statement.
    Destroyed(u32),
}

/// Starts from here on stand for the other forms.
pub const MAX_DENSE_WORDS: usize = DESTROYED as usize - 1;
const DESTROYED: u32 = 0b10 << 30;
const LABEL: u32 = 0b11 << 30;
const SPARSE: u32 = u32::MAX;

impl Entry {
    #[inline(always)]
    pub fn form(self) -> Form {
        match self.start {
            SPARSE => Form::Sparse,
            LABEL.. => Form::Label(self.start - LABEL),
            DESTROYED.. => Form::Destroyed(self.start - DESTROYED),
            start => Form::Dense { start: start as usize, size: self.size as usize },
        }
    }
}

impl From<Form> for Entry {
    fn from(form: Form) -> Entry {
        match form {
            Form::Dense { start, size } => Entry { start: start as u32, size: size as u32 },
            Form::Sparse => Entry { start: SPARSE, size: 0 },
            Form::Label(label) => Entry { start: LABEL + label, size: 0 },
            Form::Destroyed(statement) => Entry { start: DESTROYED + statement, size: 0 },
        }
    }
}
