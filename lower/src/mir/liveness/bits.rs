//! A set of small numbers.

/// Even long functions seldom have more than 64 variables that outlive a block, so the first word
/// is kept apart.
#[derive(Clone, Debug, Default)]
pub(super) struct Bits {
    first: u64,
    later: SparseBits,
}

impl Bits {
    #[inline]
    pub fn contains(&self, bit: u32) -> bool {
        if bit < u64::BITS { self.first & 1 << bit != 0 } else { self.later.contains(bit) }
    }

    #[inline]
    pub fn insert(&mut self, bit: u32) {
        if bit < u64::BITS { self.first |= 1 << bit } else { self.later.insert(bit) }
    }

    /// Adds the bits of `other` that are not in `except`, and tells whether any was new.
    #[inline]
    pub fn add_except(&mut self, other: &Bits, except: &Bits) -> bool {
        let new = other.first & !except.first & !self.first;
        self.first |= new;
        let grew = !other.later.0.is_empty() && self.later.add_except(&other.later, &except.later);
        grew || new != 0
    }

    pub fn word_count(&self) -> usize {
        1 + self.later.0.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        let first = Word { index: 0, bits: self.first };
        first.iter().chain(self.later.0.iter().flat_map(|word| word.iter()))
    }
}

/// A bit set that stores only the words in use, in order: both a few high bits and thousands of
/// neighbouring ones are cheap.
#[derive(Clone, Debug, Default)]
struct SparseBits(Vec<Word>);

#[derive(Clone, Copy, Debug)]
struct Word {
    index: u32,
    bits: u64,
}

impl SparseBits {
    fn contains(&self, bit: u32) -> bool {
        let found = self.0.binary_search_by_key(&(bit / u64::BITS), |word| word.index);
        found.is_ok_and(|at| self.0[at].bits & 1 << (bit % u64::BITS) != 0)
    }

    fn insert(&mut self, bit: u32) {
        let word = Word { index: bit / u64::BITS, bits: 1 << (bit % u64::BITS) };
        self.merge(self.0.partition_point(|own| own.index < word.index), word);
    }

    fn add_except(&mut self, other: &SparseBits, except: &SparseBits) -> bool {
        self.0.reserve_exact(other.0.len().saturating_sub(self.0.len()));
        let mut except = except.0.iter().peekable();
        let (mut at, mut grew) = (0, false);
        for &(mut word) in &other.0 {
            while let Some(mask) = except.next_if(|mask| mask.index <= word.index) {
                if mask.index == word.index {
                    word.bits &= !mask.bits;
                }
            }
            at += self.0[at..].iter().take_while(|own| own.index < word.index).count();
            grew |= word.bits != 0 && self.merge(at, word);
        }
        grew
    }

    /// Adds `word`, which belongs at position `at`, and tells whether any bit was new.
    fn merge(&mut self, at: usize, word: Word) -> bool {
        match self.0.get_mut(at) {
            Some(own) if own.index == word.index => {
                let new = word.bits & !own.bits;
                own.bits |= new;
                new != 0
            }
            _ => {
                self.0.insert(at, word);
                true
            }
        }
    }
}

impl Word {
    fn iter(self) -> impl Iterator<Item = usize> {
        ones(self.bits).map(move |bit| (self.index * u64::BITS + bit) as usize)
    }
}

/// The positions of the bits that are set, from the lowest.
#[inline]
pub(super) fn ones(mut bits: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros())?;
        bits &= bits - 1;
        Some(lowest)
    })
}
