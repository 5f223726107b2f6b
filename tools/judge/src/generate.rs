//! Writes a random program that comes to an end and prints what it computes.
//!
//! The generator builds a typed [`tree`], and the [`printer`] lays it out. Each program draws its
//! own few [`features`], so that a compiler's bug in one of them does not hide the others.
//!
//! A program ends because every loop counts, and a function either calls only earlier functions or
//! takes a `depth`, returns at once if that is zero, and passes on a smaller one.

mod bounds;
mod call;
mod class;
mod definition;
mod expression;
mod features;
mod function;
mod grammar;
mod ippecode;
mod literal;
mod loops;
mod mistake;
mod object;
mod printer;
mod program;
mod statement;
mod tree;

use std::collections::BTreeSet;

use fastrand::Rng;
use quern_driver::Language;

use crate::case::Subject;
use class::{Class, Member};
use features::{Feature, Features};
use function::Signature;
use grammar::Grammar;
use tree::{Type, Variable};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// From 0, for about 8 lines, to 10, for about 150.
    pub size: usize,
    pub plants_mistake: bool,
    /// Whether the program may rest on our *rulings*, which are Quern's answers to what the
    /// specification leaves open.
    pub is_strict: bool,
    /// Whether it has hot loops and much allocation, for our own engines.
    pub is_hot: bool,
}

#[derive(Clone, Debug)]
pub struct Generated {
    pub program: String,
    pub input: String,
    pub mistake: Option<Mistake>,
}

/// The one rule that an invalid program breaks.
#[derive(Clone, Copy, Debug)]
pub struct Mistake {
    pub title: &'static str,
    pub section: &'static str,
}

/// The same arguments always give the same program. IPPeCode is written as text, never as XML.
pub fn generate(subject: &Subject, seed: u64, options: &Options) -> Generated {
    let mut rng = Rng::with_seed(seed);
    let options = Options { size: options.size.min(10), ..*options };
    let grammar = match subject.language {
        Language::Vyp => Grammar::vyp(&subject.extensions, options.is_strict),
        Language::Vc => Grammar::vc(options.is_strict),
        Language::Parl => Grammar::parl(options.is_strict),
        _ => return ippecode::generate(rng, &options),
    };
    let mut generator = Generator {
        features: Features::draw(&mut rng, &grammar, &options),
        grammar,
        options,
        rng,
        names: 0,
        input: String::new(),
        helpers: BTreeSet::new(),
        classes: Vec::new(),
        fields: Vec::new(),
        functions: Vec::new(),
        scope: Scope::default(),
        context: Context::default(),
    };
    let mut program = generator.program();
    let mistake = options.plants_mistake.then(|| generator.plant_mistake(&mut program));
    let Generator { grammar, rng, input, .. } = generator;
    Generated { program: printer::print(&program, &grammar, rng), input, mistake }
}

struct Generator {
    grammar: Grammar,
    options: Options,
    features: Features,
    rng: Rng,
    /// How many names have been made.
    names: usize,
    input: String,
    /// The names of the grammar's helper functions that the program calls.
    helpers: BTreeSet<&'static str>,
    classes: Vec<Class>,
    fields: Vec<(Member, Variable)>,
    /// The functions and methods.
    functions: Vec<Signature>,
    scope: Scope,
    context: Context,
}

#[derive(Clone, Default)]
struct Scope {
    visible: Vec<Variable>,
    /// The names that the innermost block defines, which it may not define again.
    own: Vec<String>,
}

/// What is known of the body that is being written.
#[derive(Clone, Default)]
struct Context {
    class: Option<usize>,
    result: Option<Type>,
    /// What its calls pass as `depth`. Without this, they pass one less than its own.
    callee_depth: Option<i64>,
    /// How many of the functions, from the first on, it may call.
    callable: usize,
    /// How many more calls it may make when it runs.
    calls_left: usize,
    /// How often each of the loops around this place runs.
    loops: Vec<usize>,
    /// Whether it must not print, or change anything but its own variables.
    is_pure: bool,
    /// Constructors and initialisers have no `depth`, so they must not lead to another `new`.
    is_constructing: bool,
}

impl Generator {
    fn has(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    /// Whether to use `feature` here, which happens once in `count` times if the program has it.
    fn uses(&mut self, feature: Feature, count: u32) -> bool {
        self.has(feature) && self.one_in(count)
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    /// Whether to leave out a guard against a run-time error.
    fn takes_a_risk(&mut self) -> bool {
        self.options.is_strict && self.uses(Feature::RunTimeErrors, 4)
    }

    /// Whether an operand may have a side effect, which shows the order of evaluation.
    fn allows_effects(&self) -> bool {
        self.grammar.orders_operands && self.has(Feature::Effects) && !self.context.is_pure
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        self.rng.choice(choices).expect("there is a choice").clone()
    }

    fn fresh_name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn variable_where(&mut self, fits: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let fitting: Vec<_> = self.scope.visible.iter().filter(|it| fits(it)).collect();
        self.rng.choice(fitting).cloned()
    }

    /// Opens a block for `write`, and forgets the variables that it defines.
    fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.clone();
        self.scope.own.clear();
        let written = write(self);
        self.scope = outer;
        written
    }
}
