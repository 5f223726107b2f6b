//! Each pass of the JIT does its work, holds back where it must, and changes no result.
//!
//! The cases are the programs in `passes/`. `docs/testing.md` explains their notation.

use std::cell::RefCell;
use std::fmt::Display;

use quern_driver::{
    Compiler, Engine, Execution, Language, Pace, Pass, Picture, Program, Settings, Stop, Tuning,
};

/// Makes a test of each file, which is about the pass that is named after it.
macro_rules! files {
    ($($name:ident: $pass:expr,)*) => {
        $(#[test]
        fn $name() {
            check_file(include_str!(concat!("passes/", stringify!($name), ".txt")), $pass);
        })*

        #[test]
        fn every_pass_has_a_file() {
            for pass in Pass::ALL {
                assert!([$($pass),*].contains(&Some(pass)), "{pass:?}");
            }
        }
    };
}

files! {
    inlining: Some(Pass::Inlining),
    escape_analysis: Some(Pass::EscapeAnalysis),
    value_numbering: Some(Pass::ValueNumbering),
    load_elimination: Some(Pass::LoadElimination),
    hoisting: Some(Pass::Hoisting),
    range_analysis: Some(Pass::RangeAnalysis),
    selects: Some(Pass::Selects),
    counted_loops: Some(Pass::CountedLoops),
    vectorisation: Some(Pass::Vectorisation),
    carrying: Some(Pass::Carrying),
    division: Some(Pass::Division),
    recompilation: None,
    frames: None,
}

/// Machine code takes the display's size, and whether it is watched, for constants.
#[test]
fn each_run_draws_on_its_own_display_and_for_its_own_viewer() {
    let text = "for (let i:int = 0; i < 400; i = i + 1) { __write i - i / 20 * 20, i / 20, (i + 1) as colour; }";
    let program = compile("case.parl", text);
    for (width, height, is_watched) in
        [(20, 20, false), (7, 30, true), (30, 7, false), (1, 1, true)]
    {
        let [interpreted, compiled] = [Engine::Vm, Engine::Jit].map(|engine| {
            let mut seen = Vec::new();
            let mut runner = program.runner().engine(engine).display(width, height);
            if is_watched {
                runner = runner.viewer(|picture, _| {
                    seen.push(picture.clone());
                    if seen.len() % 3 == 0 { Pace::Step } else { Pace::Run }
                });
            }
            runner.run().unwrap();
            let last = runner.picture().unwrap().clone();
            drop(runner);
            (seen, last)
        });
        assert_eq!(compiled, interpreted);
        assert_eq!(compiled.0.is_empty(), !is_watched);
        let drawn = compiled.1.pixels().iter().filter(|&&pixel| pixel != 0).count();
        assert_eq!(drawn, width.min(20) * height.min(20));
    }
}

fn compile(name: &str, text: &str) -> Program {
    let mut compiler = Compiler::new();
    compiler.set_file(name, text, Language::detect(name, text).unwrap()).unwrap();
    compiler.program(name).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

/// It is a prime, so that the pauses fall on ever different instructions.
const SHORT_SLICE: u64 = 211;
const LONG_SLICE: u64 = 1 << 40;

fn check_file(file: &str, pass: Option<Pass>) {
    let cases: Vec<Case<'_>> = file.split("=== ").skip(1).map(Case::new).collect();
    let complaints: Vec<String> = cases.iter().flat_map(|case| case.complaints(pass)).collect();
    assert!(complaints.is_empty(), "{}", complaints.join("\n\n"));
    assert_eq!(pass.is_some(), file.contains("//~ gains ") || file.contains("//~ loses "));
}

struct Case<'a> {
    title: &'a str,
    expectations: Vec<&'a str>,
    program: Program,
}

impl<'a> Case<'a> {
    fn new(case: &'a str) -> Case<'a> {
        let (title, text) = case.split_once('\n').unwrap();
        let program = compile(&format!("case.{}", title.split_once(':').unwrap().0), text);
        let expectations: Vec<&str> =
            text.lines().filter_map(|it| it.strip_prefix("//~ ")).collect();
        assert!(!expectations.is_empty(), "{title} expects nothing");
        Case { title, expectations, program }
    }

    fn complaints(&self, pass: Option<Pass>) -> Vec<String> {
        let tuning = Tuning { skipped: None, is_eager: true, observer: Some(note_graph) };
        let eager = Settings { tuning, ..Settings::default() };
        let skipping = Settings { tuning: Tuning { skipped: pass, ..tuning }, ..eager };
        let run = |settings, slice| Run::new(&self.program, settings, slice);

        let expected = run(Settings { engine: Engine::Vm, ..eager }, LONG_SLICE).outcome;
        let (with, without) = (run(eager, LONG_SLICE), run(skipping, LONG_SLICE));
        let mut complaints = Vec::new();
        for (way, Run { outcome, .. }) in [
            ("with every pass", &with),
            ("without the pass", &without),
            ("with pauses", &run(eager, SHORT_SLICE)),
            ("with collections", &run(Settings { fixed_nursery: Some(64), ..eager }, LONG_SLICE)),
            ("without a profile", &run(Settings { engine: Engine::Jit, ..eager }, LONG_SLICE)),
        ] {
            if *outcome != expected {
                complaints.push(format!("{way} it gives {outcome:?}, and not {expected:?}"));
            }
        }
        if expected.error.is_some() && !self.expectations.iter().any(|it| it.starts_with("fails "))
        {
            complaints.push(format!("it fails: {:?}", expected.error));
        }
        let unmet: Vec<_> =
            self.expectations.iter().filter(|it| !is_met(it, &with, &without)).collect();
        if with.graphs.is_empty() {
            complaints.push("nothing was compiled".to_owned());
        } else if !unmet.is_empty() {
            complaints.push(format!("unmet: {unmet:?}\n{}", with.graphs.join("\n")));
        }
        complaints.iter().map(|complaint| format!("=== {}: {complaint}", self.title)).collect()
    }
}

fn is_met(expectation: &str, with: &Run, without: &Run) -> bool {
    let (verb, pattern) = expectation.split_once(' ').unwrap();
    let is_in = |graph: &String| graph.lines().any(|line| matches(line, pattern));
    let [is_with, is_without] = [with, without].map(|run| run.graphs.iter().any(is_in));
    let [is_in_first, is_in_last] =
        [with.graphs.first(), with.graphs.last()].map(|it| it.is_some_and(is_in));
    match verb {
        "has" => is_with,
        "lacks" => !is_with,
        "gains" => is_with && !is_without,
        "loses" => !is_with && is_without,
        "learns" => !is_in_first && is_in_last,
        "unlearns" => is_in_first && !is_in_last,
        "compilations" => with.graphs.len() == pattern.parse::<usize>().unwrap(),
        "fails" => with.outcome.error.as_ref().is_some_and(|error| error.contains(pattern)),
        _ => panic!("`{verb}` is no expectation"),
    }
}

/// In a pattern, ` .. ` stands for any text.
fn matches(line: &str, pattern: &str) -> bool {
    pattern.split(" .. ").try_fold(line, |rest, piece| Some(rest.split_once(piece)?.1)).is_some()
}

struct Run {
    outcome: Outcome,
    /// Those of the function `f` if it was compiled, and otherwise those of `main`.
    graphs: Vec<String>,
}

#[derive(Debug, PartialEq)]
struct Outcome {
    output: String,
    error: Option<String>,
    fuel: u64,
    picture: Picture,
}

impl Run {
    fn new(program: &Program, settings: Settings, slice: u64) -> Run {
        let mut execution = Execution::start(program, &settings).unwrap();
        let mut output = Vec::new();
        let error = loop {
            let stop = execution.run(slice);
            output.extend(execution.take_output());
            match stop {
                Stop::Finished => break None,
                Stop::Failed(error) => break Some(error.to_string()),
                _ => {}
            }
        };
        let output = String::from_utf8(output).unwrap();
        let outcome =
            Outcome { output, error, fuel: execution.fuel_used(), picture: execution.picture() };
        let mut graphs = GRAPHS.take();
        let is_of = |graph: &String, name| graph.split([':', '\n']).next() == Some(name);
        let subject = if graphs.iter().any(|graph| is_of(graph, "f")) { "f" } else { "main" };
        graphs.retain(|graph| is_of(graph, subject));
        Run { outcome, graphs }
    }
}

thread_local! {
    /// Each starts with the name of its function.
    static GRAPHS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

fn note_graph(function: &str, graph: &dyn Display) {
    GRAPHS.with_borrow_mut(|graphs| graphs.push(format!("{function}\n{graph}")));
}
