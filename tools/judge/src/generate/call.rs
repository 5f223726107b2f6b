//! Calls of functions and methods, as far as the body's allowance goes.

use super::Generator;
use super::features::Feature;
use super::function::Signature;
use super::tree::{Expr, Kind, Stmt, Type};

impl Generator {
    /// A call that can stand as an operand.
    pub(super) fn call_giving(&mut self, ty: Type, height: u32) -> Option<Expr> {
        let allows_effects = self.allows_effects();
        let function = self.callee(|it| it.result == ty && (it.is_pure || allows_effects))?;
        self.call(&function, height, false)
    }

    pub(super) fn any_call_statement(&mut self) -> Option<Stmt> {
        if self.context.is_pure {
            return None;
        }
        let function = self.callee(|_| true)?;
        self.call_statement(&function)
    }

    pub(super) fn call_statement(&mut self, function: &Signature) -> Option<Stmt> {
        let call = self.call(function, 1, true)?;
        Some(self.show(call))
    }

    /// Prints a call's result if it can.
    pub(super) fn show(&self, call: Expr) -> Stmt {
        let is_printed = call.ty.is_scalar() && !self.context.is_pure;
        if is_printed || !self.grammar.has_procedures {
            Stmt::Print(call)
        } else {
            Stmt::Expr(call)
        }
    }

    /// A call of one of the grammar's helper functions, which is then part of the program.
    pub(super) fn helper(&mut self, name: &'static str, argument: Expr) -> Expr {
        self.helpers.insert(name);
        let ty = argument.ty;
        Expr::call(name, vec![argument], ty)
    }

    /// An int that is printed when it is evaluated.
    pub(super) fn noisy(&mut self, height: u32) -> Expr {
        let value = self.stored(Type::Int, height);
        self.helper("noisy", value)
    }

    /// The call of a function by its bare name, without a receiver.
    pub(super) fn invocation(&mut self, function: &Signature, height: u32, is_noisy: bool) -> Expr {
        let mut arguments = Vec::new();
        if self.has(Feature::Recursion) {
            arguments.push(match self.context.callee_depth {
                Some(depth) => self.int(depth),
                None => Kind::Name("depth".into()).of(Type::Int).binary("-", Expr::natural(1)),
            });
        }
        for &ty in &function.params {
            arguments.push(match ty {
                Type::Int if is_noisy => self.noisy(0),
                _ => self.passed(ty, height),
            });
        }
        Expr::call(&function.name, arguments, function.result)
    }

    fn callee(&mut self, fits: impl Fn(&Signature) -> bool) -> Option<Signature> {
        let callable = self.functions.iter().take(self.context.callable);
        let function = self.rng.choice(callable.filter(|it| fits(it)).collect::<Vec<_>>())?.clone();
        let repeats = self.context.loops.iter().product();
        self.context.calls_left = self.context.calls_left.checked_sub(repeats)?;
        Some(function)
    }

    fn call(&mut self, function: &Signature, height: u32, is_statement: bool) -> Option<Expr> {
        if !function.params.iter().chain([&function.result]).all(|&ty| self.can_write(ty)) {
            return None;
        }
        let is_noisy =
            is_statement && self.grammar.orders_arguments && self.uses(Feature::Effects, 2);
        let Some(member) = function.member else {
            return Some(self.invocation(function, height, is_noisy));
        };
        let receiver = if self.is_inherited(member) && self.uses(Feature::Super, 2) {
            self.own_object("super")?
        } else {
            self.receiver(member, height)?
        };
        Some(receiver.dot(self.invocation(function, height, is_noisy)))
    }
}
