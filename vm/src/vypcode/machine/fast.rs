//! The hot loop. It reports no errors: at anything unusual it stops, before the instruction has
//! changed a thing, and the general step takes over.
//!
//! Each op's handler ends by calling the next one's. An optimised build makes that call a jump,
//! with the machine's state in the processor's registers. Nothing relies on it: a chain of handlers
//! has little fuel, and returns when that is spent.

#![allow(unsafe_code)]

mod actions;
mod select;

use std::hint::cold_path;

use super::Machine;
use super::calls::{CallSite, Calls};
use super::decode::{Code, Op};
use super::heap::Heap;
use super::memory::BLANK;
use crate::vypcode::program::{Label, STACK_POINTER};
pub use select::handler;

/// Where an operand lies. It is a number because an enum cannot be a generic parameter.
pub type Mode = u8;

pub mod mode {
    use super::Mode;

    /// A register or a constant.
    pub const CELL: Mode = 0;
    /// `$SP` itself, which is also a cell.
    pub const POINTER: Mode = 1;
    /// A stack word at an offset from `$SP`.
    pub const FRAME: Mode = 2;
    /// A stack word at an offset from another cell.
    pub const STACK: Mode = 3;
    /// What the op before has just written. A handler that runs both need not load it again.
    pub const RESULT: Mode = 4;
}

/// After this many instructions, a chain ends at its next jump.
const FUEL: i64 = if cfg!(debug_assertions) { 100 } else { 2000 };

/// Takes the fields of a [`Fast`], which must hold what that type says of them, and an op
/// that the handler was chosen for.
pub type Handler = unsafe fn(*const Op, *mut i64, *mut i64, i64, i64, &mut Rest<'_, '_>);

/// `code` must be of the machine's program.
pub fn run(machine: &mut Machine<'_>, code: &Code) {
    let ops = &code.ops[..];
    let mut rest = Rest {
        ops,
        addresses: &machine.program.addresses,
        labels: &machine.program.labels,
        heap: std::mem::replace(&mut machine.heap, Heap::new(machine.program)),
        calls: std::mem::take(&mut machine.calls),
        call_sites: &mut machine.call_sites,
        stack_length: machine.stack.near.len(),
        next: machine.next,
        fuel: -1,
    };
    while rest.fuel < 0 && !machine.meter.is_empty() {
        let fuel = FUEL.min(machine.meter.left() - 1);
        let (handler, op) = (ops[rest.next].handler, ops.as_ptr().wrapping_add(rest.next));
        let pointer = machine.cells[STACK_POINTER as usize];
        let (cells, stack) = (machine.cells.as_mut_ptr(), machine.stack.near.as_mut_ptr());
        // SAFETY: `op` is one of `ops`, the cells were made for this code, and the stack has
        // the length in `rest`.
        unsafe { handler(op, cells, stack, pointer, fuel, &mut rest) };
        machine.meter.count((fuel - rest.fuel).cast_unsigned());
    }
    (machine.next, machine.heap, machine.calls) = (rest.next, rest.heap, rest.calls);
}

/// The state that handlers pass on.
struct Fast<'f, 'r, 'p> {
    /// Always one of `rest.ops`: the last is left to the general step, so nothing moves past it.
    op: *const Op,
    /// The registers and the constants, which are all the cells that the decoder names.
    cells: *mut i64,
    /// Has `rest.stack_length` words.
    stack: *mut i64,
    /// A copy of `$SP`.
    pointer: i64,
    fuel: i64,
    /// The word that this handler wrote last. It alone is not passed on.
    result: i64,
    rest: &'f mut Rest<'r, 'p>,
}

/// An index that has been checked against the length of the stack.
struct Address(usize);

/// The state that is needed less often. The heap and the calls move in, to be one load nearer.
pub struct Rest<'r, 'p> {
    ops: &'r [Op],
    addresses: &'r [u32],
    labels: &'r [Label],
    heap: Heap<'p>,
    calls: Calls,
    call_sites: &'r mut [CallSite],
    stack_length: usize,
    /// Where the last chain ended, and with how much fuel.
    next: usize,
    fuel: i64,
}

/// Runs the current op, or gives `None` to end the chain. It captures nothing.
trait Action: Fn(&mut Fast<'_, '_, '_>, &Op) -> Option<()> + Copy {}

impl<F: Fn(&mut Fast<'_, '_, '_>, &Op) -> Option<()> + Copy> Action for F {}

/// Gives a closure the types of its parameters.
fn action(closure: impl Fn(&mut Fast<'_, '_, '_>, &Op) -> Option<()> + Copy) -> impl Action {
    closure
}

/// `first` must be an action that goes on to the op after it.
fn both(first: impl Action, second: impl Action) -> impl Action {
    action(
        #[inline(always)]
        move |fast, op| {
            first(fast, op)?;
            second(fast, fast.current())
        },
    )
}

/// The handler that does `action`, and goes on unless that gives `None`.
fn threaded<F: Action>(_action: F) -> Handler {
    const { assert!(size_of::<F>() == 0, "an action captures nothing") };
    |op, cells, stack, pointer, fuel, rest| {
        // SAFETY: `F` has no bytes and is `Copy`, so this is a copy of `_action`.
        let action: F = unsafe { std::mem::zeroed() };
        let mut fast = Fast { op, cells, stack, pointer, fuel, result: BLANK, rest };
        // SAFETY: `op` is one of the ops.
        let outcome = action(&mut fast, unsafe { &*op });
        let Fast { op, cells, stack, pointer, fuel, rest, .. } = fast;
        // SAFETY: it still is.
        let next = unsafe { &*op };
        if outcome.is_none() {
            cold_path();
            (rest.next, rest.fuel) = (next.index as usize, fuel);
            return;
        }
        // SAFETY: these are the fields of a `Fast`.
        unsafe { (next.handler)(op, cells, stack, pointer, fuel, rest) }
    }
}

impl<'r> Fast<'_, 'r, '_> {
    #[inline(always)]
    fn current(&self) -> &'r Op {
        // SAFETY: `self.op` is one of the ops.
        unsafe { &*self.op }
    }

    /// Where the current op lies among the ops, in bytes.
    #[inline(always)]
    fn op_offset(&self) -> usize {
        self.op.addr() - self.rest.ops.as_ptr().addr()
    }

    /// Completes an instruction.
    ///
    /// # Safety
    ///
    /// The current op must not be the last.
    #[inline(always)]
    unsafe fn advance(&mut self) -> Option<()> {
        self.fuel -= 1;
        self.op = self.op.wrapping_add(1);
        Some(())
    }

    /// Completes an instruction.
    ///
    /// # Safety
    ///
    /// `target` must be the index of an op.
    #[inline(always)]
    unsafe fn jump(&mut self, target: u32) -> Option<()> {
        // SAFETY: the caller promises that this is one of the ops.
        unsafe { self.go_to(self.rest.ops.as_ptr().wrapping_add(target as usize)) }
    }

    /// Completes an instruction by going to the op after a call.
    ///
    /// # Safety
    ///
    /// `op_offset` must be that of one of the ops, and not of the last.
    #[inline(always)]
    unsafe fn resume(&mut self, op_offset: usize) -> Option<()> {
        let call = self.rest.ops.as_ptr().wrapping_byte_add(op_offset);
        // SAFETY: the caller promises that an op follows it.
        unsafe { self.go_to(call.wrapping_add(1)) }
    }

    /// Every loop passes here, so this is where fuel runs out.
    ///
    /// # Safety
    ///
    /// `op` must be one of the ops.
    #[inline(always)]
    unsafe fn go_to(&mut self, op: *const Op) -> Option<()> {
        self.fuel -= 1;
        self.op = op;
        (self.fuel >= 0).then_some(())
    }

    /// Completes an instruction by writing its first operand.
    ///
    /// # Safety
    ///
    /// The current op must not be the last.
    #[inline(always)]
    unsafe fn set<const MODE: Mode>(&mut self, op: &Op, word: i64) -> Option<()> {
        match MODE {
            // SAFETY: every slot's cell exists.
            mode::CELL => unsafe { *self.cells.add(op.operands[0].cell as usize) = word },
            mode::POINTER => {
                self.pointer = word;
                // SAFETY: the cell of `$SP` exists.
                unsafe { *self.cells.add(STACK_POINTER as usize) = word };
            }
            _ => self.store(self.address::<MODE>(op, 0)?, word),
        }
        self.result = word;
        // SAFETY: the caller promises the same.
        unsafe { self.advance() }
    }

    #[inline(always)]
    fn read<const MODE: Mode>(&self, op: &Op, operand: usize) -> Option<i64> {
        written(self.peek::<MODE>(op, operand)?)
    }

    /// A word that may be [`BLANK`].
    #[inline(always)]
    fn peek<const MODE: Mode>(&self, op: &Op, operand: usize) -> Option<i64> {
        match MODE {
            mode::CELL | mode::POINTER => Some(self.cell(op, operand)),
            mode::RESULT => Some(self.result),
            // SAFETY: an address is within the stack.
            _ => Some(unsafe { *self.stack.add(self.address::<MODE>(op, operand)?.0) }),
        }
    }

    #[inline(always)]
    fn store(&mut self, address: Address, word: i64) {
        // SAFETY: an address is within the stack.
        unsafe { *self.stack.add(address.0) = word };
    }

    /// `None` outside the stack, which is also where a base that is [`BLANK`] leads.
    #[inline(always)]
    fn address<const MODE: Mode>(&self, op: &Op, operand: usize) -> Option<Address> {
        let base = if MODE == mode::FRAME { self.pointer } else { self.cell(op, operand) };
        let address = as_index(base.wrapping_add(op.operands[operand].offset.into()))?;
        (address < self.rest.stack_length).then_some(Address(address))
    }

    #[inline(always)]
    fn cell(&self, op: &Op, operand: usize) -> i64 {
        // SAFETY: every slot's cell exists.
        unsafe { *self.cells.add(op.operands[operand].cell as usize) }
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
