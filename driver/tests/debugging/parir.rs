//! The debugger on PArIR.

use crate::*;
use quern_driver::debug::Direction::{Backwards, Forwards};
use quern_driver::debug::Motion::{Continue, Finish, Next};
use quern_driver::debug::{Place, Reason};
use quern_driver::{Language, Program};

/// Its code has every fused op, arrays, drawing and delays.
const SOURCE: &str = "fun fib(n:int) -> int { if (n < 2) { return n; } return fib(n - 1) + fib(n - 2); }
let a:int[] = [3, 1, 4];
for (let i:int = 0; i < 3; i = i + 1) { __write_box i, a[i], 2, 2, #00ff00; __delay 1; __print fib(a[i]); }
__print a;";

const CALLS: &str = ".main; push 2; oframe; push 0.5; push 1; push 0; st; \
    push 7; push 1; push .f; call; push 1; push .f; call; halt; \
    .f; push 0; oframe; push [0:1]; inc; push 0; push 1; st; cframe; push [0:0]; ret";

fn parir(lines: &str) -> Program {
    load(&lines.replace("; ", "\n"), Language::ParIr)
}

#[test]
fn fast_runs_agree_with_single_steps() {
    let code = compiler(SOURCE, Language::Parl).target_code("a").unwrap();
    assert_that_fast_runs_agree_with_single_steps(&parir(&code));
}

#[test]
fn it_shows_the_stacks_the_frames_and_the_calls() {
    let program = parir(CALLS);
    let mut debugger = start(&program);
    debugger.add_breakpoint(&Place::Line(20), None).unwrap();
    go(&mut debugger, Continue, Forwards);
    assert_eq!(calls(&debugger), [".f:20", ".main:11"]);
    assert_eq!(
        debugger.scopes(0)[..3].iter().map(|it| show(&debugger, it)).collect::<Vec<_>>(),
        [
            "Operand stack {stack[0] = 7}",
            "Frames {frames[0] {}, frames[1] {[0:1] = 7}, frames[2] {[0:2] = <never written>, [1:2] = 0.5}}",
            "Return stack {returns[0] = 11}",
        ]
    );
    let notes = [0, 1, 2].map(|it| debugger.evaluate(&format!("frames[{it}]"), 0).unwrap().note);
    assert_eq!(notes.map(Option::unwrap), ["in .f", "in .f", "in .main"]);
    debugger.remove_breakpoint(1);
    go(&mut debugger, Finish, Forwards);
    assert_eq!((line(&debugger), value(&debugger, "stack[0] + [1]")), (12, "8.5".into()));
    go(&mut debugger, Next, Backwards);
    assert_eq!(line(&debugger), 11);
}

#[test]
fn a_breakpoint_on_a_label_stops_each_call() {
    let program = parir(CALLS);
    for place in [Place::Line(16), Place::Name("f".into()), Place::Name(".f".into())] {
        let mut debugger = start(&program);
        debugger.add_breakpoint(&place, None).unwrap();
        assert_eq!(stops(&mut debugger, |debugger| value(debugger, "[0:0]")), ["7", "8"]);
    }
}

#[test]
fn a_watched_slot_belongs_to_one_opening_of_its_frame() {
    let program = parir(CALLS);
    let mut debugger = start(&program);
    debugger.add_breakpoint(&Place::Line(17), None).unwrap();
    go(&mut debugger, Continue, Forwards);
    debugger.remove_breakpoint(1);
    watch(&mut debugger, "[0:0]");
    assert_eq!(stops(&mut debugger, calls), [[".f:24", ".main:11"]]);
    for expected in [23, 11] {
        assert!(matches!(go(&mut debugger, Continue, Backwards), Reason::Watched(_)));
        assert_eq!(line(&debugger), expected);
    }
}

#[test]
fn a_watched_pixel_stops_each_instruction_that_paints_it() {
    let program = parir(
        ".main; push #000080; clear; push #ff0000; push 9; push 10; write; \
        push #00ff00; push 2; push 99; push 8; push 11; writebox; push 1; push 9; push 11; write; halt",
    );
    let mut debugger = start(&program);
    watch(&mut debugger, "display[9][11]");
    let colours = stops(&mut debugger, |debugger| value(debugger, "display[9][11]"));
    assert_eq!(colours, ["#000080", "#00ff00", "#000001"]);
    assert_eq!(value(&debugger, "display[9][10] == #ff0000"), "true");
    assert!(debugger.evaluate("display[10]", 0).is_err());
}

#[test]
fn a_step_tells_what_it_has_written() {
    let program = parir(
        ".main; push 1; oframe; push 3; push 5; dupa; dup; add; push 2; push 1; push 0; sta; \
        push 2; pusha [1:0]; halt",
    );
    let mut debugger = start(&program);
    go(&mut debugger, Continue, Forwards);
    for (time, expected) in [
        (2, ""),
        (5, "stack[0] = 5, stack[1] = 5, stack[2] = 5"),
        (6, "stack[3] = 5"),
        (7, "stack[2] = 10"),
        (11, "[1:0] = 10, [2:0] = 5"),
        (13, "stack[1] = 10, stack[2] = 5"),
    ] {
        let changes = debugger.changes_at(time);
        let shown: Vec<_> = changes.iter().map(|change| show(&debugger, &change.after)).collect();
        assert_eq!(shown.join(", "), expected);
    }
}

#[test]
fn the_step_that_fails_is_not_counted() {
    let program = parir(".main; push 1; push 0; push 3; st; halt");
    let mut debugger = start(&program);
    for _ in 0..2 {
        assert!(matches!(go(&mut debugger, Continue, Forwards), Reason::Failed(_)));
        assert_eq!((debugger.time(), line(&debugger)), (4, 5));
    }
    debugger.go_to_time(4);
    assert_eq!(value(&debugger, "stack[2]"), "3");
}
