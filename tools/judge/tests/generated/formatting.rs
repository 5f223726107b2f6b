//! The formatter changes only blanks, whatever comments stand between the tokens.

use quern_driver::syntax::{TokenKind, Tree};
use quern_driver::{Compiler, Dialect, Engine, Language, format};

use crate::sample::Sample;
use crate::seeds;

const FILLERS: [&str; 10] = [
    "\n",
    "\n\n\n",
    "\t",
    " /* # */",
    " /* # *//* \"#\" */ ",
    " // # /*\n",
    "\n// #\n\n",
    "\n\n  /* # */ ",
    " /* #\n\t; { */",
    " /* a comment that is long enough to decide whether its line is broken, # */ ",
];

#[test]
fn formatting_keeps_tokens_comments_and_results_and_settles_at_once() {
    let languages = [Language::Vyp, Language::Vc, Language::Parl];
    for (language, seed) in languages.into_iter().flat_map(|it| seeds().map(move |seed| (it, seed)))
    {
        let sample = Sample::new(language, seed);
        let dialect = sample.subject.dialect();
        let commented = with_comments(&sample.text, dialect, seed);
        let text = formatted(&commented, dialect);

        let context = format!("{language:?}, seed {seed}");
        assert!(pieces(&text, dialect) == pieces(&commented, dialect), "{context}");
        assert!(formatted(&text, dialect) == text, "{context}");
        let [found, expected] =
            [&sample.with_text(text), &sample].map(|it| it.run(Engine::Vm).outcome);
        sample.assert_same("its formatted text", &found, &expected);
    }
}

fn formatted(text: &str, dialect: Dialect) -> String {
    let mut compiler = Compiler::new();
    compiler.set_file("a", text, dialect).unwrap();
    format(&compiler, "a").unwrap()
}

/// By its seed, a program gets something before every other token, or before one in up to 17.
fn with_comments(text: &str, dialect: Dialect, seed: u64) -> String {
    let (mut random, mut commented, mut copied) =
        (fastrand::Rng::with_seed(seed), String::new(), 0);
    for token in Tree::parse(text, dialect).unwrap().tokens {
        commented += &text[copied..token.range.start];
        copied = token.range.start;
        // PArL's arrow is one token to its specification, and two to the lexer.
        let splits_arrow = commented.ends_with('-') && text[copied..].starts_with('>');
        while !splits_arrow && random.u64(..2 + seed % 16) == 0 || commented.is_empty() {
            commented += &random.choice(FILLERS).unwrap().replace('#', &copied.to_string());
        }
    }
    commented + &text[copied..]
}

/// The tokens and the comments. The lexer joins comments in a row, with the blanks between them.
fn pieces(text: &str, dialect: Dialect) -> Vec<String> {
    let piece = |kind, text: &str| match kind {
        TokenKind::Comment => text.split_whitespace().collect(),
        _ => text.to_owned(),
    };
    Tree::parse(text, dialect)
        .unwrap()
        .tokens
        .into_iter()
        .map(|it| piece(it.kind, &text[it.range]))
        .collect()
}
