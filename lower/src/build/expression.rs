//! Expressions become instructions.

use quern_db::with_stack;
use quern_hir::{BinaryOp, Binding, ExprId, ExprKind, Literal, UnaryOp};
use quern_ty::{Class, Target, Ty, ancestry};

use super::{Builder, THIS};
use crate::mir::{Arithmetic, Builtin, Comparison, Const, Op, Operand, Symbol, Type, Var};
use crate::symbols::name_symbol;

impl Builder<'_> {
    /// Evaluates `expr`, and gives where its value is.
    pub(super) fn value(&mut self, expr: ExprId) -> Operand {
        match self.op(expr) {
            Op::Copy(value) => value,
            op => self.graph.temporary(self.type_of(expr), op),
        }
    }

    pub(super) fn value_into(&mut self, dst: Var, expr: ExprId) {
        let op = self.op(expr);
        self.graph.push(Some(dst), op);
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
        [self.value(lhs), self.value(rhs)]
    }

    /// Evaluates all of `expr` but the last step, which it leaves to the caller to put somewhere.
    fn op(&mut self, id: ExprId) -> Op {
        let expr = &self.body.exprs[id];
        let op = with_stack(|| match expr.kind {
            ExprKind::Literal(ref literal) => Op::Copy(self.literal(literal)),
            ExprKind::Name(_) => Op::Copy(self.variable(id).into()),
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
            ExprKind::Broken => unreachable!("only a program without errors is lowered"),
        });
        self.graph.site = expr.site;
        op
    }

    fn literal(&mut self, literal: &Literal) -> Operand {
        match *literal {
            Literal::Int(value) => Const::I64(value).into(),
            Literal::Float(bits) => Const::F64(bits).into(),
            Literal::Str(ref text) => self.graph.string(text),
        }
    }

    fn variable(&self, name: ExprId) -> Var {
        let Binding::Local(local) = self.resolution.bindings[name] else {
            unreachable!("it is used as a variable")
        };
        self.vars[local]
    }

    fn field(&self, member: ExprId) -> Symbol {
        let Some(Target::Field(field)) = self.inference.target(member) else {
            unreachable!("it is used as a field")
        };
        name_symbol(self.db, Some(field.class), field.name)
    }

    fn binary(&mut self, id: ExprId, op: BinaryOp, lhs: ExprId, rhs: ExprId) -> Op {
        let arithmetic = match op {
            BinaryOp::Add if self.type_of(id) == Type::Str => {
                return Op::Builtin(Builtin::Concat, self.operands(lhs, rhs).into());
            }
            BinaryOp::Add => Arithmetic::Add,
            BinaryOp::Sub => Arithmetic::Sub,
            BinaryOp::Mul => Arithmetic::Mul,
            BinaryOp::Div => Arithmetic::Div,
            BinaryOp::And | BinaryOp::Or => return self.logical(id, op, lhs, rhs),
            _ => return Op::Test(self.condition(id)),
        };
        Op::Arithmetic(arithmetic, self.operands(lhs, rhs))
    }

    /// Gives the value that was assigned.
    fn assign(&mut self, target: ExprId, value: ExprId) -> Operand {
        let ExprKind::Member { object, .. } = self.body.exprs[target].kind else {
            let var = self.variable(target);
            self.value_into(var, value);
            return var.into();
        };
        let operands @ [_, value] = self.operands(object, value);
        self.graph.site = self.body.exprs[target].site;
        self.graph.push(None, Op::SetField(self.field(target), operands));
        value
    }

    fn cast(&mut self, operand: ExprId, to: Ty) -> Op {
        let (db, from, value) = (self.db, self.inference.exprs[operand], self.value(operand));
        match (from, to) {
            _ if from == to => Op::Copy(value),
            (Ty::Class(from), Ty::Class(to)) => {
                let ancestors = &ancestry(db, Class::new(db, self.item.file(db), from)).classes;
                if ancestors.iter().any(|ancestor| ancestor.name(db) == to) {
                    Op::Copy(value)
                } else {
                    Op::Downcast(name_symbol(db, None, to), value)
                }
            }
            (Ty::INT, Ty::STRING) => Op::Builtin(Builtin::IntToString, [value].into()),
            (Ty::FLOAT, Ty::STRING) => Op::Builtin(Builtin::FloatToHexString, [value].into()),
            _ => Op::Convert(value),
        }
    }
}
