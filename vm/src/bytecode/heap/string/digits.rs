//! Turns a small integer into a short string, with all its digits worked out side by side in one
//! word. A loop over the digits would end at a point that the processor cannot predict.

use super::SHORT_LENGTH_SHIFT;
use crate::bytecode::heap::Word;

/// The integer in decimal, if that fits in a short string.
#[inline]
pub fn short_decimal(int: i64) -> Option<Word> {
    if !(-999_999..=9_999_999).contains(&int) {
        return None;
    }
    let digits = eight_digits(int.unsigned_abs());
    // The last digit stays even if it is zero.
    let leading_zeros = Word::from((digits | 1 << 56).trailing_zeros() / 8);
    let characters = (digits | Word::from_ne_bytes([b'0'; 8])) >> (8 * leading_zeros);
    let (characters, length) = match int {
        ..0 => (characters << 8 | Word::from(b'-'), 9 - leading_zeros),
        _ => (characters, 8 - leading_zeros),
    };
    Some(length << SHORT_LENGTH_SHIFT | characters)
}

/// A digit in each byte, with the first in the least significant one.
///
/// It splits the number into two halves of four digits, those into pairs, and those into digits.
/// Multiplying and shifting divides every part at once: by 100 and then by 10.
#[inline]
fn eight_digits(number: Word) -> Word {
    let halves = (number / 10_000) | (number % 10_000) << 32;
    let hundreds = ((halves * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = hundreds | (halves - 100 * hundreds) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (pairs - 10 * tens) << 8
}
