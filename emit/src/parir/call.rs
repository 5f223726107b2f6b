//! Calls of functions and of the display's instructions.

use std::borrow::Cow;

use quern_lower::mir::{Builtin, Operand, Symbol};
use quern_parse::TOP_LEVEL;
use quern_vm::parir::{Instruction, Opcode};

use super::function::{Translator, slot_count};

/// `.main` is the top level, so a function of that name, or one that it could become, gains a `_`.
pub(super) fn label(symbol: &Symbol) -> Cow<'static, str> {
    match symbol.source_name() {
        TOP_LEVEL => "main".into(),
        name if name.trim_end_matches('_') == "main" => format!("{name}_").into(),
        name => name.to_owned().into(),
    }
}

impl Translator<'_> {
    pub(super) fn call(&mut self, function: &Symbol, args: &[Operand]) {
        args.iter().rev().for_each(|&arg| self.push(arg));
        let slots: u64 = args.iter().map(|&arg| slot_count(self.function.type_of(arg))).sum();
        self.number(slots as f64);
        self.lines.push(Instruction::PushLabel(label(function)));
        self.op(Opcode::Call);
    }

    /// Tells whether it leaves a result.
    pub(super) fn builtin(&mut self, builtin: Builtin, args: &[Operand]) -> bool {
        let (opcode, has_result) = match builtin {
            Builtin::PrintNumberLine => (Opcode::Print, false),
            Builtin::Delay => (Opcode::Delay, false),
            Builtin::Clear => (Opcode::Clear, false),
            Builtin::WritePixel => (Opcode::Write, false),
            Builtin::WriteBox => (Opcode::WriteBox, false),
            Builtin::ReadPixel => (Opcode::Read, true),
            Builtin::DisplayWidth => (Opcode::Width, true),
            Builtin::DisplayHeight => (Opcode::Height, true),
            Builtin::RandomInt => (Opcode::Random, true),
            other => unreachable!("PArL has no {other:?}"),
        };
        self.apply(opcode, args);
        has_result
    }
}
