//! Bytecode that the linker accepts, but that machine code must never be made for.

use crate::bytecode::Instr::*;
use crate::bytecode::{
    Bits, Builtin as Routine, Call as Callee, Class, Element, Engine, Instr, Kind, Offset, Options,
    Outline, Slot, Storage, Unary, fixture,
};
use crate::machine::{Console, Machine, Stop};

const REFERENCE: Slot = Slot(0);
const NUMBER: Slot = Slot(1);
const SYMBOLS: [&str; 4] = ["Base", "Node", "Node.next", "follow"];
// These are indices into the symbols.
const BASE: u32 = 0;
const NODE: u32 = 1;
const NEXT: u32 = 2;
const FOLLOW: u32 = 3;

const GET_NEXT: Instr = GetField { dst: REFERENCE, object: REFERENCE, field: NEXT };
const CALL_FOLLOW: Instr =
    Call(Callee { dst: NUMBER, callee: FOLLOW, first_arg: REFERENCE, frame_size: 0 });

fn new(class: u32) -> Instr {
    New { dst: REFERENCE, class }
}

/// Runs `main` on the JIT, beside a function `follow` that reads a field of its parameter.
fn run(main: &[Instr]) -> Result<(), String> {
    let function = |symbol, param_count, code: &[Instr]| {
        let code = [code, &[ReturnConst(Bits(0))]].concat();
        fixture::function(symbol, param_count, &[Kind::Reference, Kind::Int], &SYMBOLS, code)
    };
    let class = |symbol, parent, fields| Class { symbol, parent, fields, methods: Vec::new() };
    let next = Storage { symbol: "Node.next", kind: Kind::Reference };
    let classes = vec![class("Base", None, vec![]), class("Node", Some(0), vec![next])];
    let outline = Outline { classes, globals: Vec::new(), entry: vec!["main"] };
    let functions = [&function("follow", 1, &[GET_NEXT]), &function("main", 0, main)];
    let program = fixture::link(&outline, &functions).map_err(|error| error.to_string())?;
    let options = Options { engine: Engine::Jit, ..Options::default() };
    match program.start(Console::default(), options).run(1_000) {
        Stop::Failed(fault) => Err(fault.to_string()),
        _ => Ok(()),
    }
}

#[test]
fn sound_code_runs() {
    let link_to_itself = SetReference { object: REFERENCE, field: NEXT, value: REFERENCE };
    assert_eq!(run(&[new(BASE), new(NODE), link_to_itself, GET_NEXT, CALL_FOLLOW]), Ok(()));
}

#[test]
fn unsound_code_is_refused() {
    let set_next = |value| SetReference { object: REFERENCE, field: NEXT, value };
    let arg = |index| Arg { index, value: NUMBER };
    let array = |element| NewArray { element, dst: REFERENCE, length: 8 };
    let get = |element| GetElement { element, dst: NUMBER, array: REFERENCE, index: NUMBER };
    let copy = Builtin(Routine::CopyArray, Unary { dst: REFERENCE, src: REFERENCE });
    let cases: [(&[Instr], &str); 18] = [
        (&[Const { dst: REFERENCE, value: Bits(1 << 40) }], "a number poses as a reference"),
        (&[Copy(Unary { dst: REFERENCE, src: NUMBER })], "may be no reference"),
        (&[new(NODE), set_next(NUMBER)], "may be no reference"),
        (&[GET_NEXT], "before it assigns it"),
        (&[GetField { dst: NUMBER, object: NUMBER, field: NEXT }], "may be no object"),
        (&[new(BASE), GET_NEXT], "`main` uses a field that its object may lack"),
        (&[new(BASE), CALL_FOLLOW], "`follow` uses a field that its object may lack"),
        (&[new(NODE), GET_NEXT, new(BASE), Jump(Offset(-3))], "its object may lack"),
        (&[new(NODE), get(Element::Int64)], "wrong type"),
        (&[array(Element::Bool), get(Element::Int64)], "wrong type"),
        (&[array(Element::Bool), copy, get(Element::Int32)], "wrong type"),
        (
            &[array(Element::Float), get(Element::Float), array(Element::Bool), Jump(Offset(-3))],
            "wrong type",
        ),
        (&[new(NODE), copy], "may be no array"),
        (&[WriteBox { first: REFERENCE }], "a slot is outside its frame"),
        (&[new(NODE), SetField { object: REFERENCE, field: NEXT, value: REFERENCE }], "hides"),
        (&[new(NODE), arg(1), CALL_FOLLOW], "wrong number of arguments"),
        (&[new(NODE), arg(2), CALL_FOLLOW], "out of order"),
        (&[arg(1), new(NODE), CALL_FOLLOW], "interrupts the arguments"),
    ];
    for (code, expected) in cases {
        let problem = run(code).expect_err(expected);
        assert!(problem.contains(expected), "{code:?}: {problem}");
    }
}
