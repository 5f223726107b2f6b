//! Feeds each parser and loader mutations of valid files: none may panic, hang or overflow its stack.
//!
//! `QUERN_FUZZ_MINUTES` makes each test go on for so long, with mutations that differ every time.

// The ban on files and the terminal is for the library, not for its tests.
#![allow(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]

#[path = "../../tests/common/mod.rs"]
mod common;

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant, UNIX_EPOCH};
use std::{env, fs, thread};

use common::Case;
use fastrand::Rng;
use quern::{Compiler, Dialect, Engine, Error, Language, Stage, Style};
use quern_driver::repairs;

const QUICK_MUTANTS: usize = 300;
/// No mutant needs a hundredth of this, so only a hang reaches it.
const PATIENCE: Duration = Duration::from_secs(120);

#[rustfmt::skip]
const ODDITIES: [&str; 36] = [
    "{", "}", "(", ")", "[", "]", ";", ",", ".", "\"", "'", "\\", "/*", "*/", "//",
    "#", "-", "$", "@", "<", ">", "&", "\r", "\n", "\0", "\u{feff}", "ž", "😀",
    "0x", "1e999", "0", "-1", "2147483648", "9223372036854775807", "18446744073709551616",
    "\\x110000",
];

macro_rules! fuzz {
    ($($name:ident: $language:ident),*) => {$(
        #[test]
        fn $name() {
            fuzz(Language::$language);
        }
    )*};
}

fuzz!(vyp: Vyp, vc: Vc, parl: Parl, vypcode: VypCode, parir: ParIr, ippecode: IppeCode, ippe_xml: IppeXml);

fn fuzz(language: Language) {
    let minutes = env::var("QUERN_FUZZ_MINUTES").ok().map(|it| it.parse::<u64>().unwrap());
    let mut rng = Rng::with_seed(minutes.map_or(0, |_| UNIX_EPOCH.elapsed().unwrap().as_secs()));
    let (seeds, start) = (seeds(language), Instant::now());
    let goes_on = move |&count: &usize| match minutes {
        Some(minutes) => start.elapsed().as_secs() < 60 * minutes,
        None => count < QUICK_MUTANTS,
    };
    // It is written first, since a stack overflow ends the process.
    let last = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("mutant-{language:?}"));
    let (progress, watched) = mpsc::channel();
    let place = last.clone();
    let worker = thread::spawn(move || {
        let mut compiler = Compiler::new();
        for _ in (0..).take_while(goes_on) {
            let bytes = mutant(&seeds, &mut rng);
            fs::write(&place, &bytes).unwrap();
            let text = quern::read_source(&bytes[..]).unwrap();
            progress.send(exercise(&mut compiler, &text, language, &mut rng)).unwrap();
        }
    });

    let (mut count, mut valid) = (0, 0);
    loop {
        match watched.recv_timeout(PATIENCE) {
            Ok(was_valid) => (count, valid) = (count + 1, valid + usize::from(was_valid)),
            Err(RecvTimeoutError::Disconnected) => break,
            Err(RecvTimeoutError::Timeout) => panic!("it hangs on {}", last.display()),
        }
    }
    assert!(worker.join().is_ok(), "it fails on {}", last.display());
    println!("{language:?}: {count} mutants, of which {valid} were valid and ran");
    assert!(0 < valid && valid < count);
}

/// The test programs in a language, and those that compile to it.
fn seeds(language: Language) -> Vec<Vec<u8>> {
    let seed = |case: Case| {
        let own = Language::detect(&case.path, &case.text)?;
        let target = own.target_ending().and_then(|it| Language::detect(format!("a.{it}"), ""));
        match language {
            _ if own == language => Some(case.text),
            _ if target == Some(language) => case.compiler().target_code(&case.name).ok(),
            _ => None,
        }
    };
    let cases = ["programs", "errors"].into_iter().flat_map(Case::all);
    cases.filter_map(seed).map(String::into_bytes).collect()
}

fn mutant(seeds: &[Vec<u8>], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = rng.choice(seeds).unwrap().clone();
    for _ in 0..1 << rng.usize(..4) {
        let donor = rng.choice(seeds).unwrap();
        let (place, own, foreign) = (piece(&bytes, rng), piece(&bytes, rng), piece(donor, rng));
        let replacement = match rng.usize(..16) {
            0 => vec![rng.u8(..)],
            1 | 2 => Vec::new(),
            3..=5 => rng.choice(ODDITIES).unwrap().into(),
            6 => rng.choice(ODDITIES).unwrap().repeat(rng.usize(..3000)).into(),
            7 => donor[foreign].repeat(1 << rng.usize(..8)),
            8 | 9 => donor[foreign].to_vec(),
            _ => bytes[own].to_vec(),
        };
        let end = match rng.usize(..40) {
            0 => bytes.len(),
            1..=12 => place.start,
            _ => place.end,
        };
        bytes.splice(place.start..end, replacement);
    }
    bytes
}

/// A word, a line or a few bytes.
fn piece(bytes: &[u8], rng: &mut Rng) -> std::ops::Range<usize> {
    let at = rng.usize(..=bytes.len());
    let is_border: fn(&u8) -> bool = match rng.usize(..4) {
        0 => return at..bytes.len().min(at + rng.usize(..12)),
        1 => |&byte| byte == b'\n',
        _ => |byte| !byte.is_ascii_alphanumeric(),
    };
    let start = bytes[..at].iter().rposition(is_border).map_or(0, |border| border + 1);
    start..bytes[at..].iter().position(is_border).map_or(bytes.len(), |length| at + length)
}

/// Does all that can be done with a text, and tells whether it was valid.
fn exercise(compiler: &mut Compiler, text: &str, language: Language, rng: &mut Rng) -> bool {
    let dialect = if rng.usize(..8) == 0 { Dialect::new(language, []) } else { language.into() };
    Language::detect("a.vc", text);
    compiler.set_file("a", text, dialect).unwrap();
    let report = compiler.check("a").unwrap();
    report.render(Style::Plain);
    for repair in report.diagnostics().iter().take(9).flat_map(|it| repairs(compiler, "a", it)) {
        assert_ne!(text[repair.range], repair.text);
    }
    let stages =
        [Stage::Tokens, Stage::Ast, Stage::Hir, Stage::Layout, Stage::Mir, Stage::Bytecode];
    tolerate(compiler.show("a", rng.choice(stages).unwrap()));
    tolerate(compiler.target_code("a"));
    if let Ok(analysis) = compiler.analysis("a") {
        let offset = rng.usize(..=text.len());
        analysis.completions(offset, 9).unwrap();
        analysis.call_at(offset).unwrap();
        analysis.references(offset).unwrap();
        analysis.highlights(offset..offset + 99).unwrap();
    }
    let Some(program) = tolerate(compiler.program("a")) else { return false };
    let has_jit = cfg!(feature = "jit") && text.len() < 20_000;
    let engine = if has_jit && rng.usize(..8) == 0 { Engine::Jit } else { Engine::Vm };
    let runner = program.runner().engine(engine).input("7\n1.5 x\n".as_bytes()).delays(false);
    tolerate(runner.timeout(Duration::from_millis(20)).max_memory(8 << 20).run());
    true
}

/// Any error will do but a bug, as long as it can be shown.
fn tolerate<T>(outcome: Result<T, Error>) -> Option<T> {
    let check = |error: &Error| {
        assert!(!matches!(error, Error::Internal(_) | Error::NoJit(_)), "{error}");
        assert_ne!(error.to_string(), "");
    };
    outcome.inspect_err(check).ok()
}
