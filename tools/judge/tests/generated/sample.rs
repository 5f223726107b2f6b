//! One generated program, and the ways to run it through the library.

use std::fmt;

use fastrand::Rng;
use quern_driver::{
    Compiler, Engine, Error, Execution, Extension, Language, Pass, Picture, Program, Settings,
    Stop, Tuning,
};
use quern_judge::case::Subject;
use quern_judge::generate::{Generated, Options, generate};
use quern_judge::reference;

use crate::kernels::{self, Kernel};

/// So few words that even these small programs collect their garbage.
pub const TINY_NURSERY: Option<usize> = Some(64);
/// Far more than any program needs, so that a loop which was compiled wrongly fails and does not hang.
const MAX_FUEL: u64 = 1_000_000_000;

pub struct Sample {
    pub subject: Subject,
    pub text: String,
    pub input: String,
    pub target_code: String,
    /// Whether its target code has to give the same results.
    pub is_portable: bool,
    seed: u64,
    program: Program,
}

#[derive(PartialEq)]
pub struct Outcome {
    pub output: String,
    pub status: u8,
}

/// All that can be seen of a run, on which the engines must agree.
pub struct Run {
    pub outcome: Outcome,
    /// With its line and its call stack.
    error: String,
    picture: Picture,
    fuel_used: u64,
}

impl Sample {
    /// Odd seeds give kernels, and even ones the judge's programs.
    pub fn new(language: Language, seed: u64) -> Sample {
        if seed.is_multiple_of(2) {
            return Sample::of_judge(language, seed);
        }
        let Kernel { text, is_portable } = kernels::generate(language, seed);
        let sample = Sample::compile(subject(language, u64::MAX), seed, text, String::new());
        Sample { is_portable, ..sample }
    }

    /// One in three is hot. One in four of VYPlanguage's has only some of the extensions.
    fn of_judge(language: Language, seed: u64) -> Sample {
        let number = seed / 2;
        let subject = subject(language, if number % 4 == 3 { number / 4 } else { u64::MAX });
        let (size, is_hot) = ([4, 5, 6, 7, 10][number as usize % 5], number.is_multiple_of(3));
        let options = Options { size, is_hot, is_strict: true, plants_mistake: false };
        let Generated { program, input, .. } = generate(&subject, number, &options);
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
        Sample { subject, text, input, target_code, is_portable: true, seed, program }
    }

    /// The name of its class in Jasmin.
    pub fn class_name(&self) -> String {
        class_name(self.seed)
    }

    pub fn run(&self, engine: Engine) -> Run {
        run(&self.program, &self.input, &Settings { engine, ..Settings::default() }, || MAX_FUEL)
    }

    /// Half of the programs run with a tiny nursery, and two in five in small slices of fuel.
    /// Both make machine code deoptimise at places where it otherwise would not. One in four runs
    /// without one of the JIT's passes, which shows the others what that pass would have removed.
    pub fn run_disturbed(&self, engine: Engine) -> Run {
        let mut rng = Rng::with_seed(!self.seed);
        let fixed_nursery = TINY_NURSERY.filter(|_| rng.bool());
        let longest_slice = [Some(40), Some(1000), None, None, None][rng.usize(..5)];
        let skipped = rng.choice(Pass::ALL).filter(|_| rng.u8(..4) == 0);
        let tuning = Tuning { skipped, is_eager: true, observer: None };
        let settings = Settings { engine, fixed_nursery, tuning, ..Settings::default() };
        let slice = || longest_slice.map_or(MAX_FUEL, |longest| rng.u64(1..=longest));
        run(&self.program, &self.input, &settings, slice)
    }

    /// Runs its target code, which is in the language `target`.
    pub fn run_as(&self, target: Language) -> Outcome {
        let program = reference::compile(FILE, &self.target_code, target.into());
        let program = program.unwrap_or_else(|error| panic!("{self}: {error}"));
        run(&program, &self.input, &Settings::default(), || MAX_FUEL).outcome
    }

    pub fn assert_same_run(&self, engine: &str, found: &Run, expected: &Run) {
        self.assert_same(engine, &found.outcome, &expected.outcome);
        let (error, expected_error) = (&found.error, &expected.error);
        assert!(
            error == expected_error,
            "{self}: {engine} reports\n{error}\nbut the interpreter\n{expected_error}"
        );
        assert!(found.picture == expected.picture, "{self}: {engine} draws another picture");
        let (found, expected) = (found.fuel_used, expected.fuel_used);
        assert!(found == expected, "{self}: {engine} uses {found} of fuel, not {expected}");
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

fn run(program: &Program, input: &str, settings: &Settings, mut slice: impl FnMut() -> u64) -> Run {
    let mut execution = Execution::start(program, settings).unwrap();
    execution.feed(input.as_bytes());
    execution.close_input();
    let mut output = Vec::new();
    let error = loop {
        let stop = execution.run(slice());
        output.extend(execution.take_output());
        match stop {
            Stop::Finished => break None,
            Stop::Failed(error) => break Some(error),
            _ if execution.fuel_used() >= MAX_FUEL => break Some(execution.out_of_time()),
            _ => {}
        }
    };
    let status = error.as_ref().map_or(0, Error::exit_status);
    Run {
        outcome: Outcome { output: String::from_utf8_lossy(&output).into_owned(), status },
        error: error.map(|error| error.to_string()).unwrap_or_default(),
        picture: execution.picture(),
        fuel_used: execution.fuel_used(),
    }
}
