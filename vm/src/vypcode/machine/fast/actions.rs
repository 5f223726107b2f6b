//! What each kind of op does. `A`, `B` and `C` are the modes of its three operands.

use super::mode::{CELL, POINTER};
use super::{Action, Fast, Mode, action, as_index, written};
use crate::vypcode::machine::calls::Call;
use crate::vypcode::machine::decode::Op;
use crate::vypcode::machine::step::float;

#[inline(always)]
pub fn set<const A: Mode, const B: Mode>(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    fast.set::<A>(op, fast.read::<B>(op, 1)?)
}

#[inline(always)]
pub fn move_pointer(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    let pointer = written(fast.pointer)?.wrapping_add(op.operands[1].offset.into());
    fast.set::<POINTER>(op, written(pointer)?)
}

pub fn integers<const A: Mode, const B: Mode, const C: Mode>(
    compute: impl Fn(i64, i64) -> i64 + Copy,
) -> impl Action {
    action(
        #[inline(always)]
        move |fast, op| {
            let word = compute(fast.read::<B>(op, 1)?, fast.read::<C>(op, 2)?);
            fast.set::<A>(op, written(word)?)
        },
    )
}

#[inline(always)]
pub fn divide<const B: Mode, const C: Mode>(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    let word = fast.read::<B>(op, 1)?.checked_div(fast.read::<C>(op, 2)?)?;
    fast.set::<CELL>(op, written(word)?)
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
            if jumps(fast.read::<B>(op, 1)?, fast.read::<C>(op, 2)?) {
                fast.set::<CELL>(op, VALUE)?;
                fast.jump(op.target)
            } else {
                fast.set::<CELL>(op, 1 - VALUE)?;
                fast.advance()
            }
        },
    )
}

#[inline(always)]
pub fn create<const B: Mode>(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    let id = fast.rest.heap.try_create(fast.read::<B>(op, 1)?)?;
    fast.set::<CELL>(op, id)
}

// A blank word is no chunk's id, no index and no address, so these need no check for it.

#[inline(always)]
pub fn copy<const B: Mode>(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    let id = fast.rest.heap.try_copy(fast.peek::<B>(op, 1)?)?;
    fast.set::<CELL>(op, id)
}

#[inline(always)]
pub fn get_size<const B: Mode>(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    fast.set::<CELL>(op, fast.rest.heap.try_size(fast.peek::<B>(op, 1)?)?)
}

#[inline(always)]
pub fn get_word<const B: Mode, const C: Mode>(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    let word = *fast.rest.heap.try_word(fast.peek::<B>(op, 1)?, fast.peek::<C>(op, 2)?)?;
    fast.set::<CELL>(op, written(word)?)
}

#[inline(always)]
pub fn set_word<const A: Mode, const B: Mode, const C: Mode>(
    fast: &mut Fast<'_, '_, '_>,
    op: &Op,
) -> Option<()> {
    let word = fast.read::<C>(op, 2)?;
    *fast.rest.heap.try_word(fast.peek::<A>(op, 0)?, fast.peek::<B>(op, 1)?)? = word;
    fast.advance()
}

#[inline(always)]
pub fn jump(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    fast.jump(op.target)
}

#[inline(always)]
pub fn branch<const B: Mode, const ON_ZERO: bool>(
    fast: &mut Fast<'_, '_, '_>,
    op: &Op,
) -> Option<()> {
    if (fast.read::<B>(op, 1)? == 0) == ON_ZERO { fast.jump(op.target) } else { fast.advance() }
}

#[inline(always)]
pub fn call<const A: Mode>(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    enter::<A>(fast, op, op.operands[1].offset.cast_unsigned(), op.target)
}

#[inline(always)]
pub fn call_string<const A: Mode, const B: Mode>(
    fast: &mut Fast<'_, '_, '_>,
    op: &Op,
) -> Option<()> {
    let label = fast.rest.heap.try_label(fast.peek::<B>(op, 1)?)?;
    let site = fast.rest.call_sites.get_mut(op.target as usize)?;
    let target = site.target(label, fast.rest.labels)?;
    enter::<A>(fast, op, label, target)
}

#[inline(always)]
fn enter<const A: Mode>(
    fast: &mut Fast<'_, '_, '_>,
    op: &Op,
    label: u32,
    target: u32,
) -> Option<()> {
    let return_address = op.operands[2].offset.cast_unsigned();
    let address = fast.address::<A>(op, 0)?;
    fast.rest.calls.try_enter(Call { op: fast.current(), label, return_address })?;
    fast.store(address, return_address.into());
    fast.jump(target)
}

#[inline(always)]
pub fn leave<const A: Mode>(fast: &mut Fast<'_, '_, '_>, op: &Op) -> Option<()> {
    let address = fast.peek::<A>(op, 0)?;
    if let Some(call) = fast.rest.calls.try_leave(address) {
        return fast.resume(call);
    }
    std::hint::cold_path();
    // The general step warns of it.
    if fast.rest.calls.is_first_stray(address) {
        return None;
    }
    let target = *fast.rest.addresses.get(as_index(address)?)?;
    fast.rest.calls.leave();
    fast.jump(target)
}
