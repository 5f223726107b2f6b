//! The interpreter's two pointers, and its only unchecked memory accesses.

use std::cell::Cell;
use std::hint::{black_box, unreachable_unchecked};

use crate::bytecode::fuel::Fuel;
use crate::bytecode::heap::{Shape, Word};
use crate::bytecode::machine::Trap;
use crate::bytecode::profile::Profiler;
use crate::bytecode::stack::Position;
use crate::bytecode::{
    Binary, BinaryConst, Branch, BranchConst, Call, Instr, Offset, Program, Slot,
};

/// Kept in the processor's registers while the interpreter runs.
///
/// They are *valid* while `next` is in a function of the program, `slots` is that function's frame
/// with `max_reach` words of stack from it, and the return addresses below it are those that
/// its calls wrote. Each unsafe method needs them valid and its operands to be those of
/// the instruction last fetched. It leaves them valid, unless it returns a trap.
pub struct Registers<'a, P> {
    next: *const Instr,
    slots: *mut Word,
    /// The highest that `slots` may be.
    limit: *mut Word,
    code: &'a [Instr],
    bottom: *mut Word,
    meter: &'a Meter,
    pub profiler: P,
}

/// What the interpreter needs in order to charge fuel. It stays in memory, because in the processor's
/// registers it would crowd out the address of the table of instructions, which is used far more.
pub struct Meter {
    pub fuel: Cell<Fuel>,
    call_costs: Cell<*const u32>,
    /// The end and the header of the loop that was last repeated.
    last_loop: Cell<[*const Instr; 2]>,
}

impl Meter {
    pub fn new(fuel: Fuel) -> Meter {
        Meter {
            fuel: Cell::new(fuel),
            call_costs: Cell::new(std::ptr::null()),
            last_loop: Cell::new([std::ptr::null(); 2]),
        }
    }

    /// Gives `header` back, but from memory if its loop was also the last to be repeated. The
    /// processor can then start on the next pass before it has read this jump's offset.
    #[inline(always)]
    fn recall(&self, end: *const Instr, header: *const Instr) -> *const Instr {
        let [last_end, last_header] = self.last_loop.get();
        if end == last_end {
            return last_header;
        }
        std::hint::cold_path();
        self.last_loop.set([end, header]);
        header
    }
}

/// What a word can be read as.
pub trait Value: Copy {
    fn from_word(word: Word) -> Self;
    fn to_word(self) -> Word;
}

impl<'a, P: Profiler> Registers<'a, P> {
    /// `None` if the stack has no room for the frame.
    pub fn new(
        program: &'a Program,
        stack: &'a mut [Word],
        position: Position,
        meter: &'a Meter,
        profiler: P,
    ) -> Option<Self> {
        let limit = stack.len().checked_sub(program.max_reach)?;
        meter.call_costs.set(program.call_costs.as_ptr());
        let bottom = stack.as_mut_ptr();
        let next = program.code.as_ptr().wrapping_add(position.address);
        (position.base <= limit)
            .then(|| Registers {
                next,
                slots: bottom.wrapping_add(position.base),
                limit: bottom.wrapping_add(limit),
                code: &program.code,
                bottom,
                meter,
                profiler,
            })
            .map(Registers::start)
    }

    fn start(mut self) -> Self {
        self.profiler.transfer(self.code.as_ptr(), self.next);
        self
    }

    /// Where it has stopped.
    #[inline(always)]
    pub fn finish(mut self) -> Position {
        self.profiler.transfer(self.next, self.code.as_ptr());
        self.position()
    }

    #[inline(always)]
    fn go_to(&mut self, next: *const Instr) {
        self.profiler.transfer(self.next, next);
        self.next = next;
    }

    /// The position of the instruction to run next.
    #[inline(always)]
    fn position(&self) -> Position {
        Position {
            address: (self.next.addr() - self.code.as_ptr().addr()) / size_of::<Instr>(),
            base: (self.slots.addr() - self.bottom.addr()) / size_of::<Word>(),
        }
    }

    #[inline(always)]
    pub unsafe fn fetch(&mut self) -> &'a Instr {
        // SAFETY: `next` is in the code, so one further is at most its end.
        unsafe {
            let instr = &*self.next;
            self.next = self.next.add(1);
            instr
        }
    }

    #[inline(always)]
    pub unsafe fn peek(&self) -> &'a Instr {
        // SAFETY: `next` is in the code.
        unsafe { &*self.next }
    }

    #[inline(always)]
    pub unsafe fn get<T: Value>(&self, slot: Slot) -> T {
        // SAFETY: linking kept the slot within `max_reach`.
        T::from_word(unsafe { *self.slots.add(slot.index()) })
    }

    #[inline(always)]
    pub unsafe fn set(&mut self, slot: Slot, value: impl Value) {
        // SAFETY: linking kept the slot within `max_reach`. Return addresses in use are below it.
        unsafe { *self.slots.add(slot.index()) = value.to_word() }
    }

    #[inline(always)]
    pub unsafe fn binary<T: Value, R: Value>(&mut self, op: &Binary, f: impl FnOnce(T, T) -> R) {
        // SAFETY: the slots are the instruction's.
        unsafe { self.set(op.dst, f(self.get(op.left), self.get(op.right))) }
    }

    #[inline(always)]
    pub unsafe fn with_const<T: Value, R: Value>(
        &mut self,
        op: &BinaryConst,
        f: impl FnOnce(T, T) -> R,
    ) {
        // SAFETY: the slots are the instruction's.
        unsafe { self.set(op.dst, f(self.get(op.left), T::from_word(op.right.0))) }
    }

    #[inline(always)]
    pub unsafe fn branch<T: Value>(
        &mut self,
        op: &Branch,
        holds: impl FnOnce(T, T) -> bool,
    ) -> Result<(), Trap> {
        // SAFETY: the slots and the offset are the instruction's.
        unsafe { self.jump_if(holds(self.get(op.left), self.get(op.right)), &op.offset) }
    }

    #[inline(always)]
    pub unsafe fn branch_const<T: Value>(
        &mut self,
        op: &BranchConst,
        holds: impl FnOnce(T, T) -> bool,
    ) -> Result<(), Trap> {
        // SAFETY: the slot and the offset are the instruction's.
        unsafe { self.jump_if(holds(self.get(op.left), T::from_word(op.right.0)), &op.offset) }
    }

    #[inline(always)]
    pub unsafe fn jump_if(&mut self, condition: bool, offset: &Offset) -> Result<(), Trap> {
        let address = self.position().address - 1;
        if !condition {
            self.profiler.jump(address, false);
            return Ok(());
        }
        // SAFETY: linking checked that the target is in the function.
        let target = unsafe { self.next.offset(offset.0 as isize) };
        if offset.0 >= 0 {
            self.profiler.jump(address, true);
            self.go_to(target);
            return Ok(());
        }
        self.spend(-Fuel::from(offset.0))?;
        self.profiler.jump(address, true);
        self.go_to(self.meter.recall(self.next, target));
        self.profiler.visit(self.position().address)
    }

    /// Any fuel at all is enough, so that even the smallest slice makes progress.
    #[inline(always)]
    fn spend(&mut self, cost: Fuel) -> Result<(), Trap> {
        // Subtracting first lets the processor test the result of the same instruction.
        let fuel = &self.meter.fuel;
        fuel.update(|left| left - cost);
        if fuel.get() < 0 {
            std::hint::cold_path();
            if black_box(fuel).get() + cost <= 0 {
                fuel.update(|left| left + cost);
                return Err(Trap::OutOfFuel);
            }
        }
        Ok(())
    }

    /// `address` must be the start of a function. The call is made unless fuel has run out.
    #[inline(always)]
    pub unsafe fn call(&mut self, call: &Call, first_arg: Word, address: u32) -> Result<(), Trap> {
        // SAFETY: the caller's promise covers both.
        unsafe {
            self.pay_for_call(address)?;
            self.enter(call, first_arg, address)
        }
    }

    /// Like `call`, for a receiver of this shape.
    #[inline(always)]
    pub unsafe fn call_virtual(
        &mut self,
        call: &Call,
        receiver: Word,
        shape: Shape,
        address: u32,
    ) -> Result<(), Trap> {
        // SAFETY: the caller's promise covers both.
        unsafe {
            self.pay_for_call(address)?;
            self.profiler.receive(self.position().address - 1, shape);
            self.enter(call, receiver, address)
        }
    }

    #[inline(always)]
    unsafe fn pay_for_call(&mut self, address: u32) -> Result<(), Trap> {
        // SAFETY: there is a cost for each address in the code.
        self.spend(Fuel::from(unsafe { *self.meter.call_costs.get().add(address as usize) }))
    }

    #[inline(always)]
    unsafe fn enter(&mut self, call: &Call, first_arg: Word, address: u32) -> Result<(), Trap> {
        // SAFETY: the two words after the caller's slots are within `max_reach`.
        unsafe {
            self.slots = self.slots.add(call.frame_size as usize);
            *self.slots.sub(1) = self.next.addr() as Word;
            *self.slots = first_arg;
            self.go_to(self.code.as_ptr().add(address as usize));
        }
        self.profiler.enter();
        let visited = self.profiler.visit(address as usize);
        if self.slots > self.limit {
            std::hint::cold_path();
            return Err(Trap::StackFull);
        }
        visited
    }

    #[inline(always)]
    pub unsafe fn return_with(&mut self, result: Word) {
        self.profiler.leave();
        // SAFETY: the start function never returns, so `call` wrote the word below this frame. It
        // points after a call instruction, which says where the caller's frame is.
        unsafe {
            self.go_to(self.next.with_addr(*self.slots.sub(1) as usize));
            let (Instr::Call(call) | Instr::CallVirtual(call)) = &*self.next.sub(1) else {
                unreachable_unchecked()
            };
            self.slots = self.slots.sub(call.frame_size as usize);
            self.set(call.dst, result);
        }
    }
}

impl Value for Word {
    fn from_word(word: Word) -> Word {
        word
    }

    fn to_word(self) -> Word {
        self
    }
}

impl Value for i64 {
    fn from_word(word: Word) -> i64 {
        word.cast_signed()
    }

    fn to_word(self) -> Word {
        self.cast_unsigned()
    }
}

impl Value for i32 {
    fn from_word(word: Word) -> i32 {
        word as i32
    }

    fn to_word(self) -> Word {
        i64::from(self).cast_unsigned()
    }
}

impl Value for f64 {
    fn from_word(word: Word) -> f64 {
        f64::from_bits(word)
    }

    fn to_word(self) -> Word {
        self.to_bits()
    }
}

impl Value for f32 {
    fn from_word(word: Word) -> f32 {
        f64::from_bits(word) as f32
    }

    fn to_word(self) -> Word {
        f64::from(self).to_bits()
    }
}

impl Value for bool {
    fn from_word(word: Word) -> bool {
        word != 0
    }

    fn to_word(self) -> Word {
        self.into()
    }
}
