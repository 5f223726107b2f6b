//! What each instruction becomes.

use super::Builder;
use crate::bytecode::jit::graph::{Op, Reason, Routine, Type, Value};
use crate::bytecode::{
    Binary, BinaryConst, Branch, BranchConst, Conversion, Instr, Relation, Slot,
};

/// The two operands of an instruction, which have one type.
trait Pair {
    fn values(self, builder: &mut Builder<'_>) -> [Value; 2];
}

impl Builder<'_> {
    /// Tells whether the way goes on to the next instruction, or gives `None` if what it inlines
    /// grows too large.
    pub(super) fn instruction(&mut self, instr: &Instr) -> Option<bool> {
        match *instr {
            _ if let Some(target) = instr.target(self.body.address) => {
                return Some(self.branch(instr, target));
            }
            Instr::Arg { value, .. } => self.pass(&[value]),
            Instr::ArgPair { values, .. } => self.pass(&values),
            Instr::Call(call) => return self.call(call, false),
            Instr::CallVirtual(call) => return self.call(call, true),
            Instr::Return(slot) => {
                let result = self.get(slot);
                self.body.returns.push((self.way, result));
            }
            Instr::ReturnConst(bits) => {
                let result = self.graph.constant(Type::Int, bits.0);
                self.body.returns.push((self.way, result));
            }
            Instr::Halt | Instr::Mark { .. } => self.leave_for(self.body.address),

            Instr::SetField { object, field, value } => self.set_field(object, field, value, false),
            Instr::SetReference { object, field, value } => {
                self.set_field(object, field, value, true)
            }
            Instr::SetGlobal { global, value } => self.set_global(global, value),
            Instr::SetElement { element, array, index, value } => {
                let value = self.get(value);
                self.set_element(element, array, index, value);
            }
            Instr::SetElementConst { element, array, index, value } => {
                let value = self.graph.constant(Type::Int, value.0);
                self.set_element(element, array, index, value);
            }
            Instr::WritePixel { x, y, colour } if self.env.display.is_unwatched => {
                self.write_pixel(x, y, colour);
            }
            // This guard always fails, so the interpreter draws, and stops to show the display.
            Instr::WritePixel { .. } => {
                let (never, exit) =
                    (self.graph.int(0), self.exit_to(self.body.address, Reason::Ordinary));
                self.guard(never, exit);
            }
            Instr::WriteBox { first } => {
                _ = self.routine_on(Routine::WriteBox, first.consecutive::<5>())
            }
            _ => {
                let (dst, value) = (instr.operands().dst?, self.value(instr));
                self.set(dst, value);
            }
        }
        Some(instr.falls_through())
    }

    /// One if a test holds or a jump is taken, and otherwise zero.
    pub(super) fn condition(&mut self, instr: &Instr) -> Value {
        let (relation, operands) = match *instr {
            Instr::Jump(_) => return self.graph.int(1),
            Instr::Test(relation, op) | Instr::TestFloats(relation, op) => {
                (relation, op.values(self))
            }
            Instr::TestConst(relation, op) => (relation, op.values(self)),
            Instr::JumpEq(op) => (Relation::EQ, op.values(self)),
            Instr::JumpNe(op) => (Relation::NE, op.values(self)),
            Instr::JumpLt(op) => (Relation::LT, op.values(self)),
            Instr::JumpLe(op) => (Relation::LE, op.values(self)),
            Instr::JumpEqConst(op) => (Relation::EQ, op.values(self)),
            Instr::JumpNeConst(op) => (Relation::NE, op.values(self)),
            Instr::JumpLtConst(op) => (Relation::LT, op.values(self)),
            Instr::JumpGtConst(op) => (Relation::GT, op.values(self)),
            Instr::JumpFloats(relation, op) => (relation, op.values(self)),
            Instr::JumpFloatConst(relation, op) => (relation, op.values(self)),
            Instr::TestStrings(relation, Binary { left, right, .. })
            | Instr::JumpStrings(relation, Branch { left, right, .. }) => {
                (relation, self.numbers_for_strings(relation, [left, right]))
            }
            _ => unreachable!("{instr:?} has no condition"),
        };
        self.push(Op::Compare(relation), operands)
    }

    /// The result of an instruction that has one.
    fn value(&mut self, instr: &Instr) -> Value {
        match *instr {
            Instr::Copy(op) => self.get(op.src),
            Instr::Const { value, .. } => self.graph.constant(Type::Int, value.0),
            Instr::Convert(conversion, op) => self.convert(conversion, op.src),

            Instr::Add(op) | Instr::AddFloat(op) | Instr::AddSingle(op) => self.apply(Op::Add, op),
            Instr::Sub(op) | Instr::SubFloat(op) | Instr::SubSingle(op) => self.apply(Op::Sub, op),
            Instr::Mul(op) | Instr::MulFloat(op) | Instr::MulSingle(op) => self.apply(Op::Mul, op),
            Instr::Div(op) | Instr::DivFloat(op) | Instr::DivSingle(op) => self.apply(Op::Div, op),
            Instr::Rem(op) => self.apply(Op::Rem, op),
            Instr::AddConst(op) | Instr::AddFloatConst(op) | Instr::AddSingleConst(op) => {
                self.apply(Op::Add, op)
            }
            Instr::MulConst(op) | Instr::MulFloatConst(op) | Instr::MulSingleConst(op) => {
                self.apply(Op::Mul, op)
            }
            Instr::DivConst(op) | Instr::DivFloatConst(op) | Instr::DivSingleConst(op) => {
                self.apply(Op::Div, op)
            }
            Instr::RemConst(op) => self.apply(Op::Rem, op),
            Instr::SubFromConst(op) => {
                let [left, right] = op.values(self);
                self.push(Op::Sub, [right, left])
            }
            Instr::Add32(op) => self.apply32(Op::Add, op),
            Instr::Sub32(op) => self.apply32(Op::Sub, op),
            Instr::Mul32(op) => self.apply32(Op::Mul, op),
            Instr::AddConst32(op) => self.apply32(Op::Add, op),
            Instr::MulConst32(op) => self.apply32(Op::Mul, op),
            Instr::NegateFloat(op) => {
                let value = self.get(op.src);
                self.graph.push(self.way.block, Op::Negate, self.graph[value].ty, &[value])
            }
            Instr::Test(..)
            | Instr::TestConst(..)
            | Instr::TestFloats(..)
            | Instr::TestStrings(..) => self.condition(instr),

            Instr::New { class, .. } => self.new_object(class as usize),
            Instr::Downcast { object, class, .. } => self.downcast(object, class as usize),
            Instr::GetField { dst, object, field } => self.get_field(object, field, dst),
            Instr::GetGlobal { global, .. } => self.get_global(global),
            Instr::NewArray { element, length, .. } => self.new_array(element, length),
            Instr::GetElement { element, array, index, .. } => {
                self.get_element(element, array, index)
            }

            Instr::DisplayWidth { .. } => self.graph.int(self.env.display.width),
            Instr::DisplayHeight { .. } => self.graph.int(self.env.display.height),
            Instr::ReadPixel { x, y, .. } => self.read_pixel(x, y),

            Instr::Concat(op) => self.routine_on(Routine::Concat, [op.left, op.right]),
            Instr::Length(op) => {
                let string = self.word(op.src);
                self.push(Op::StringLength, [string])
            }
            Instr::Substring { string, start, count, .. } => self.substring([string, start, count]),
            Instr::Builtin(builtin, op) => self.routine_on(Routine::Builtin(builtin), [op.src]),
            _ => unreachable!("{instr:?} has no result"),
        }
    }

    /// The type of the operands decides that of the operation.
    fn apply(&mut self, op: Op, operands: impl Pair) -> Value {
        let operands = operands.values(self);
        let ty = self.graph[operands[0]].ty;
        if ty == Type::Int && matches!(op, Op::Div | Op::Rem) {
            let divisor = self.env.program.code[self.body.address].operands().sources().nth(1);
            self.fail_if_zero(operands[1], divisor);
        }
        self.graph.push(self.way.block, op, ty, &operands)
    }

    fn apply32(&mut self, op: Op, operands: impl Pair) -> Value {
        let result = self.apply(op, operands);
        self.push(Op::Wrap32, [result])
    }

    fn convert(&mut self, conversion: Conversion, src: Slot) -> Value {
        let value = self.get(src);
        let (op, ty) = match conversion {
            Conversion::IntToI32 => (Op::Wrap32, Type::Int),
            Conversion::IntToF32 => (Op::Convert, Type::Single),
            Conversion::IntToF64 => (Op::Convert, Type::Float),
            Conversion::FloatToI32 => (Op::ConvertToInt32, Type::Int),
            Conversion::FloatToI64 => (Op::Convert, Type::Int),
            Conversion::FloatToF32 => return self.coerce(value, Type::Single),
        };
        self.graph.push(self.way.block, op, ty, &[value])
    }

    fn routine_on<const N: usize>(&mut self, routine: Routine, slots: [Slot; N]) -> Value {
        let operands = slots.map(|slot| self.word(slot));
        self.routine(routine, &operands)
    }

    fn with_constant(&mut self, slot: Slot, bits: u64) -> [Value; 2] {
        [self.get(slot), self.graph.constant(self.body.type_of(slot), bits)]
    }
}

impl Pair for Binary {
    fn values(self, builder: &mut Builder<'_>) -> [Value; 2] {
        [self.left, self.right].map(|slot| builder.get(slot))
    }
}

impl Pair for Branch {
    fn values(self, builder: &mut Builder<'_>) -> [Value; 2] {
        [self.left, self.right].map(|slot| builder.get(slot))
    }
}

impl Pair for BinaryConst {
    fn values(self, builder: &mut Builder<'_>) -> [Value; 2] {
        builder.with_constant(self.left, self.right.0)
    }
}

impl Pair for BranchConst {
    fn values(self, builder: &mut Builder<'_>) -> [Value; 2] {
        builder.with_constant(self.left, self.right.0)
    }
}
