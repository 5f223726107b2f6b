//! Drops the variables and strings that the code no longer mentions, and renumbers the rest.

use std::mem;

use crate::mir::{Const, Function, Operand, StringId, Var};

/// Parameters keep their numbers. The rest are numbered as the code first mentions them.
pub(super) fn compact(function: &mut Function) {
    let mut vars = Renumbering::new(function.vars.len());
    let mut strings = Renumbering::new(function.strings.len());
    for param in 0..function.param_count {
        vars.number(param);
    }

    let mut renumber = |operands: &mut [Operand], vars: &mut Renumbering| {
        for operand in operands {
            match operand {
                Operand::Var(var) => *var = Var(vars.number(var.index())),
                Operand::Const(Const::Str(id)) => *id = StringId(strings.number(id.index())),
                Operand::Const(_) => {}
            }
        }
    };
    for block in &mut function.blocks {
        for instr in &mut block.instrs {
            renumber(instr.op.operands_mut(), &mut vars);
            instr.dst = instr.dst.map(|dst| Var(vars.number(dst.index())));
        }
        renumber(block.exit.operands_mut(), &mut vars);
        // The function is about to be stored for as long as its source stays the same.
        block.instrs.shrink_to_fit();
    }
    function.blocks.shrink_to_fit();

    function.vars = vars.old.iter().map(|&old| function.vars[old]).collect();
    function.strings =
        strings.old.iter().map(|&old| mem::take(&mut function.strings[old])).collect();
}

struct Renumbering {
    /// The new number of each old one.
    new: Vec<Option<u32>>,
    /// The old number of each new one.
    old: Vec<usize>,
}

impl Renumbering {
    fn new(count: usize) -> Renumbering {
        Renumbering { new: vec![None; count], old: Vec::with_capacity(count) }
    }

    fn number(&mut self, old: usize) -> u32 {
        *self.new[old].get_or_insert_with(|| {
            self.old.push(old);
            self.old.len() as u32 - 1
        })
    }
}
