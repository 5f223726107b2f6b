//! Removes the instructions whose result is never read, unless they can fail or have an effect.

use crate::mir::{Arithmetic, BlockId, Builtin, Const, Function, Liveness, Op, Operand, Type};

/// Tells whether anything went.
pub(super) fn remove_dead_code(function: &mut Function) -> bool {
    let liveness = (function.blocks.len() > 1).then(|| Liveness::new(function));
    let may_be_live_out = |block, var| match &liveness {
        None => false,
        Some(Ok(liveness)) => liveness.is_live_out(block, var),
        Some(Err(crossing)) => crossing.contains(var),
    };
    // Walking backwards: the block in which each variable was last met, and whether as a read.
    let mut last_met: Vec<Option<(BlockId, bool)>> = vec![None; function.vars.len()];
    let mut removed = false;

    for (id, block) in (0..).map(BlockId).zip(&mut function.blocks) {
        let read = |operands: &[Operand], last_met: &mut [Option<(BlockId, bool)>]| {
            for var in operands.iter().filter_map(|operand| operand.as_var()) {
                last_met[var.index()] = Some((id, true));
            }
        };
        read(block.exit.operands(), &mut last_met);

        // The instructions that stay gather at the end of the block.
        let mut first_kept = block.instrs.len();
        for index in (0..block.instrs.len()).rev() {
            let instr = &mut block.instrs[index];
            let is_live = instr.dst.is_some_and(|dst| match last_met[dst.index()] {
                Some((block, is_read)) if block == id => is_read,
                _ => may_be_live_out(id, dst),
            });
            let copies_itself =
                matches!(instr.op, Op::Copy(Operand::Var(source)) if instr.dst == Some(source));
            if copies_itself || !is_live && is_pure(&instr.op, &function.vars) {
                continue;
            }
            if !is_live && matches!(instr.op, Op::Call { .. } | Op::CallVirtual { .. }) {
                instr.dst = None;
            }
            if let Some(dst) = instr.dst {
                last_met[dst.index()] = Some((id, false));
            }
            read(instr.op.operands(), &mut last_met);
            first_kept -= 1;
            if index != first_kept {
                block.instrs.swap(index, first_kept);
            }
        }
        if first_kept > 0 {
            block.instrs.drain(..first_kept);
            removed = true;
        }
    }
    removed
}

/// Whether only the result shows that `op` ran. Running out of memory is nothing to preserve.
fn is_pure(op: &Op, vars: &[Type]) -> bool {
    match *op {
        Op::Arithmetic(Arithmetic::Div | Arithmetic::Rem, [_, divisor]) => match divisor {
            Operand::Const(value) => !matches!(value, Const::I32(0) | Const::I64(0)),
            Operand::Var(var) => matches!(vars[var.index()], Type::Scalar(ty) if ty.is_float()),
        },
        Op::Copy(_) | Op::Negate(_) | Op::Arithmetic(..) | Op::Test(_) | Op::Convert(_) => true,
        Op::New(_) | Op::NewArray(_) | Op::GetGlobal(_) => true,
        Op::Builtin(builtin, _) => matches!(
            builtin,
            Builtin::Concat
                | Builtin::Length
                | Builtin::Substring
                | Builtin::IntToString
                | Builtin::FloatToHexString
                | Builtin::ClassName
        ),
        Op::Call { .. } | Op::CallVirtual { .. } | Op::SetGlobal(..) => false,
        Op::Downcast(..) | Op::GetField(..) | Op::SetField(..) => false,
        Op::GetElement(_) | Op::SetElement(_) | Op::Mark(_) => false,
    }
}
