//! Expressions become instructions.

use quern_db::with_stack;
use quern_hir::{BinaryOp, ExprId, ExprKind, Literal, UnaryOp, Width};
use quern_ty::{Ty, descends_from};

use super::{Builder, PENDING, THIS};
use crate::mir::{Arithmetic, Builtin, Comparison, Const, Op, Operand, Type};
use crate::symbols::name_symbol;

impl Builder<'_> {
    /// Evaluates `expr`, and gives where its value is.
    pub(super) fn value(&mut self, expr: ExprId) -> Operand {
        self.value_as(expr, self.inference.exprs[expr])
    }

    pub(super) fn value_as(&mut self, expr: ExprId, ty: Ty) -> Operand {
        let op = self.op_as(expr, ty);
        self.settle(op, ty)
    }

    /// Where the result of `op` can be read, after the operands that follow it have been evaluated.
    pub(super) fn settle(&mut self, op: Op, ty: Ty) -> Operand {
        match op {
            Op::Copy(value) if !self.copies_operands || value.as_var().is_none() => value,
            op => self.graph.temporary(self.value_type(ty), op),
        }
    }

    /// As [`Self::op`], with the conversion that the language makes by itself where `ty` is due.
    pub(super) fn op_as(&mut self, expr: ExprId, ty: Ty) -> Op {
        match (self.inference.exprs[expr], ty) {
            (Ty::INT, Ty::FLOAT) => Op::Convert(self.value(expr)),
            _ => self.op(expr),
        }
    }

    /// Evaluates `expr` for what it does.
    pub(super) fn effect(&mut self, expr: ExprId) {
        match self.body.exprs[expr].kind {
            ExprKind::Call { callee, ref args } if self.inference.exprs[expr] == Ty::VOID => {
                if let Some(call) = self.call(expr, callee, args) {
                    self.graph.push(None, call);
                }
            }
            _ => _ = self.value(expr),
        }
    }

    pub(super) fn operands(&mut self, lhs: ExprId, rhs: ExprId) -> [Operand; 2] {
        let is_float = [lhs, rhs].iter().any(|&it| self.inference.exprs[it] == Ty::FLOAT);
        self.operands_as([lhs, rhs], if is_float { Ty::FLOAT } else { self.inference.exprs[lhs] })
    }

    fn operands_as(&mut self, exprs: [ExprId; 2], ty: Ty) -> [Operand; 2] {
        self.evaluate([PENDING; 2], |builder, side| builder.value_as(exprs[side], ty))
    }

    /// Evaluates all of `expr` but the last step, which it leaves to the caller to put somewhere.
    fn op(&mut self, id: ExprId) -> Op {
        let expr = &self.body.exprs[id];
        let op = with_stack(|| match expr.kind {
            ExprKind::Literal(ref literal) => Op::Copy(self.literal(literal)),
            ExprKind::Name(_) => self.read(id),
            ExprKind::This | ExprKind::Super => Op::Copy(THIS.into()),
            ExprKind::Unary { op, operand } => match op {
                UnaryOp::Plus => Op::Copy(self.value(operand)),
                UnaryOp::Minus => Op::Negate(self.value(operand)),
                UnaryOp::Not => Op::Test(self.against_zero(Comparison::Eq, operand)),
            },
            ExprKind::Binary { op, lhs, rhs, .. } => self.binary(id, op, lhs, rhs),
            ExprKind::Assign { target, value } => Op::Copy(self.assign(target, value)),
            ExprKind::Cast { operand, .. } => self.cast(operand, self.inference.exprs[id]),
            ExprKind::Member { object, .. } => Op::GetField(self.field(id), self.value(object)),
            ExprKind::Call { callee, ref args } => {
                self.call(id, callee, args).expect("it has a result")
            }
            ExprKind::New { ref args, .. } => Op::Copy(self.construct(id, args)),
            ExprKind::Index { array, index } => {
                Op::GetElement([self.value(array), self.value(index)])
            }
            ExprKind::List(_) => unreachable!("a list is lowered with its variable"),
            ExprKind::Broken => unreachable!("only a program without errors is lowered"),
        });
        self.graph.site = expr.site;
        op
    }

    fn literal(&mut self, literal: &Literal) -> Operand {
        match *literal {
            Literal::Bool(value) => Const::Bool(value).into(),
            Literal::Int(value) => self.int(value),
            Literal::Float(bits) => match self.rules.float_width {
                Width::Bits32 => Const::F32((f64::from_bits(bits) as f32).to_bits()).into(),
                Width::Bits64 => Const::F64(bits).into(),
            },
            Literal::Colour(value) => self.int(value.into()),
            Literal::Str(ref text) => self.graph.string(text),
        }
    }

    pub(super) fn int(&self, value: i64) -> Operand {
        match self.rules.int_width {
            Width::Bits32 => Const::I32(value as i32).into(),
            Width::Bits64 => Const::I64(value).into(),
        }
    }

    fn binary(&mut self, id: ExprId, op: BinaryOp, lhs: ExprId, rhs: ExprId) -> Op {
        let arithmetic = match op {
            BinaryOp::Add if self.type_of(id) == Type::Str => {
                return Op::Builtin(Builtin::Concat, self.operands(lhs, rhs).into());
            }
            BinaryOp::Add => Arithmetic::Add,
            BinaryOp::Sub => Arithmetic::Sub,
            BinaryOp::Mul => Arithmetic::Mul,
            BinaryOp::Div | BinaryOp::ExactDiv => Arithmetic::Div,
            BinaryOp::Rem => Arithmetic::Rem,
            BinaryOp::And | BinaryOp::Or => return self.logical(id, op, lhs, rhs),
            _ => return Op::Test(self.condition(id)),
        };
        Op::Arithmetic(arithmetic, self.operands_as([lhs, rhs], self.inference.exprs[id]))
    }

    fn cast(&mut self, operand: ExprId, to: Ty) -> Op {
        if to == Ty::BOOL {
            return Op::Test(self.against_zero(Comparison::Ne, operand));
        }
        let (db, from, value) = (self.db, self.inference.exprs[operand], self.value(operand));
        match (from, to) {
            _ if from == to => Op::Copy(value),
            (Ty::Class(from), Ty::Class(to)) if descends_from(db, self.item.file(db), from, to) => {
                Op::Copy(value)
            }
            (_, Ty::Class(to)) => Op::Downcast(name_symbol(db, None, to), value),
            (Ty::INT, Ty::STRING) => Op::Builtin(Builtin::IntToString, [value].into()),
            (Ty::FLOAT, Ty::STRING) => Op::Builtin(Builtin::FloatToHexString, [value].into()),
            _ if self.value_type(from) == self.value_type(to) => Op::Copy(value),
            _ => Op::Convert(value),
        }
    }
}
