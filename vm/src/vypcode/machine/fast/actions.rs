//! What each kind of op does. `A`, `B` and `C` are the modes of its three operands.
//!
//! An action runs only on an op of its own kind. The decoder has verified that such an op is
//! followed by another (a comparison with its jump by two), and that every target is an op.

use super::mode::{CELL, POINTER};
use super::{Action, Fast, Mode, action, as_index, written};
use crate::vypcode::machine::calls::Call;
use crate::vypcode::machine::decode::Op;
use crate::vypcode::machine::step::float;

#[inline(always)]
pub fn set<const A: Mode, const B: Mode>(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    // SAFETY: an op follows this one.
    unsafe { fast.set::<A>(op, fast.read::<B>(op, 1)?) }
}

#[inline(always)]
pub fn move_pointer(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    let pointer = written(fast.pointer)?.wrapping_add(op.operands[1].offset.into());
    // SAFETY: an op follows this one.
    unsafe { fast.set::<POINTER>(op, written(pointer)?) }
}

pub fn integers<const A: Mode, const B: Mode, const C: Mode>(
    compute: impl Fn(i64, i64) -> i64 + Copy,
) -> impl Action {
    action(
        #[inline(always)]
        move |fast, op| {
            let word = compute(fast.read::<B>(op, 1)?, fast.read::<C>(op, 2)?);
            // SAFETY: an op follows this one.
            unsafe { fast.set::<A>(op, written(word)?) }
        },
    )
}

#[inline(always)]
pub fn divide<const B: Mode, const C: Mode>(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    let word = fast.read::<B>(op, 1)?.checked_div(fast.read::<C>(op, 2)?)?;
    // SAFETY: an op follows this one.
    unsafe { fast.set::<CELL>(op, written(word)?) }
}

pub fn floats<const B: Mode, const C: Mode>(
    compute: impl Fn(f64, f64) -> i64 + Copy,
) -> impl Action {
    integers::<CELL, B, C>(move |a, b| compute(float(a), float(b)))
}

pub fn test<const B: Mode, const C: Mode>(holds: impl Fn(i64, i64) -> bool + Copy) -> impl Action {
    integers::<CELL, B, C>(move |a, b| holds(a, b).into())
}

/// A comparison, whose result is `VALUE` if it `jumps`, and the jump after it.
pub fn compare<const B: Mode, const C: Mode, const VALUE: i64>(
    jumps: impl Fn(i64, i64) -> bool + Copy,
) -> impl Action {
    action(
        #[inline(always)]
        move |fast, op| {
            let jumps = jumps(fast.read::<B>(op, 1)?, fast.read::<C>(op, 2)?);
            // SAFETY: the target was verified, and two ops follow this one.
            unsafe {
                if jumps {
                    fast.set::<CELL>(op, VALUE)?;
                    fast.jump(op.target)
                } else {
                    fast.set::<CELL>(op, 1 - VALUE)?;
                    fast.advance()
                }
            }
        },
    )
}

#[inline(always)]
pub fn create<const B: Mode>(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    let id = fast.rest.heap.try_create(fast.read::<B>(op, 1)?)?;
    // SAFETY: an op follows this one.
    unsafe { fast.set::<CELL>(op, id) }
}

// A blank word is no chunk's id, no index and no address, so these need no check for it.

#[inline(always)]
pub fn copy<const B: Mode>(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    let id = fast.rest.heap.try_copy(fast.peek::<B>(op, 1)?)?;
    // SAFETY: an op follows this one.
    unsafe { fast.set::<CELL>(op, id) }
}

#[inline(always)]
pub fn get_size<const B: Mode>(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    // SAFETY: an op follows this one.
    unsafe { fast.set::<CELL>(op, fast.rest.heap.try_size(fast.peek::<B>(op, 1)?)?) }
}

#[inline(always)]
pub fn get_word<const B: Mode, const C: Mode>(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    let word = *fast.rest.heap.try_word(fast.peek::<B>(op, 1)?, fast.peek::<C>(op, 2)?)?;
    // SAFETY: an op follows this one.
    unsafe { fast.set::<CELL>(op, written(word)?) }
}

#[inline(always)]
pub fn set_word<const A: Mode, const B: Mode, const C: Mode>(
    fast: &mut Fast<'_, '_, '_>,
    op: &Op,
) -> Option<()> {
    let word = fast.read::<C>(op, 2)?;
    *fast.rest.heap.try_word(fast.peek::<A>(op, 0)?, fast.peek::<B>(op, 1)?)? = word;
    // SAFETY: an op follows this one.
    unsafe { fast.advance() }
}

#[inline(always)]
pub fn jump(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    // SAFETY: the target was verified.
    unsafe { fast.jump(op.target) }
}

#[inline(always)]
pub fn branch<const B: Mode, const ON_ZERO: bool>(
    fast: &mut Fast<'_, '_, '_>,
    op: &Op,
) -> Option<()> {
    let jumps = (fast.read::<B>(op, 1)? == 0) == ON_ZERO;
    // SAFETY: the target was verified, and an op follows this one.
    unsafe { if jumps { fast.jump(op.target) } else { fast.advance() } }
}

#[inline(always)]
pub fn call<const A: Mode>(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    // SAFETY: the target was verified.
    unsafe { enter::<A>(fast, op, op.operands[1].offset.cast_unsigned(), op.target) }
}

#[inline(always)]
pub fn call_string<const A: Mode, const B: Mode>(
    fast: &mut Fast<'_, '_, '_>,
    op: &Op,
) -> Option<()> {
    let label = fast.rest.heap.try_label(fast.peek::<B>(op, 1)?)?;
    let site = fast.rest.call_sites.get_mut(op.target as usize)?;
    let target = site.target(label, fast.rest.labels)?;
    // SAFETY: a call site holds only the targets of labels, which were verified.
    unsafe { enter::<A>(fast, op, label, target) }
}

/// # Safety
///
/// `target` must be the index of an op.
#[inline(always)]
unsafe fn enter<const A: Mode>(
    fast: &mut Fast<'_, '_, '_>,
    op: &Op,
    label: u32,
    target: u32,
) -> Option<()> {
    let return_address = op.operands[2].offset.cast_unsigned();
    let address = fast.address::<A>(op, 0)?;
    fast.rest.calls.try_enter(Call { op_offset: fast.op_offset(), label, return_address })?;
    fast.store(address, return_address.into());
    // SAFETY: the caller promises the same.
    unsafe { fast.jump(target) }
}

#[inline(always)]
pub fn leave<const A: Mode>(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    let address = fast.peek::<A>(op, 0)?;
    if let Some(call) = fast.rest.calls.try_leave(address) {
        // SAFETY: only the ops of calls are noted, and an op follows each.
        return unsafe { fast.resume(call) };
    }
    std::hint::cold_path();
    // The general step warns of a stray return, and lets a debugger stop after one at the floor.
    if fast.rest.calls.is_first_stray(address) || fast.rest.calls.is_at_floor() {
        return None;
    }
    let target = *fast.rest.addresses.get(as_index(address)?)?;
    fast.rest.calls.leave();
    // SAFETY: the target was verified.
    unsafe { fast.jump(target) }
}
