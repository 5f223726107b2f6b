//! Blocks, jumps and comparisons.

use quern_lower::mir::{BlockId, Comparison, Condition, Exit, Operand, Type};
use quern_vm::bytecode::{
    Binary, BinaryConst, Bits, Branch, BranchConst, Instr, Kind, Offset, Relation, Slot,
};

use super::kind;
use super::layout::Block;
use super::translator::{Translator, immediate};

/// A jump to a block that returns becomes a copy of it, if it has up to this many operands.
const MAX_COPIED_OPERANDS: usize = 8;

impl Translator<'_> {
    pub(super) fn block(&mut self, blocks: &[Block<'_>], index: usize) {
        let (block, next) = (&blocks[index], BlockId(index as u32 + 1));
        self.instrs(block);
        if let Exit::Jump(target) = block.exit
            && target != next
            && let target = &blocks[target.index()]
            && is_worth_copying(target)
        {
            self.instrs(target);
            return self.exit(target, next);
        }
        self.exit(block, next);
    }

    fn instrs(&mut self, block: &Block<'_>) {
        for instr in block.instrs {
            self.site = instr.site.0;
            self.instr(instr);
        }
    }

    fn exit(&mut self, block: &Block<'_>, next: BlockId) {
        self.site = block.exit_site.0;
        match block.exit {
            Exit::Jump(target) => self.jump(target, next),
            Exit::Branch { condition, then, otherwise } => {
                let (relation, operands) = relation(condition);
                if then == next {
                    return self.branch(relation.negated(), operands, otherwise);
                }
                self.branch(relation, operands, then);
                self.jump(otherwise, next);
            }
            Exit::Return(value) => {
                let instr = match value.map_or(Some(Bits(0)), immediate) {
                    Some(value) => Instr::ReturnConst(value),
                    None => Instr::Return(self.operand_or_void(value.as_ref())),
                };
                self.push(instr);
            }
        }
    }

    fn jump(&mut self, target: BlockId, next: BlockId) {
        if target != next {
            self.push(Instr::Jump(Offset(target.0 as i32)));
        }
    }

    fn branch(&mut self, relation: Relation, operands: [Operand; 2], target: BlockId) {
        let offset = Offset(target.0 as i32);
        let ty = self.function.type_of(operands[0]);
        if let Some(right) = immediate(operands[1]) {
            let op = BranchConst { left: self.operand(operands[0]), right, offset };
            return self.push(match kind(ty) {
                Kind::Float | Kind::Single => Instr::JumpFloatConst(relation, op),
                _ => int_branch_const(relation, op),
            });
        }
        let [left, right] = self.operands(operands);
        let op = Branch { left, right, offset };
        let mirrored = Branch { left: right, right: left, offset };
        self.push(match relation.outcomes() {
            _ if ty == Type::Str => Instr::JumpStrings(relation, op),
            _ if is_float(ty) => Instr::JumpFloats(relation, op),
            [true, false, false] => Instr::JumpLt(op),
            [true, true, false] => Instr::JumpLe(op),
            [false, false, true] => Instr::JumpLt(mirrored),
            [false, true, true] => Instr::JumpLe(mirrored),
            [false, true, false] => Instr::JumpEq(op),
            _ => Instr::JumpNe(op),
        });
    }

    pub(super) fn test(&mut self, dst: Slot, condition: Condition) -> Instr {
        let (relation, operands) = relation(condition);
        let ty = self.function.type_of(operands[0]);
        if let Some(right) = immediate(operands[1]).filter(|_| !is_float(ty)) {
            let left = self.operand(operands[0]);
            return Instr::TestConst(relation, BinaryConst { dst, left, right });
        }
        let [left, right] = self.operands(operands);
        let op = Binary { dst, left, right };
        match kind(ty) {
            _ if ty == Type::Str => Instr::TestStrings(relation, op),
            Kind::Float | Kind::Single => Instr::TestFloats(relation, op),
            _ => Instr::Test(relation, op),
        }
    }
}

fn is_float(ty: Type) -> bool {
    matches!(ty, Type::Scalar(scalar) if scalar.is_float())
}

fn is_worth_copying(block: &Block<'_>) -> bool {
    let sizes = block.instrs.iter().map(|instr| instr.op.operands().len().max(1));
    matches!(block.exit, Exit::Return(_))
        && sizes.take(MAX_COPIED_OPERANDS + 1).sum::<usize>() <= MAX_COPIED_OPERANDS
}

/// The relation and its operands. Only the right one can be an immediate, so a constant goes there.
fn relation(
    Condition { comparison, operands: [left, right] }: Condition,
) -> (Relation, [Operand; 2]) {
    let relation = match comparison {
        Comparison::Eq => Relation::EQ,
        Comparison::Ne => Relation::NE,
        Comparison::Lt => Relation::LT,
        Comparison::Le => Relation::LE,
        Comparison::Gt => Relation::GT,
        Comparison::Ge => Relation::GE,
    };
    match left {
        Operand::Const(_) => (relation.mirrored(), [right, left]),
        Operand::Var(_) => (relation, [left, right]),
    }
}

/// `x <= c` is `x < c + 1`, or always true if there is no such number.
fn int_branch_const(relation: Relation, op: BranchConst) -> Instr {
    let moved = |step: i64, instr: fn(BranchConst) -> Instr| {
        let bound = op.right.0.cast_signed().checked_add(step);
        let branch = |bound: i64| instr(BranchConst { right: Bits(bound.cast_unsigned()), ..op });
        bound.map_or(Instr::Jump(op.offset), branch)
    };
    match relation.outcomes() {
        [true, false, false] => Instr::JumpLtConst(op),
        [true, true, false] => moved(1, Instr::JumpLtConst),
        [false, false, true] => Instr::JumpGtConst(op),
        [false, true, true] => moved(-1, Instr::JumpGtConst),
        [false, true, false] => Instr::JumpEqConst(op),
        _ => Instr::JumpNeConst(op),
    }
}
