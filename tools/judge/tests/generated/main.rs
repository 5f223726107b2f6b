//! Runs generated programs on every machine, and compares what they print and how they end.
//! `QUERN_SEEDS=0..20000` picks other programs; `docs/testing.md` has more.

mod formatting;
mod grammar;
mod jvm;
mod kernels;
mod sample;
mod unoptimised;
mod validity;

use std::collections::BTreeMap;
use std::env;
use std::ops::Range;

use quern_driver::vc::{Assignment, solve};
use quern_driver::{Engine, Language};
use sample::{Outcome, Sample};

const QUICK_SEEDS: Range<u64> = 0..48;
/// Starting a JVM takes as long as running hundreds of programs on it.
const PROGRAMS_PER_BATCH: usize = 1000;

#[test]
fn vyplanguage_runs_alike_everywhere() {
    compare(Language::Vyp, |samples| on_our_machine(samples, Language::VypCode));
}

#[test]
fn parl_runs_alike_everywhere() {
    compare(Language::Parl, |samples| on_our_machine(samples, Language::ParIr));
}

#[test]
fn vc_runs_alike_without_java() {
    compare(Language::Vc, |_| Vec::new());
}

#[test]
#[ignore = "needs Jasmin and Java"]
fn vc_runs_alike_everywhere() {
    compare(Language::Vc, jvm::run);
}

#[test]
fn unparsing_vc_keeps_its_results() {
    let unparse = |text: &str| solve(Assignment::Parser, "a.vc", text).unwrap().text;
    for seed in seeds() {
        let sample = Sample::new(Language::Vc, seed);
        let unparsed = sample.with_text(unparse(&sample.text));
        let [found, expected] = [&unparsed, &sample].map(|it| it.run(Engine::Vm).outcome);
        sample.assert_same("its unparsed text", &found, &expected);
        assert_eq!(unparse(&unparsed.text), unparsed.text);
    }
}

fn on_our_machine(samples: &[&Sample], target: Language) -> Vec<Outcome> {
    samples.iter().map(|sample| sample.run_as(target)).collect()
}

/// Holds the other machines to what the interpreter does.
fn compare(language: Language, run_on_target: impl Fn(&[&Sample]) -> Vec<Outcome>) {
    let seeds: Vec<u64> = seeds().collect();
    let (mut statuses, mut lines) = (BTreeMap::<u8, usize>::new(), 0);
    for batch in seeds.chunks(PROGRAMS_PER_BATCH) {
        let samples: Vec<_> = batch.iter().map(|&seed| Sample::new(language, seed)).collect();
        let portable: Vec<_> = samples.iter().filter(|it| it.is_portable).collect();
        let mut on_target = run_on_target(&portable).into_iter();
        for sample in &samples {
            let expected = sample.run(Engine::Vm);
            sample.assert_same_run("the JIT", &sample.run_disturbed(Engine::Jit), &expected);
            sample.assert_same_run("`auto`", &sample.run_disturbed(Engine::Auto), &expected);
            let expected = expected.outcome;
            sample.assert_same("unoptimised MIR", &unoptimised::run(sample), &expected);
            if sample.is_portable
                && let Some(found) = on_target.next()
            {
                sample.assert_same("the target machine", &found, &expected);
            }
            *statuses.entry(expected.status).or_default() += 1;
            lines += expected.output.lines().count();
        }
        let last = batch[batch.len() - 1];
        println!("{language:?} up to seed {last}: statuses {statuses:?}, {lines} lines printed");
    }
    // Programs that fail at once or print nothing would agree, and prove nothing.
    if seeds.len() >= QUICK_SEEDS.count() {
        assert!(statuses[&0] > seeds.len() * 2 / 3 && lines > seeds.len() * 20);
    }
}

fn seeds() -> Range<u64> {
    let Ok(text) = env::var("QUERN_SEEDS") else { return QUICK_SEEDS };
    let range = text.split_once("..").and_then(|(a, b)| Some(a.parse().ok()?..b.parse().ok()?));
    range.expect("QUERN_SEEDS should be a range such as 0..20000")
}
