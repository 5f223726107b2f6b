//! Chooses the instructions for each operation of MIR.

use quern_lower::mir::{self, Arithmetic, Const, Op, Operand, Scalar, Symbol, Type};
use quern_vm::bytecode::{
    Binary, BinaryConst, Bits, Builtin, Call, Conversion, Element, Instr, Kind, Slot, Unary,
};

use super::translator::{Translator, immediate};

impl Translator<'_> {
    pub(super) fn instr(&mut self, mir::Instr { dst: var, op, .. }: &mir::Instr) {
        let dst = match op {
            Op::SetField(..) | Op::SetGlobal(..) | Op::SetElement(_) => return self.store(op),
            Op::Builtin(mir::Builtin::WritePixel | mir::Builtin::WriteBox, _) => {
                return self.store(op);
            }
            &Op::Mark(step) => return self.push(Instr::Mark { step }),
            _ => var.map(|var| self.slots.of(var)).unwrap_or_else(|| self.slots.void()),
        };
        let instr = match *op {
            Op::Copy(src) => return self.copy(dst, src),
            Op::Negate(src) => match self.scalar(src) {
                Scalar::F32 | Scalar::F64 => Instr::NegateFloat(self.unary(dst, src)),
                Scalar::I32 => self.arithmetic(dst, Arithmetic::Mul, [src, Const::I32(-1).into()]),
                _ => self.arithmetic(dst, Arithmetic::Mul, [src, Const::I64(-1).into()]),
            },
            Op::Arithmetic(arithmetic, operands) => self.arithmetic(dst, arithmetic, operands),
            Op::Test(condition) => self.test(dst, condition),
            Op::Convert(src) => {
                let Some(var) = *var else { return };
                let conversion = conversion(self.scalar(src), self.scalar(var.into()));
                let op = self.unary(dst, src);
                conversion.map_or(Instr::Copy(op), |conversion| Instr::Convert(conversion, op))
            }
            Op::Call { ref function, ref args, .. } => Instr::Call(self.call(dst, function, args)),
            Op::CallVirtual { ref selector, ref args, .. } => {
                Instr::CallVirtual(self.call(dst, selector, args))
            }
            Op::Builtin(builtin, ref args) => self.builtin(dst, builtin, args),
            Op::New(ref class) => Instr::New { dst, class: self.symbol(class) },
            Op::Downcast(ref class, object) => {
                Instr::Downcast { dst, object: self.operand(object), class: self.symbol(class) }
            }
            Op::GetField(ref field, object) => {
                Instr::GetField { dst, object: self.operand(object), field: self.symbol(field) }
            }
            Op::GetGlobal(ref global) => Instr::GetGlobal { dst, global: self.symbol(global) },
            Op::NewArray(length) => {
                let Some(var) = *var else { return };
                Instr::NewArray { element: self.element(var.into()), dst, length }
            }
            Op::GetElement(operands) => {
                let [array, index] = self.operands(operands);
                Instr::GetElement { element: self.element(operands[0]), dst, array, index }
            }
            Op::SetField(..) | Op::SetGlobal(..) | Op::SetElement(_) | Op::Mark(_) => {
                unreachable!("handled above")
            }
        };
        self.push(instr);
    }

    fn copy(&mut self, dst: Slot, src: Operand) {
        match src {
            Operand::Const(value) => self.load(dst, value),
            Operand::Var(var) if self.slots.of(var) == dst && !self.is_marked => {}
            Operand::Var(var) => self.push(Instr::Copy(Unary { dst, src: self.slots.of(var) })),
        }
    }

    /// Translates an operation that has no result.
    fn store(&mut self, op: &Op) {
        let instr = match *op {
            Op::SetField(ref field, operands) => {
                let [object, value] = self.operands(operands);
                let field = self.symbol(field);
                match operands[1].as_var().map(|_| self.slots.kinds[value.index()]) {
                    Some(Kind::Reference) => Instr::SetReference { object, field, value },
                    _ => Instr::SetField { object, field, value },
                }
            }
            Op::SetGlobal(ref global, value) => {
                Instr::SetGlobal { global: self.symbol(global), value: self.operand(value) }
            }
            Op::SetElement([array, index, value]) if let Some(value) = immediate(value) => {
                let element = self.element(array);
                let [array, index] = self.operands([array, index]);
                Instr::SetElementConst { element, array, index, value }
            }
            Op::SetElement(operands) => {
                let [array, index, value] = self.operands(operands);
                Instr::SetElement { element: self.element(operands[0]), array, index, value }
            }
            Op::Builtin(mir::Builtin::WritePixel, ref args) => {
                let [x, y, colour] = self.operands([args[0], args[1], args[2]]);
                Instr::WritePixel { x, y, colour }
            }
            Op::Builtin(mir::Builtin::WriteBox, ref args) => {
                let first = self.slots.for_box();
                for (dst, &arg) in first.consecutive::<5>().into_iter().zip(args.iter()) {
                    self.copy(dst, arg);
                }
                Instr::WriteBox { first }
            }
            _ => unreachable!("not a store"),
        };
        self.push(instr);
    }

    /// A 32-bit quotient is computed in 64 bits, and narrowed if it can overflow.
    fn arithmetic(&mut self, dst: Slot, arithmetic: Arithmetic, operands: [Operand; 2]) -> Instr {
        let scalar = self.scalar(operands[0]);
        let instr = self
            .with_constant(dst, arithmetic, scalar, operands)
            .unwrap_or_else(|| with_slots(arithmetic, scalar)(self.binary(dst, operands)));
        let can_overflow = matches!(
            instr,
            Instr::Div(_) | Instr::DivConst(BinaryConst { right: Bits(u64::MAX), .. })
        );
        if scalar != Scalar::I32 || !can_overflow {
            return instr;
        }
        self.push(instr);
        Instr::Convert(Conversion::IntToI32, Unary { dst, src: dst })
    }

    /// The instruction that holds one of the operands itself, if there is one.
    fn with_constant(
        &mut self,
        dst: Slot,
        arithmetic: Arithmetic,
        scalar: Scalar,
        [left, right]: [Operand; 2],
    ) -> Option<Instr> {
        use Arithmetic::{Add, Div, Mul, Rem, Sub};
        let (left, Bits(bits)) = match (immediate(left), immediate(right), arithmetic) {
            (_, Some(right), _) => (left, right),
            (Some(left), _, Add | Mul) => (right, left),
            (Some(left), _, Sub) if scalar == Scalar::I64 => {
                let op = BinaryConst { dst, left: self.operand(right), right: left };
                return Some(Instr::SubFromConst(op));
            }
            _ => return None,
        };
        let bits = match arithmetic {
            Sub if scalar.is_float() => (-f64::from_bits(bits)).to_bits(),
            Sub => bits.wrapping_neg(),
            _ => bits,
        };
        let op = BinaryConst { dst, left: self.operand(left), right: Bits(bits) };
        Some(match (arithmetic, scalar) {
            (Add | Sub, Scalar::F32) => Instr::AddSingleConst(op),
            (Add | Sub, Scalar::F64) => Instr::AddFloatConst(op),
            (Mul, Scalar::F32) => Instr::MulSingleConst(op),
            (Mul, Scalar::F64) => Instr::MulFloatConst(op),
            (Div, Scalar::F32) => Instr::DivSingleConst(op),
            (Div, Scalar::F64) => Instr::DivFloatConst(op),
            (Add | Sub, Scalar::I32) => Instr::AddConst32(op),
            (Mul, Scalar::I32) => Instr::MulConst32(op),
            (Add | Sub, _) => Instr::AddConst(op),
            (Mul, _) => Instr::MulConst(op),
            (Div, _) => Instr::DivConst(op),
            (Rem, _) => Instr::RemConst(op),
        })
    }

    fn call(&mut self, dst: Slot, callee: &Symbol, args: &[Operand]) -> Call {
        for (index, pair) in (1..).step_by(2).zip(args.get(1..).unwrap_or_default().chunks(2)) {
            let instr = match *pair {
                [one, other] => Instr::ArgPair { index, values: self.operands([one, other]) },
                _ => Instr::Arg { index, value: self.operand(pair[0]) },
            };
            self.push(instr);
        }
        let first_arg = self.operand_or_void(args.first());
        Call { dst, callee: self.symbol(callee), first_arg, frame_size: 0 }
    }

    fn builtin(&mut self, dst: Slot, builtin: mir::Builtin, args: &[Operand]) -> Instr {
        let builtin = match builtin {
            mir::Builtin::Concat => return Instr::Concat(self.binary(dst, [args[0], args[1]])),
            mir::Builtin::Length => return Instr::Length(self.unary(dst, args[0])),
            mir::Builtin::Substring => {
                let [string, start, count] = self.operands([args[0], args[1], args[2]]);
                return Instr::Substring { dst, string, start, count };
            }
            mir::Builtin::DisplayWidth => return Instr::DisplayWidth { dst },
            mir::Builtin::DisplayHeight => return Instr::DisplayHeight { dst },
            mir::Builtin::ReadPixel => {
                let [x, y] = self.operands([args[0], args[1]]);
                return Instr::ReadPixel { dst, x, y };
            }
            mir::Builtin::WritePixel | mir::Builtin::WriteBox => unreachable!("it has no result"),
            mir::Builtin::PrintInt => Builtin::PrintInt,
            mir::Builtin::PrintHexFloat => Builtin::PrintHexFloat,
            mir::Builtin::PrintJavaFloat => Builtin::PrintJavaFloat,
            mir::Builtin::PrintBoolWord => Builtin::PrintBoolWord,
            mir::Builtin::ReadWordInt => Builtin::ReadWordInt,
            mir::Builtin::ReadWordFloat => Builtin::ReadWordFloat,
            mir::Builtin::PrintString => Builtin::PrintString,
            mir::Builtin::ReadLineInt => Builtin::ReadLineInt,
            mir::Builtin::ReadLineFloat => Builtin::ReadLineFloat,
            mir::Builtin::ReadLine => Builtin::ReadLine,
            mir::Builtin::IntToString => Builtin::IntToString,
            mir::Builtin::FloatToHexString => Builtin::FloatToHexString,
            mir::Builtin::ObjectId => Builtin::ObjectId,
            mir::Builtin::ClassName => Builtin::ClassName,
            mir::Builtin::CopyArray => Builtin::CopyArray,
            mir::Builtin::PrintNumberLine if self.scalar(args[0]).is_float() => {
                Builtin::PrintFloatLine
            }
            mir::Builtin::PrintNumberLine => Builtin::PrintIntLine,
            mir::Builtin::Clear => Builtin::Clear,
            mir::Builtin::Delay => Builtin::Delay,
            mir::Builtin::RandomInt => Builtin::RandomInt,
        };
        Instr::Builtin(builtin, Unary { dst, src: self.operand_or_void(args.first()) })
    }

    fn unary(&mut self, dst: Slot, src: Operand) -> Unary {
        Unary { dst, src: self.operand(src) }
    }

    fn binary(&mut self, dst: Slot, operands: [Operand; 2]) -> Binary {
        let [left, right] = self.operands(operands);
        Binary { dst, left, right }
    }

    fn element(&self, array: Operand) -> Element {
        match self.function.type_of(array) {
            Type::Array(scalar) | Type::FixedArray(scalar, _) => match scalar {
                Scalar::Bool => Element::Bool,
                Scalar::I32 => Element::Int32,
                Scalar::I64 => Element::Int64,
                Scalar::F32 => Element::Single,
                Scalar::F64 => Element::Float,
            },
            // The constant null has no elements, so any access to it fails alike.
            _ => Element::Int64,
        }
    }

    fn scalar(&self, operand: Operand) -> Scalar {
        match self.function.type_of(operand) {
            Type::Scalar(scalar) => scalar,
            ty => unreachable!("arithmetic on {ty:?}"),
        }
    }
}

fn with_slots(arithmetic: Arithmetic, scalar: Scalar) -> fn(Binary) -> Instr {
    match (arithmetic, scalar) {
        (Arithmetic::Add, Scalar::F32) => Instr::AddSingle,
        (Arithmetic::Add, Scalar::F64) => Instr::AddFloat,
        (Arithmetic::Sub, Scalar::F32) => Instr::SubSingle,
        (Arithmetic::Sub, Scalar::F64) => Instr::SubFloat,
        (Arithmetic::Mul, Scalar::F32) => Instr::MulSingle,
        (Arithmetic::Mul, Scalar::F64) => Instr::MulFloat,
        (Arithmetic::Div, Scalar::F32) => Instr::DivSingle,
        (Arithmetic::Div, Scalar::F64) => Instr::DivFloat,
        (Arithmetic::Add, Scalar::I32) => Instr::Add32,
        (Arithmetic::Sub, Scalar::I32) => Instr::Sub32,
        (Arithmetic::Mul, Scalar::I32) => Instr::Mul32,
        (Arithmetic::Add, _) => Instr::Add,
        (Arithmetic::Sub, _) => Instr::Sub,
        (Arithmetic::Mul, _) => Instr::Mul,
        (Arithmetic::Div, _) => Instr::Div,
        (Arithmetic::Rem, _) => Instr::Rem,
    }
}

/// `None` where the bits stay as they are.
fn conversion(from: Scalar, to: Scalar) -> Option<Conversion> {
    match (from.is_float(), to) {
        (false, Scalar::I32) if from == Scalar::I64 => Some(Conversion::IntToI32),
        (false, Scalar::F32) => Some(Conversion::IntToF32),
        (false, Scalar::F64) => Some(Conversion::IntToF64),
        (true, Scalar::I32) => Some(Conversion::FloatToI32),
        (true, Scalar::I64) => Some(Conversion::FloatToI64),
        (true, Scalar::F32) => Some(Conversion::FloatToF32),
        _ => None,
    }
}
