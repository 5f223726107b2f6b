//! The debugger on IPPeCode and its XML.

use crate::*;
use quern_driver::debug::Direction::{Backwards, Forwards};
use quern_driver::debug::Motion::{Continue, Finish, Next, Step};
use quern_driver::debug::{Debugger, Place, Reason, Value};
use quern_driver::{Language, Settings};

const FACTORIAL: &str = r#"MOV n 22
MOV text "n"
CALL @factorial
CONCAT text text "!"
JUMP @end
LABEL @factorial
MOV %result 1
JUMPIFEQ @done n 0
PUSH n
SUB n n 1
CALL @factorial
POP n
MUL %result %result n
LABEL @done
RETURN
LABEL @end
READSTR last"#;

#[test]
fn fast_runs_agree_with_single_steps() {
    assert_that_fast_runs_agree_with_single_steps(&load(FACTORIAL, Language::IppeCode));
}

#[test]
fn it_shows_the_variables_and_both_stacks() {
    let program = load(FACTORIAL, Language::IppeCode);
    let mut debugger = start(&program);
    debugger.add_breakpoint(&Place::Name("factorial".into()), Some("n == 21")).unwrap();
    go(&mut debugger, Continue, Forwards);
    assert_eq!(calls(&debugger), ["@factorial:7", "@factorial:11", "<start>:3"]);
    assert_eq!(
        debugger.scopes(0).iter().map(|it| show(&debugger, it)).collect::<Vec<_>>(),
        [
            r#"Variables {n = 21, text = "n", %result = 1, last = <never written>}"#,
            "Data stack {stack[0] = 22}",
            "Call stack {calls[0] = @factorial, calls[1] = @factorial}",
        ]
    );
    debugger.remove_breakpoint(1);
    go(&mut debugger, Finish, Forwards);
    assert_eq!((line(&debugger), debugger.depth()), (12, 2));
    let result = debugger.evaluate("%result", 0).unwrap().value;
    assert_eq!(result, Value::Other("51090942171709440000".into()));
    go(&mut debugger, Next, Backwards);
    assert_eq!((line(&debugger), value(&debugger, "n")), (11, "21".into()));
}

#[test]
fn a_watch_stops_at_each_write_even_of_the_same_value() {
    let program = load(
        "MOV x 1\nPUSH 1\nMOV y 2\nMOV x 1\nPUSH 2\nPOP x\nPOP y\nPUSH 3\nMOV y 0",
        Language::IppeCode,
    );
    let mut debugger = start(&program);
    watch(&mut debugger, "x");
    assert_eq!(stops(&mut debugger, line), [2, 5, 7]);
    debugger.remove_breakpoint(1);
    debugger.go_to_time(2);
    watch(&mut debugger, "stack[0]");
    assert_eq!(stops(&mut debugger, line), [9]);
    go(&mut debugger, Continue, Backwards);
    assert_eq!(line(&debugger), 8);
}

#[test]
fn a_copy_runs_out_of_memory_where_the_original_does() {
    for body in ["PUSH 1", "CONCAT s s \"abc\"\nPUSH s", "ADD n n n\nPUSH n\nPUSH n", "CALL @a"] {
        let text = format!("MOV s \"\"\nMOV n 1\nLABEL @a\n{body}\nJUMP @a");
        let program = load(&text, Language::IppeCode);
        let mut runner = program.runner().max_memory(200_000);
        runner.run().unwrap_err();
        let settings = Settings { max_memory: 200_000, ..Settings::default() };
        let mut debugger = Debugger::start(&program, &settings).unwrap();
        for _ in 0..3 {
            assert!(matches!(go(&mut debugger, Continue, Forwards), Reason::Failed(_)));
            assert_eq!(Some(debugger.time()), runner.instructions(), "{body}");
            debugger.go_to_time(debugger.time() * 9 / 10);
            // This puts a copy in the place of the machine.
            debugger.changes_at(0);
        }
    }
}

#[test]
fn xml_is_stepped_in_the_order_in_which_it_runs() {
    let text = r#"<program>
<tac opcode="PRINT" order="2"><src1 type="variable">x</src1></tac>
<tac opcode="MOV" order="1"><dst type="variable">x</dst><src1 type="integer">5</src1></tac>
</program>"#;
    let program = load(text, Language::IppeXml);
    let mut debugger = start(&program);
    assert_eq!(line(&debugger), 3);
    debugger.add_breakpoint(&Place::Line(1), None).unwrap();
    assert!(matches!(go(&mut debugger, Step, Forwards), Reason::Breakpoint(_)));
    assert_eq!((line(&debugger), value(&debugger, "x")), (2, "5".into()));
}
