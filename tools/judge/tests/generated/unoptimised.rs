//! Runs a program as it was lowered, without the optimiser. The library offers no such thing.

use std::io::Write;

use quern_db::{DEFAULT_DISPLAY, Db, Dialect, Extension, Interner, Language, SourceFile};
use quern_emit::bytecode::{link, translate};
use quern_lower::{build, functions, outline};
use quern_vm::bytecode::{Engine, FaultKind, Options};
use quern_vm::machine::{Console, Machine, Stop};

use crate::sample::{Outcome, Sample, TINY_NURSERY};

pub fn run(sample: &Sample) -> Outcome {
    let language = match sample.subject.language {
        quern_driver::Language::Vyp => Language::Vyp,
        quern_driver::Language::Vc => Language::Vc,
        _ => Language::Parl,
    };
    let is_on = |it: &Extension| sample.subject.extensions.iter().any(|on| on.name() == it.name());
    let extensions = Extension::ALL.into_iter().filter(is_on).collect();
    let db = &Database::default();
    let file = SourceFile::new(db, sample.text.as_str().into(), Dialect { language, extensions });
    let code: Vec<_> = functions(db, file).iter().map(|&it| translate(&build(db, it))).collect();
    let program = link(outline(db, file), &code).unwrap_or_else(|it| panic!("{sample}: {it}"));

    let options =
        Options { engine: Engine::Interpreter, fixed_nursery: TINY_NURSERY, ..Options::default() };
    let (mut machine, mut output) =
        (program.start(Console::new(DEFAULT_DISPLAY, 0), options), Vec::new());
    machine.console().input.feed(sample.input.as_bytes());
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
