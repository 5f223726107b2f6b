//! Quern's own share of a default run of the judge: all of its time but that spent in the compiler
//! under test, which here is Quern too.

use std::time::{Duration, Instant};

use quern::Language;
use quern_judge::case::Subject;
use quern_judge::trial::{Role, Setup};
use quern_judge::{Plan, judge};

fn main() {
    for language in [Language::Vyp, Language::Vc, Language::Parl, Language::IppeCode] {
        let base = if language == Language::Vyp { "--base" } else { "" };
        let setup = Setup {
            subject: Subject { language, extensions: Vec::new() },
            role: Role::Compiler,
            command: format!("\"{}\" build {{in}} {base}", env!("CARGO_BIN_EXE_quern")),
            timeout: Duration::from_secs(10),
            jobs: 1,
            is_strict: false,
            stop: Default::default(),
        };
        let start = Instant::now();
        match judge(setup, Plan::default(), &|_| {}) {
            Ok(verdict) => {
                let (own, calls) = (start.elapsed() - verdict.time_waiting, verdict.calls);
                println!("{language:?}: {:.2} s of our own, for {calls} calls", own.as_secs_f64());
            }
            Err(halt) => println!("{language:?}: {halt}"),
        }
    }
}
