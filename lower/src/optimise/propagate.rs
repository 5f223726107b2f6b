//! Replaces a read by the constant or variable that was copied, folds what then can be folded,
//! and lets a branch make the comparison whose result it was testing.
//!
//! What is known at the end of a block also holds in a successor that has no other way in. Such
//! blocks form trees (extended basic blocks), which are walked with a log of what to forget.

use super::fold::{decide, fold};
use crate::mir::{
    Block, BlockId, Comparison, Condition, Const, Exit, Function, Op, Operand, Type, Var,
};

/// Takes how many edges lead to each block.
pub(super) fn propagate(function: &mut Function, edges_into: &[u32]) {
    let mut facts = Facts::new(&function.vars, &function.strings);
    facts.count_writes(function.param_count, &function.blocks);

    // Each block to visit, with the length of the log at the end of its predecessor.
    let mut pending: Vec<(BlockId, usize)> = Vec::with_capacity(8);
    let roots = (0..).map(BlockId).zip(edges_into);
    for (root, _) in roots.filter(|&(id, &edges)| id == BlockId::ENTRY || edges > 1) {
        pending.push((root, 0));
        while let Some((id, log_length)) = pending.pop() {
            facts.forget_since(log_length);
            let block = &mut function.blocks[id.index()];
            facts.rewrite(block);
            for child in block.exit.successors().filter(|next| edges_into[next.index()] == 1) {
                pending.push((child, facts.log.len()));
            }
        }
    }
}

struct Facts<'f> {
    types: &'f [Type],
    strings: &'f [Box<str>],
    vars: Vec<VarFacts>,
    /// The writes on the path from the root of the tree to here. Positions in it serve as time.
    log: Vec<Write>,
}

#[derive(Clone, Copy, Default)]
struct VarFacts {
    write_count: u32,
    /// The constant that its only write gives it. No read comes before a write, so this holds in
    /// the whole function.
    always: Option<Const>,
    /// The position of its latest write in the log.
    latest: Option<u32>,
}

struct Write {
    var: Var,
    value: Value,
    /// What [`VarFacts::latest`] was before.
    previous: Option<u32>,
}

#[derive(Clone, Copy)]
enum Value {
    Unknown,
    Copy(Operand),
    Test(Condition),
}

impl<'f> Facts<'f> {
    fn new(types: &'f [Type], strings: &'f [Box<str>]) -> Facts<'f> {
        let vars = vec![VarFacts::default(); types.len()];
        Facts { types, strings, vars, log: Vec::with_capacity(types.len() + 8) }
    }

    fn count_writes(&mut self, param_count: usize, blocks: &[Block]) {
        self.vars[..param_count].iter_mut().for_each(|param| param.write_count = 1);
        let written = blocks.iter().flat_map(|block| &block.instrs).filter_map(|instr| instr.dst);
        written.for_each(|var| self.vars[var.index()].write_count += 1);
    }

    fn rewrite(&mut self, block: &mut Block) {
        for instr in &mut block.instrs {
            self.substitute(instr.op.operands_mut());
            let Some(dst) = instr.dst else { continue };
            if let Op::Test(condition) = &mut instr.op {
                *condition = self.fuse_test(*condition);
            }
            if let Some(value) = fold(&instr.op, self.types[dst.index()], self.strings) {
                instr.op = Op::Copy(value);
            }
            self.record(dst, &instr.op);
        }

        self.substitute(block.exit.operands_mut());
        if let Exit::Branch { mut condition, mut then, mut otherwise } = block.exit {
            while let Some((inner, holds)) = self.tested_by(condition) {
                condition = inner;
                if !holds {
                    (then, otherwise) = (otherwise, then);
                }
            }
            block.exit = match decide(condition, self.strings) {
                Some(holds) => Exit::Jump(if holds { then } else { otherwise }),
                None => Exit::Branch { condition, then, otherwise },
            };
        }
    }

    fn substitute(&self, operands: &mut [Operand]) {
        for operand in operands {
            if let Some(source) = operand.as_var().and_then(|var| self.source_of(var)) {
                *operand = source;
            }
        }
    }

    fn fuse_test(&self, mut condition: Condition) -> Condition {
        while let Some(inner) = self
            .tested_by(condition)
            .and_then(|(inner, holds)| if holds { Some(inner) } else { self.opposite(inner) })
        {
            condition = inner;
        }
        condition
    }

    /// If `condition` compares the result of an earlier test with zero: that test, and whether
    /// `condition` asks that it held.
    fn tested_by(&self, condition: Condition) -> Option<(Condition, bool)> {
        let [Operand::Var(var), Operand::Const(Const::Bool(false) | Const::I64(0))] =
            condition.operands
        else {
            return None;
        };
        match condition.comparison {
            Comparison::Ne => Some((self.test_in(var)?, true)),
            Comparison::Eq => Some((self.test_in(var)?, false)),
            _ => None,
        }
    }

    /// An ordering of floats has no opposite, because of NaN.
    fn opposite(&self, Condition { comparison, operands }: Condition) -> Option<Condition> {
        let ty = match operands[0] {
            Operand::Var(var) => self.types[var.index()],
            Operand::Const(value) => value.ty(),
        };
        let comparison = match comparison {
            Comparison::Eq => Comparison::Ne,
            Comparison::Ne => Comparison::Eq,
            _ if matches!(ty, Type::Scalar(scalar) if scalar.is_float()) => return None,
            Comparison::Lt => Comparison::Ge,
            Comparison::Le => Comparison::Gt,
            Comparison::Gt => Comparison::Le,
            Comparison::Ge => Comparison::Lt,
        };
        Some(Condition { comparison, operands })
    }

    /// What `var` is a copy of, if that has not been written since.
    fn source_of(&self, var: Var) -> Option<Operand> {
        let facts = &self.vars[var.index()];
        let Some(time) = facts.latest else { return facts.always.map(Operand::from) };
        let Value::Copy(source) = self.log[time as usize].value else { return None };
        self.is_unchanged_since(time, source).then_some(source)
    }

    /// The test whose result `var` holds, if its operands have not been written since.
    fn test_in(&self, var: Var) -> Option<Condition> {
        let time = self.vars[var.index()].latest?;
        let Value::Test(test) = self.log[time as usize].value else { return None };
        test.operands.iter().all(|&it| self.is_unchanged_since(time, it)).then_some(test)
    }

    fn is_unchanged_since(&self, time: u32, operand: Operand) -> bool {
        operand.as_var().is_none_or(|var| self.vars[var.index()].latest < Some(time))
    }

    fn record(&mut self, var: Var, op: &Op) {
        let value = match *op {
            Op::Copy(source) => Value::Copy(source),
            Op::Test(condition) => Value::Test(condition),
            _ => Value::Unknown,
        };
        let facts = &mut self.vars[var.index()];
        if let (Value::Copy(Operand::Const(constant)), 1) = (value, facts.write_count) {
            facts.always = Some(constant);
        }
        let previous = facts.latest.replace(self.log.len() as u32);
        self.log.push(Write { var, value, previous });
    }

    fn forget_since(&mut self, log_length: usize) {
        for write in self.log.drain(log_length..).rev() {
            self.vars[write.var.index()].latest = write.previous;
        }
    }
}
