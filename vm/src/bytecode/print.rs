//! Bytecode as text, for people to read.

use std::fmt::{self, Display, Formatter};

use super::{Bits, Element, Instr, Kind, Relation, Slot, UnlinkedFunction};

impl Display for UnlinkedFunction {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let params: Vec<_> = (0..self.param_count as u32).map(|n| self.slot(Slot(n))).collect();
        let result = format!("{:?}", self.result).to_lowercase();
        writeln!(f, "function {}({}) -> {result}", self.symbol, params.join(", "))?;
        for (index, instr) in self.code.iter().enumerate() {
            let operands = instr.operands();
            let (before, after) = self.immediates(instr);
            let parts: Vec<String> = (operands.dst.map(|slot| self.slot(slot)).into_iter())
                .chain(before)
                .chain(operands.sources().map(|slot| self.slot(slot)))
                .chain(after)
                .chain(instr.target(index).map(|target| format!("@{target}")))
                .collect();
            let line = format!("{index:>5}  {:<16} {}", name(instr), parts.join(", "));
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

impl UnlinkedFunction {
    fn slot(&self, slot: Slot) -> String {
        match self.slots.get(slot.index()) {
            Some(Kind::Void) => "_".to_owned(),
            Some(Kind::Int) => format!("i{}", slot.0),
            Some(Kind::Float | Kind::Single) => format!("f{}", slot.0),
            Some(Kind::Reference) => format!("r{}", slot.0),
            None => format!("?{}", slot.0),
        }
    }

    /// The operands that are not slots or jumps: one to show before the sources, and one after.
    fn immediates(&self, instr: &Instr) -> (Option<String>, Option<String>) {
        use Instr::*;
        let symbol = |index: u32| self.symbols.get(index as usize).map(|name| name.to_string());
        let kind = |slot: Slot| self.slots.get(slot.index()).copied().unwrap_or(Kind::Void);
        match *instr {
            Const { dst, value } => (None, Some(constant(value, kind(dst)))),
            ReturnConst(value) => (None, Some(constant(value, self.result))),
            SetElementConst { element, value, .. } => {
                let is_float = matches!(element, Element::Single | Element::Float);
                let kind = if is_float { Kind::Float } else { Kind::Int };
                (Some(format!("{element:?}")), Some(constant(value, kind)))
            }
            GetElement { element, .. } | SetElement { element, .. } => {
                (Some(format!("{element:?}")), None)
            }
            Literal { literal, .. } => {
                (None, self.literals.get(literal as usize).map(|text| format!("{text:?}")))
            }
            AddConst(op) | MulConst(op) | DivConst(op) | RemConst(op) | SubFromConst(op)
            | AddConst32(op) | MulConst32(op) | AddFloatConst(op) | MulFloatConst(op)
            | DivFloatConst(op) | AddSingleConst(op) | MulSingleConst(op) | DivSingleConst(op) => {
                (None, Some(constant(op.right, kind(op.left))))
            }
            JumpEqConst(op) | JumpNeConst(op) | JumpLtConst(op) | JumpGtConst(op) => {
                (None, Some(constant(op.right, kind(op.left))))
            }
            TestConst(relation, op) => {
                (Some(relation.to_string()), Some(constant(op.right, kind(op.left))))
            }
            JumpFloatConst(relation, op) => {
                (Some(relation.to_string()), Some(constant(op.right, Kind::Float)))
            }
            Test(relation, _)
            | TestFloats(relation, _)
            | TestStrings(relation, _)
            | JumpFloats(relation, _)
            | JumpStrings(relation, _) => (Some(relation.to_string()), None),
            Convert(conversion, _) => (Some(format!("{conversion:?}")), None),
            Builtin(builtin, _) => (Some(format!("{builtin:?}")), None),
            Arg { index, .. } | ArgPair { index, .. } => (Some(format!("#{index}")), None),
            NewArray { element, length, .. } => {
                (Some(format!("{element:?}")), Some(length.to_string()))
            }
            Call(call) | CallVirtual(call) => (symbol(call.callee), None),
            New { class, .. } | Downcast { class, .. } => (symbol(class), None),
            GetField { field, .. } | SetField { field, .. } | SetReference { field, .. } => {
                (symbol(field), None)
            }
            GetGlobal { global, .. } | SetGlobal { global, .. } => (symbol(global), None),
            _ => (None, None),
        }
    }
}

impl Display for Relation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.holds(None) && *self != Relation::NE {
            return write!(f, "not {}", self.negated());
        }
        f.write_str(match self.outcomes() {
            [true, false, false] => "<",
            [true, true, false] => "<=",
            [false, false, true] => ">",
            [false, true, true] => ">=",
            [false, true, false] => "==",
            _ => "!=",
        })
    }
}

/// The name of the variant.
fn name(instr: &Instr) -> String {
    format!("{instr:?}").chars().take_while(char::is_ascii_alphanumeric).collect()
}

fn constant(Bits(bits): Bits, kind: Kind) -> String {
    match kind {
        Kind::Float | Kind::Single => format!("{:?}", f64::from_bits(bits)),
        Kind::Reference if bits == 0 => "null".to_owned(),
        _ => bits.cast_signed().to_string(),
    }
}
