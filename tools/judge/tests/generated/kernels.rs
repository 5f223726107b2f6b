//! Generates kernels: small programs whose hot loops and objects are aimed at the JIT's optimiser.
//! Their grammars are in `kernels/`.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use quern_driver::Language;

use crate::grammar;

pub struct Kernel {
    pub text: String,
    /// Whether its target code has to give the same results.
    pub is_portable: bool,
}

pub fn generate(language: Language, seed: u64) -> Kernel {
    let mut rng = Rng::with_seed(seed);
    let is_faulty = rng.u8(..4) == 0;
    // PArIR reports no errors and has only doubles, so a program for it must keep its ints small.
    let suits_parir = !is_faulty && rng.bool();
    let (files, is_portable, keeps_ints_small): (&[&str], _, _) = match language {
        Language::Vyp => (&["vyp"], true, false),
        Language::Vc => (&["loops", "vc"], true, false),
        _ => (&["loops", "parl"], suits_parir, suits_parir),
    };
    let modes = [is_faulty.then_some("faulty"), keeps_ints_small.then_some("small")];
    let modes: Vec<_> = modes.into_iter().flatten().collect();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/generated/kernels");
    let read = |name| fs::read_to_string(folder.join(name).with_extension("grammar")).unwrap();
    let grammar: String = files.iter().map(read).collect();
    Kernel { text: lay_out(&grammar::expand(&grammar, &modes, rng)), is_portable }
}

/// Gives each statement a line of its own, so that a person can read it and errors' lines differ.
fn lay_out(text: &str) -> String {
    let (mut result, mut depth, mut line) = (String::new(), 0, String::new());
    for piece in text.split_inclusive([';', '{', '}']) {
        line += piece;
        if line.matches('(').count() > line.matches(')').count() {
            continue;
        }
        depth -= usize::from(line.ends_with('}'));
        let words: Vec<_> = line.split_whitespace().collect();
        result += &format!("{}{}\n", "    ".repeat(depth), words.join(" "));
        depth += usize::from(line.ends_with('{'));
        line.clear();
    }
    result
}
