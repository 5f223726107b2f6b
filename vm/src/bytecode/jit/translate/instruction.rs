//! What each instruction becomes.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::arithmetic::{Operation::*, Pair};
use crate::bytecode::jit::routines;
use crate::bytecode::{Instr, Relation};

impl Translator<'_> {
    /// `instr` is the program's own, not a copy. `None` if what it inlines grows too large.
    pub(super) fn instruction(&mut self, instr: &Instr) -> Option<()> {
        let address = self.body.address;
        match *instr {
            _ if let Some(start) = instr.target(address).filter(|&it| it <= address) => {
                self.close_loop(instr, start);
            }
            Instr::Jump(_) => {
                let target = self.label(instr.target(address)?);
                self.builder.ins().jump(target, []);
            }
            Instr::Arg { value, .. } => self.pass(&[value]),
            Instr::ArgPair { values, .. } => self.pass(&values),
            Instr::Call(call) => self.call(call, &[call.callee as usize])?,
            Instr::CallVirtual(call) => self.call_virtual(call)?,
            Instr::Return(slot) => {
                let result = self.get(slot);
                self.finish(result);
            }
            Instr::ReturnConst(bits) => {
                let result = self.constant(bits, I64);
                self.finish(result);
            }
            Instr::SetField { object, field, value } => self.set_field(object, field, value),
            Instr::SetReference { object, field, value } => {
                self.set_reference(object, field, value)
            }
            Instr::SetGlobal { global, value } => self.set_global(global, value),
            Instr::SetElement { element, array, index, value } => {
                let value = self.get(value);
                self.set_element(element, array, index, value);
            }
            Instr::SetElementConst { element, array, index, value } => {
                let value = self.constant(value, I64);
                self.set_element(element, array, index, value);
            }
            Instr::WritePixel { x, y, colour } => {
                let args = [x, y, colour].map(|slot| self.get_as(slot, I64));
                self.call_routine(routines::write_pixel as *const (), &args);
            }
            Instr::WriteBox { first } => {
                let args = first.consecutive::<5>().map(|slot| self.get_as(slot, I64));
                self.call_routine_for_fuel(routines::write_box as *const (), &args);
            }
            _ if let Some(target) = instr.target(address) => {
                let (condition, target) = (self.condition(instr), self.label(target));
                self.branch(condition, target);
            }
            _ => {
                let (dst, value) = (instr.operands().dst?, self.value(instr));
                self.set(dst, value);
            }
        }
        Some(())
    }

    /// The result of an instruction that has one.
    fn value(&mut self, instr: &Instr) -> Value {
        match *instr {
            Instr::Copy(op) => self.get(op.src),
            Instr::Const { dst, value } => self.constant(value, self.type_of(dst)),
            Instr::Convert(conversion, op) => self.convert(conversion, op.src),

            Instr::Add(op) => self.arithmetic(Add, op),
            Instr::Sub(op) => self.arithmetic(Sub, op),
            Instr::Mul(op) => self.arithmetic(Mul, op),
            Instr::Div(op) => self.division(Div, op),
            Instr::Rem(op) => self.division(Rem, op),
            Instr::AddConst(op) => self.arithmetic(Add, op),
            Instr::MulConst(op) => self.arithmetic(Mul, op),
            Instr::DivConst(op) => self.division_by_constant(Div, op),
            Instr::RemConst(op) => self.division_by_constant(Rem, op),
            Instr::SubFromConst(op) => {
                let [left, right] = op.values(self);
                self.builder.ins().isub(right, left)
            }
            Instr::Add32(op) => self.arithmetic32(Add, op),
            Instr::Sub32(op) => self.arithmetic32(Sub, op),
            Instr::Mul32(op) => self.arithmetic32(Mul, op),
            Instr::AddConst32(op) => self.arithmetic32(Add, op),
            Instr::MulConst32(op) => self.arithmetic32(Mul, op),
            Instr::AddFloat(op) | Instr::AddSingle(op) => self.arithmetic(Add, op),
            Instr::SubFloat(op) | Instr::SubSingle(op) => self.arithmetic(Sub, op),
            Instr::MulFloat(op) | Instr::MulSingle(op) => self.arithmetic(Mul, op),
            Instr::DivFloat(op) | Instr::DivSingle(op) => self.arithmetic(Div, op),
            Instr::AddFloatConst(op) | Instr::AddSingleConst(op) => self.arithmetic(Add, op),
            Instr::MulFloatConst(op) | Instr::MulSingleConst(op) => self.arithmetic(Mul, op),
            Instr::DivFloatConst(op) | Instr::DivSingleConst(op) => self.arithmetic(Div, op),
            Instr::NegateFloat(op) => {
                let value = self.get(op.src);
                self.builder.ins().fneg(value)
            }
            Instr::Test(..)
            | Instr::TestConst(..)
            | Instr::TestFloats(..)
            | Instr::TestStrings(..) => {
                let condition = self.condition(instr);
                let holds = self.builder.ins().icmp_imm_u(IntCC::NotEqual, condition, 0);
                self.builder.ins().uextend(I64, holds)
            }

            Instr::New { class, .. } => self.new_object(class as usize),
            Instr::Downcast { object, class, .. } => self.downcast(object, class as usize),
            Instr::GetField { object, field, .. } => self.get_field(object, field),
            Instr::GetGlobal { global, .. } => self.get_global(global),
            Instr::NewArray { ref element, length, .. } => {
                let args = [self.pointer(element), self.integer(length as usize)];
                self.call_routine_for_fuel(routines::new_array as *const (), &args)
            }
            Instr::GetElement { element, array, index, .. } => {
                self.get_element(element, array, index)
            }
            Instr::DisplayWidth { .. } => self.call_routine(routines::display_width as _, &[]),
            Instr::DisplayHeight { .. } => self.call_routine(routines::display_height as _, &[]),
            Instr::ReadPixel { x, y, .. } => {
                let args = [x, y].map(|slot| self.get_as(slot, I64));
                self.call_routine(routines::read_pixel as *const (), &args)
            }

            Instr::Concat(op) => self.concat(op),
            Instr::Length(op) => self.string_length(op.src),
            Instr::Substring { string, start, count, .. } => self.substring(string, start, count),
            Instr::Builtin(ref builtin, op) => {
                let args = [self.pointer(builtin), self.get_as(op.src, I64)];
                self.call_routine_for_fuel(routines::builtin as *const (), &args)
            }
            _ => unreachable!("{instr:?} has no result"),
        }
    }

    /// Not zero if a test holds, or a conditional jump is taken.
    pub(super) fn condition(&mut self, instr: &Instr) -> Value {
        match *instr {
            Instr::Test(relation, op) | Instr::TestFloats(relation, op) => {
                self.compare(relation, op)
            }
            Instr::TestConst(relation, op) => self.compare(relation, op),
            Instr::TestStrings(relation, op) => self.compare_strings(relation, op),
            Instr::JumpEq(op) => self.compare(Relation::EQ, op),
            Instr::JumpNe(op) => self.compare(Relation::NE, op),
            Instr::JumpLt(op) => self.compare(Relation::LT, op),
            Instr::JumpLe(op) => self.compare(Relation::LE, op),
            Instr::JumpEqConst(op) => self.compare(Relation::EQ, op),
            Instr::JumpNeConst(op) => self.compare(Relation::NE, op),
            Instr::JumpLtConst(op) => self.compare(Relation::LT, op),
            Instr::JumpGtConst(op) => self.compare(Relation::GT, op),
            Instr::JumpFloats(relation, op) => self.compare(relation, op),
            Instr::JumpFloatConst(relation, op) => self.compare(relation, op),
            Instr::JumpStrings(relation, op) => self.compare_strings(relation, op),
            _ => unreachable!("{instr:?} has no condition"),
        }
    }
}
