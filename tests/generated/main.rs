//! Random, well-typed programs must do the same however they are run.
//!
//! `QUERN_SEEDS=0..20000` picks other programs than the quick set.

mod generator;
mod jvm;
mod machines;

use std::collections::BTreeMap;
use std::ops::Range;

use quern::Language;

use machines::{Compiled, Outcome};

const QUICK_SEEDS: Range<u64> = 0..40;

#[test]
fn vyplanguage() {
    compare_machines(Language::Vyp, Some(Language::VypCode));
}

#[test]
fn vc() {
    compare_machines(Language::Vc, None);
}

#[test]
fn parl() {
    compare_machines(Language::Parl, Some(Language::ParIr));
}

#[test]
#[ignore = "needs Jasmin and Java"]
fn jasmin() {
    /// Starting the JVM costs as much as many programs.
    const BATCH: usize = 1000;
    for batch in seeds().collect::<Vec<_>>().chunks(BATCH) {
        let programs: Vec<_> =
            batch.iter().map(|&seed| Compiled::new(Language::Vc, seed)).collect();
        for (program, outcome) in programs.iter().zip(jvm::run_all(&programs)) {
            program.assert_same("the JVM", &outcome, &program.interpreted());
        }
    }
}

fn compare_machines(language: Language, target: Option<Language>) {
    let (mut statuses, mut printed) = (BTreeMap::<u8, usize>::new(), 0);
    for seed in seeds() {
        let program = Compiled::new(language, seed);
        let expected @ Outcome { status, .. } = program.interpreted();
        program.assert_same("unoptimised MIR", &program.unoptimised(), &expected);
        if cfg!(feature = "jit") {
            program.assert_same("the JIT", &program.in_machine_code(), &expected);
        }
        if let Some(target) = target {
            program.assert_same("the target machine", &program.on_target(target), &expected);
        }
        *statuses.entry(status).or_default() += 1;
        printed += expected.output.lines().count();
    }
    println!("{language:?}: programs by status {statuses:?}, {printed} lines printed");
    assert!(statuses[&0] * 2 > seeds().count(), "most should run to their end");
    assert!(printed > 10 * seeds().count());
}

fn seeds() -> Range<u64> {
    let Ok(range) = std::env::var("QUERN_SEEDS") else { return QUICK_SEEDS };
    let (start, end) = range.split_once("..").expect("QUERN_SEEDS is a range, such as 0..100");
    start.parse().unwrap()..end.parse().unwrap()
}
