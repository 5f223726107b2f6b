//! Decoded instructions, and the sequences of them that every PArIR compiler writes.

use super::{Opcode, Slot};

/// The most instructions that one op stands for.
pub(super) const MAX_FUSED: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(super) enum Op {
    Push(f64),
    Load(Slot),
    LoadIndexed(Slot),
    LoadArray(Slot),
    Plain(Opcode),

    /// Two pushes of slots.
    LoadTwo(Slot, Slot),
    /// A push of a number, and one of a slot.
    PushAndLoad(f64, Slot),
    /// `push index; push level; st`
    StoreIn(Slot),
    /// `push address; jmp`
    JumpTo(usize),
    /// `push address; cjmp`
    JumpToIf(usize),
    /// `push arguments; push address; call`
    CallTo {
        address: usize,
        arguments: usize,
    },
}

/// Only the first op of a sequence is replaced, so a jump into its middle still works.
pub(super) fn fuse(ops: &[Op]) -> Vec<Op> {
    let whole = |value: f64, limit: usize| {
        (value.fract() == 0.0 && (0.0..limit as f64).contains(&value)).then_some(value as usize)
    };
    let fused = |address: usize| match ops[address..] {
        [Op::Push(index), Op::Push(level), Op::Plain(Opcode::Store), ..] => {
            let [index, level] = [index, level].map(|value| whole(value, u32::MAX as usize));
            Some(Op::StoreIn(Slot { index: index? as u64, level: level? as u32 }))
        }
        [Op::Push(target), Op::Plain(Opcode::Jump), ..] => whole(target, ops.len()).map(Op::JumpTo),
        [Op::Push(target), Op::Plain(Opcode::JumpIf), ..] => {
            whole(target, ops.len()).map(Op::JumpToIf)
        }
        [Op::Push(count), Op::Push(target), Op::Plain(Opcode::Call), ..] => Some(Op::CallTo {
            address: whole(target, ops.len())?,
            arguments: whole(count, u32::MAX as usize)?,
        }),
        [Op::Load(first), Op::Load(second), ..] => Some(Op::LoadTwo(first, second)),
        [Op::Push(value), Op::Load(slot), ..] => Some(Op::PushAndLoad(value, slot)),
        _ => None,
    };
    (0..ops.len()).map(|address| fused(address).unwrap_or(ops[address])).collect()
}
