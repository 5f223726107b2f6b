//! The errors within expressions.

use quern_db::{Span, with_stack};
use quern_hir::{Binding, Definition, GlobalName, body, definitions, resolution, signature};
use quern_parse::ast::{ExprId, ExprKind, Primitive};
use quern_ty::{FunctionDecl, Target, Ty};

use super::Restater;
use crate::vc::errors::*;

/// How an expression's own errors bear on the expression around it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Value {
    Sound,
    /// It fits everywhere, so that no error follows on.
    Faulty,
    /// A whole array. Our checker is done with it after error 11, but the lecturer's keeps its
    /// type, which then fits nowhere.
    Array(Primitive),
}

impl Restater<'_> {
    pub(super) fn expr(&mut self, id: ExprId) -> Value {
        let span = self.ast.exprs[id].span;
        with_stack(|| match self.ast.exprs[id].kind {
            ExprKind::Paren(inner) => self.expr(inner),
            ExprKind::Name(_) => self.name(id, span),
            ExprKind::Unary { op, operand } => {
                let value = self.expr(operand);
                let is_wrong = self.misfits(WRONG_OPERAND, id, value);
                self.operation(is_wrong, WRONG_OPERAND, span, &format!(": {op}"), &[value])
            }
            ExprKind::Binary { op, op_span, lhs, rhs } => {
                let values = [self.expr(lhs), self.expr(rhs)];
                let is_wrong = self.has(WRONG_OPERANDS, op_span) || has_array(&values);
                self.operation(is_wrong, WRONG_OPERANDS, span, &format!(": {op}"), &values)
            }
            ExprKind::Assign { target, value } => self.assignment(span, target, value),
            ExprKind::Index { array, index } => self.element(array, index),
            ExprKind::Call { callee, ref args } => self.call(id, callee, args),
            _ => Value::Sound,
        })
    }

    /// Whether error `number` is due, because `id` has the wrong type for where it stands.
    pub(super) fn misfits(&self, number: u8, id: ExprId, value: Value) -> bool {
        match value {
            Value::Sound => self.has(number, self.span(id)),
            Value::Faulty => false,
            Value::Array(_) => true,
        }
    }

    /// Brackets round an expression are outside its span.
    pub(super) fn span(&self, mut id: ExprId) -> Span {
        while let ExprKind::Paren(inner) = self.ast.exprs[id].kind {
            id = inner;
        }
        self.ast.exprs[id].span
    }

    pub(super) fn ty(&self, id: ExprId) -> Ty {
        self.inference.exprs.get(self.lowered(id)).copied().unwrap_or(Ty::Error)
    }

    fn name(&mut self, id: ExprId, span: Span) -> Value {
        self.restate_at_name(UNDECLARED, span);
        self.restate_at_name(NOT_A_SCALAR, span);
        match self.declared_type(id) {
            Some(Ty::Array(element, _)) if self.has(NOT_A_SCALAR, span) => Value::Array(element),
            None | Some(Ty::Error) => Value::Faulty,
            Some(_) => Value::Sound,
        }
    }

    fn operation(
        &mut self,
        is_wrong: bool,
        number: u8,
        span: Span,
        suffix: &str,
        operands: &[Value],
    ) -> Value {
        if operands.contains(&Value::Faulty) {
            return Value::Faulty;
        }
        if is_wrong {
            self.report(number, span, suffix);
        }
        if is_wrong { Value::Faulty } else { Value::Sound }
    }

    fn assignment(&mut self, span: Span, target: ExprId, value: ExprId) -> Value {
        let values = [self.expr(target), self.expr(value)];
        let left = self.span(target);
        let mut is_wrong = self.has(WRONG_ASSIGNMENT, self.span(value)) || has_array(&values);
        if self.has(INVALID_LVALUE, left) {
            let is_function = self.has(NOT_A_SCALAR, left);
            let suffix = if is_function { self.name_suffix(left) } else { String::new() };
            self.report(INVALID_LVALUE, span, &suffix);
            // Our checker stops here, and the lecturer's still compares the two sides.
            let (due, found) = (self.ty(target), self.ty(value));
            is_wrong |= due != found && (due, found) != (Ty::FLOAT, Ty::INT);
        }
        self.operation(is_wrong, WRONG_ASSIGNMENT, span, "", &values)
    }

    fn element(&mut self, array: ExprId, index: ExprId) -> Value {
        // The course leaves the closing bracket out.
        let name = self.span(array);
        let span = name.to(self.ast.exprs[index].span);
        if self.has(UNDECLARED, name) {
            self.report(UNDECLARED, span, &self.name_suffix(name));
        }
        self.restate_at_name(NOT_A_SCALAR, name);
        if self.has(NOT_AN_ARRAY, name) {
            self.report(NOT_AN_ARRAY, span, "");
        }
        let value = self.expr(index);
        if self.misfits(WRONG_SUBSCRIPT, index, value) {
            self.report(WRONG_SUBSCRIPT, span, "");
        }
        if self.ty(array).element().is_some() { Value::Sound } else { Value::Faulty }
    }

    fn call(&mut self, id: ExprId, callee: ExprId, args: &[ExprId]) -> Value {
        let (span, name) = (self.ast.exprs[id].span, self.span(callee));
        if self.has(UNDECLARED, name) {
            self.report(UNDECLARED, span, &self.name_suffix(name));
        }
        self.restate_at_name(NOT_A_FUNCTION, name);
        let Some(Target::Direct(function)) = self.inference.target(self.lowered(id)) else {
            return Value::Faulty;
        };
        let (matched, surplus) = args.split_at(function.params.len().min(args.len()));
        for (index, &arg) in matched.iter().enumerate() {
            self.argument(arg, function, index);
        }
        let written = |arg: &ExprId| self.ast.exprs[*arg].span;
        if let Some((first, last)) = surplus.first().zip(surplus.last()) {
            self.report(TOO_MANY_ARGUMENTS, written(first).to(written(last)), "");
        } else if self.has(TOO_FEW_ARGUMENTS, name) {
            let brackets = Span { start: name.end, ..span };
            self.report(TOO_FEW_ARGUMENTS, args.last().map_or(brackets, written), "");
        }
        Value::Sound
    }

    fn argument(&mut self, arg: ExprId, function: &FunctionDecl<'_>, index: usize) {
        let value = self.expr(arg);
        // The lecturer lets `int[]` pass for `float[]`, although no code can be made for it.
        let is_widened = (self.ty(arg).element(), function.params[index].element())
            == (Some(Ty::INT), Some(Ty::FLOAT));
        if self.misfits(WRONG_ARGUMENT, arg, value) && !is_widened {
            let param = |item| signature(self.db, item).variables()[index].name.name.text(self.db);
            let suffix = format!(": {}", function.item().map_or("x", param));
            self.report(WRONG_ARGUMENT, self.span(arg), &suffix);
        }
    }

    /// The type of the variable that a name stands for, if it stands for one.
    fn declared_type(&self, name: ExprId) -> Option<Ty> {
        let (db, file, id) = (self.db, self.item.file(self.db), self.lowered(name));
        match (resolution(db, self.item).bindings.get(id)?, &body(db, self.item).exprs[id].kind) {
            (&Binding::Local(local), _) => Some(self.inference.locals[local]),
            (&Binding::Global(index), &quern_hir::ExprKind::Name(name)) => {
                let found = definitions(db, GlobalName::new(db, file, name))[index as usize];
                let Definition::Variable(item, index) = found else { return None };
                Some(Ty::of_variable(db, file, signature(db, item).variables()[index].ty))
            }
            _ => None,
        }
    }

    fn lowered(&self, id: ExprId) -> quern_hir::ExprId {
        self.lowered[&self.in_file(self.span(id))]
    }
}

fn has_array(values: &[Value]) -> bool {
    values.iter().any(|value| matches!(value, Value::Array(_)))
}
