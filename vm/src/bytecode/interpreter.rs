//! The loop that runs instructions.

#![allow(unsafe_code)]

mod look_ahead;
mod registers;

use std::cell::Cell;
use std::convert::Infallible;
use std::hint::{black_box, cold_path};

use super::allocate::priced;
use super::debug::Write;
use super::fuel::{self, Fuel};
use super::heap::{Full, Heap, NULL, Word};
use super::machine::{Machine, Trap};
use super::profile::{NoProfile, Profiler};
use super::{Builtin, Element, FaultKind, Instr, Relation, Slot};
use registers::{Meter, Registers};

impl Machine<'_> {
    /// Runs from `position` until something needs the rest of the machine.
    pub(super) fn interpret(&mut self) -> Trap {
        let Some(mut profile) = self.profile.take() else { return self.interpret_with(NoProfile) };
        let trap = self.interpret_with(&mut *profile);
        self.profile = Some(profile);
        trap
    }

    #[inline(never)]
    pub(super) fn interpret_with(&mut self, profiler: impl Profiler) -> Trap {
        // Taken out, so that nothing but the registers can reach it meanwhile.
        let mut stack = std::mem::take(&mut self.stack);
        let (position, meter) = (self.position, &Meter::new(self.fuel));
        // Once its address has been seen, the compiler must keep it in memory.
        black_box(meter);
        let fuel = &meter.fuel;
        let Some(mut registers) =
            Registers::new(self.program, &mut stack, position, meter, profiler)
        else {
            self.stack = stack;
            return Trap::StackFull;
        };
        // SAFETY: `position` is the program's start, or where this function or machine code last
        // stopped. Since then slots and the stack's size may have changed, but no return address.
        let Err(trap) = unsafe { self.dispatch(&mut registers, fuel) };
        self.fuel = fuel.get();
        self.position = registers.finish();
        if !matches!(trap, Trap::StackFull | Trap::Hot) {
            self.position.address -= 1;
        }
        self.stack = stack;
        trap
    }

    /// The registers must be valid.
    #[inline(always)]
    unsafe fn dispatch<P: Profiler>(
        &mut self,
        r: &mut Registers<'_, P>,
        fuel: &Cell<Fuel>,
    ) -> Result<Infallible, Trap> {
        let classes = &self.program.classes;
        align_dispatch();
        loop {
            // SAFETY: each arm passes the registers only the operands of the instruction it
            // fetched, which linking checked, and addresses that linking put in a vtable.
            unsafe {
                // Nearly every other instruction is a mark, so a test is cheaper than a dispatch.
                while P::DEBUGS
                    && let Instr::Mark { step } = r.peek()
                {
                    r.fetch();
                    r.profiler.mark(*step)?;
                }
                if P::RECORDS
                    && let Some(write) = Write::of(r.peek(), &self.heap, |slot| r.get(slot))
                {
                    r.profiler.record(write);
                }
                match r.fetch() {
                    Instr::Copy(op) => r.set(op.dst, r.get::<Word>(op.src)),
                    Instr::Const { dst, value } => r.set(*dst, value.0),
                    Instr::Literal { .. } | Instr::Mark { .. } => {
                        unreachable!("linking replaces literals, and marks are passed above")
                    }
                    Instr::Convert(conversion, op) => {
                        r.set(op.dst, conversion.apply(r.get(op.src)));
                    }

                    Instr::Add(op) => {
                        r.binary(op, i64::wrapping_add);
                        r.run_on_into_branch()?;
                    }
                    Instr::Sub(op) => r.binary(op, i64::wrapping_sub),
                    Instr::Mul(op) => r.binary(op, i64::wrapping_mul),
                    Instr::Div(op) => r.set(op.dst, divide(r.get(op.left), r.get(op.right))?.0),
                    Instr::Rem(op) => r.set(op.dst, divide(r.get(op.left), r.get(op.right))?.1),
                    Instr::AddConst(op) => {
                        r.with_const(op, i64::wrapping_add);
                        r.run_on_into_branch()?;
                    }
                    Instr::MulConst(op) => r.with_const(op, i64::wrapping_mul),
                    Instr::DivConst(op) => {
                        r.set(op.dst, divide(r.get(op.left), op.right.0.cast_signed())?.0);
                    }
                    Instr::RemConst(op) => {
                        r.set(op.dst, divide(r.get(op.left), op.right.0.cast_signed())?.1);
                    }
                    Instr::SubFromConst(op) => r.with_const(op, |a, b| i64::wrapping_sub(b, a)),

                    Instr::Add32(op) => {
                        r.binary(op, i32::wrapping_add);
                        r.run_on_into_branch()?;
                    }
                    Instr::Sub32(op) => r.binary(op, i32::wrapping_sub),
                    Instr::Mul32(op) => r.binary(op, i32::wrapping_mul),
                    Instr::AddConst32(op) => {
                        r.with_const(op, i32::wrapping_add);
                        r.run_on_into_branch()?;
                    }
                    Instr::MulConst32(op) => r.with_const(op, i32::wrapping_mul),

                    Instr::AddFloat(op) => r.binary(op, |a: f64, b| a + b),
                    Instr::SubFloat(op) => r.binary(op, |a: f64, b| a - b),
                    Instr::MulFloat(op) => r.binary(op, |a: f64, b| a * b),
                    Instr::DivFloat(op) => r.binary(op, |a: f64, b| a / b),
                    Instr::AddFloatConst(op) => r.with_const(op, |a: f64, b| a + b),
                    Instr::MulFloatConst(op) => r.with_const(op, |a: f64, b| a * b),
                    Instr::DivFloatConst(op) => r.with_const(op, |a: f64, b| a / b),
                    Instr::NegateFloat(op) => r.set(op.dst, -r.get::<f64>(op.src)),

                    Instr::AddSingle(op) => r.binary(op, |a: f64, b| (a + b) as f32),
                    Instr::SubSingle(op) => r.binary(op, |a: f64, b| (a - b) as f32),
                    Instr::MulSingle(op) => r.binary(op, |a: f64, b| (a * b) as f32),
                    Instr::DivSingle(op) => r.binary(op, |a: f64, b| (a / b) as f32),
                    Instr::AddSingleConst(op) => r.with_const(op, |a: f64, b| (a + b) as f32),
                    Instr::MulSingleConst(op) => r.with_const(op, |a: f64, b| (a * b) as f32),
                    Instr::DivSingleConst(op) => r.with_const(op, |a: f64, b| (a / b) as f32),

                    Instr::Test(relation, op) => r.binary(op, relates::<i64>(relation)),
                    Instr::TestConst(relation, op) => r.with_const(op, relates::<i64>(relation)),
                    Instr::TestFloats(relation, op) => r.binary(op, relates::<f64>(relation)),
                    Instr::TestStrings(relation, op) => {
                        let cost =
                            fuel::for_comparison(&self.heap, r.get(op.left), r.get(op.right));
                        fuel.update(|left| left - cost);
                        r.binary(op, |a, b| self.strings_relate(*relation, a, b));
                    }

                    Instr::Jump(offset) => r.jump_if(true, offset)?,
                    Instr::JumpEq(op) => r.branch(op, |a: i64, b| a == b)?,
                    Instr::JumpNe(op) => r.branch(op, |a: i64, b| a != b)?,
                    Instr::JumpLt(op) => r.branch(op, |a: i64, b| a < b)?,
                    Instr::JumpLe(op) => r.branch(op, |a: i64, b| a <= b)?,
                    Instr::JumpEqConst(op) => r.branch_const(op, |a: i64, b| a == b)?,
                    Instr::JumpNeConst(op) => r.branch_const(op, |a: i64, b| a != b)?,
                    Instr::JumpLtConst(op) => r.branch_const(op, |a: i64, b| a < b)?,
                    Instr::JumpGtConst(op) => r.branch_const(op, |a: i64, b| a > b)?,
                    Instr::JumpFloats(relation, op) => r.branch(op, relates::<f64>(relation))?,
                    Instr::JumpFloatConst(relation, op) => {
                        r.branch_const(op, relates::<f64>(relation))?;
                    }
                    Instr::JumpStrings(relation, op) => {
                        let cost =
                            fuel::for_comparison(&self.heap, r.get(op.left), r.get(op.right));
                        let jump = r.branch(op, |a, b| self.strings_relate(*relation, a, b));
                        // A jump that pauses is run again, and pays then.
                        if !matches!(jump, Err(Trap::OutOfFuel)) {
                            fuel.update(|left| left - cost);
                        }
                        jump?;
                    }

                    Instr::Arg { index, value } => r.set(Slot(*index), r.get::<Word>(*value)),
                    Instr::ArgPair { index, values } => {
                        r.set(Slot(*index), r.get::<Word>(values[0]));
                        r.set(Slot(*index + 1), r.get::<Word>(values[1]));
                    }
                    Instr::Call(call) => r.call(call, r.get(call.first_arg), call.callee)?,
                    Instr::CallVirtual(call) => {
                        let receiver = non_null(r.get(call.first_arg))?;
                        let shape = self.heap.shape(receiver);
                        r.call_virtual(call, receiver, shape, classes.method(shape, call.callee))?;
                    }
                    Instr::Return(value) => r.return_with(r.get(*value)),
                    Instr::ReturnConst(value) => r.return_with(value.0),
                    Instr::Halt => return Err(Trap::Halt),

                    Instr::New { dst, class } => {
                        r.set(*dst, self.heap.new_object(*class, classes)?);
                        fuel.update(|left| left - fuel::for_words(classes.size(*class as usize)));
                        if P::DEBUGS {
                            self.heap.number(r.get(*dst));
                        }
                    }
                    Instr::Downcast { dst, object, class } => {
                        r.set(*dst, self.downcast(r.get(*object), *class as usize)?);
                    }
                    Instr::GetField { dst, object, field } => {
                        r.set(*dst, *self.heap.field(non_null(r.get(*object))?, *field));
                    }
                    Instr::SetField { object, field, value } => {
                        *self.heap.field(non_null(r.get(*object))?, *field) = r.get(*value);
                    }
                    Instr::SetReference { object, field, value } => {
                        self.heap.set_reference(
                            non_null(r.get(*object))?,
                            *field,
                            r.get(*value),
                        )?;
                    }
                    Instr::GetGlobal { dst, global } => r.set(*dst, self.globals[*global as usize]),
                    Instr::SetGlobal { global, value } => {
                        self.globals[*global as usize] = r.get(*value);
                    }

                    Instr::NewArray { element, dst, length } => {
                        r.set(*dst, self.pay(fuel, |heap| heap.new_array(*element, *length))?);
                        if P::DEBUGS {
                            self.heap.number(r.get(*dst));
                        }
                    }
                    Instr::GetElement { element, dst, array, index } => {
                        let (array, index) = (r.get(*array), r.get(*index));
                        let value = self.heap.get_element(*element, array, index);
                        r.set(*dst, value.ok_or_else(|| self.out_of_range(array, index))?);
                        r.run_on_into_test()?;
                    }
                    Instr::SetElement { element, array, index, value } => {
                        self.set_element(*element, r.get(*array), r.get(*index), r.get(*value))?;
                        r.run_on_into_step()?;
                    }
                    Instr::SetElementConst { element, array, index, value } => {
                        self.set_element(*element, r.get(*array), r.get(*index), value.0)?;
                        r.run_on_into_step()?;
                    }

                    Instr::DisplayWidth { dst } => r.set(*dst, self.console.display.size().0),
                    Instr::DisplayHeight { dst } => r.set(*dst, self.console.display.size().1),
                    Instr::ReadPixel { dst, x, y } => {
                        r.set(*dst, self.console.display.read(r.get(*x), r.get(*y)));
                    }
                    Instr::WritePixel { x, y, colour } => {
                        self.write_pixel(r.get(*x), r.get(*y), r.get(*colour))?;
                    }
                    Instr::WriteBox { first } => {
                        let [x, y, width, height, colour] =
                            first.consecutive().map(|slot| r.get(slot));
                        self.lend(fuel, |machine| machine.write_box(x, y, width, height, colour))?;
                    }

                    Instr::Concat(op) => {
                        let (left, right) = (r.get(op.left), r.get(op.right));
                        r.set(op.dst, self.pay(fuel, |heap| heap.concat(left, right))?);
                    }
                    Instr::Length(op) => r.set(op.dst, self.heap.string_length(r.get(op.src))),
                    Instr::Substring { dst, string, start, count } => {
                        let (string, start, count) = (r.get(*string), r.get(*start), r.get(*count));
                        r.set(*dst, self.pay(fuel, |heap| heap.substring(string, start, count))?);
                    }
                    Instr::Builtin(builtin, op) => {
                        let arg = r.get(op.src);
                        r.set(op.dst, self.lend(fuel, |machine| machine.builtin(*builtin, arg))?);
                        if P::DEBUGS && *builtin == Builtin::CopyArray {
                            self.heap.number(r.get(op.dst));
                        }
                    }
                }
            }
        }
    }

    /// Lends the fuel to a routine of the machine.
    #[inline(always)]
    fn lend<T>(&mut self, fuel: &Cell<Fuel>, routine: impl FnOnce(&mut Self) -> T) -> T {
        self.fuel = fuel.get();
        let result = routine(self);
        fuel.set(self.fuel);
        result
    }

    /// Pays for the words that `make` allocates.
    #[inline(always)]
    fn pay(
        &mut self,
        fuel: &Cell<Fuel>,
        make: impl FnOnce(&mut Heap) -> Result<Word, Full>,
    ) -> Result<Word, Full> {
        let (made, cost) = priced(&mut self.heap, make)?;
        fuel.update(|left| left - cost);
        Ok(made)
    }

    #[inline(always)]
    fn set_element(
        &mut self,
        element: Element,
        array: Word,
        index: Word,
        value: Word,
    ) -> Result<(), Trap> {
        self.heap
            .set_element(element, array, index, value)
            .ok_or_else(|| self.out_of_range(array, index))
    }

    #[inline(always)]
    fn out_of_range(&self, array: Word, index: Word) -> Trap {
        let length = self.heap.length(array);
        FaultKind::IndexOutOfRange { index: index.cast_signed(), length }.into()
    }

    #[inline(always)]
    fn strings_relate(&mut self, relation: Relation, left: Word, right: Word) -> bool {
        let [less, equal, greater] = relation.outcomes();
        if less == greater {
            return if self.heap.strings_are_equal(left, right) { equal } else { less };
        }
        relation.holds(Some(self.heap.compare_strings(left, right)))
    }

    #[inline(never)]
    fn downcast(&self, object: Word, target: usize) -> Result<Word, Trap> {
        let (classes, shape) = (&self.program.classes, self.heap.shape(object));
        if object == NULL || classes.descends_from(shape, target) {
            return Ok(object);
        }
        let [actual, target] = [shape, target].map(|shape| classes.info(shape).name.to_string());
        Err(FaultKind::FailedCast { actual, target }.into())
    }
}

/// The few bytes that jump to each instruction's arm run for every instruction, and the whole
/// interpreter is a third slower if they straddle two cache lines. This makes their place in a line
/// independent of the rest of the binary. The padding that keeps them in one was read from the
/// disassembly, and is worth checking after a change to the loop or to the compiler.
#[inline(always)]
fn align_dispatch() {
    // SAFETY: this only pads the code with instructions that do nothing.
    #[cfg(all(target_arch = "x86_64", not(miri)))]
    unsafe {
        std::arch::asm!(".p2align 6", ".nops 16", options(nomem, nostack, preserves_flags));
    }
}

#[inline(always)]
fn relates<T: PartialOrd>(relation: &Relation) -> impl FnOnce(T, T) -> bool {
    |left, right| relation.holds(left.partial_cmp(&right))
}

/// The quotient and the remainder.
#[inline(always)]
fn divide(dividend: i64, divisor: i64) -> Result<(i64, i64), Trap> {
    if divisor <= 0 {
        cold_path();
        if divisor == 0 {
            return Err(FaultKind::DivisionByZero.into());
        }
        return Ok((dividend.wrapping_div(divisor), dividend.wrapping_rem(divisor)));
    }
    Ok((dividend / divisor, dividend % divisor))
}

#[inline(always)]
fn non_null(object: Word) -> Result<Word, Trap> {
    if object == NULL { Err(FaultKind::NullReference.into()) } else { Ok(object) }
}
