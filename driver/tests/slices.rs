//! A run that is cut into slices of fuel, with its input arriving late, is like an unbroken one.

// The ban on files and the terminal is for the library, not for its tests.
#![allow(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]

#[expect(dead_code, reason = "the other tests use the rest")]
#[path = "../../tests/common/mod.rs"]
mod common;

use std::io::{self, BufRead};
use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use quern_driver::{
    Compiler, Engine, Error, Execution, Language, Picture, Program, Settings, Stop,
};

const ENGINES: &[Engine] =
    if cfg!(feature = "jit") { &[Engine::Vm, Engine::Jit, Engine::Auto] } else { &[Engine::Vm] };

const DRAWING: &str = "for (let i:int = 0; i < 40; i = i + 1) {
    __write_box __random_int 36, i, 9, 9, (__random_int 999) as colour; __delay 1; __print i; }";

/// Allocates objects, and strings of every form: with room to grow, without it, and in two pieces.
const ALLOCATING: &str = r#"class Node : Object { Node next; string text; }
void main(void) {
    int i; string s, t; Node list, node;
    while (i < 3000) {
        s = s + (string) (i * 1000003);
        t = subStr(s, 1, length(s) - 2) + "a piece at the end";
        t = "and one in front" + t + "!" + (string) i + "and more at the end";
        t = t + "one piece more" + subStr(t, 3, 40) + t;
        if (length(s) > 9000) { s = subStr(t, 5, 3000); }
        node = new Node; node.text = subStr(t, i, 50); node.next = list; list = node;
        i = i + 1;
    }
    print(length(s), list.text);
}"#;

struct Case {
    name: String,
    program: Program,
    input: Vec<u8>,
    engine: Engine,
    unbroken: Outcome,
    fuel: u64,
}

#[derive(Debug, PartialEq)]
struct Outcome {
    output: String,
    error: Option<String>,
    picture: Picture,
    instructions: Option<u64>,
}

static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let mut cases = cases_of("drawing", DRAWING, Language::Parl, b"");
    // A program with a `.base` file does not compile with the extensions, which are on by default.
    for case in common::Case::all("programs").iter().filter(|it| it.beside("base").is_none()) {
        let language = Language::detect(&case.path, "").unwrap();
        let input = case.beside("in").unwrap_or_default();
        cases.extend(cases_of(&case.name, &case.text, language, input.as_bytes()));
    }
    cases
});

fn compile(text: &str, language: Language) -> Program {
    let mut compiler = Compiler::new();
    compiler.set_file("a", text, language).unwrap();
    compiler.program("a").unwrap()
}

/// The program on each engine, and its target code if we have a machine for that.
fn cases_of(name: &str, text: &str, language: Language, input: &[u8]) -> Vec<Case> {
    let mut compiler = Compiler::new();
    compiler.set_file("a", text, language).unwrap();
    let program = compiler.program("a").unwrap();
    let is_source = matches!(language, Language::Vyp | Language::Vc | Language::Parl);
    let case = |&engine: &Engine| {
        let (name, program, input) =
            (format!("{name} as {language:?}"), program.clone(), input.to_vec());
        let unbroken = run_unbroken(&program, &input, engine);
        let (_, fuel) = run_in_slices(&program, &input, on(engine), &[u64::MAX], usize::MAX);
        Case { name, program, input, engine, unbroken, fuel }
    };
    let mut cases: Vec<_> =
        ENGINES[..if is_source { ENGINES.len() } else { 1 }].iter().map(case).collect();
    if let Some(ending) = language.target_ending()
        && let Some(target) = Language::detect(format!("a.{ending}"), "")
    {
        cases.extend(cases_of(name, &compiler.target_code("a").unwrap(), target, input));
    }
    cases
}

fn run_unbroken(program: &Program, input: &[u8], engine: Engine) -> Outcome {
    let mut output = Vec::new();
    let mut runner =
        program.runner().engine(engine).seed(0).delays(false).input(input).output(&mut output);
    let error = runner.run().err().map(|error| error.to_string());
    let (picture, instructions) = (runner.picture().unwrap().clone(), runner.instructions());
    drop(runner);
    Outcome { output: String::from_utf8(output).unwrap(), error, picture, instructions }
}

fn on(engine: Engine) -> Settings {
    Settings { engine, ..Settings::default() }
}

/// Input comes in pieces, and only when the program has asked twice. Also gives the fuel used.
fn run_in_slices(
    program: &Program,
    input: &[u8],
    settings: Settings,
    slices: &[u64],
    piece: usize,
) -> (Outcome, u64) {
    let mut execution = Execution::start(program, &settings).unwrap();
    // Slices grow as the run goes on, or a long program would need millions of them.
    let grow = |(count, fuel): (u64, &u64)| fuel.saturating_mul(1 << (count / 40).min(20));
    let (mut pieces, mut slices) =
        (input.chunks(piece), (0..).zip(slices.iter().cycle()).map(grow));
    let (mut output, mut has_asked) = (Vec::new(), false);
    let error = loop {
        let stop = execution.run(slices.next().unwrap());
        output.extend(execution.take_output());
        match stop {
            Stop::Finished => break None,
            Stop::Failed(error) => break Some(error.to_string()),
            Stop::WantsInput => {
                match has_asked.then(|| pieces.next()) {
                    Some(Some(piece)) => execution.feed(piece),
                    Some(None) => execution.close_input(),
                    None => {}
                }
                has_asked = !has_asked;
            }
            _ => {}
        }
    };
    let (picture, instructions) = (execution.picture(), execution.instructions());
    let output = String::from_utf8(output).unwrap();
    (Outcome { output, error, picture, instructions }, execution.fuel_used())
}

proptest! {
    #![proptest_config(Config { cases: 4, max_shrink_iters: 8, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn slices_and_late_input_change_nothing(
        slices in prop::collection::vec(prop_oneof![1..4u64, 1..60u64, 1..3000u64], 1..8),
        piece in 1..6usize,
    ) {
        prop_assert!(CASES.len() > 40);
        for Case { name, program, input, engine, unbroken, fuel } in &*CASES {
            let (sliced, used) = run_in_slices(program, input, on(*engine), &slices, piece);
            prop_assert_eq!((&sliced, used), (unbroken, *fuel), "{} on {:?}", name, engine);
        }
    }
}

#[test]
fn fuel_depends_on_neither_the_engine_nor_the_collections() {
    let allocating = compile(ALLOCATING, Language::Vyp);
    let sources =
        CASES.iter().filter(|it| it.engine == Engine::Vm && it.unbroken.instructions.is_none());
    let mut programs: Vec<_> = sources.map(|it| (&*it.name, &it.program, &*it.input)).collect();
    assert!(programs.len() > 10);
    programs.push(("allocating", &allocating, b""));
    for (name, program, input) in programs {
        let run = |settings| run_in_slices(program, input, settings, &[u64::MAX], usize::MAX);
        let expected = run(on(Engine::Vm));
        for &engine in ENGINES {
            for fixed_nursery in [None, Some(61), Some(1000)] {
                let actual = run(Settings { fixed_nursery, ..on(engine) });
                assert_eq!(actual, expected, "{name} on {engine:?} with {fixed_nursery:?}");
            }
        }
    }
}

#[test]
fn instructions_that_handle_much_data_cost_much_fuel() {
    for (language, text) in [
        (Language::VypCode, "LABEL a\nCREATE $0, 100000\nDESTROY $0\nJUMP a"),
        (Language::VypCode, "CREATE $1, 100000\nLABEL a\nCOPY $0, $1\nDESTROY $0\nJUMP a"),
        (Language::ParIr, ".main\npush 0\nclear\npush .main\njmp"),
        (Language::ParIr, ".main\npush 100000\noframe\ncframe\npush .main\njmp"),
        (
            Language::ParIr,
            ".main\npush 0\noframe\npush 1\npush 100000\npush 0\nst\ncframe\npush .main\njmp",
        ),
        (Language::IppeCode, "MOV x 3\nLABEL @a\nMUL x x x\nJUMP @a"),
        (Language::IppeCode, "MOV x \"ab\"\nLABEL @a\nCONCAT x x x\nJUMP @a"),
    ] {
        let program = compile(text, language);
        let settings = Settings { display: (500, 500), ..Settings::default() };
        let mut execution = Execution::start(&program, &settings).unwrap();
        assert!(matches!(execution.run(100_000), Stop::OutOfFuel), "{text}");
        assert!(execution.instructions().unwrap() < 100, "{text}");
        let Error::Failed(failure) = execution.out_of_time() else { panic!("{text}") };
        assert_eq!(failure.diagnostic().code, "out-of-time");
    }
}

#[test]
fn a_long_dump_comes_in_portions_that_join_up() {
    let text = "CREATE $1, 9000\nSET $0, 0\nLABEL a\nSETWORD $1, $0, 5\nSET [$0], 5\nADDI $0, $0, 1\n\
        LTI $2, $0, 9000\nJUMPNZ a, $2\nCREATE $1, 0\nDUMPSTACK\nDUMPHEAP";
    let mut dump = Vec::new();
    compile(text, Language::VypCode).runner().debug_output(&mut dump).run().unwrap();
    let words: String = (0..9000).map(|index| format!(" [{index}]=5")).collect();
    let expected = format!(
        "[DUMPSTACK:10]{words}\n[DUMPHEAP:11]\n  chunk 1, size 9000:{words}\n  chunk 2, size 0:\n"
    );
    assert!(dump == expected.as_bytes());
}

#[test]
fn input_that_was_not_read_stays_in_the_reader() {
    let mut input = io::Cursor::new("7\n8\n9\n");
    compile("READI $0\nREADI $0", Language::VypCode).runner().input(&mut input).run().unwrap();
    assert_eq!(input.fill_buf().unwrap(), b"9\n");
}
