//! The signatures and bodies of functions and methods.

use super::class::Member;
use super::features::Feature;
use super::statement::HEIGHT;
use super::tree::{Expr, Function, Stmt, Type, Variable};
use super::{Context, Generator};

#[derive(Clone)]
pub struct Signature {
    pub name: String,
    /// Those after `depth`.
    pub params: Vec<Type>,
    pub result: Type,
    /// Only a method has this.
    pub member: Option<Member>,
    /// A pure function can be an operand even where the order of evaluation is open.
    pub is_pure: bool,
}

impl Generator {
    /// A new function, perhaps with an overload. The two differ in one parameter and nothing else,
    /// so no call is ambiguous, and either gives what the caller expects.
    pub(super) fn declare_overloads(&mut self, member: Option<Member>) {
        let count = if self.uses(Feature::ManyArguments, 2) {
            self.rng.usize(7..14)
        } else {
            self.pick(&[0, 1, 1, 2, 2, 3])
        };
        let mut params: Vec<_> = (0..count).map(|_| self.any_type()).collect();
        let result = match self.any_type() {
            _ if self.grammar.has_procedures && self.one_in(6) => Type::Void,
            Type::Array(&element) if !self.copies_arrays() => element,
            array @ Type::Array(_) => {
                // So that there is always one to return.
                params.push(array);
                array
            }
            ty => ty,
        };
        let is_pure = result.is_scalar() && self.one_in(if self.allows_effects() { 4 } else { 2 });
        let first = Signature { name: self.fresh_name("f"), params, result, member, is_pure };
        self.functions.push(first.clone());
        if count > 0 && self.uses(Feature::Overloads, 2) {
            let mut other = first.clone();
            other.params[0] = self.any_type();
            // Only our rulings say how subclasses and inherited methods take part in the choice.
            let is_plain = member.is_none()
                && first.params.iter().chain(&other.params).all(|it| it.is_scalar());
            if (is_plain || self.options.is_strict)
                && are_distinct(first.params[0], other.params[0])
            {
                self.functions.push(other);
            }
        }
    }

    /// The function at `index`, or the method as `class` defines or overrides it.
    pub(super) fn function(&mut self, index: usize, class: Option<usize>) -> Function {
        let signature = self.functions[index].clone();
        let Signature { result, is_pure, .. } = signature;
        let is_recursive = self.has(Feature::Recursion);
        // A call of one overload may reach the other, so neither may call the other.
        let earlier = self.functions.iter().take_while(|it| it.name != signature.name).count();
        let callable = match is_recursive {
            true if self.grammar.defines_first => index + 1,
            true => self.functions.len(),
            false => earlier,
        };
        self.context =
            Context { class, result: Some(result), callable, is_pure, ..Context::default() };
        self.scoped(|this| {
            let mut params = Vec::new();
            params.extend(is_recursive.then(|| this.declare("depth".into(), Type::Int, false)));
            for &ty in &signature.params {
                // Only our rulings say that a function works on a copy of an array.
                let is_open = this.grammar.arrays_are_values && !this.copies_arrays();
                let is_assignable = !(is_open && matches!(ty, Type::Array(_)));
                let name = this.fresh_name("p");
                params.push(this.declare(name, ty, is_assignable));
            }
            let body = this.body(&signature, &params);
            Function { name: signature.name, params, result, body }
        })
    }

    pub(super) fn copies_arrays(&self) -> bool {
        self.grammar.arrays_are_values && self.options.is_strict
    }

    fn body(&mut self, signature: &Signature, params: &[Variable]) -> Vec<Stmt> {
        let mut start = Vec::new();
        if !signature.is_pure {
            // The number tells which overload or override was reached.
            self.names += 1;
            start.push(Stmt::Print(Expr::natural(self.names)));
            let shown = if self.has(Feature::ManyArguments) { params.len() } else { 2 };
            let scalars = params.iter().filter(|it| it.ty.is_scalar()).rev().take(shown);
            start.extend(scalars.map(|it| Stmt::Print(it.value())));
        }
        if self.has(Feature::Recursion) {
            let is_done = params[0].value().test("<", Expr::natural(1));
            let base_case = vec![self.return_statement(0)];
            start.push(self.when(is_done, base_case));
        }
        let is_overriding = signature.member.is_some_and(|it| self.is_inherited(it));
        if is_overriding
            && self.has(Feature::Super)
            && let Some(parent) = self.own_object("super")
        {
            let call = parent.dot(self.invocation(signature, 0, false));
            start.push(self.show(call));
        }
        self.context.calls_left = if self.has(Feature::Recursion) { 3 } else { 2 };
        let most = if self.context.class.is_some() { 1 } else { self.options.size / 4 + 1 };
        let count = self.rng.usize(..=most);
        let mut rest = self.definitions(count.min(2));
        let definitions = rest.len();
        rest.extend(self.statements(count, 1));
        let may_end = self.grammar.returns_defaults && signature.result.is_scalar();
        let ends_by_itself = (may_end && self.uses(Feature::Defaults, 6))
            || (signature.result == Type::Void && self.one_in(2));
        if !ends_by_itself {
            rest.push(self.return_statement(HEIGHT));
        }
        if self.grammar.defines_first && definitions > 0 && !start.is_empty() {
            rest = vec![Stmt::Block(rest)];
        }
        start.extend(rest);
        start
    }
}

/// Whether overloading can tell the two types apart, when a truth value is spelled as an int.
fn are_distinct(first: Type, second: Type) -> bool {
    first != second && ![first, second].iter().all(|it| matches!(it, Type::Int | Type::Bool))
}
