//! The hot loop. It reports no errors: at anything unusual it stops, before the instruction has
//! changed a thing, and the general step takes over.

#![allow(unsafe_code)]

use std::hint::cold_path;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Machine;
use super::calls::{Call, Calls};
use super::decode::{Kind, Op, Slot};
use super::heap::Heap;
use super::memory::BLANK;
use super::step::{bits, float};
use crate::vypcode::Program;

/// Whether an op's sources are known to be cells, or may be stack words too.
const CELLS: bool = true;
const ANY: bool = false;

#[inline(never)]
pub fn run(machine: &mut Machine<'_, '_>) {
    let ops = &machine.code.ops[..];
    let mut fast = Fast {
        op: ops[machine.next..].as_ptr(),
        ops,
        executed: machine.executed,
        cells: &mut machine.cells,
        stack: &mut machine.stack.near,
        heap: &mut machine.heap,
        calls: &mut machine.calls,
        program: machine.program,
        stop: machine.stop,
    };
    while fast.execute().is_some() {}
    (machine.next, machine.executed) = (fast.index(), fast.executed);
}

struct Fast<'f, 'p> {
    /// Always points at one of `ops`: the last is [`Kind::Slow`], which never moves on.
    op: *const Op,
    ops: &'f [Op],
    executed: u64,
    cells: &'f mut [i64],
    stack: &'f mut [i64],
    heap: &'f mut Heap<'p>,
    calls: &'f mut Calls,
    program: &'p Program,
    stop: &'f AtomicBool,
}

impl Fast<'_, '_> {
    #[inline(always)]
    fn execute(&mut self) -> Option<()> {
        // SAFETY: `self.op` points at one of `self.ops`.
        let op = unsafe { &*self.op };
        let [first, second, third] = &op.operands;
        let divide = |a: i64, b: i64| a.checked_div(b);
        match op.kind {
            Kind::Slow => None,
            Kind::Set => self.set(first, self.read::<CELLS>(second)?),
            Kind::Load => self.load(op),
            Kind::Store => self.store(first, self.read::<CELLS>(second)?),
            Kind::StoreAny => self.store(first, self.read::<ANY>(second)?),

            Kind::AddI => self.binary::<CELLS>(op, |a, b| written(a.wrapping_add(b))),
            Kind::AddIAny => self.binary::<ANY>(op, |a, b| written(a.wrapping_add(b))),
            Kind::SubI => self.binary::<CELLS>(op, |a, b| written(a.wrapping_sub(b))),
            Kind::SubIAny => self.binary::<ANY>(op, |a, b| written(a.wrapping_sub(b))),
            Kind::MulI => self.binary::<CELLS>(op, |a, b| written(a.wrapping_mul(b))),
            Kind::MulIAny => self.binary::<ANY>(op, |a, b| written(a.wrapping_mul(b))),
            Kind::DivI => self.binary::<CELLS>(op, |a, b| written(divide(a, b)?)),
            Kind::DivIAny => self.binary::<ANY>(op, |a, b| written(divide(a, b)?)),
            Kind::AddF => self.binary::<ANY>(op, |a, b| written(bits(float(a) + float(b)))),
            Kind::SubF => self.binary::<ANY>(op, |a, b| written(bits(float(a) - float(b)))),
            Kind::MulF => self.binary::<ANY>(op, |a, b| written(bits(float(a) * float(b)))),
            Kind::DivF => self.binary::<ANY>(op, |a, b| written(bits(float(a) / float(b)))),
            Kind::LtI => self.binary::<ANY>(op, |a, b| Some((a < b).into())),
            Kind::EqI => self.binary::<ANY>(op, |a, b| Some((a == b).into())),
            Kind::LtF => self.binary::<ANY>(op, |a, b| Some((float(a) < float(b)).into())),
            Kind::EqF => self.binary::<ANY>(op, |a, b| Some((float(a) == float(b)).into())),
            Kind::And => self.binary::<ANY>(op, |a, b| Some((a != 0 && b != 0).into())),
            Kind::Or => self.binary::<ANY>(op, |a, b| Some((a != 0 || b != 0).into())),
            Kind::Int2Float => self.binary::<ANY>(op, |a, _| written(bits(a as f64))),
            Kind::Float2Int => self.binary::<ANY>(op, |a, _| written(float(a) as i64)),

            Kind::Create => {
                let id = self.heap.try_create(self.read::<ANY>(second)?)?;
                self.set(first, id)
            }
            Kind::Copy => {
                let id = self.heap.try_copy(self.read::<ANY>(second)?)?;
                self.set(first, id)
            }
            Kind::GetSize => self.set(first, self.heap.try_size(self.read::<ANY>(second)?)?),
            Kind::GetWord => self.get_word::<CELLS>(op),
            Kind::GetWordAny => self.get_word::<ANY>(op),
            Kind::SetWord => self.set_word::<CELLS>(op),
            Kind::SetWordAny => self.set_word::<ANY>(op),

            Kind::Jump => self.jump(op.target),
            Kind::JumpZ => self.jump_if(op, self.read::<ANY>(second)? == 0),
            Kind::JumpNz => self.jump_if(op, self.read::<ANY>(second)? != 0),
            Kind::JumpIfLess => self.compare::<CELLS>(op, 1, |a, b| a < b),
            Kind::JumpIfLessAny => self.compare::<ANY>(op, 1, |a, b| a < b),
            Kind::JumpUnlessLess => self.compare::<CELLS>(op, 0, |a, b| a >= b),
            Kind::JumpUnlessLessAny => self.compare::<ANY>(op, 0, |a, b| a >= b),
            Kind::JumpIfEqual => self.compare::<CELLS>(op, 1, |a, b| a == b),
            Kind::JumpIfEqualAny => self.compare::<ANY>(op, 1, |a, b| a == b),
            Kind::JumpUnlessEqual => self.compare::<CELLS>(op, 0, |a, b| a != b),
            Kind::JumpUnlessEqualAny => self.compare::<ANY>(op, 0, |a, b| a != b),

            Kind::Call => self.call(first, third, second.offset.cast_unsigned(), op.target),
            Kind::CallString => {
                let label = self.heap.try_label(self.read::<ANY>(second)?)?;
                self.call(first, third, label, self.program.labels.get(label as usize)?.target)
            }
            Kind::Return => {
                let address = as_index(self.read::<ANY>(first)?)?;
                let target = *self.program.addresses.get(address)?;
                self.calls.leave();
                self.jump(target)
            }
        }
    }

    #[inline(always)]
    fn load(&mut self, op: &Op) -> Option<()> {
        let word = written(*self.stack.get(self.address(&op.operands[1])?)?)?;
        self.set(&op.operands[0], word)
    }

    #[inline(always)]
    fn binary<const ONLY_CELLS: bool>(
        &mut self,
        op: &Op,
        compute: impl Fn(i64, i64) -> Option<i64>,
    ) -> Option<()> {
        let [result, a, b] = &op.operands;
        self.set(result, compute(self.read::<ONLY_CELLS>(a)?, self.read::<ONLY_CELLS>(b)?)?)
    }

    #[inline(always)]
    fn get_word<const ONLY_CELLS: bool>(&mut self, op: &Op) -> Option<()> {
        let [result, id, index] = &op.operands;
        // No chunk has `BLANK` for an id or an index, so they need no check of their own.
        let word =
            *self.heap.try_word(self.peek::<ONLY_CELLS>(id)?, self.peek::<ONLY_CELLS>(index)?)?;
        self.set(result, written(word)?)
    }

    #[inline(always)]
    fn set_word<const ONLY_CELLS: bool>(&mut self, op: &Op) -> Option<()> {
        let [id, index, word] = &op.operands;
        let word = self.read::<ONLY_CELLS>(word)?;
        *self.heap.try_word(self.peek::<ONLY_CELLS>(id)?, self.peek::<ONLY_CELLS>(index)?)? = word;
        self.advance()
    }

    /// A comparison, whose result is `jumping_result` if it `jumps`, and the jump after it.
    #[inline(always)]
    fn compare<const ONLY_CELLS: bool>(
        &mut self,
        op: &Op,
        jumping_result: i64,
        jumps: impl Fn(i64, i64) -> bool,
    ) -> Option<()> {
        let [result, a, b] = &op.operands;
        if jumps(self.read::<ONLY_CELLS>(a)?, self.read::<ONLY_CELLS>(b)?) {
            self.set(result, jumping_result)?;
            self.jump(op.target)
        } else {
            self.set(result, 1 - jumping_result)?;
            self.advance()
        }
    }

    #[inline(always)]
    fn call(&mut self, slot: &Slot, address: &Slot, label: u32, target: u32) -> Option<()> {
        let call = Call { statement: self.index() as u32, label };
        let word = self.stack.get_mut(self.address(slot)?)?;
        self.calls.try_enter(call)?;
        *word = address.offset.into();
        self.jump(target)
    }

    #[inline(always)]
    fn jump_if(&mut self, op: &Op, condition: bool) -> Option<()> {
        if condition { self.jump(op.target) } else { self.advance() }
    }

    /// Completes an instruction. Every loop passes here, so this is where time runs out.
    #[inline(always)]
    fn jump(&mut self, target: u32) -> Option<()> {
        self.executed += 1;
        // The targets of ops, labels and addresses are at most the number of statements.
        self.op = self.ops.as_ptr().wrapping_add(target as usize);
        if self.stop.load(Ordering::Relaxed) {
            cold_path();
            return None;
        }
        Some(())
    }

    /// Completes an instruction.
    #[inline(always)]
    fn advance(&mut self) -> Option<()> {
        self.executed += 1;
        self.op = self.op.wrapping_add(1);
        Some(())
    }

    #[inline(always)]
    fn set(&mut self, slot: &Slot, word: i64) -> Option<()> {
        // SAFETY: the decoder names only registers and its own constants, and `cells` holds both.
        *unsafe { self.cells.get_unchecked_mut(slot.cell as usize) } = word;
        self.advance()
    }

    #[inline(always)]
    fn store(&mut self, slot: &Slot, word: i64) -> Option<()> {
        *self.stack.get_mut(self.address(slot)?)? = word;
        self.advance()
    }

    #[inline(always)]
    fn read<const ONLY_CELLS: bool>(&self, slot: &Slot) -> Option<i64> {
        written(self.peek::<ONLY_CELLS>(slot)?)
    }

    /// A word that may be [`BLANK`].
    #[inline(always)]
    fn peek<const ONLY_CELLS: bool>(&self, slot: &Slot) -> Option<i64> {
        if ONLY_CELLS || slot.is_cell() {
            return Some(self.cell(slot));
        }
        self.stack.get(self.address(slot)?).copied()
    }

    /// A base that is [`BLANK`] gives an address far outside the stack.
    #[inline(always)]
    fn address(&self, slot: &Slot) -> Option<usize> {
        as_index(self.cell(slot).wrapping_add(slot.offset.into()))
    }

    #[inline(always)]
    fn cell(&self, slot: &Slot) -> i64 {
        // SAFETY: the decoder names only registers and its own constants, and `cells` holds both.
        *unsafe { self.cells.get_unchecked(slot.cell as usize) }
    }

    #[inline(always)]
    fn index(&self) -> usize {
        (self.op.addr() - self.ops.as_ptr().addr()) / size_of::<Op>()
    }
}

#[inline(always)]
fn written(word: i64) -> Option<i64> {
    if word == BLANK {
        cold_path();
        return None;
    }
    Some(word)
}

/// A negative word becomes an index past the end of anything.
#[inline(always)]
fn as_index(word: i64) -> Option<usize> {
    word.cast_unsigned().try_into().ok()
}
