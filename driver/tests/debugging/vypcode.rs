//! The debugger and the trace on VYPcode.

use std::collections::BTreeSet;

use quern_driver::debug::Direction::{Backwards, Forwards};
use quern_driver::debug::Motion::{Continue, Finish, Next, Step};
use quern_driver::debug::{Debugger, Place, Reason, Value, Variable};
use quern_driver::{Language, Program, Settings};

use crate::{calls, compiler, go, line, start};

/// Its code has most of the runs of instructions that the fast loop joins into one.
const SOURCE: &str =
    "class Counter : Object { int n; int add(int k) { this.n = this.n + k; return this.n; } }
int fib(int n) { if (n < 2) { return n; } else { return fib(n - 1) + fib(n - 2); } }
void main(void) {
    Counter c; int i; c = new Counter;
    while (i < 6) { if (i == 3) { print(i); } else { } print(c.add(fib(i))); i = i + 1; }
}";

const SHOWCASE: &str = r#"ALIAS FP $7
ALIAS BASE $7
CONSTANT SIZE 3
CONSTANT NAME "a" + "b"
SET [0], 1.5
SET $FP, 1
SET [$FP], "hi"
SET $SP, 3
CREATE $0, SIZE
SETWORD $0, 1, [1]
CALL [$SP], f
LABEL f
GETWORD $1, $0, 0"#;

fn load(text: &str) -> Program {
    crate::load(text, Language::VypCode)
}

fn compiled() -> Program {
    load(&compiler(SOURCE, Language::Vyp).target_code("a").unwrap())
}

fn show(Variable { name, value, note, .. }: &Variable) -> String {
    format!("{name} = {value}{}", note.as_ref().map(|it| format!(" ({it})")).unwrap_or_default())
}

fn scope(debugger: &Debugger<'_>, index: usize) -> Vec<String> {
    let children = debugger.scopes(0)[index].children.unwrap();
    debugger.children(children, 0..usize::MAX).iter().map(show).collect()
}

fn state(debugger: &Debugger<'_>) -> String {
    format!("{:?} {:?}", [0, 1, 2].map(|index| scope(debugger, index)), debugger.calls(0..99))
}

/// What `look` sees before each step of a run by single steps, which never uses the fast loop.
fn history<T>(program: &Program, look: impl Fn(&Debugger<'_>) -> T) -> Vec<T> {
    let mut debugger = start(program);
    let mut seen = vec![look(&debugger)];
    while let Reason::Arrived = go(&mut debugger, Step, Forwards) {
        seen.push(look(&debugger));
    }
    seen
}

fn trace(text: &str, input: &str) -> String {
    let (program, mut trace) = (load(text), Vec::new());
    let _ = program.runner().input(input.as_bytes()).debug_output(&mut trace).trace(true).run();
    String::from_utf8(trace).unwrap()
}

#[test]
fn a_breakpoint_on_any_line_is_met_whenever_single_steps_meet_it() {
    let program = compiled();
    let lines = history(&program, line);
    for wanted in BTreeSet::from_iter(lines.clone()) {
        let mut debugger = start(&program);
        debugger.add_breakpoint(&Place::Line(wanted), None).unwrap();
        for time in (1..lines.len()).filter(|&time| lines[time] == wanted) {
            assert!(matches!(go(&mut debugger, Continue, Forwards), Reason::Breakpoint(_)));
            assert_eq!(debugger.time(), time as u64, "line {wanted}");
        }
        assert!(matches!(go(&mut debugger, Continue, Forwards), Reason::Finished));
    }
}

#[test]
fn next_and_finish_stop_at_the_first_step_that_is_shallow_enough() {
    let program = compiled();
    let depths = history(&program, |debugger| debugger.depth());
    let mut debugger = start(&program);
    go(&mut debugger, Continue, Forwards);
    for (time, &depth) in depths.iter().enumerate() {
        for (motion, goal) in [(Next, depth), (Finish, depth - 1)] {
            debugger.go_to_time(time as u64);
            go(&mut debugger, motion, Forwards);
            let expected = (time + 1..depths.len()).find(|&later| depths[later] <= goal);
            assert_eq!(debugger.time() as usize, expected.unwrap_or(depths.len()), "{motion:?}");
        }
    }
}

#[test]
fn finish_sees_a_return_that_goes_astray() {
    let program = load(
        "CALL [0], a\nLABEL a\nRETURN 4\nWRITEI 0\nCALL [0], b\nLABEL b\nSET $0, 1\nRETURN 8\n\
         WRITEI 1\nWRITEI 2",
    );
    let mut debugger = start(&program);
    debugger.add_breakpoint(&Place::Name("b".to_owned()), None).unwrap();
    go(&mut debugger, Continue, Forwards);
    go(&mut debugger, Finish, Forwards);
    assert_eq!(line(&debugger), 9);
}

#[test]
fn a_replay_reaches_the_state_that_single_steps_reach() {
    let straight = format!("SET $0, 0\n{}", "ADDI $0, $0, 1\nSET [$SP], $0\n".repeat(350));
    for program in [compiled(), load(&straight)] {
        let states = history(&program, state);
        let mut debugger = start(&program);
        go(&mut debugger, Continue, Forwards);
        for (time, expected) in states.iter().enumerate().rev() {
            debugger.go_to_time(time as u64);
            assert_eq!((debugger.time(), &state(&debugger)), (time as u64, expected));
        }
    }
}

#[test]
fn a_copy_runs_out_of_memory_at_the_same_step() {
    let program = load("LABEL a\nCREATE $0, 3\nJUMP a");
    let settings = Settings { max_memory: 1 << 20, ..Settings::default() };
    let mut debugger = Debugger::start(&program, &settings).unwrap();
    go(&mut debugger, Continue, Forwards);
    let end = debugger.time();
    debugger.go_to_time(end / 2);
    debugger.go_to_time(end / 2 - 1);
    assert!(matches!(go(&mut debugger, Continue, Forwards), Reason::Failed(_)));
    assert_eq!(debugger.time(), end);
}

#[test]
fn the_whole_machine_is_shown_at_a_fault() {
    let program = load(SHOWCASE);
    let mut debugger = start(&program);
    assert!(matches!(go(&mut debugger, Continue, Forwards), Reason::Failed(_)));
    let registers = [
        "$SP = 3",
        "$0 = 2 (chunk2: 3 words)",
        "$1 = <never written>",
        "$FP = 1 ($BASE, $7, chunk1: \"hi\")",
        "$PC = 8",
    ];
    assert_eq!(scope(&debugger, 0), registers);
    let stack = [
        "[0] = 4609434218613702656 ($SP-3, 1.5)",
        "[1] = 1 ($SP-2, <- $FP, chunk1: \"hi\")",
        "[2] = <never written> ($SP-1)",
        "[3] = 7 (<- $SP)",
    ];
    assert_eq!(scope(&debugger, 1), stack);
    assert_eq!(scope(&debugger, 2), ["chunk1 = \"hi\"", "chunk2 = 3 words"]);
    assert_eq!(calls(&debugger), ["f:13", "<start>:11"]);
}

#[test]
fn every_word_has_a_name() {
    let program = load(SHOWCASE);
    let mut debugger = start(&program);
    go(&mut debugger, Continue, Forwards);
    let value = |text| debugger.evaluate(text, 0).map(|variable| variable.value);
    for one in ["$7", "$FP", "FP", "BASE", "[$SP-2]", "$0[1]", "chunk2[1]", "SIZE - 2"] {
        assert_eq!(value(one), Ok(Value::Int(1)), "{one}");
    }
    for unset in ["$1", "$5", "[60000]", "$0[2]"] {
        assert_eq!(value(unset), Ok(Value::Unset), "{unset}");
    }
    for missing in ["$8", "$SIZE", "[0-1]", "[65535]", "[1:2]", "$0[3]", "chunk3", "$SP[0]"] {
        assert!(value(missing).is_err(), "{missing}");
    }
    assert_eq!(value("$0[1][0]"), Ok(Value::Int('h' as i64)));
    assert_eq!(value("NAME"), Ok(Value::Text("ab".to_owned())));
}

#[test]
fn a_watch_goes_back_to_each_write() {
    let program = load(
        "CREATE $0, 100\nSETWORD $0, 50, 7\nCOPY $1, $0\nRESIZE $1, 200\nSET [4], 1\n\
         CALL [4], f\nLABEL f\nSETWORD $1, 50, 7\nSET $1, $1\nWRITEI 1",
    );
    let writers: [(_, &[usize]); 5] = [
        ("$0[50]", &[2, 1]),
        ("$1[50]", &[8, 3]),
        ("$1[199]", &[4]),
        ("[4]", &[6, 5]),
        ("$1", &[9, 3]),
    ];
    for (name, expected) in writers {
        let mut debugger = start(&program);
        go(&mut debugger, Continue, Forwards);
        debugger.add_watch(&debugger.evaluate(name, 0).unwrap(), None).unwrap();
        let mut lines = Vec::new();
        while let Reason::Watched(_) = go(&mut debugger, Continue, Backwards) {
            lines.push(line(&debugger));
        }
        assert_eq!(lines, expected, "{name}");
    }
}

#[test]
fn the_trace_shows_what_is_read_and_written() {
    let expected = r#"[TRACE:5] SET [0], 1.5  # -> [0]=4609434218613702656 (1.5)
[TRACE:6] SET $FP, 1  # -> $FP=1
[TRACE:7] SET [$FP], "hi"  # $FP=1 -> [1]=1
[TRACE:8] SET $SP, 3  # -> $SP=3
[TRACE:9] CREATE $0, SIZE  # -> $0=2
[TRACE:10] SETWORD $0, 1, [1]  # $0=2 [1]=1 -> chunk2[1]=1
[TRACE:11] CALL [$SP], f  # $SP=3 -> [3]=7
[TRACE:13] GETWORD $1, $0, 0  # $0=2 chunk2[0]=?
"#;
    assert_eq!(trace(SHOWCASE, ""), expected);
    let expected = r#"[TRACE:1] READS $0  # -> $0=1 ("ab")
[TRACE:2] WRITES $0  # $0=1 ("ab")
[TRACE:3] ADDI $0, $0, $0  # $0=1 -> $0=2
"#;
    assert_eq!(trace("READS $0\nWRITES $0\nADDI $0, $0, $0", "ab\n"), expected);
}
