//! Statements. `nesting` is how many more blocks may open.

use super::Generator;
use super::features::Feature;
use super::tree::{ARRAY_LENGTH, Expr, Kind, Stmt, Type, Variable};

/// How many levels of operators the expression in a statement may have.
pub const HEIGHT: u32 = 2;

impl Generator {
    pub(super) fn statements(&mut self, count: usize, nesting: u32) -> Vec<Stmt> {
        (0..count).flat_map(|_| self.statement(nesting)).collect()
    }

    pub(super) fn print_variable(&self, variable: &Variable) -> Vec<Stmt> {
        let values = match variable.ty {
            Type::Array(&element) if !self.copies_arrays() => (0..ARRAY_LENGTH)
                .map(|it| {
                    Kind::Element(variable.name.clone(), Expr::natural(it).into()).of(element)
                })
                .collect(),
            Type::Object(class) => self.contents(variable, class),
            _ => vec![variable.value()],
        };
        values.into_iter().map(Stmt::Print).collect()
    }

    pub(super) fn return_statement(&mut self, height: u32) -> Stmt {
        let result = self.context.result.filter(|&it| it != Type::Void);
        Stmt::Keyword("return", Vec::from_iter(result.map(|ty| self.passed(ty, height))))
    }

    /// An `if` with nothing to do otherwise.
    pub(super) fn when(&self, condition: Expr, body: Vec<Stmt>) -> Stmt {
        Stmt::If(condition, body, (!self.grammar.has_lone_if).then(Vec::new))
    }

    pub(super) fn block(&mut self, nesting: u32) -> Vec<Stmt> {
        let defines = self.uses(Feature::Shadowing, 2) || self.one_in(4);
        let count = self.rng.usize(1..=if self.options.size < 4 { 1 } else { 2 });
        self.scoped(|this| {
            let mut body = this.definitions(defines.into());
            let defined = this.scope.visible.last().filter(|_| defines).cloned();
            body.extend(this.statements(count, nesting));
            if let Some(variable) = defined.filter(|it| it.ty.is_scalar() && !this.context.is_pure)
            {
                body.push(Stmt::Print(variable.value()));
            }
            body
        })
    }

    pub(super) fn assignment_statement(&mut self) -> Option<Stmt> {
        let ty = match self.any_type() {
            Type::Array(&element) if !self.copies_arrays() => element,
            ty => ty,
        };
        self.assignment(ty, HEIGHT).map(Stmt::Expr)
    }

    fn statement(&mut self, nesting: u32) -> Vec<Stmt> {
        let has_loops = self.has(Feature::WhileLoops) || self.has(Feature::ForLoops);
        let attempt = match self.rng.u8(..16) {
            0..=2 if nesting > 0 && self.has(Feature::Branches) => {
                Some(self.if_statement(nesting - 1))
            }
            3..=5 if nesting > 0 && has_loops => return self.short_loop(nesting - 1),
            6 if nesting > 0 && self.has(Feature::Blocks) => {
                Some(Stmt::Block(self.block(nesting - 1)))
            }
            0 | 3 | 7 if self.has(Feature::Jumps) => self.jump(),
            8 => self.any_call_statement(),
            9 if self.has(Feature::Classes) => self.follow_link(),
            4 | 9 | 10 if self.has(Feature::Drawing) && !self.context.is_pure => Some(self.draw()),
            9..=13 => self.assignment_statement(),
            _ => None,
        };
        Vec::from_iter(attempt.or_else(|| match self.context.is_pure {
            true => self.assignment_statement(),
            false => Some(self.print()),
        }))
    }

    fn print(&mut self) -> Stmt {
        if self.uses(Feature::DeepExpressions, 2) {
            return Stmt::Print(self.deep_expression());
        }
        // VC has strings only here, as literals.
        if self.uses(Feature::Escapes, 6) {
            return Stmt::Print(self.string(5));
        }
        let (ty, height) = (*self.scalar_type(), HEIGHT + u32::from(self.options.size > 2));
        Stmt::Print(self.expression(ty, height))
    }

    fn condition(&mut self) -> Expr {
        let condition = self.expression(Type::Bool, HEIGHT);
        if self.grammar.short_circuits && !self.context.is_pure && self.uses(Feature::Effects, 3) {
            let and_or = self.grammar.spelling.and_or;
            return condition.test(self.pick(&and_or), self.noisy(0).test(">", Expr::natural(2)));
        }
        match self.variable_where(|it| matches!(it.ty, Type::Object(_))) {
            Some(object) if self.one_in(8) => object.value(),
            _ => condition,
        }
    }

    fn if_statement(&mut self, nesting: u32) -> Stmt {
        let (condition, body) = (self.condition(), self.block(nesting));
        match self.rng.u8(..5) {
            0 => Stmt::If(condition, body, Some(vec![self.if_statement(0)])),
            1 | 2 => Stmt::If(condition, body, Some(self.block(nesting))),
            _ => self.when(condition, body),
        }
    }

    /// A `break`, `continue` or `return`, under a condition.
    fn jump(&mut self) -> Option<Stmt> {
        let jump = if self.grammar.has_break && !self.context.loops.is_empty() {
            Stmt::Keyword(self.pick(&["break", "continue"]), Vec::new())
        } else {
            self.context.result?;
            self.return_statement(1)
        };
        let condition = self.condition();
        Some(self.when(condition, vec![jump]))
    }

    /// A pixel or a box that lies within the display.
    fn draw(&mut self) -> Stmt {
        let mut operands = vec![self.coordinate(), self.coordinate()];
        let is_box = self.rng.bool();
        if is_box {
            operands.extend([(); 2].map(|()| Expr::natural(self.rng.usize(1..8))));
        }
        operands.push(Expr::colour(self.rng.u32(1..1 << 24)));
        Stmt::Keyword(if is_box { "__write_box" } else { "__write" }, operands)
    }

    fn coordinate(&mut self) -> Expr {
        let offset = Expr::natural(self.rng.usize(..20));
        // The only ints that cannot be assigned are the counters of short loops, and `depth`.
        match self.variable_where(|it| it.ty == Type::Int && !it.is_assignable) {
            Some(counter) if self.one_in(2) => counter.value().binary("+", offset),
            _ => offset,
        }
    }
}
