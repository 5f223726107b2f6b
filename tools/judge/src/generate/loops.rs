//! Loops, all of which count their passes.

use super::features::Feature;
use super::tree::{Expr, Stmt, Type, Variable};
use super::{Context, Generator};

/// More than the words on the stack of VYPcode's interpreter, so that a leak of one overflows it.
const LONG_PASSES: usize = 70_000;
const HOT_PASSES: usize = 1_500;

impl Generator {
    pub(super) fn short_loop(&mut self, nesting: u32) -> Vec<Stmt> {
        let passes = self.rng.usize(1..6);
        self.counted_loop(passes, |this, _| this.block(nesting))
    }

    /// Many passes of a small body, which show a stack that leaks.
    pub(super) fn long_loop(&mut self) -> Vec<Stmt> {
        let Some(total) = self.variable_where(|it| it.ty == Type::Int && it.is_assignable) else {
            return Vec::new();
        };
        self.counted_loop(LONG_PASSES, |this, counter| {
            // Two passes add only one to the total, so it stays small.
            let next = counter.value().binary("-", total.value());
            let mut body = Vec::new();
            match this.rng.u8(..3) {
                0 if this.grammar.has_procedures && this.has(Feature::Helpers) => {
                    body.push(Stmt::Expr(this.helper("nonzero", counter.value())));
                }
                1 => {
                    let name = this.fresh_name("v");
                    let local = Variable { name, ty: Type::Int, is_assignable: false };
                    body = this.define(vec![(local, Some(counter.value()))]);
                }
                _ => {}
            }
            let is_small = total.value().test("<", counter.value());
            let step = Stmt::Expr(total.value().assign(next));
            body.push(if this.one_in(2) { this.when(is_small, vec![step]) } else { step });
            body
        })
    }

    /// A loop that prints nothing, but runs long enough to be compiled and to fill the nursery.
    pub(super) fn hot_loop(&mut self) -> Vec<Stmt> {
        let outer = self.context.clone();
        let statements = self.counted_loop(HOT_PASSES, |this, _| {
            this.context = Context {
                callee_depth: Some(1),
                callable: outer.callable.min(2),
                calls_left: 1,
                loops: vec![1],
                is_pure: true,
                ..Context::default()
            };
            this.scoped(|this| {
                let mut body = this.definitions(2);
                body.extend(this.statements(3, 0));
                this.context.is_pure = false;
                this.context.calls_left = 0;
                body.extend(this.assignment_statement());
                body
            })
        });
        self.context = outer;
        statements
    }

    fn counted_loop(
        &mut self,
        passes: usize,
        write_body: impl FnOnce(&mut Self, &Variable) -> Vec<Stmt>,
    ) -> Vec<Stmt> {
        let name = self.fresh_name("i");
        let (counter, test, mut body) = self.scoped(|this| {
            let counter = this.declare(name, Type::Int, false);
            this.context.loops.push(passes);
            let mut test = counter.value().test("<", Expr::natural(passes));
            if passes < HOT_PASSES && this.uses(Feature::Logic, 4) {
                test = test.test(this.grammar.spelling.and_or[0], this.expression(Type::Bool, 1));
            }
            let body = write_body(this, &counter);
            this.context.loops.pop();
            (counter, test, body)
        });
        let step = counter.value().assign(counter.value().binary("+", Expr::natural(1)));
        let start = vec![(counter.clone(), Some(Expr::natural(0)))];
        let is_for = self.has(Feature::ForLoops) && !self.uses(Feature::WhileLoops, 2);
        if is_for && self.grammar.defines_in_for && !self.one_in(3) {
            return vec![Stmt::For(Some(Stmt::Define(start).into()), test, Some(step), body)];
        }
        let mut statements = self.define(start);
        let is_open = self.grammar.needs_initialisers || self.options.is_strict;
        if is_for && !(is_open && self.one_in(3)) {
            let restart = Stmt::Expr(counter.value().assign(Expr::natural(0)));
            let restart = (!self.grammar.defines_in_for).then(|| restart.into());
            statements.push(Stmt::For(restart, test, Some(step), body));
        } else {
            // The step comes first, so that `continue` cannot skip it.
            let definitions = body.iter().take_while(|it| matches!(it, Stmt::Define(_))).count();
            body.insert(definitions, Stmt::Expr(step));
            statements.push(match is_for {
                true => Stmt::For(None, test, None, body),
                false => Stmt::While(test, body),
            });
        }
        if self.grammar.defines_first { vec![Stmt::Block(statements)] } else { statements }
    }
}
