//! Code that leaves a value on the operand stack. Every number of the machine is a double.

use quern_db::with_stack;
use quern_lower::mir::{Arithmetic, Comparison, Condition, Const, Op, Operand, Scalar, Type, Var};
use quern_vm::parir::{Instruction, Opcode, Slot};

use super::function::Translator;

const FLOAT: Type = Type::Scalar(Scalar::F64);

impl Translator<'_> {
    /// Pushes the result of `op`, if it has one, and gives its type as the machine sees it.
    pub(super) fn compute(&mut self, op: &Op, dst: Option<Var>) -> Option<Type> {
        let is_float = |operand| self.function.type_of(operand) == FLOAT;
        match *op {
            Op::Copy(value) => self.push(value),
            Op::Negate(value) => self.apply(Opcode::Mul, &[value, Const::I64(-1).into()]),
            Op::Arithmetic(Arithmetic::Div, [dividend, divisor]) if !is_float(dividend) => {
                self.push(divisor);
                self.without_remainder(dividend, divisor);
                self.op(Opcode::Div);
            }
            Op::Arithmetic(arithmetic, ref operands) => {
                self.apply(arithmetic_opcode(arithmetic), operands)
            }
            Op::Test(condition) => self.test(condition, true),
            Op::Convert(value) if is_float(value) => {
                self.without_remainder(value, Const::I64(1).into())
            }
            // The int 0 may be the double -0 by now, and adding zero mends that.
            Op::Convert(value) if dst.is_some_and(|dst| is_float(dst.into())) => {
                self.apply(Opcode::Add, &[value, Const::I64(0).into()]);
            }
            Op::Convert(value) => self.push(value),
            Op::GetElement([array, index]) => {
                self.push(index);
                self.lines.push(Instruction::PushIndexed(self.place(array)));
            }
            Op::Call { ref function, result, ref args } => {
                self.call(function, args);
                return result;
            }
            Op::Builtin(builtin, ref args) => return self.builtin(builtin, args).then_some(FLOAT),
            ref other => unreachable!("PArL has no {other:?}"),
        }
        Some(FLOAT)
    }

    /// Pushes 1 if the condition's truth is `wanted`, and otherwise 0.
    pub(super) fn test(&mut self, Condition { comparison, operands }: Condition, wanted: bool) {
        // The opposite of `<` is `>=` only where there is no NaN.
        let flips = !wanted && self.function.type_of(operands[0]) != FLOAT;
        let (opcode, opposite) = match comparison {
            Comparison::Lt => (Opcode::Less, Opcode::GreaterEqual),
            Comparison::Le => (Opcode::LessEqual, Opcode::Greater),
            Comparison::Gt => (Opcode::Greater, Opcode::LessEqual),
            Comparison::Ge => (Opcode::GreaterEqual, Opcode::Less),
            Comparison::Eq | Comparison::Ne => {
                return self.test_equality(operands, wanted == (comparison == Comparison::Eq));
            }
        };
        self.apply(if flips { opposite } else { opcode }, &operands);
        if !wanted && !flips {
            self.op(Opcode::Not);
        }
    }

    fn test_equality(&mut self, operands: [Operand; 2], wants_equal: bool) {
        let is_truth_value = operands[1] == Const::Bool(false).into();
        if is_truth_value {
            self.push(operands[0]);
        } else {
            self.apply(Opcode::Equal, &operands);
        }
        if wants_equal == is_truth_value {
            self.op(Opcode::Not);
        }
    }

    /// `value - value mod divisor`
    fn without_remainder(&mut self, value: Operand, divisor: Operand) {
        self.apply(Opcode::Mod, &[value, divisor]);
        self.apply(Opcode::Sub, &[value]);
    }

    /// The slot of an element, for `st`.
    pub(super) fn element_slot(&mut self, array: Operand, index: Operand) {
        let first = self.place(array).index as f64;
        match index {
            Operand::Const(Const::I64(index)) => self.number(first + index as f64),
            _ if first == 0.0 => self.push(index),
            _ => {
                self.push(index);
                self.number(first);
                self.op(Opcode::Add);
            }
        }
    }

    /// An instruction takes its first operand from the top.
    pub(super) fn apply(&mut self, opcode: Opcode, operands: &[Operand]) {
        operands.iter().rev().for_each(|&operand| self.push(operand));
        self.op(opcode);
    }

    pub(super) fn push(&mut self, operand: Operand) {
        match (operand, self.function.type_of(operand)) {
            (Operand::Const(Const::Bool(value)), _) => self.number(value.into()),
            (Operand::Const(Const::I64(value)), _) => self.number(value as f64),
            (Operand::Const(Const::F64(bits)), _) => self.float(f64::from_bits(bits)),
            (Operand::Const(other), _) => unreachable!("PArL has no {other:?}"),
            (Operand::Var(_), Type::FixedArray(_, length)) => {
                self.number(length.into());
                self.lines.push(Instruction::PushArray(self.place(operand)));
            }
            (Operand::Var(var), _) => match self.inlined[var.index()] {
                Some(instr) => {
                    let outer = self.mark(instr.site);
                    with_stack(|| self.compute(&instr.op, instr.dst));
                    self.mark(outer);
                }
                None => self.lines.push(Instruction::PushSlot(self.place(operand))),
            },
        }
    }

    fn float(&mut self, value: f64) {
        if value.is_finite() {
            return self.number(value);
        }
        // These have no literal, but a division by zero gives them.
        self.number(0.0);
        self.number(if value.is_nan() { 0.0 } else { value.signum() });
        self.op(Opcode::Div);
    }

    fn place(&self, operand: Operand) -> Slot {
        Slot { index: self.slot(operand.as_var().expect("only a variable has a place")), level: 0 }
    }
}

fn arithmetic_opcode(arithmetic: Arithmetic) -> Opcode {
    match arithmetic {
        Arithmetic::Add => Opcode::Add,
        Arithmetic::Sub => Opcode::Sub,
        Arithmetic::Mul => Opcode::Mul,
        Arithmetic::Div => Opcode::Div,
        Arithmetic::Rem => Opcode::Mod,
    }
}
