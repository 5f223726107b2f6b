//! Writes a random program that is well typed and comes to an end.
//!
//! It ends because every loop counts to a small number, and every function takes a `depth`, returns
//! at once if that is zero, and passes on a smaller one.

mod call;
mod class;
mod expression;
mod function;
mod grammar;
mod literal;
mod object;
mod statement;
mod types;

use fastrand::Rng;
use quern::Language;

use class::{Class, Member};
use function::Function;
use grammar::Grammar;
use types::Type;

pub fn generate(language: Language, seed: u64) -> String {
    let (grammar, mut rng) = (Grammar::of(language), Rng::with_seed(seed));
    let mut generator = Generator {
        grammar,
        may_fail: grammar.target_can_fail && rng.u8(..4) == 0,
        rng,
        names: 0,
        classes: Vec::new(),
        fields: Vec::new(),
        functions: Vec::new(),
        variables: Vec::new(),
        context: Context::default(),
    };
    generator.program()
}

struct Generator {
    grammar: &'static Grammar,
    rng: Rng,
    /// Whether this program may leave out a guard against a run-time error.
    may_fail: bool,
    /// How many names have been made.
    names: usize,
    classes: Vec<Class>,
    fields: Vec<(Member, Variable)>,
    /// The functions and methods that may be called.
    functions: Vec<Function>,
    /// Those in scope.
    variables: Vec<Variable>,
    context: Context,
}

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Type,
    /// Not so for what makes the program end: a loop's counter, or `depth`.
    is_assignable: bool,
}

/// What is known of the body that is being written.
#[derive(Default)]
struct Context {
    class: Option<usize>,
    result: Option<Type>,
    /// What its calls pass as `depth`.
    callee_depth: &'static str,
    /// How many more calls it may make when it runs.
    calls_left: usize,
    /// How often each of the loops around this place runs.
    loops: Vec<usize>,
    /// Constructors and initialisers have no `depth`, so they must not lead to another `new`.
    is_constructing: bool,
}

impl Generator {
    fn program(&mut self) -> String {
        let mut text = self.grammar.prelude.to_owned();
        if self.grammar.has_globals {
            text += &self.definitions(4);
        }
        if self.grammar.has_classes {
            text += &self.classes();
        }
        for _ in 0..self.rng.usize(1..=self.grammar.most_functions) {
            for function in self.declare_overloads(None) {
                text += &self.function(&function, None);
            }
        }
        self.context = Context { callee_depth: "3", calls_left: 16, ..Context::default() };
        let mut body = self.definitions(4) + &self.statements(5, 2);
        for function in self.functions.clone() {
            body += &self.call_statement(&function).unwrap_or_default();
        }
        for variable in self.variables.clone() {
            body += &self.print_variable(&variable);
        }
        text + &(self.grammar.main)(&body)
    }

    fn fresh_name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    fn takes_a_risk(&mut self) -> bool {
        self.may_fail && self.one_in(4)
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        self.rng.choice(choices).expect("there is a choice").clone()
    }

    fn variable_where(&mut self, fits: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let fitting: Vec<_> = self.variables.iter().filter(|it| fits(it)).collect();
        self.rng.choice(fitting).cloned()
    }

    /// Forgets the variables that `write` defines.
    fn scoped(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let outer = self.variables.len();
        let text = write(self);
        self.variables.truncate(outer);
        text
    }
}
