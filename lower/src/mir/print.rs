//! MIR as text, for people to read.

use std::fmt::{self, Display, Formatter};

use rustc_hash::FxHashMap;

use super::{
    Arithmetic, BlockId, Comparison, Condition, Const, Exit, Function, Op, Operand, Outline,
    Scalar, Type, Var,
};

impl Display for Function {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let declared =
            |var: Var| fmt::from_fn(move |f| write!(f, "{var}: {}", self.vars[var.index()]));
        let params = (0..self.param_count as u32).map(|index| declared(Var(index)));
        write!(f, "function {}({})", self.symbol, list(params))?;
        if let Some(result) = self.result {
            write!(f, " -> {result}")?;
        }
        writeln!(f, " {{")?;
        for (id, block) in (0..).map(BlockId).zip(&self.blocks) {
            writeln!(f, "{id}:")?;
            for instr in &block.instrs {
                match instr.dst {
                    Some(dst) => writeln!(f, "    {} = {}", declared(dst), self.op(&instr.op))?,
                    None => writeln!(f, "    {}", self.op(&instr.op))?,
                }
            }
            match block.exit {
                Exit::Jump(target) => writeln!(f, "    jump {target}")?,
                Exit::Branch { condition, then, otherwise } => writeln!(
                    f,
                    "    if {} then {then} else {otherwise}",
                    self.condition(condition)
                )?,
                Exit::Return(Some(value)) => writeln!(f, "    return {}", self.operand(value))?,
                Exit::Return(None) => writeln!(f, "    return")?,
            }
        }
        writeln!(f, "}}")
    }
}

/// The parts that need the function to look their strings up.
impl Function {
    fn op(&self, op: &Op) -> impl Display {
        let show = |operand: &Operand| self.operand(*operand);
        let args = list(op.operands().iter().map(show));
        fmt::from_fn(move |f| match op {
            Op::Copy(value) => show(value).fmt(f),
            Op::Negate(value) => write!(f, "negate {}", show(value)),
            Op::Arithmetic(operator, [left, right]) => {
                write!(f, "{} {operator} {}", show(left), show(right))
            }
            Op::Test(condition) => self.condition(*condition).fmt(f),
            Op::Convert(value) => write!(f, "convert {}", show(value)),
            Op::Call { function, .. } => write!(f, "call {function}({args})"),
            Op::CallVirtual { selector, .. } => write!(f, "call virtual {selector}({args})"),
            Op::Builtin(builtin, _) => write!(f, "{builtin:?}({args})"),
            Op::New(class) => write!(f, "new {class}"),
            Op::Downcast(class, object) => write!(f, "downcast {} to {class}", show(object)),
            Op::GetField(field, object) => write!(f, "{}->{field}", show(object)),
            Op::SetField(field, [object, value]) => {
                write!(f, "{}->{field} = {}", show(object), show(value))
            }
            Op::GetGlobal(global) => write!(f, "global {global}"),
            Op::SetGlobal(global, value) => write!(f, "global {global} = {}", show(value)),
            Op::Mark(step) => write!(f, "mark {step}"),
            Op::NewArray(length) => write!(f, "new [{length}]"),
            Op::GetElement([array, index]) => write!(f, "{}[{}]", show(array), show(index)),
            Op::SetElement([array, index, value]) => {
                write!(f, "{}[{}] = {}", show(array), show(index), show(value))
            }
        })
    }

    fn condition(&self, condition: Condition) -> impl Display {
        let [left, right] = condition.operands.map(|operand| self.operand(operand));
        fmt::from_fn(move |f| write!(f, "{left} {} {right}", condition.comparison))
    }

    fn operand(&self, operand: Operand) -> impl Display {
        fmt::from_fn(move |f| match operand {
            Operand::Var(var) => var.fmt(f),
            Operand::Const(Const::Bool(value)) => value.fmt(f),
            Operand::Const(Const::I32(value)) => value.fmt(f),
            Operand::Const(Const::I64(value)) => value.fmt(f),
            Operand::Const(Const::F32(bits)) => write!(f, "{:?}", f32::from_bits(bits)),
            Operand::Const(Const::F64(bits)) => write!(f, "{:?}", f64::from_bits(bits)),
            Operand::Const(Const::Str(id)) => write!(f, "{:?}", self.strings[id.index()]),
            Operand::Const(Const::Null) => f.write_str("null"),
        })
    }
}

impl Display for Outline {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "entry {}", list(self.entry.iter()))?;
        for global in &self.globals {
            writeln!(f, "global {}: {}", global.symbol, global.ty)?;
        }
        for class in &self.classes {
            write!(f, "\nclass {}", class.symbol)?;
            if let Some(parent) = class.parent {
                write!(f, " : {}", self.classes[parent].symbol)?;
            }
            writeln!(f, " {{")?;
            let parent = |class: &&super::Class| class.parent.map(|parent| &self.classes[parent]);
            let ancestry: Vec<_> = std::iter::successors(Some(class), parent).collect();
            for field in ancestry.iter().rev().flat_map(|class| &class.fields) {
                writeln!(f, "    field {}: {}", field.symbol, field.ty)?;
            }
            let methods = ancestry.iter().rev().flat_map(|class| &class.methods);
            let lowest: FxHashMap<_, _> =
                methods.clone().map(|it| (&it.selector, &it.function)).collect();
            for slot in methods.filter(|method| method.opens_slot()) {
                writeln!(f, "    virtual {} = {}", slot.selector, lowest[&slot.selector])?;
            }
            writeln!(f, "}}")?;
        }
        let mut functions = self.builtin_methods.iter().chain(&self.constructor_chains);
        functions.try_for_each(|function| write!(f, "\n{function}"))
    }
}

fn list(items: impl Iterator<Item: Display> + Clone) -> impl Display {
    fmt::from_fn(move |f| {
        items
            .clone()
            .enumerate()
            .try_for_each(|(index, item)| write!(f, "{}{item}", if index == 0 { "" } else { ", " }))
    })
}

impl Display for Var {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "v{}", self.0)
    }
}

impl Display for BlockId {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "b{}", self.0)
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Type::Scalar(scalar) => scalar.fmt(f),
            Type::Str => f.write_str("str"),
            Type::Object => f.write_str("object"),
            Type::FixedArray(element, length) => write!(f, "[{element}; {length}]"),
            Type::Array(element) => write!(f, "[{element}]"),
        }
    }
}

impl Display for Scalar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Scalar::Bool => "bool",
            Scalar::I32 => "i32",
            Scalar::I64 => "i64",
            Scalar::F32 => "f32",
            Scalar::F64 => "f64",
        })
    }
}

impl Display for Arithmetic {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Arithmetic::Add => "+",
            Arithmetic::Sub => "-",
            Arithmetic::Mul => "*",
            Arithmetic::Div => "/",
            Arithmetic::Rem => "%",
        })
    }
}

impl Display for Comparison {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Comparison::Eq => "==",
            Comparison::Ne => "!=",
            Comparison::Lt => "<",
            Comparison::Le => "<=",
            Comparison::Gt => ">",
            Comparison::Ge => ">=",
        })
    }
}
