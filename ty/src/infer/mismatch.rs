//! Explaining why a type does not fit.

use quern_db::{Code, Diagnostic};
use quern_hir::{BinaryOp, ExprId, ExprKind, Literal, Place, Primitive};

use super::Checker;
use crate::Ty;

impl<'db> Checker<'db> {
    /// Reports `expr`, which has been inferred, unless it fits the type that `declared` asks for.
    pub(super) fn require(
        &mut self,
        expr: ExprId,
        expected: Ty,
        code: Code,
        declared: Option<Place<'db>>,
    ) {
        let found = self.inference.exprs[expr];
        if self.fits(found, expected) {
            return;
        }
        let (found_text, expected_text) = (self.spell(found), self.spell(expected));
        let message = format!("expected `{expected_text}`, found `{found_text}`");
        self.report(
            Diagnostic::new(code, self.place_of(expr), message)
                .label(self.describe(found))
                .maybe_also(declared, format!("declared as `{expected_text}` here"))
                .maybe_hint(self.conversion_hint(found, expected))
                .maybe_hint(self.null_hint(expr, expected)),
        );
    }

    /// The label under an expression of this type.
    pub(super) fn describe(&self, ty: Ty) -> String {
        match ty {
            Ty::VOID => "this gives no value".to_owned(),
            _ => format!("this is `{}`", self.spell(ty)),
        }
    }

    pub(super) fn conversion_hint(&self, found: Ty, wanted: Ty) -> Option<String> {
        let wanted_text = self.spell(wanted);
        let cast = (self.rules.spelling.cast)(&wanted_text);
        match (found, wanted) {
            (Ty::Primitive(from), Ty::Primitive(to)) if (self.rules.casts)(from, to) => {
                Some(format!("convert the `{}` with a cast: `{cast}`", self.spell(found)))
            }
            (Ty::Class(from), Ty::Class(to)) if self.descends_from(to, from) => {
                Some(format!("if it is always a `{wanted_text}`, say so with a cast: `{cast}`"))
            }
            (Ty::Class(_), Ty::STRING) => Some("`.toString()` gives an object's text".to_owned()),
            (Ty::Primitive(_), Ty::Class(_)) if found != Ty::VOID => {
                Some("a number or a string is not an object; keep it in a field of one".to_owned())
            }
            (Ty::Array(Primitive::Int, _), Ty::Array(Primitive::Float, _))
                if self.rules.widens_ints =>
            {
                Some(
                    "an array is passed by reference, so its ints cannot become floats; \
                 the course's checker lets this pass, but no code can be made for it"
                        .to_owned(),
                )
            }
            (Ty::FLOAT, Ty::INT) => {
                Some("a `float` never becomes an `int`; use `float` on both sides".to_owned())
            }
            (Ty::INT, Ty::BOOL) => Some(
                "a number is not a truth value; write `true`, `false` or `value != 0`".to_owned(),
            ),
            _ => None,
        }
    }

    /// Explains a 0 that stands where an object is needed, as a null pointer would in C.
    pub(super) fn null_hint(&self, expr: ExprId, wanted: Ty) -> Option<&'static str> {
        let is_zero = self.body.exprs[expr].kind == ExprKind::Literal(Literal::Int(0));
        (is_zero && matches!(wanted, Ty::Class(_)))
            .then_some("0 is not null: an object starts as null, and `!object` tests it")
    }

    pub(super) fn operands_hint(&self, op: BinaryOp, lhs: Ty, rhs: Ty) -> Option<String> {
        if matches!(op, BinaryOp::And | BinaryOp::Or) {
            return self.condition_hint(if lhs.is_among(self.rules.conditions) {
                rhs
            } else {
                lhs
            });
        }
        // Convert towards the type that loses nothing.
        let breadth =
            |ty| [Ty::INT, Ty::COLOUR, Ty::FLOAT, Ty::STRING].iter().position(|&it| it == ty);
        let (narrow, wide) = match (lhs, rhs) {
            (Ty::Class(_), Ty::INT) => (rhs, lhs),
            (Ty::INT, Ty::Class(_)) => (lhs, rhs),
            _ if breadth(lhs) < breadth(rhs) => (lhs, rhs),
            _ => (rhs, lhs),
        };
        wide.is_among((self.rules.operands)(op)).then(|| self.conversion_hint(narrow, wide))?
    }

    pub(super) fn condition_hint(&self, ty: Ty) -> Option<String> {
        let zero = match ty {
            Ty::INT => "0",
            Ty::FLOAT => "0.0",
            Ty::STRING => "\"\"",
            _ => return None,
        };
        Some(format!("compare it with something, as in `value != {zero}`"))
    }
}
