//! Runs a program as it was lowered, without the optimiser. The library offers no such thing.

use std::io::Write;

use quern_db::{Db, Dialect, Extensions, Interner, Language, SourceFile};
use quern_emit::bytecode::{link, translate};
use quern_lower::{build, functions, outline};
use quern_vm::bytecode::{Engine, FaultKind, Options};
use quern_vm::machine::{Console, Machine, Stop};

use crate::sample::{Outcome, Sample};

pub fn run(sample: &Sample) -> Outcome {
    let (language, extensions) = match sample.language {
        quern::Language::Vyp => (Language::Vyp, Extensions::ALL),
        quern::Language::Vc => (Language::Vc, Extensions::NONE),
        _ => (Language::Parl, Extensions::NONE),
    };
    let db = &Database::default();
    let file = SourceFile::new(db, sample.text.as_str().into(), Dialect { language, extensions });
    let code: Vec<_> = functions(db, file).iter().map(|&it| translate(&build(db, it))).collect();
    let program = link(outline(db, file), &code).unwrap_or_else(|it| panic!("{sample}: {it}"));

    // A tiny nursery makes even these small programs collect their garbage.
    let options =
        Options { engine: Engine::Interpreter, fixed_nursery: Some(64), ..Options::default() };
    let (mut machine, mut output) = (program.start(Console::default(), options), Vec::new());
    machine.console().input.close();
    let result = loop {
        let stop = machine.run(u64::MAX);
        machine.console().output.take(|_, bytes| output.write_all(bytes)).unwrap();
        match stop {
            Stop::Finished => break Ok(()),
            Stop::Failed(fault) => break Err(fault.kind),
            _ => {}
        }
    };
    let status = match result {
        Ok(()) => 0,
        Err(FaultKind::DivisionByZero) => 27,
        Err(
            FaultKind::NullReference
            | FaultKind::FailedCast { .. }
            | FaultKind::IndexOutOfRange { .. },
        ) => 28,
        Err(other) => panic!("{sample}: {other}"),
    };
    Outcome { output: String::from_utf8_lossy(&output).into_owned(), status }
}

#[salsa::db]
#[derive(Default)]
struct Database {
    storage: salsa::Storage<Database>,
    interner: Interner,
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn interner(&self) -> &Interner {
        &self.interner
    }
}
