//! Writes well-typed programs that end.
//!
//! Loops count to a small bound, a function calls only those before it, and the one recursion counts
//! down. A tally of the calls that a body may make keeps the whole from growing exponentially.

mod class;
mod dialect;
mod expression;
mod statement;

use fastrand::Rng;
use quern::Language;

use class::Class;
use dialect::{Dialect, Ty};

/// How many calls one body may lead to.
const MAX_COST: usize = 200;

pub fn program(language: Language, seed: u64) -> String {
    let mut generator = Generator {
        rng: Rng::with_seed(seed),
        dialect: Dialect::of(language),
        classes: Vec::new(),
        functions: Vec::new(),
        variables: Vec::new(),
        place: Place::default(),
        names: 0,
    };
    generator.program()
}

struct Generator {
    rng: Rng,
    dialect: &'static Dialect,
    classes: Vec<Class>,
    functions: Vec<Function>,
    /// Those in sight.
    variables: Vec<Variable>,
    place: Place,
    /// How many have been made up.
    names: usize,
}

/// What is known of the body that is being written.
#[derive(Default)]
struct Place {
    result: Option<Ty>,
    class: Option<usize>,
    /// The product of the bounds of the loops around here, less one.
    repeats: usize,
    cost: usize,
    /// Where an object is being made, making another could go on for ever.
    is_constructing: bool,
}

#[derive(Clone)]
struct Function {
    name: String,
    params: Vec<Ty>,
    result: Ty,
    /// For a method, the class that introduces it.
    class: Option<usize>,
    cost: usize,
}

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Ty,
    /// Nothing else may assign it.
    is_counter: bool,
}

impl Generator {
    fn program(&mut self) -> String {
        let mut text = self.dialect.helpers.to_owned();
        if self.dialect.has_classes {
            self.declare_classes();
        }
        if self.dialect.has_globals {
            text += &self.definitions(3);
        }
        for _ in 0..self.rng.usize(2..5) {
            match self.dialect.has_classes && self.rng.bool() {
                true => self.add_method(),
                false => text += &self.add_function(),
            }
        }
        self.place = Place::default();
        let body = self.definitions(5) + &self.statements(2, 4) + &self.print_variables(0);
        text + &self.class_texts() + &self.dialect.main.replace("BODY", &body)
    }

    fn add_function(&mut self) -> String {
        let mut function = self.signature(None);
        let text = self.function_text(&mut function, None);
        self.functions.push(function);
        text
    }

    /// It may be an overload of an earlier one, with the same result so that any choice is sound.
    fn signature(&mut self, class: Option<usize>) -> Function {
        let count = self.pick(&[0, 1, 1, 2, 2, 3, 7]);
        let params: Vec<Ty> = (0..count).map(|_| self.any_type()).collect();
        let mut earlier = self.functions.iter().filter(|it| it.class == class);
        let is_distinct = |other: &Function| {
            let differ = |(&a, &b): (&Ty, &Ty)| a != b && !(a.is_class() && b.is_class());
            other.params.len() != count || other.params.iter().zip(&params).any(differ)
        };
        let may_overload = self.dialect.has_classes && earlier.clone().all(is_distinct);
        let (name, result) = match earlier.next_back().filter(|_| may_overload && self.rng.bool()) {
            Some(other) => (other.name.clone(), other.result),
            None if self.dialect.arrays_are_values => (self.name("f"), self.any_type()),
            None => (self.name("f"), self.single_type()),
        };
        Function { name, params, result, class, cost: 1 }
    }

    fn function_text(&mut self, function: &mut Function, class: Option<usize>) -> String {
        self.place = Place { result: Some(function.result), class, ..Place::default() };
        let outer = self.variables.len();
        let params: Vec<_> = function.params.iter().map(|&ty| self.parameter(ty)).collect();
        let body = self.definition(function.result) + &self.statements(1, 2);
        let result = self.stored(function.result, 2);
        self.variables.truncate(outer);
        function.cost = function.cost.max(self.place.cost + 1);
        let header = self.dialect.header(&function.name, &params, function.result);
        format!("{header} {{\n{body}return {result};\n}}\n")
    }

    fn parameter(&mut self, ty: Ty) -> String {
        let name = self.name("p");
        self.variables.push(Variable { name: name.clone(), ty, is_counter: false });
        self.dialect.typed(&name, ty)
    }

    fn any_type(&mut self) -> Ty {
        let elements = self.dialect.elements;
        match self.one_in(4) && !elements.is_empty() {
            true => Ty::Array(self.rng.choice(elements).unwrap()),
            false => self.single_type(),
        }
    }

    fn single_type(&mut self) -> Ty {
        match self.classes.len() {
            count @ 1.. if self.one_in(3) => Ty::Class(self.rng.usize(..count)),
            _ => self.pick(self.dialect.scalars),
        }
    }

    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        self.rng.choice(choices).unwrap().clone()
    }

    fn one_in(&mut self, chances: usize) -> bool {
        self.rng.usize(..chances) == 0
    }

    /// Whether to leave a guard out, so that the program may end with an error.
    fn is_reckless(&mut self) -> bool {
        self.dialect.can_fail && self.one_in(12)
    }
}
