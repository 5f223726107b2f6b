//! The type rules of variables: their definitions, their uses, and the elements of arrays.

use quern_db::{Code, Diagnostic};
use quern_hir::{
    Binding, Definition, ExprId, ExprKind, GlobalName, LocalId, Place, Primitive, Shape, TypeName,
    definitions, signature,
};

use super::Checker;
use crate::Ty;

impl<'db> Checker<'db> {
    /// Checks the type of a parameter or of any other variable.
    pub(super) fn check_declared_type(&mut self, local: LocalId) {
        let variable = self.body.locals[local];
        let (place, name) = (self.place(variable.name.site), variable.name.name);
        if variable.ty.name == TypeName::Primitive(Primitive::Void) {
            let (code, what) = match variable.ty.shape {
                Shape::Single => (Code::VoidVariable, "`void`"),
                Shape::OpenArray | Shape::Array(_) => (Code::VoidArray, "an array of `void`"),
            };
            let message = format!("`{}` cannot be {what}", name.text(self.db));
            let diagnostic = Diagnostic::new(code, place, message);
            self.report(
                diagnostic.hint("`void` has no values, so only a function's result can have it"),
            );
        }
        if matches!(variable.ty.shape, Shape::Array(length) if i32::try_from(length).is_err()) {
            let message = format!("the length of `{}` is above {}", name.text(self.db), i32::MAX);
            self.report(Diagnostic::new(Code::IntegerOutOfRange, place, message));
        }
    }

    pub(super) fn define(&mut self, local: LocalId, init: Option<ExprId>) {
        self.check_declared_type(local);
        let (variable, ty) = (self.body.locals[local], self.inference.locals[local]);
        let name = || variable.name.name.text(self.db);
        if variable.ty.shape == Shape::OpenArray && !self.rules.arrays_are_values {
            let message = format!("the array `{}` has no length", name());
            let diagnostic =
                Diagnostic::new(Code::MissingLength, self.place(variable.name.site), message);
            self.report(diagnostic.hint("write it in the brackets, or give a list of elements"));
        }
        let Some(init) = init else { return };
        let (code, message) = match (&self.body.exprs[init].kind, variable.ty.shape) {
            (ExprKind::List(elements), Shape::Array(length)) => {
                return self.list(init, elements, ty, length);
            }
            (ExprKind::List(elements), _) => {
                elements.iter().for_each(|&element| _ = self.expr(element));
                (Code::ListForScalar, "is no array, so it cannot take a list")
            }
            (_, shape) if shape == Shape::Single || self.rules.arrays_are_values => {
                // An array without a length takes that of its value.
                let ty = match (ty, self.expr(init)) {
                    (Ty::Array(element, None), Ty::Array(_, length)) => Ty::Array(element, length),
                    _ => ty,
                };
                let is_known = !matches!(ty, Ty::Array(_, None));
                self.inference.locals[local] = if is_known { ty } else { Ty::Error };
                return self.require(
                    init,
                    ty,
                    Code::MismatchedTypes,
                    Some(self.place(variable.ty.site)),
                );
            }
            _ => {
                self.expr(init);
                (Code::ScalarForArray, "is an array, so it takes a list of elements")
            }
        };
        let message = format!("`{}` {message}", name());
        self.report(Diagnostic::new(code, self.place_of(init), message));
    }

    fn list(&mut self, list: ExprId, elements: &[ExprId], array: Ty, length: u32) {
        self.inference.exprs.insert(list, array);
        for &element in elements {
            self.expr(element);
            self.require(
                element,
                array.element().unwrap_or(Ty::Error),
                Code::MismatchedElement,
                None,
            );
        }
        if self.rules.arrays_are_values {
            if ![1, length as usize].contains(&elements.len()) {
                let message = format!("expected {length} elements, found {}", elements.len());
                let diagnostic = Diagnostic::new(Code::WrongLength, self.place_of(list), message);
                self.report(diagnostic.hint("give them all, or one to fill the array with"));
            }
        } else if let Some(&extra) = elements.get(length as usize) {
            let message =
                format!("the array has room for {length} of these {} elements", elements.len());
            self.report(Diagnostic::new(Code::TooManyElements, self.place_of(extra), message));
        }
    }

    /// The type of the variable that a `Name` expression stands for.
    pub(super) fn variable(&mut self, id: ExprId) -> Ty {
        if let Some(&Binding::Local(local)) = self.resolution.bindings.get(id) {
            return self.inference.locals[local];
        }
        match self.global(id) {
            Some(Definition::Variable(item, index)) => {
                Ty::of_variable(self.db, self.file, signature(self.db, item).variables()[index].ty)
            }
            Some(function) => {
                let diagnostic = Diagnostic::new(
                    Code::NotAValue,
                    self.place_of(id),
                    "a function is not a value",
                );
                self.report(
                    diagnostic
                        .maybe_also(function.place(self.db), "defined here")
                        .hint("a call needs brackets"),
                )
            }
            None => Ty::Error,
        }
    }

    /// The one definition that a `Name` expression is bound to, if it is global.
    pub(super) fn global(&self, id: ExprId) -> Option<Definition<'db>> {
        let (&ExprKind::Name(name), &Binding::Global(index)) =
            (&self.body.exprs[id].kind, self.resolution.bindings.get(id)?)
        else {
            return None;
        };
        Some(definitions(self.db, GlobalName::new(self.db, self.file, name))[index as usize])
    }

    /// Where the variable that a `Name` expression stands for is defined.
    pub(super) fn definition_of(&self, id: ExprId) -> Option<Place<'db>> {
        match *self.resolution.bindings.get(id)? {
            Binding::Local(local) => Some(self.place(self.body.locals[local].name.site)),
            _ => self.global(id)?.place(self.db),
        }
    }

    pub(super) fn element(&mut self, array: ExprId, index: ExprId) -> Ty {
        let ty = self.expr_or_array(array);
        self.expr(index);
        self.require(index, Ty::INT, Code::InvalidIndex, None);
        match ty.element() {
            Some(element) => element,
            None if ty == Ty::Error => Ty::Error,
            None => {
                let diagnostic = Diagnostic::new(
                    Code::NotAnArray,
                    self.place_of(array),
                    "only an array can be indexed",
                );
                self.report(
                    diagnostic
                        .label(self.describe(ty))
                        .maybe_also(self.definition_of(array), "defined here"),
                )
            }
        }
    }
}
