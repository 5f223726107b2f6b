//! The ways to run one generated program.

use std::sync::Arc;

use quern::{Compiler, Engine, Error, Language, Runner};
use quern_db::{Db, Extension, Interner, SourceFile};
use quern_emit::bytecode::{link, translate};
use quern_vm::Console;
use quern_vm::bytecode::{self, FaultKind};

use crate::generator;

pub struct Compiled {
    language: Language,
    seed: u64,
    compiler: Compiler,
}

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub output: String,
    pub status: u8,
}

const NAME: &str = "generated";

impl Compiled {
    pub fn new(language: Language, seed: u64) -> Compiled {
        let (mut compiler, text) = (Compiler::new(), generator::program(language, seed));
        compiler.set_file(NAME, &text, language).unwrap();
        let report = compiler.check(NAME).unwrap();
        assert!(!report.has_errors(), "seed {seed}:\n{text}\n{report}");
        Compiled { language, seed, compiler }
    }

    pub fn assert_same(&self, way: &str, found: &Outcome, expected: &Outcome) {
        let mut lines = found.output.lines().zip(expected.output.lines()).enumerate();
        assert!(
            found == expected,
            "{}\nseed {}: {way} differs from the interpreter: status {} for {}, line {:?}",
            self.text(),
            self.seed,
            found.status,
            expected.status,
            lines.find(|(_, (found, expected))| found != expected),
        );
    }

    pub fn interpreted(&self) -> Outcome {
        run(self.compiler.program(NAME).unwrap().runner().engine(Engine::Vm))
    }

    pub fn in_machine_code(&self) -> Outcome {
        run(self.compiler.program(NAME).unwrap().runner().engine(Engine::Jit))
    }

    pub fn target_code(&self, class: &str) -> String {
        self.compiler.target_code_named(NAME, class).unwrap()
    }

    pub fn on_target(&self, target: Language) -> Outcome {
        let mut compiler = Compiler::new();
        compiler.set_file(NAME, &self.target_code(NAME), target).unwrap();
        run(compiler.program(NAME).unwrap().runner())
    }

    /// The library has no way to skip the optimiser, so this uses the inner crates.
    pub fn unoptimised(&self) -> Outcome {
        let language = match self.language {
            Language::Vyp => quern_db::Language::Vyp,
            Language::Vc => quern_db::Language::Vc,
            _ => quern_db::Language::Parl,
        };
        let dialect =
            quern_db::Dialect { language, extensions: Extension::ALL.into_iter().collect() };
        let db = Database::default();
        let file = SourceFile::new(&db, self.text().into(), dialect);
        let items = quern_lower::functions(&db, file).iter();
        let functions: Vec<_> =
            items.map(|&item| translate(&quern_lower::build(&db, item))).collect();
        let program = link(quern_lower::outline(&db, file), &functions).unwrap();

        let (mut input, mut output) = (std::io::empty(), Vec::new());
        // With so little room between collections, this tests the collector too.
        let (engine, fixed_nursery) = (bytecode::Engine::Interpreter, Some(30));
        let options = bytecode::Options { engine, fixed_nursery, ..Default::default() };
        let status = match program
            .run(Console::new(&mut input, &mut output), &options)
            .map_err(|it| it.kind)
        {
            Ok(()) => 0,
            Err(FaultKind::DivisionByZero) => 27,
            Err(
                FaultKind::NullReference
                | FaultKind::FailedCast { .. }
                | FaultKind::IndexOutOfRange { .. },
            ) => 28,
            Err(_) => 30,
        };
        Outcome { output: String::from_utf8(output).unwrap(), status }
    }

    fn text(&self) -> &str {
        self.compiler.text(NAME).unwrap()
    }
}

fn run(runner: Runner<'_>) -> Outcome {
    let mut output = Vec::new();
    let status = runner.output(&mut output).run().as_ref().map_or_else(Error::exit_status, |()| 0);
    Outcome { output: String::from_utf8(output).unwrap(), status }
}

#[salsa::db]
#[derive(Clone, Default)]
struct Database {
    storage: salsa::Storage<Database>,
    interner: Arc<Interner>,
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn interner(&self) -> &Interner {
        &self.interner
    }
}
