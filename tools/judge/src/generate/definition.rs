//! Definitions of variables.

use super::Generator;
use super::features::Feature;
use super::tree::{ARRAY_LENGTH, Expr, Item, Kind, Stmt, Type, Variable};

impl Generator {
    pub(super) fn definitions(&mut self, count: usize) -> Vec<Stmt> {
        let mut statements = Vec::new();
        for _ in 0..count {
            let ty = self.any_type();
            statements.extend(self.definition(ty));
        }
        statements
    }

    pub(super) fn definition(&mut self, ty: Type) -> Vec<Stmt> {
        let is_shared = !matches!(ty, Type::Array(_)) && self.uses(Feature::SharedDefinitions, 3);
        let mut variables = Vec::new();
        for _ in 0..=usize::from(is_shared) {
            // A second name is defined before the first one's value, so it must hide nothing.
            let hidden = if is_shared { None } else { self.hide_a_variable() };
            let name = hidden.unwrap_or_else(|| self.fresh_name("v"));
            let is_zero = self.grammar.resets_locals || self.context.loops.is_empty();
            let may_be_zero = is_zero && !matches!(ty, Type::Object(_));
            let has_value = !(may_be_zero && self.uses(Feature::Defaults, 4));
            let value = has_value.then(|| self.first_value(ty, self.options.is_strict));
            variables.push((self.declare(name, ty, true), value));
        }
        self.define(variables)
    }

    pub(super) fn global(&mut self) -> Item {
        let ty = self.any_type();
        let value = match ty {
            _ if self.one_in(3) => None,
            _ if self.options.is_strict => Some(self.first_value(ty, true)),
            Type::Array(&element) => {
                Some(self.list(ty, ARRAY_LENGTH, |it| it.plain_literal(element)))
            }
            Type::Float if self.one_in(2) => Some(self.plain_literal(Type::Int)),
            _ => Some(self.plain_literal(ty)),
        };
        let name = self.fresh_name("g");
        Item::Variable(self.declare(name, ty, true), value)
    }

    /// Defines a variable with a value from the input, and adds that value to the input.
    pub(super) fn read(&mut self) -> Vec<Stmt> {
        let (reader, ty) = self.pick(self.grammar.readers);
        let line = match ty {
            Type::Int => self.rng.i32(-20..1000).to_string(),
            _ => self.pick(&["word", "two words", "42", "x"]).to_owned(),
        };
        self.input += &(line + "\n");
        let name = self.fresh_name("v");
        let variable = self.declare(name, ty, true);
        self.define(vec![(variable, Some(Expr::call(reader, Vec::new(), ty)))])
    }

    /// Brings a variable into scope.
    pub(super) fn declare(&mut self, name: String, ty: Type, is_assignable: bool) -> Variable {
        self.scope.own.push(name.clone());
        let variable = Variable { name, ty, is_assignable };
        self.scope.visible.push(variable.clone());
        variable
    }

    /// The definition, followed by assignments if the program has no initialisers.
    pub(super) fn define(&mut self, variables: Vec<(Variable, Option<Expr>)>) -> Vec<Stmt> {
        if self.grammar.needs_initialisers || self.has(Feature::Initialisers) {
            return vec![Stmt::Define(variables)];
        }
        let bare = variables.iter().map(|it| (it.0.clone(), None)).collect();
        let assignments = variables.into_iter().filter_map(|it| Some(it.0.value().assign(it.1?)));
        [Stmt::Define(bare)].into_iter().chain(assignments.map(Stmt::Expr)).collect()
    }

    /// Takes an outer variable out of scope, so that not even the new one's first value uses it.
    fn hide_a_variable(&mut self) -> Option<String> {
        if !self.has(Feature::Shadowing) || self.one_in(4) {
            return None;
        }
        let own = self.scope.own.clone();
        let Variable { name, .. } = self.variable_where(|it| {
            it.is_assignable && it.ty.is_scalar() && !own.contains(&it.name)
        })?;
        self.scope.visible.retain(|it| it.name != name);
        Some(name)
    }

    fn first_value(&mut self, ty: Type, may_be_short: bool) -> Expr {
        match ty {
            Type::Array(_) if self.copies_arrays() && self.can_write(ty) => self.expression(ty, 1),
            Type::Array(&element) if self.grammar.spelling.infers_lengths => {
                self.list(ty, ARRAY_LENGTH, |it| it.plain_literal(element))
            }
            Type::Array(&element) => {
                let count = if may_be_short && self.one_in(3) { 1 } else { ARRAY_LENGTH };
                self.list(ty, count, |it| it.stored(element, 1))
            }
            _ => self.stored(ty, 1),
        }
    }

    fn list(&mut self, ty: Type, count: usize, element: impl Fn(&mut Self) -> Expr) -> Expr {
        Kind::List((0..count).map(|_| element(self)).collect()).of(ty)
    }
}
