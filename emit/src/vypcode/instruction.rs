//! Choosing VYPcode for each MIR instruction.

use quern_lower::mir::{
    self, Arithmetic, Builtin, Comparison, Condition, Const, Instr, Op, Scalar, Type, Var,
};
use quern_vm::vypcode::{Opcode, Operand};

use super::call::is_call;
use super::function::Translator;
use super::writer::{SCRATCH, name};
use super::{NAME_WORD, Need, VTABLE_WORD, prototype};

const FLOAT: Type = Type::Scalar(Scalar::F64);

impl<'a> Translator<'a> {
    pub(super) fn instr(&mut self, instr: &Instr) {
        if is_call(&instr.op) {
            return self.call(instr);
        }
        let is_float = |operand| self.function.type_of(operand) == FLOAT;
        let dst = instr.dst;
        match instr.op {
            Op::Copy(value) => self.store(dst, self.operand(value)),
            // Subtracting from zero would not give -0.0.
            Op::Negate(value) if is_float(value) => {
                self.compute(dst, Opcode::MulF, [Operand::Float(-1.0), self.operand(value)])
            }
            Op::Negate(value) => {
                self.compute(dst, Opcode::SubI, [Operand::Int(0), self.operand(value)])
            }
            Op::Arithmetic(arithmetic, operands) => {
                let opcode = arithmetic_opcode(arithmetic, is_float(operands[0]));
                self.compute(dst, opcode, operands.map(|it| self.operand(it)));
            }
            Op::Test(condition) => self.test(dst, condition),
            Op::Convert(value) => {
                let opcode = if is_float(value) { Opcode::Float2Int } else { Opcode::Int2Float };
                self.compute(dst, opcode, [self.operand(value)]);
            }
            Op::Builtin(builtin, ref args) => self.builtin(dst, builtin, args),
            Op::New(ref class) => {
                self.needs.push(Need::Class(class.clone()));
                self.compute(dst, Opcode::Copy, [prototype(class)]);
            }
            // Null is chunk 0, which never exists, so these two fail on it without any test.
            Op::GetField(ref field, object) => {
                self.needs.push(Need::Field(field.clone()));
                self.compute(dst, Opcode::GetWord, [self.operand(object), name(field.as_str())]);
            }
            Op::SetField(ref field, [object, value]) => {
                self.needs.push(Need::Field(field.clone()));
                self.out.op(
                    Opcode::SetWord,
                    [self.operand(object), name(field.as_str()), self.operand(value)],
                );
            }
            ref other => unreachable!("VYPlanguage has no {other:?}"),
        }
    }

    fn builtin(&mut self, dst: Option<Var>, builtin: Builtin, args: &[mir::Operand]) {
        let arg = || self.operand(args[0]);
        match builtin {
            Builtin::PrintInt => self.out.op(Opcode::WriteI, [arg()]),
            Builtin::PrintHexFloat => self.out.op(Opcode::WriteF, [arg()]),
            Builtin::PrintString => self.out.op(Opcode::WriteS, [arg()]),
            Builtin::ReadLineInt => self.compute(dst, Opcode::ReadI, []),
            Builtin::ReadLineFloat => self.compute(dst, Opcode::ReadF, []),
            Builtin::ReadLine => self.compute(dst, Opcode::ReadS, []),
            Builtin::Length => self.compute(dst, Opcode::GetSize, [arg()]),
            Builtin::IntToString => self.compute(dst, Opcode::Int2String, [arg()]),
            Builtin::FloatToHexString => self.compute(dst, Opcode::Float2String, [arg()]),
            Builtin::ObjectId => self.store(dst, arg()),
            Builtin::ClassName => {
                self.out.op(Opcode::GetWord, [SCRATCH, arg(), Operand::Int(VTABLE_WORD)]);
                self.compute(dst, Opcode::GetWord, [SCRATCH, Operand::Int(NAME_WORD)]);
            }
            other => unreachable!("{other:?} is a routine, or no part of VYPlanguage"),
        }
    }

    fn test(&mut self, dst: Option<Var>, condition: Condition) {
        if let (Comparison::Ne, [value, mir::Operand::Const(Const::I64(0) | Const::Null)]) =
            (condition.comparison, condition.operands)
        {
            return self.compute(dst, Opcode::Or, [self.operand(value), Operand::Int(0)]);
        }
        let (opcode, [lhs, rhs], holds) = self.compare(condition);
        if holds {
            return self.compute(dst, opcode, [lhs, rhs]);
        }
        self.out.op(opcode, [SCRATCH, lhs, rhs]);
        self.compute(dst, Opcode::Not, [SCRATCH]);
    }

    /// The last instruction of a comparison, and whether its 1 means that the condition holds.
    /// VYPcode has only `<`, `>` and `==`.
    pub(super) fn compare(&mut self, condition: Condition) -> (Opcode, [Operand<'a>; 2], bool) {
        let ty = self.function.type_of(condition.operands[0]);
        let [less, greater, equal] = match ty {
            Type::Str => [Opcode::LtS, Opcode::GtS, Opcode::EqS],
            FLOAT => [Opcode::LtF, Opcode::GtF, Opcode::EqF],
            _ => [Opcode::LtI, Opcode::GtI, Opcode::EqI],
        };
        let operands = condition.operands.map(|it| self.operand(it));
        match condition.comparison {
            Comparison::Eq => (equal, operands, true),
            Comparison::Ne => (equal, operands, false),
            Comparison::Lt => (less, operands, true),
            Comparison::Gt => (greater, operands, true),
            Comparison::Le if ty != FLOAT => (greater, operands, false),
            Comparison::Ge if ty != FLOAT => (less, operands, false),
            // A NaN is not greater, and yet not less or equal.
            or_equal => {
                let [lhs, rhs] = operands;
                let strict = if or_equal == Comparison::Le { less } else { greater };
                self.out.op(strict, [SCRATCH, lhs.clone(), rhs.clone()]);
                self.out.set(self.spare_word(), SCRATCH);
                self.out.op(equal, [SCRATCH, lhs, rhs]);
                (Opcode::Or, [SCRATCH, self.spare_word()], true)
            }
        }
    }

    /// An instruction can only write to a register, so a result for the stack takes a detour.
    fn compute<const N: usize>(
        &mut self,
        dst: Option<Var>,
        opcode: Opcode,
        sources: [Operand<'_>; N],
    ) {
        let location = dst.map(|dst| self.location(dst));
        let register =
            location.filter(|location| matches!(location, Operand::Register(_))).unwrap_or(SCRATCH);
        let mut operands = [register.clone(), SCRATCH, SCRATCH];
        operands[1..=N].clone_from_slice(&sources);
        self.out.line(opcode, &operands[..=N]);
        self.store(dst, register);
    }

    pub(super) fn store(&mut self, dst: Option<Var>, value: Operand<'_>) {
        if let Some(dst) = dst {
            self.out.set(self.location(dst), value);
        }
    }
}

fn arithmetic_opcode(arithmetic: Arithmetic, is_float: bool) -> Opcode {
    let (on_ints, on_floats) = match arithmetic {
        Arithmetic::Add => (Opcode::AddI, Opcode::AddF),
        Arithmetic::Sub => (Opcode::SubI, Opcode::SubF),
        Arithmetic::Mul => (Opcode::MulI, Opcode::MulF),
        Arithmetic::Div => (Opcode::DivI, Opcode::DivF),
        Arithmetic::Rem => unreachable!("VYPlanguage has no remainder"),
    };
    if is_float { on_floats } else { on_ints }
}
