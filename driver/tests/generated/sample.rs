//! One generated program, and the ways to run it through the library.

use std::fmt;

use quern::{Compiler, Engine, Error, Language, Program, Runner};

use crate::generator::generate;

pub struct Sample {
    pub language: Language,
    pub text: String,
    pub target_code: String,
    seed: u64,
    program: Program,
}

#[derive(PartialEq)]
pub struct Outcome {
    pub output: String,
    pub status: u8,
}

impl Sample {
    pub fn new(language: Language, seed: u64) -> Sample {
        Sample::of_text(language, seed, generate(language, seed))
    }

    pub fn of_text(language: Language, seed: u64, text: String) -> Sample {
        let mut target_code = String::new();
        let mut compile = || -> Result<_, Error> {
            let compiler = compiler(&text, language)?;
            compiler.append_target_code(FILE, &class_name(seed), &mut target_code)?;
            compiler.program(FILE)
        };
        let program =
            compile().unwrap_or_else(|error| panic!("{text}\n{language:?} seed {seed}: {error}"));
        Sample { language, text, target_code, seed, program }
    }

    /// The name of its class in Jasmin.
    pub fn class_name(&self) -> String {
        class_name(self.seed)
    }

    pub fn run(&self, engine: Engine) -> Outcome {
        outcome(self.program.runner().engine(engine))
    }

    /// Runs its target code, which is in the language `target`.
    pub fn run_as(&self, target: Language) -> Outcome {
        let program = compiler(&self.target_code, target).and_then(|it| it.program(FILE));
        outcome(program.unwrap_or_else(|error| panic!("{self}: {error}")).runner())
    }

    pub fn assert_same(&self, machine: &str, found: &Outcome, expected: &Outcome) {
        if found == expected {
            return;
        }
        let pairs = found.output.lines().zip(expected.output.lines());
        let same = pairs.take_while(|(found, expected)| found == expected).count();
        let describe = |it: &Outcome| {
            format!("prints {:?} and exits with {}", it.output.lines().nth(same), it.status)
        };
        let (found, expected) = (describe(found), describe(expected));
        panic!("{self}: after {same} lines, {machine} {found}, but the interpreter {expected}");
    }
}

impl fmt::Display for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{:?} seed {}", self.text, self.language, self.seed)
    }
}

const FILE: &str = "generated";

fn class_name(seed: u64) -> String {
    format!("Seed{seed}")
}

fn compiler(text: &str, language: Language) -> Result<Compiler, Error> {
    let mut compiler = Compiler::new();
    compiler.set_file(FILE, text, language)?;
    Ok(compiler)
}

fn outcome(runner: Runner<'_>) -> Outcome {
    let mut output = Vec::new();
    let status = runner.output(&mut output).run().map_or_else(|error| error.exit_status(), |()| 0);
    Outcome { output: String::from_utf8_lossy(&output).into_owned(), status }
}
