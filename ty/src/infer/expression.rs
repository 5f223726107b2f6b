//! The type rules of operators, assignments and casts.

use quern_db::{Code, Diagnostic, Site, with_stack};
use quern_hir::{BinaryOp, Binding, ExprId, ExprKind, Kind, Literal, Place, UnaryOp};

use super::{Checker, Target, Use};
use crate::{Ty, ancestry};

impl<'db> Checker<'db> {
    pub(super) fn expr(&mut self, id: ExprId) -> Ty {
        let ty = with_stack(|| match self.body.exprs[id].kind {
            ExprKind::Literal(Literal::Int(_)) => Ty::INT,
            ExprKind::Literal(Literal::Float(_)) => Ty::FLOAT,
            ExprKind::Literal(Literal::Str(_)) => Ty::STRING,
            ExprKind::Name(_) => match self.resolution.bindings.get(id) {
                Some(&Binding::Local(local)) => self.inference.locals[local],
                Some(Binding::Function) | None => Ty::Error,
            },
            ExprKind::This => self.ancestor(0),
            ExprKind::Super => self.ancestor(1),
            ExprKind::Unary { op, operand } => self.unary(id, op, operand),
            ExprKind::Binary { op, op_site, lhs, rhs } => self.binary(op, op_site, lhs, rhs),
            ExprKind::Assign { target, value } => self.assign(target, value),
            ExprKind::Cast { ty, operand } => self.cast(id, self.ty(ty), operand),
            ExprKind::Member { object, member } => self.field(id, object, member),
            ExprKind::Call { callee, ref args } => self.call(id, callee, args),
            ExprKind::New { ref class, ref args } => self.construct(id, **class, args),
            ExprKind::Broken => Ty::Error,
        });
        self.inference.exprs.insert(id, ty);
        ty
    }

    /// The class this many generations above the one whose code this is.
    fn ancestor(&self, generations: usize) -> Ty {
        let class = self
            .resolution
            .class
            .and_then(|class| ancestry(self.db, class).classes.get(generations));
        class.map_or(Ty::Error, |class| Ty::Class(class.name(self.db)))
    }

    fn unary(&mut self, id: ExprId, op: UnaryOp, operand: ExprId) -> Ty {
        let ty = self.expr(operand);
        let hint = match op {
            _ if ty == Ty::Error => return Ty::Error,
            UnaryOp::Not if ty.is_among(self.rules.conditions) => {
                return Ty::Primitive(self.rules.truth);
            }
            UnaryOp::Plus | UnaryOp::Minus if ty.is_among(&[Kind::Int, Kind::Float]) => return ty,
            UnaryOp::Not => self.condition_hint(ty),
            UnaryOp::Plus | UnaryOp::Minus => None,
        };
        let message = format!("`{op}` cannot be applied to `{}`", ty.text(self.db));
        self.report(
            Diagnostic::new(Code::InvalidOperands, self.place_of(id), message).maybe_hint(hint),
        )
    }

    fn binary(&mut self, op: BinaryOp, op_site: Site, lhs: ExprId, rhs: ExprId) -> Ty {
        let (left, right) = (self.expr(lhs), self.expr(rhs));
        let truth = Ty::Primitive(self.rules.truth);
        let is_valid = match op {
            _ if left == Ty::Error || right == Ty::Error => return Ty::Error,
            BinaryOp::And | BinaryOp::Or => {
                [left, right].iter().all(|ty| ty.is_among(self.rules.conditions))
            }
            _ => {
                left.is_among((self.rules.operands)(op))
                    && (self.fits(left, right) || self.fits(right, left))
            }
        };
        if is_valid {
            return if op.is_arithmetic() { left } else { truth };
        }
        let message = format!(
            "`{op}` cannot be applied to `{}` and `{}`",
            left.text(self.db),
            right.text(self.db)
        );
        self.report(
            Diagnostic::new(Code::InvalidOperands, self.place(op_site), message)
                .also(self.place_of(lhs), self.describe(left))
                .also(self.place_of(rhs), self.describe(right))
                .maybe_hint(self.operands_hint(op, left, right)),
        )
    }

    fn assign(&mut self, target: ExprId, value: ExprId) -> Ty {
        let expected = self.expr(target);
        let declared = self.declaration_of(target);
        self.expr(value);
        self.require(value, expected, Code::MismatchedTypes, declared);
        expected
    }

    /// Where the variable or field that `expr`, just inferred, names is defined.
    fn declaration_of(&self, expr: ExprId) -> Option<Place<'db>> {
        match (self.resolution.bindings.get(expr), self.inference.targets.last()) {
            (Some(&Binding::Local(local)), _) => {
                Some(self.place(self.body.locals[local].name.site))
            }
            (_, Some(Use { expr: last, target: Target::Field(field) })) if *last == expr => {
                Some(field.place)
            }
            _ => None,
        }
    }

    fn cast(&mut self, id: ExprId, to: Ty, operand: ExprId) -> Ty {
        let from = self.expr(operand);
        let is_listed = matches!((from, to), (Ty::Primitive(from), Ty::Primitive(to)) if self.rules.casts.contains(&(from, to)));
        if is_listed || self.fits(from, to) || self.fits(to, from) {
            return to;
        }
        let hint = match (from, to) {
            (Ty::Class(_), Ty::Class(_)) => {
                Some("neither class descends from the other".to_owned())
            }
            _ => self.conversion_hint(from, to),
        };
        let message = format!("`{}` cannot be cast to `{}`", from.text(self.db), to.text(self.db));
        self.report(
            Diagnostic::new(Code::InvalidCast, self.place_of(id), message).maybe_hint(hint),
        );
        to
    }
}
