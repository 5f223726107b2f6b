//! The signatures and bodies of functions and methods.

use super::class::Member;
use super::statement::HEIGHT;
use super::types::{Type, brackets};
use super::{Context, Generator, Variable};

#[derive(Clone)]
pub struct Function {
    pub name: String,
    /// Those after `depth`.
    pub params: Vec<Type>,
    pub result: Option<Type>,
    /// Only a method has this.
    pub member: Option<Member>,
}

impl Generator {
    /// A new function, perhaps with an overload. The two differ in one parameter and nothing else,
    /// so no call is ambiguous, and either gives what the caller expects.
    pub(super) fn declare_overloads(&mut self, member: Option<Member>) -> Vec<Function> {
        let count = self.pick(&[0, 1, 1, 2, 2, 3, 7]);
        let mut params: Vec<_> = (0..count).map(|_| self.any_type()).collect();
        let result = match self.any_type() {
            _ if self.grammar.has_c_statements && self.one_in(6) => None,
            Type::Array(&element) if !self.grammar.arrays_are_values => Some(element),
            array @ Type::Array(_) => {
                // So that there is always one to return.
                params.push(array);
                Some(array)
            }
            ty => Some(ty),
        };
        let mut overloads = vec![Function { name: self.fresh_name("f"), params, result, member }];
        if self.grammar.has_classes && count > 0 && self.one_in(2) {
            let mut other = overloads[0].clone();
            other.params[0] = self.any_type();
            if self.spell(other.params[0]) != self.spell(overloads[0].params[0]) {
                overloads.push(other);
            }
        }
        self.functions.extend(overloads.clone());
        overloads
    }

    /// The text of a function, or of a method as `class` defines or overrides it.
    pub(super) fn function(&mut self, function: &Function, class: Option<usize>) -> String {
        let result = function.result;
        self.context = Context { class, result, callee_depth: "depth - 1", ..Context::default() };
        self.scoped(|this| {
            let mut params = vec![this.parameter("depth".to_owned(), Type::Int, false)];
            for &ty in &function.params {
                let name = this.fresh_name("p");
                params.push(this.parameter(name, ty, true));
            }
            let result =
                result.map_or("void".into(), |it| this.spell(it).to_owned() + &brackets(it));
            let header = (this.grammar.header)(&function.name, &params.join(", "), &result);
            // The number tells which overload or override was reached.
            let trace = (this.grammar.print)(&this.fresh_name(""), Type::Int);
            let base_case = this.return_statement(0);
            this.context.calls_left = 4;
            let count = this.rng.usize(..=if class.is_some() { 1 } else { 3 });
            let body = this.definitions(count.min(2)) + &this.statements(count + 1, 1);
            let end = this.return_statement(HEIGHT);
            format!("{header} {{\n{trace}if (depth < 1) {{\n{base_case}}}\n{{\n{body}{end}}}\n}}\n")
        })
    }

    pub(super) fn parameter(&mut self, name: String, ty: Type, is_assignable: bool) -> String {
        let declaration = self.declaration(&name, ty);
        self.variables.push(Variable { name, ty, is_assignable });
        declaration
    }
}
