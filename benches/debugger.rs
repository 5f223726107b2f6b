//! What the debugger costs on each machine: a run to a breakpoint beside a plain interpreted run,
//! and a step back at the end of it. Each program runs for over 100 million instructions.

use std::time::{Duration, Instant};

use quern_driver::debug::{
    self, CHECKPOINT_MEMORY, Debugger, Direction, Event, Motion, Place, Reason,
};
use quern_driver::{Compiler, Engine, Language, Program, Settings, language_with_ending};

const ROUNDS: usize = 3;

/// Each calls `done` at its end, which is where the breakpoint is.
const PROGRAMS: [(Language, &str); 4] = [
    (
        Language::Vyp,
        "class Node : Object { Node next; int size; }
         int fib(int n) { if (n < 2) { return n; } return fib(n - 1) + fib(n - 2); }
         void done(int n) { print(n); }
         void main(void) {
             Node all;
             for (int i = 0; i < 100000; i = i + 1) { Node one = new Node; one.next = all; all = one; }
             done(fib(35));
         }",
    ),
    (
        Language::Vc,
        "int table[1000];
         void done(int n) { putInt(n); }
         int main() {
             int i, round;
             for (round = 0; round < 20000; round = round + 1)
                 for (i = 1; i < 1000; i = i + 1) table[i] = table[i - 1] + round;
             done(table[999]);
         }",
    ),
    (
        Language::Parl,
        "fun done(n:int) -> int { return n; }
         let sum:int = 0;
         for (let i:int = 0; i < 25000000; i = i + 1) { sum = (sum + i) % 1000; }
         __print done(sum);",
    ),
    (
        Language::IppeCode,
        "MOV n 0\nMOV sum 0\nLABEL @again\nADD sum sum n\nADD n n 1\nJUMPIFLT @again n 35000000\nLABEL @done\nPRINT sum",
    ),
];

fn main() {
    println!(
        "| Language | Million steps | Plain run, ms | To a breakpoint, to that | Step back, ms | Checkpoints, MB |"
    );
    println!("|---|---|---|---|---|---|");
    for (language, text) in PROGRAMS {
        let compiler = measure(text, language);
        let ending = language.target_ending().filter(|_| language != Language::IppeCode);
        if let Some(target) = ending.and_then(language_with_ending) {
            measure(&compiler.target_code("a").unwrap(), target);
        }
    }
}

fn measure(text: &str, language: Language) -> Compiler {
    let mut compiler = Compiler::new();
    compiler.set_file("a", text, language).unwrap();
    let (plain, debuggable) =
        (compiler.program("a").unwrap(), debug::program(&compiler, "a").unwrap());
    let rounds: Vec<_> = (0..ROUNDS)
        .map(|_| {
            (time(|| plain.runner().engine(Engine::Vm).run().unwrap()), debug(&debuggable, text))
        })
        .collect();
    let fastest = |of: fn(&(Duration, Round)) -> Duration| {
        rounds.iter().map(of).min().unwrap().as_secs_f64() * 1000.0
    };
    let (plain, forwards, back) =
        (fastest(|it| it.0), fastest(|it| it.1.forwards), fastest(|it| it.1.back));
    let Round { steps, bytes, .. } = rounds[0].1;
    println!(
        "| {language:?} | {} | {plain:.0} | {:.1} | {back:.0} | {} |",
        steps / 1_000_000,
        forwards / plain,
        bytes >> 20
    );
    assert!(bytes <= CHECKPOINT_MEMORY);
    compiler
}

struct Round {
    forwards: Duration,
    back: Duration,
    steps: u64,
    bytes: usize,
}

fn debug(program: &Program, text: &str) -> Round {
    let mut debugger = Debugger::start(program, &Settings::default()).unwrap();
    // Target code adds the types of a function's parameters to its name.
    let mut words = text.split(|it: char| it.is_whitespace() || matches!(it, '(' | ','));
    let name = words.rfind(|word| word.trim_start_matches(['.', '@']).starts_with("done")).unwrap();
    debugger.add_breakpoint(&Place::Name(name.trim_start_matches('.').to_owned()), None).unwrap();
    let forwards = time(|| {
        assert!(matches!(
            go(&mut debugger, Motion::Continue, Direction::Forwards),
            Reason::Breakpoint(_)
        ))
    });
    let steps = debugger.time();
    let back = time(|| _ = go(&mut debugger, Motion::Step, Direction::Backwards));
    assert_eq!(debugger.time(), steps - 1);
    Round { forwards, back, steps, bytes: debugger.checkpoint_bytes() }
}

fn go(debugger: &mut Debugger<'_>, motion: Motion, direction: Direction) -> Reason {
    debugger.go(motion, direction);
    loop {
        if let Event::Stopped(reason) = debugger.run() {
            return reason;
        }
    }
}

fn time(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}
