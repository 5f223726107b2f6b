//! Chooses the instructions for each operation of MIR.

use quern_lower::mir::{
    Arithmetic, Builtin, Condition, Const, Instr, Op, Operand, Scalar, Symbol, Type, Var,
};

use super::method::Translator;
use super::names::{descriptor, field_name, method_name, prefix, type_descriptor};
use super::{CLASS, Constant, Routine};

/// Longer text is printed in pieces, because Jasmin 1.06 reads a token into 512 characters.
const MAX_LITERAL_BYTES: usize = 500;

impl Translator<'_> {
    /// An instruction whose value, if it has one, goes to a local or is dropped.
    pub fn statement(&mut self, instr: &Instr) {
        if let Some((var, step)) = increment(instr) {
            return self.code.increment(self.local(var), step);
        }
        match (self.compute(instr), instr.dst) {
            (true, Some(var)) => {
                self.code.store(prefix(self.function.vars[var.index()]), self.local(var));
            }
            (true, None) => self.code.op("pop", 1, 1, 0),
            (false, _) => {}
        }
    }

    pub fn push(&mut self, operand: Operand) {
        match operand {
            Operand::Var(var) => match self.nested[var.index()] {
                Some(instr) => {
                    let outer = self.mark(instr.site);
                    self.compute(instr);
                    self.mark(outer);
                }
                None => self.code.load(prefix(self.function.type_of(operand)), self.local(var)),
            },
            Operand::Const(Const::Bool(value)) => self.code.int(value.into()),
            Operand::Const(Const::I32(value)) => self.code.int(value),
            Operand::Const(Const::F32(bits)) => self.code.float(f32::from_bits(bits)),
            Operand::Const(other) => unreachable!("VC has no value like {other:?}"),
        }
    }

    /// Returns whether it left a value on the stack.
    fn compute(&mut self, Instr { dst, op, .. }: &Instr) -> bool {
        let function = self.function;
        if let Op::Builtin(Builtin::PrintString, args) = op
            && let [Operand::Const(Const::Str(id))] = **args
        {
            self.print(&function.strings[id.index()]);
            return false;
        }
        if let Op::Test(condition) = *op {
            self.test(condition);
            return true;
        }
        op.operands().iter().for_each(|&operand| self.push(operand));
        let first = || function.type_of(op.operands()[0]);
        let result = dst.map(|var| function.vars[var.index()]);
        match (op, result) {
            (Op::Copy(_), _) | (Op::Convert(_), None) => {}
            (Op::Negate(_), _) => self.code.op(format_args!("{}neg", prefix(first())), 1, 1, 1),
            (&Op::Arithmetic(arithmetic, _), _) => {
                self.code.op(format_args!("{}{}", prefix(first()), verb(arithmetic)), 1, 2, 1);
            }
            (Op::Convert(_), Some(to)) => {
                self.code.op(format_args!("{}2{}", prefix(first()), prefix(to)), 1, 1, 1);
            }
            (Op::Call { function: callee, result, args }, _) => {
                let descriptor = descriptor(args.iter().map(|&it| function.type_of(it)), *result);
                let signature = method_name(callee) + &descriptor;
                self.code.invoke(&signature, args.len(), result.iter().len());
                return result.is_some();
            }
            (Op::Builtin(builtin, args), _) => {
                // A routine either prints its one argument or reads a value.
                self.code.routine(Routine::of(*builtin), args.len(), 1 - args.len());
                return args.is_empty();
            }
            (Op::GetGlobal(_) | Op::NewArray(_), None) => return false,
            (Op::GetGlobal(global), Some(ty)) => self.field("getstatic", global, ty, 0),
            (Op::SetGlobal(global, _), _) => {
                self.field("putstatic", global, first(), 1);
                return false;
            }
            (&Op::NewArray(length), Some(ty)) => {
                self.code.int(i32::try_from(length).unwrap_or(i32::MAX));
                self.code.op(format_args!("newarray {}", element(ty)), 2, 1, 1);
            }
            (Op::GetElement(_), _) => {
                self.code.op(format_args!("{}aload", &element(first())[..1]), 1, 2, 1);
            }
            (Op::SetElement(_), _) => {
                self.code.op(format_args!("{}astore", &element(first())[..1]), 1, 3, 0);
                return false;
            }
            (other, _) => unreachable!("VC has no {other:?}"),
        }
        true
    }

    fn print(&mut self, mut text: &str) {
        while !text.is_empty() {
            let (piece, rest) = text.split_at(text.floor_char_boundary(MAX_LITERAL_BYTES));
            self.code.string(piece);
            self.code.routine(Routine::PrintString, 1, 0);
            text = rest;
        }
    }

    /// The JVM compares only to jump, so a truth value takes a fork.
    fn test(&mut self, condition: Condition) {
        self.tests += 1;
        let (fails, end) = (format!("False{}", self.tests), format!("End{}", self.tests));
        self.branch(condition, false, &fails);
        self.code.int(1);
        // The value leaves with the jump: the other arm starts without it.
        self.code.op(format_args!("goto {end}"), 3, 1, 0);
        self.code.label(fails);
        self.code.int(0);
        self.code.label(end);
    }

    fn field(&mut self, mnemonic: &str, global: &Symbol, ty: Type, pops: usize) {
        let (name, ty) = (field_name(global), type_descriptor(ty));
        self.code.op(format_args!("{mnemonic} {CLASS}/{name} {ty}"), 3, pops, 1 - pops);
        self.code.constants.push(Constant::Member(name));
    }
}

/// The variable and the step, if `instr` adds a small constant to an int in place.
fn increment(instr: &Instr) -> Option<(Var, i8)> {
    let Op::Arithmetic(arithmetic, [Operand::Var(var), Operand::Const(Const::I32(by))]) = instr.op
    else {
        return None;
    };
    let step = match arithmetic {
        Arithmetic::Add => by,
        Arithmetic::Sub => by.wrapping_neg(),
        _ => return None,
    };
    (instr.dst == Some(var)).then_some((var, step.try_into().ok()?))
}

fn verb(arithmetic: Arithmetic) -> &'static str {
    match arithmetic {
        Arithmetic::Add => "add",
        Arithmetic::Sub => "sub",
        Arithmetic::Mul => "mul",
        Arithmetic::Div => "div",
        Arithmetic::Rem => "rem",
    }
}

/// The type of an array's elements, as `newarray` spells it. Its first letter starts the
/// mnemonics that load and store an element.
fn element(array: Type) -> &'static str {
    match array {
        Type::Array(Scalar::Bool) => "boolean",
        Type::Array(Scalar::I32) => "int",
        Type::Array(Scalar::F32) => "float",
        other => unreachable!("VC has no array like {other:?}"),
    }
}
