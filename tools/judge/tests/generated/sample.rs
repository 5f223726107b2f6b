//! One generated program, and the ways to run it through the library.

use std::fmt;

use quern_driver::{
    Compiler, Engine, Error, Execution, Extension, Language, Program, Settings, Stop,
};
use quern_judge::case::Subject;
use quern_judge::generate::{Generated, Options, generate};
use quern_judge::reference;

/// So few words that even these small programs collect their garbage.
pub const TINY_NURSERY: Option<usize> = Some(64);

pub struct Sample {
    pub subject: Subject,
    pub text: String,
    pub input: String,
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
    /// One seed in three is hot. One in four of VYPlanguage's has only some of the extensions.
    pub fn new(language: Language, seed: u64) -> Sample {
        let subject = subject(language, if seed % 4 == 3 { seed / 4 } else { u64::MAX });
        let (size, is_hot) = ([4, 5, 6, 7, 10][seed as usize % 5], seed.is_multiple_of(3));
        let options = Options { size, is_hot, is_strict: true, plants_mistake: false };
        let Generated { program, input, .. } = generate(&subject, seed, &options);
        Sample::compile(subject, seed, program, input)
    }

    pub fn with_text(&self, text: String) -> Sample {
        Sample::compile(self.subject.clone(), self.seed, text, self.input.clone())
    }

    fn compile(subject: Subject, seed: u64, text: String, input: String) -> Sample {
        let mut target_code = String::new();
        let mut compile = || -> Result<_, Error> {
            let mut compiler = Compiler::new();
            compiler.set_file(FILE, text.as_str(), subject.dialect())?;
            compiler.append_target_code(FILE, &class_name(seed), &mut target_code)?;
            compiler.program(FILE)
        };
        let program =
            compile().unwrap_or_else(|error| panic!("{text}\n{subject:?} seed {seed}: {error}"));
        Sample { subject, text, input, target_code, seed, program }
    }

    /// The name of its class in Jasmin.
    pub fn class_name(&self) -> String {
        class_name(self.seed)
    }

    pub fn run(&self, engine: Engine) -> Outcome {
        outcome(&self.program, &self.input, &Settings { engine, ..Settings::default() })
    }

    /// Half of the programs run with a tiny nursery.
    pub fn run_collecting(&self, engine: Engine) -> Outcome {
        let fixed_nursery = TINY_NURSERY.filter(|_| self.seed.is_multiple_of(2));
        let settings = Settings { engine, fixed_nursery, ..Settings::default() };
        outcome(&self.program, &self.input, &settings)
    }

    /// Runs its target code, which is in the language `target`.
    pub fn run_as(&self, target: Language) -> Outcome {
        let program = reference::compile(FILE, &self.target_code, target.into());
        let program = program.unwrap_or_else(|error| panic!("{self}: {error}"));
        outcome(&program, &self.input, &Settings::default())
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
        write!(f, "{}\n{:?} seed {}", self.text, self.subject, self.seed)
    }
}

const FILE: &str = "generated";

fn class_name(seed: u64) -> String {
    format!("Seed{seed}")
}

/// A language with the extensions whose bits are set in `mask`, if it has any.
pub fn subject(language: Language, mask: u64) -> Subject {
    let all = if language == Language::Vyp { Extension::ALL } else { &[] };
    let chosen = all.iter().enumerate().filter(|(bit, _)| mask >> bit & 1 == 1);
    Subject { language, extensions: chosen.map(|(_, &extension)| extension).collect() }
}

fn outcome(program: &Program, input: &str, settings: &Settings) -> Outcome {
    let mut execution = Execution::start(program, settings).unwrap();
    execution.feed(input.as_bytes());
    execution.close_input();
    let mut output = Vec::new();
    let status = loop {
        let stop = execution.run(u64::MAX);
        output.extend(execution.take_output());
        match stop {
            Stop::Finished => break 0,
            Stop::Failed(error) => break error.exit_status(),
            _ => {}
        }
    };
    Outcome { output: String::from_utf8_lossy(&output).into_owned(), status }
}
