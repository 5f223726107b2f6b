//! Comparisons and logical operators, as jumps and as values.

use quern_db::with_stack;
use quern_hir::{BinaryOp, ExprId, ExprKind, UnaryOp};

use super::{Builder, PENDING};
use crate::mir::{Arithmetic, BlockId, Comparison, Condition, Const, Exit, Op, Scalar, Type};

impl Builder<'_> {
    /// Ends the open block with a jump that `expr` decides.
    pub(super) fn branch(&mut self, expr: ExprId, then: BlockId, otherwise: BlockId) {
        with_stack(|| match self.body.exprs[expr].kind {
            ExprKind::Unary { op: UnaryOp::Not, operand } => self.branch(operand, otherwise, then),
            ExprKind::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), lhs, rhs, .. }
                if self.rules.short_circuit =>
            {
                let undecided = self.graph.label();
                match op {
                    BinaryOp::And => self.branch(lhs, undecided, otherwise),
                    _ => self.branch(lhs, then, undecided),
                }
                self.graph.place(undecided);
                self.branch(rhs, then, otherwise);
            }
            _ => {
                let condition = self.condition(expr);
                self.graph.site = self.body.exprs[expr].site;
                self.graph.exit(Exit::Branch { condition, then, otherwise });
            }
        });
    }

    /// The comparison that holds when `expr` is true.
    pub(super) fn condition(&mut self, expr: ExprId) -> Condition {
        if let ExprKind::Binary { op, lhs, rhs, .. } = self.body.exprs[expr].kind
            && let Some(comparison) = comparison(op)
        {
            return Condition { comparison, operands: self.operands(lhs, rhs) };
        }
        self.against_zero(Comparison::Ne, expr)
    }

    pub(super) fn against_zero(&mut self, comparison: Comparison, expr: ExprId) -> Condition {
        let value = self.value(expr);
        Condition { comparison, operands: [value, self.graph.default_value(self.type_of(expr))] }
    }

    /// `and` or `or` where its value is wanted.
    pub(super) fn logical(&mut self, expr: ExprId, op: BinaryOp, lhs: ExprId, rhs: ExprId) -> Op {
        if self.rules.short_circuit {
            return self.truth_by_jumps(expr);
        }
        // With both sides as 0 or 1, their sum tells how many hold.
        let count = Type::Scalar(Scalar::I64);
        let sides = self.evaluate([PENDING; 2], |builder, side| {
            let condition = builder.condition([lhs, rhs][side]);
            builder.graph.temporary(count, Op::Test(condition))
        });
        let sum = self.graph.temporary(count, Op::Arithmetic(Arithmetic::Add, sides));
        let enough = Const::I64(if op == BinaryOp::And { 1 } else { 0 });
        Op::Test(Condition { comparison: Comparison::Gt, operands: [sum, enough.into()] })
    }

    fn truth_by_jumps(&mut self, expr: ExprId) -> Op {
        let ty @ Type::Scalar(scalar) = self.type_of(expr) else {
            unreachable!("truth is a scalar")
        };
        let truth = self.graph.var(ty);
        let [on_true, on_false, end] = [(); 3].map(|()| self.graph.label());
        self.branch(expr, on_true, on_false);
        for (label, value) in [(on_true, 1), (on_false, 0)] {
            self.graph.place(label);
            self.graph.push(Some(truth), Op::Copy(Const::small(scalar, value).into()));
            self.graph.exit(Exit::Jump(end));
        }
        self.graph.place(end);
        Op::Copy(truth.into())
    }
}

fn comparison(op: BinaryOp) -> Option<Comparison> {
    Some(match op {
        BinaryOp::Eq => Comparison::Eq,
        BinaryOp::Ne => Comparison::Ne,
        BinaryOp::Lt => Comparison::Lt,
        BinaryOp::Le => Comparison::Le,
        BinaryOp::Gt => Comparison::Gt,
        BinaryOp::Ge => Comparison::Ge,
        _ => return None,
    })
}
