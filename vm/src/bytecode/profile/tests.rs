//! What the interpreter counts, even when it pauses at every step.

use super::Profile;
use crate::bytecode::Instr::*;
use crate::bytecode::machine::{Machine, Trap};
use crate::bytecode::{
    BinaryConst, Bits, BranchConst, Call as Callee, Class, Instr, Kind, Method, Offset, Options,
    Outline, Program, Slot, fixture,
};
use crate::machine::Console;

const OBJECT: Slot = Slot(0);
const COUNTER: Slot = Slot(1);
const RESULT: Slot = Slot(2);
// These are the addresses of `main`'s instructions.
const HEADER: usize = 1;
const CHOICE: usize = 2;
const CALL: usize = 4;
const LATCH: usize = 6;
const METHOD: usize = 8;

/// Calls a method on three objects of `Base`, and then on seven of `Derived`.
fn program() -> Program {
    let function = |symbol, param_count, code: &[Instr]| {
        let (slots, symbols) =
            ([Kind::Reference, Kind::Int, Kind::Int], ["Base", "Derived", "selector"]);
        let code = [code, &[ReturnConst(Bits(0))]].concat();
        fixture::function(symbol, param_count, &slots, &symbols, code)
    };
    let jump_below = |bound, offset| {
        JumpLtConst(BranchConst { left: COUNTER, right: Bits(bound), offset: Offset(offset) })
    };
    let main = [
        Const { dst: COUNTER, value: Bits(0) },
        New { dst: OBJECT, class: 0 },
        jump_below(3, 1),
        New { dst: OBJECT, class: 1 },
        CallVirtual(Callee { dst: RESULT, callee: 2, first_arg: OBJECT, frame_size: 0 }),
        AddConst(BinaryConst { dst: COUNTER, left: COUNTER, right: Bits(1) }),
        jump_below(10, -6),
    ];
    let methods = || vec![Method { selector: "selector", function: "method" }];
    let class = |symbol, parent| Class { symbol, parent, fields: Vec::new(), methods: methods() };
    let classes = vec![class("Base", None), class("Derived", Some(0))];
    let outline = Outline { classes, globals: Vec::new(), entry: vec!["main"] };
    fixture::link(&outline, &[&function("main", 0, &main), &function("method", 1, &[])]).unwrap()
}

/// Everything is hot from its third visit on, but is left to the interpreter.
fn profile_of(program: &Program) -> Profile {
    let mut machine = Machine::new(program, Console::default(), Options::default());
    machine.profile = Some(Box::new(Profile::new(program.code.len(), 2)));
    machine.start_heap().unwrap();
    loop {
        machine.fuel = 1;
        match machine.interpret() {
            Trap::Halt => return *machine.profile.unwrap(),
            Trap::StackFull => machine.grow_stack().unwrap(),
            trap => assert!(matches!(trap, Trap::OutOfFuel | Trap::Hot)),
        }
    }
}

#[test]
fn jumps_are_counted_by_outcome() {
    let profile = profile_of(&program());
    assert_eq!([CHOICE, LATCH].map(|jump| profile.outcomes(jump)), [[7, 3], [1, 9]]);
}

#[test]
fn entries_are_counted_beyond_the_threshold_and_outlast_a_reset() {
    let mut profile = profile_of(&program());
    profile.reset(HEADER);
    profile.exclude(METHOD);
    assert_eq!([0, HEADER, METHOD].map(|start| profile.entries(start)), [1, 9, 10]);
}

#[test]
fn the_commonest_receiver_comes_first() {
    let program = program();
    let (profile, shapes) = (profile_of(&program), program.classes.shapes().collect::<Vec<_>>());
    assert_eq!(profile.receivers(CALL), [(shapes[1], 7), (shapes[0], 3)]);
    assert_eq!([CALL, HEADER].map(|address| profile.calls(address)), [10, 0]);
}

#[test]
fn a_call_counts_the_receivers_that_it_has_no_room_to_list() {
    let mut profile = Profile::new(1, 0);
    (10..19).for_each(|shape| profile.count_receiver(0, shape));
    assert_eq!((profile.receivers(0).len(), profile.calls(0)), (super::MAX_SHAPES, 9));
}
