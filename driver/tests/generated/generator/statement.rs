//! Statements and definitions of variables. `nesting` is how many more blocks may open.

use super::types::{ARRAY_LENGTH, Type};
use super::{Generator, Variable};

/// The height of the expression in a statement.
pub const HEIGHT: u32 = 2;

impl Generator {
    pub(super) fn statements(&mut self, count: usize, nesting: u32) -> String {
        (0..count).map(|_| self.statement(nesting)).collect()
    }

    pub(super) fn definitions(&mut self, count: usize) -> String {
        (0..count).map(|_| self.definition()).collect()
    }

    pub(super) fn print_variable(&mut self, variable: &Variable) -> String {
        let (name, print) = (&variable.name, self.grammar.print);
        match variable.ty {
            Type::Array(&element) if !self.grammar.arrays_are_values => {
                (0..ARRAY_LENGTH).map(|index| print(&format!("{name}[{index}]"), element)).collect()
            }
            Type::Object(class) => self.print_object(name, class),
            ty => print(name, ty),
        }
    }

    pub(super) fn return_statement(&mut self, height: u32) -> String {
        match self.context.result {
            Some(ty) => format!("return {};\n", self.stored(ty, height)),
            None => "return;\n".to_owned(),
        }
    }

    fn statement(&mut self, nesting: u32) -> String {
        let attempt = match self.rng.u8(..12) {
            0 | 1 if nesting > 0 => Some(self.if_statement(nesting - 1)),
            2 | 3 if nesting > 0 => Some(self.scoped(|this| this.counted_loop(nesting - 1))),
            4 => self.jump(),
            5 => self.any_call_statement(),
            6 if self.grammar.has_classes => self.follow_link(),
            6..=9 => {
                let ty = match self.any_type() {
                    Type::Array(&element) if !self.grammar.arrays_are_values => element,
                    ty => ty,
                };
                self.assignment(ty, HEIGHT).map(|it| it + ";\n")
            }
            _ => None,
        };
        attempt.unwrap_or_else(|| {
            // VC has strings only here, as literals.
            if self.grammar.has_c_statements && self.one_in(10) {
                return (self.grammar.print)(&self.literal(Type::Str), Type::Str);
            }
            let ty = self.scalar_type();
            (self.grammar.print)(&self.expression(ty, HEIGHT + 1), ty)
        })
    }

    fn definition(&mut self) -> String {
        let ty = self.any_type();
        let name = self.fresh_name("v");
        let may_start_at_zero = self.grammar.has_c_statements && !matches!(ty, Type::Object(_));
        let value = match ty {
            _ if may_start_at_zero && self.one_in(6) => None,
            Type::Array(_) if self.grammar.arrays_are_values && self.can_write(ty) => {
                Some(self.expression(ty, 1))
            }
            Type::Array(&element) => {
                let count = self.pick(&[1, ARRAY_LENGTH, ARRAY_LENGTH]);
                let elements: Vec<_> = (0..count).map(|_| self.stored(element, 1)).collect();
                let [open, close] = self.grammar.list_brackets;
                Some(format!("{open}{}{close}", elements.join(", ")))
            }
            _ => Some(self.stored(ty, 1)),
        };
        self.define(Variable { name, ty, is_assignable: true }, value)
    }

    fn define(&mut self, variable: Variable, value: Option<String>) -> String {
        let declaration = self.declaration(&variable.name, variable.ty);
        let initialiser = value.map(|it| format!(" = {it}")).unwrap_or_default();
        self.variables.push(variable);
        format!("{}{declaration}{initialiser};\n", self.grammar.let_keyword)
    }

    fn block(&mut self, nesting: u32) -> String {
        let (definitions, statements) = (self.rng.usize(..2), self.rng.usize(1..3));
        self.scoped(|this| {
            format!(
                "{{\n{}{}}}\n",
                this.definitions(definitions),
                this.statements(statements, nesting)
            )
        })
    }

    fn if_statement(&mut self, nesting: u32) -> String {
        let head = format!("if ({}) {}", self.expression(Type::Bool, HEIGHT), self.block(nesting));
        match self.rng.u8(..5) {
            0 if self.grammar.has_c_statements => format!("{head}else {}", self.if_statement(0)),
            1 | 2 => format!("{head}else {}", self.block(nesting)),
            _ => head,
        }
    }

    fn counted_loop(&mut self, nesting: u32) -> String {
        let (name, passes) = (self.fresh_name("i"), self.rng.usize(1..6));
        let counter = Variable { name: name.clone(), ty: Type::Int, is_assignable: false };
        let start = self.define(counter, Some("0".to_owned()));
        self.context.loops.push(passes);
        let (mut test, step) = (format!("({name} < {passes})"), format!("{name} = {name} + 1"));
        if self.one_in(5) {
            test += &format!(" {} {}", self.grammar.and_or[0], self.expression(Type::Bool, 1));
        }
        let body = self.block(nesting);
        self.context.loops.pop();
        if self.one_in(2) {
            format!("{{\n{start}for (; {test}; {step}) {body}}}\n")
        } else {
            format!("{{\n{start}while ({test}) {{\n{step};\n{body}}}\n}}\n")
        }
    }

    /// A `break`, `continue` or `return`, under a condition.
    fn jump(&mut self) -> Option<String> {
        let jump = if self.grammar.has_c_statements && !self.context.loops.is_empty() {
            self.pick(&["break;\n", "continue;\n"]).to_owned()
        } else {
            self.context.result?;
            self.return_statement(1)
        };
        Some(format!("if ({}) {{\n{jump}}}\n", self.expression(Type::Bool, HEIGHT)))
    }
}
