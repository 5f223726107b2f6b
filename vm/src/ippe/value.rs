//! The values of a running program, and the count of the memory that they take.

use std::borrow::Cow;
use std::cell::{Cell, Ref, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use num_bigint::{BigInt, BigUint, Sign};

use super::FaultKind;

/// Over a million digits. One multiplication of larger numbers would outlast any timeout.
pub(super) const MAX_INTEGER_BITS: u64 = 1 << 22;
/// What a value on the heap takes besides its contents.
const OVERHEAD: usize = 96;

#[derive(Clone)]
pub(super) enum Value {
    Undefined,
    Small(i64),
    /// Never one that would fit `Small`.
    Big(Rc<Counted<BigInt>>),
    /// The first so many characters of a buffer, which only ever grows at its end.
    Str(u32, Rc<Counted<Buffer>>),
}

type Buffer = RefCell<Vec<char>>;

impl Value {
    pub fn integer(&self) -> Result<Cow<'_, BigInt>, FaultKind> {
        match self {
            Value::Small(small) => Ok(Cow::Owned((*small).into())),
            Value::Big(big) => Ok(Cow::Borrowed(&big.contents)),
            _ => Err(FaultKind::WrongType("an integer, found a string")),
        }
    }

    pub fn string(&self) -> Result<Ref<'_, [char]>, FaultKind> {
        match self {
            Value::Str(length, buffer) => {
                Ok(Ref::map(buffer.contents.borrow(), |all| &all[..*length as usize]))
            }
            _ => Err(FaultKind::WrongType("a string, found an integer")),
        }
    }

    /// How many bytes an instruction must look at to read all of it.
    pub fn bytes(&self) -> usize {
        match self {
            Value::Undefined | Value::Small(_) => 0,
            Value::Big(big) => big.bytes - OVERHEAD,
            Value::Str(length, _) => *length as usize * size_of::<char>(),
        }
    }

    /// The work of turning it into text, in the same unit. For an integer that is quadratic.
    pub fn text_bytes(&self) -> usize {
        let bytes = self.bytes();
        if let Value::Big(_) = self { product_bytes(bytes, bytes) } else { bytes }
    }

    /// Whether it is a string that lies in the same buffer as `other`.
    pub fn shares_buffer(&self, other: &Value) -> bool {
        matches!((self, other), (Value::Str(_, a), Value::Str(_, b)) if Rc::ptr_eq(a, b))
    }

    pub fn text(&self) -> String {
        match self {
            Value::Undefined => String::new(),
            Value::Small(small) => small.to_string(),
            Value::Big(big) => big.contents.to_string(),
            Value::Str(length, buffer) => {
                buffer.contents.borrow()[..*length as usize].iter().collect()
            }
        }
    }
}

/// Gives its bytes back to the [`Memory`] when it is dropped.
pub(super) struct Counted<T> {
    contents: T,
    bytes: usize,
    used: Rc<Cell<usize>>,
}

impl<T> Drop for Counted<T> {
    fn drop(&mut self) {
        self.used.set(self.used.get() - self.bytes);
    }
}

pub(super) struct Memory {
    pub limit: usize,
    used: Rc<Cell<usize>>,
}

impl Memory {
    pub fn new(limit: usize) -> Memory {
        Memory { limit, used: Rc::default() }
    }

    pub fn used(&self) -> usize {
        self.used.get()
    }

    /// Fails unless this many bytes fit beside the values.
    pub fn check(&self, bytes: usize) -> Result<(), FaultKind> {
        if bytes.saturating_add(self.used.get()) > self.limit {
            Err(FaultKind::OutOfMemory)
        } else {
            Ok(())
        }
    }

    pub fn integer(&self, integer: BigInt) -> Result<Value, FaultKind> {
        match i64::try_from(&integer) {
            Ok(small) => Ok(Value::Small(small)),
            Err(_) if integer.bits() > MAX_INTEGER_BITS => Err(FaultKind::NumberTooLarge),
            Err(_) => self.count(integer.bits() as usize / 8, || integer).map(Value::Big),
        }
    }

    /// A string with room for `capacity` characters, made only if that fits.
    pub fn string(
        &self,
        capacity: usize,
        characters: impl IntoIterator<Item = char>,
    ) -> Result<Value, FaultKind> {
        u32::try_from(capacity).map_err(|_| FaultKind::OutOfMemory)?;
        let make = || RefCell::new(Vec::with_capacity(capacity));
        let buffer = self.count(capacity * size_of::<char>(), make)?;
        buffer.contents.borrow_mut().extend(characters);
        let length = buffer.contents.borrow().len();
        Ok(Value::Str(length as u32, buffer))
    }

    /// The first string to grow from `start` shares its buffer, so that a loop of appends is linear.
    pub fn append(&self, start: &Value, end: &[char]) -> Result<Value, FaultKind> {
        let length = start.string()?.len() + end.len();
        if let Value::Str(start_length, buffer) = start
            // It is borrowed if `end` lies in it too.
            && let Ok(mut all) = buffer.contents.try_borrow_mut()
            && all.len() == *start_length as usize
            && length <= all.capacity()
        {
            all.extend(end);
            return Ok(Value::Str(length as u32, Rc::clone(buffer)));
        }
        self.string(length + length / 4, start.string()?.iter().chain(end).copied())
    }

    fn count<T>(
        &self,
        bytes: usize,
        make: impl FnOnce() -> T,
    ) -> Result<Rc<Counted<T>>, FaultKind> {
        let bytes = bytes + OVERHEAD;
        self.check(bytes)?;
        Ok(self.hold(bytes, make()))
    }

    fn hold<T>(&self, bytes: usize, contents: T) -> Rc<Counted<T>> {
        self.used.set(self.used.get() + bytes);
        Rc::new(Counted { contents, bytes, used: Rc::clone(&self.used) })
    }
}

/// Copies values into a memory of their own. What they share stays shared, and each vector keeps
/// its spare room, so a copied machine runs out of memory exactly where the original does.
pub(super) struct Copier {
    pub memory: Memory,
    /// By the address of the original.
    integers: HashMap<*const Counted<BigInt>, Rc<Counted<BigInt>>>,
    buffers: HashMap<*const Counted<Buffer>, Rc<Counted<Buffer>>>,
}

impl Copier {
    pub fn new(limit: usize) -> Copier {
        Copier { memory: Memory::new(limit), integers: HashMap::new(), buffers: HashMap::new() }
    }

    pub fn copy(&mut self, value: &Value) -> Value {
        let memory = &self.memory;
        match value {
            Value::Undefined | Value::Small(_) => value.clone(),
            Value::Big(big) => {
                let copy = || memory.hold(big.bytes, big.contents.clone());
                Value::Big(self.integers.entry(Rc::as_ptr(big)).or_insert_with(copy).clone())
            }
            Value::Str(length, buffer) => {
                let characters = || copy_with_capacity(&buffer.contents.borrow(), char::clone);
                let copy = || memory.hold(buffer.bytes, RefCell::new(characters()));
                let buffer = self.buffers.entry(Rc::as_ptr(buffer)).or_insert_with(copy);
                Value::Str(*length, Rc::clone(buffer))
            }
        }
    }
}

pub(super) fn copy_with_capacity<T>(original: &Vec<T>, copy: impl FnMut(&T) -> T) -> Vec<T> {
    let mut copies = Vec::with_capacity(original.capacity());
    copies.extend(original.iter().map(copy));
    copies
}

/// The work of multiplying or dividing integers of these sizes, as a number of bytes to copy.
pub(super) fn product_bytes(left: usize, right: usize) -> usize {
    (left / size_of::<u64>() + 1).saturating_mul(right / size_of::<u64>() + 1).max(left + right)
}

/// `None` for a zero divisor, or a quotient that does not fit a word.
pub(super) fn checked_div_floor(dividend: i64, divisor: i64) -> Option<i64> {
    dividend.checked_div(divisor).map(|_| num_integer::div_floor(dividend, divisor))
}

/// `None` if it is not a sign and digits, and `Some(None)` if it is far too long.
pub(super) fn parse_integer(text: &str) -> Option<Option<BigInt>> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_integer = !digits.is_empty() && digits.bytes().all(|it| it.is_ascii_digit());
    let sign = if text.starts_with('-') { Sign::Minus } else { Sign::Plus };
    let value = || Some(BigInt::from_biguint(sign, parse_digits(digits)?));
    is_integer.then(|| (digits.len() as u64 <= MAX_INTEGER_BITS / 3).then(value)?)
}

/// Reading digit by digit takes quadratic time, so a long number is read in halves.
fn parse_digits(digits: &str) -> Option<BigUint> {
    const MOST_AT_ONCE: usize = 4096;
    if digits.len() <= MOST_AT_ONCE {
        return digits.parse().ok();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    // A power of five and a shift are cheaper than a power of ten.
    let scaled = parse_digits(high)? * BigUint::from(5_u8).pow(low.len() as u32);
    Some((scaled << low.len()) + parse_digits(low)?)
}
