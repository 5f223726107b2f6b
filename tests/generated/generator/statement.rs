//! Definitions and statements.

use super::dialect::{ARRAY_LENGTH, Ty};
use super::{Generator, Variable};

impl Generator {
    /// Of variables, which stay in sight.
    pub(super) fn definitions(&mut self, count: usize) -> String {
        let types: Vec<_> = (0..count).map(|_| self.any_type()).collect();
        types.into_iter().map(|ty| self.definition(ty)).collect()
    }

    /// Up to `most`, which nest `depth` deep.
    pub(super) fn statements(&mut self, depth: usize, most: usize) -> String {
        (0..self.rng.usize(most / 2..=most)).map(|_| self.statement(depth)).collect()
    }

    /// Those from the one with the index `first` on.
    pub(super) fn print_variables(&self, first: usize) -> String {
        self.variables[first..].iter().map(|it| self.dialect.print(&it.name, it.ty)).collect()
    }

    pub(super) fn definition(&mut self, ty: Ty) -> String {
        let name = self.name("v");
        let value = match ty {
            Ty::Array(_) if self.dialect.arrays_are_values && self.has_a(ty) && self.rng.bool() => {
                self.stored(ty, 1)
            }
            Ty::Array(&element) => {
                let count = self.pick(&[1, ARRAY_LENGTH]);
                self.dialect
                    .list(&(0..count).map(|_| self.expression(element, 1)).collect::<Vec<_>>())
            }
            _ => self.stored(ty, 1),
        };
        self.variables.push(Variable { name: name.clone(), ty, is_counter: false });
        self.dialect.definition(&name, ty, &value)
    }

    fn statement(&mut self, depth: usize) -> String {
        match self.rng.usize(..12) {
            0 | 1 if depth > 0 => {
                let (condition, then) = (self.condition(), self.block(depth - 1));
                let otherwise = self.rng.bool().then(|| format!(" else {}", self.block(depth - 1)));
                format!("if ({condition}) {then}{}\n", otherwise.unwrap_or_default())
            }
            2 | 3 if depth > 0 => self.any_loop(depth - 1),
            4 if self.dialect.has_jumps && self.place.repeats > 0 => {
                format!("if ({}) {{ {}; }}\n", self.condition(), self.pick(&["break", "continue"]))
            }
            5 if let Some(result) = self.place.result => {
                format!("if ({}) {{ return {}; }}\n", self.condition(), self.stored(result, 1))
            }
            0..=8 if let Some((target, ty)) = self.target(None, 1) => {
                format!("{target} = {};\n", self.stored(ty, 2))
            }
            _ => {
                let ty = self.pick(self.dialect.scalars);
                self.dialect.print(&self.expression(ty, 3), ty)
            }
        }
    }

    fn any_loop(&mut self, depth: usize) -> String {
        let (name, bound, repeats) = (self.name("i"), self.rng.usize(2..6), self.place.repeats);
        self.variables.push(Variable { name: name.clone(), ty: Ty::Int, is_counter: true });
        self.place.repeats = (repeats + 1) * bound - 1;
        let (body, step) = (self.block(depth), format!("{name} = {name} + 1"));
        self.place.repeats = repeats;
        self.variables.pop();
        let repeat = match self.rng.bool() {
            true => format!("for (; {name} < {bound}; {step}) {body}"),
            false => format!("while ({bound} > {name}) {{ {step}; {body} }}"),
        };
        format!("{{ {}{repeat} }}\n", self.dialect.definition(&name, Ty::Int, "0"))
    }

    fn block(&mut self, depth: usize) -> String {
        let (outer, count) = (self.variables.len(), self.rng.usize(..2));
        let body =
            self.definitions(count) + &self.statements(depth, 2) + &self.print_variables(outer);
        self.variables.truncate(outer);
        format!("{{\n{body}}}")
    }

    fn condition(&mut self) -> String {
        self.expression(self.dialect.truth, 2)
    }
}
