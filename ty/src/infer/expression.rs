//! The type rules of operators, assignments and casts.

use quern_db::{Code, Diagnostic, Site, with_stack};
use quern_hir::{BinaryOp, Definition, ExprId, ExprKind, Kind, Literal, Place, UnaryOp, Width};

use super::{Checker, Target, Use};
use crate::{Ty, ancestry};

impl<'db> Checker<'db> {
    /// The type of an expression that has to be a value.
    pub(super) fn expr(&mut self, id: ExprId) -> Ty {
        let ty = self.expr_or_array(id);
        if ty.element().is_none() || self.rules.arrays_are_values {
            return ty;
        }
        self.inference.exprs.insert(id, Ty::Error);
        let diagnostic =
            Diagnostic::new(Code::NotAValue, self.place_of(id), "a whole array is not a value");
        self.report(diagnostic.hint("an array can only be indexed, or passed to a function"))
    }

    pub(super) fn expr_or_array(&mut self, id: ExprId) -> Ty {
        let ty = with_stack(|| match self.body.exprs[id].kind {
            ExprKind::Literal(Literal::Bool(_)) => Ty::BOOL,
            ExprKind::Literal(Literal::Int(value)) => self.integer(id, value),
            ExprKind::Literal(Literal::Float(_)) => Ty::FLOAT,
            ExprKind::Literal(Literal::Colour(_)) => Ty::COLOUR,
            ExprKind::Literal(Literal::Str(_)) => Ty::STRING,
            ExprKind::Name(_) => self.variable(id),
            ExprKind::This => self.ancestor(0),
            ExprKind::Super => self.ancestor(1),
            ExprKind::Unary { op, operand } => self.unary(id, op, operand),
            ExprKind::Binary { op, op_site, lhs, rhs } => self.binary(op, op_site, lhs, rhs),
            ExprKind::Assign { target, value } => self.assign(target, value),
            ExprKind::Cast { ty, operand } => self.cast(id, self.ty(ty), operand),
            ExprKind::Member { object, member } => self.field(id, object, member),
            ExprKind::Call { callee, ref args } => self.call(id, callee, args),
            ExprKind::New { ref class, ref args } => self.construct(id, **class, args),
            ExprKind::Index { array, index } => self.element(array, index),
            ExprKind::List(_) | ExprKind::Broken => Ty::Error,
        });
        self.inference.exprs.insert(id, ty);
        ty
    }

    fn integer(&mut self, id: ExprId, value: i64) -> Ty {
        if self.rules.int_width == Width::Bits32 && i32::try_from(value).is_err() {
            let diagnostic = Diagnostic::new(
                Code::IntegerOutOfRange,
                self.place_of(id),
                "this does not fit an `int`",
            );
            self.report(diagnostic.hint(format!(
                "an `int` lies between {} and {}",
                i32::MIN,
                i32::MAX
            )));
        }
        Ty::INT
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
        let message = format!(
            "`{}` cannot be applied to `{}`",
            self.rules.spelling.unary(op),
            self.spell(ty)
        );
        self.report(
            Diagnostic::new(Code::InvalidUnaryOperand, self.place_of(id), message).maybe_hint(hint),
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
            let wider =
                if op == BinaryOp::ExactDiv || right == Ty::FLOAT { Ty::FLOAT } else { left };
            return if op.is_arithmetic() { wider } else { truth };
        }
        let message = format!(
            "`{}` cannot be applied to `{}` and `{}`",
            self.rules.spelling.binary(op),
            self.spell(left),
            self.spell(right)
        );
        self.report(
            Diagnostic::new(Code::InvalidOperands, self.place(op_site), message)
                .also(self.place_of(lhs), self.describe(left))
                .also(self.place_of(rhs), self.describe(right))
                .maybe_hint(self.operands_hint(op, left, right))
                .maybe_hint(self.null_hint(lhs, right).or(self.null_hint(rhs, left))),
        )
    }

    fn assign(&mut self, target: ExprId, value: ExprId) -> Ty {
        let expected = self.expr(target);
        let declared = self.declaration_of(target);
        self.expr(value);
        let is_variable = match self.body.exprs[target].kind {
            ExprKind::Name(_) => !self.global(target).is_some_and(Definition::is_function),
            ExprKind::Member { .. } | ExprKind::Index { .. } | ExprKind::Broken => true,
            _ => false,
        };
        if !is_variable {
            let message = "only a variable or an element can be assigned to";
            return self.report(Diagnostic::new(
                Code::InvalidAssignment,
                self.place_of(target),
                message,
            ));
        }
        self.require(value, expected, Code::MismatchedTypes, declared);
        expected
    }

    /// Where the variable or field that `expr`, just inferred, names is defined.
    fn declaration_of(&self, expr: ExprId) -> Option<Place<'db>> {
        match self.inference.targets.last() {
            Some(Use { expr: last, target: Target::Field(field) }) if *last == expr => {
                Some(field.place)
            }
            _ => self.definition_of(expr),
        }
    }

    fn cast(&mut self, id: ExprId, to: Ty, operand: ExprId) -> Ty {
        let from = self.expr(operand);
        let is_listed = match (from, to) {
            (Ty::Primitive(from), Ty::Primitive(to)) => (self.rules.casts)(from, to),
            _ => false,
        };
        if is_listed || self.fits(from, to) || self.fits(to, from) {
            return to;
        }
        let hint = match (from, to) {
            (Ty::Class(_), Ty::Class(_)) => {
                Some("neither class descends from the other".to_owned())
            }
            _ => self.conversion_hint(from, to),
        };
        let message = format!("`{}` cannot be cast to `{}`", self.spell(from), self.spell(to));
        self.report(
            Diagnostic::new(Code::InvalidCast, self.place_of(id), message).maybe_hint(hint),
        );
        to
    }
}
