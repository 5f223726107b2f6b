//! Small functions before and after, written with a few shorthands. All variables are `i64`.

mod folding;
mod random;

use quern_db::Site;

use super::optimise;
use crate::mir::Arithmetic::{Add, Div, Mul};
use crate::mir::Comparison::{Eq, Lt, Ne};
use crate::mir::*;

#[test]
fn constants_and_copies_reach_their_uses() {
    let code = vec![
        set(1, Op::Copy(int(6))),
        set(2, Op::Arithmetic(Mul, [var(1), int(7)])),
        set(3, Op::Copy(var(0))),
        set(4, Op::Arithmetic(Add, [var(3), var(2)])),
        set(5, Op::Copy(var(4))),
    ];
    assert_optimises([(code, give(var(5)))], "b0: v1: i64 = v0 + 42 return v1");
}

#[test]
fn a_copy_is_not_used_once_its_source_has_changed() {
    let code = vec![
        set(1, Op::Copy(var(0))),
        set(0, Op::Arithmetic(Add, [var(0), int(1)])),
        print(var(0)),
    ];
    assert_optimises(
        [(code, give(var(1)))],
        "b0: v1: i64 = v0 v0: i64 = v0 + 1 PrintInt(v0) return v1",
    );
}

#[test]
fn dead_code_goes_unless_it_can_fail_or_has_an_effect() {
    let call = Op::Call { function: "g".into(), result: Some(INT), args: [].into() };
    let code = vec![
        set(1, Op::Arithmetic(Div, [var(0), int(2)])),
        set(2, Op::Arithmetic(Div, [int(1), int(0)])),
        set(3, call),
    ];
    assert_optimises([(code, give(int(0)))], "b0: v1: i64 = 1 / 0 call g() return 0");
}

#[test]
fn a_loop_tests_at_the_bottom_and_sees_constants_from_outside() {
    let setup = vec![set(1, Op::Copy(int(0))), set(1, Op::Copy(int(3)))];
    let step = vec![set(3, Op::Arithmetic(Add, [var(0), var(1)])), set(0, Op::Copy(var(3)))];
    assert_optimises(
        [
            (setup, jump(1)),
            (vec![set(2, test(Lt, var(0), int(9)))], branch(Ne, var(2), int(0), 2, 3)),
            (step, jump(1)),
            (vec![], give(var(0))),
        ],
        "b0: if v0 < 9 then b1 else b2
         b1: v0: i64 = v0 + 3 if v0 < 9 then b1 else b2
         b2: return v0",
    );
}

#[test]
fn a_flag_that_only_steers_a_branch_disappears() {
    assert_optimises(
        [
            (vec![set(1, Op::Copy(int(0)))], branch(Lt, int(0), var(0), 1, 2)),
            (vec![set(1, test(Lt, var(0), int(9)))], jump(2)),
            (vec![], branch(Eq, var(1), int(0), 4, 3)),
            (vec![print(var(0))], jump(4)),
            (vec![], give(int(0))),
        ],
        "b0: if 0 < v0 then b1 else b3
         b1: if v0 < 9 then b2 else b3
         b2: PrintInt(v0) return 0
         b3: return 0",
    );
}

#[test]
fn an_empty_endless_loop_stays_endless() {
    assert_optimises(
        [
            (vec![], jump(1)),
            (vec![], branch(Ne, int(1), int(0), 2, 3)),
            (vec![], jump(1)),
            (vec![], give(int(0))),
        ],
        "b0: jump b1 b1: jump b1",
    );
}

#[test]
fn unused_strings_and_variables_are_dropped() {
    let text = Const::Str(StringId(1)).into();
    let op = Op::Builtin(Builtin::PrintString, [text].into());
    let mut function = function(4, [(vec![Instr { dst: None, op, site: Site(0) }], give(int(0)))]);
    function.strings = vec!["unused".into(), "used".into()];
    optimise(&mut function);
    assert_eq!((&*function.vars, &*function.strings), (&[INT][..], &["used".into()][..]));
    assert!(function.to_string().contains(r#"PrintString("used")"#));
}

#[test]
fn liveness_follows_a_loop_for_more_variables_than_fit_a_word() {
    let locals = || 1..200;
    let function = function(
        201,
        [
            (locals().map(|local| set(local, Op::Copy(int(0)))).collect(), jump(1)),
            (vec![], branch(Lt, var(0), int(9), 2, 3)),
            (vec![set(200, Op::Copy(int(9))), set(0, Op::Copy(var(200)))], jump(1)),
            (locals().map(|local| print(var(local))).collect(), give(int(0))),
        ],
    );
    let liveness = Liveness::new(&function).unwrap();
    let (mut into_entry, mut into_body, mut out_of_body) = (Vec::new(), Vec::new(), Vec::new());
    liveness.for_each_live_in(BlockId(0), |var| into_entry.push(var));
    liveness.for_each_live_in(BlockId(2), |var| into_body.push(var));
    liveness.for_each_live_out(BlockId(2), |var| out_of_body.push(var));
    assert_eq!(into_entry, [Var(0)]);
    assert!(into_body.into_iter().eq(locals().map(Var)));
    assert!(out_of_body.into_iter().eq((0..200).map(Var)));
    assert!(liveness.is_live_out(BlockId(2), Var(199)));
    assert!(!liveness.is_live_out(BlockId(2), Var(200)));
}

const INT: Type = Type::Scalar(Scalar::I64);

#[track_caller]
fn assert_optimises(blocks: impl IntoIterator<Item = (Vec<Instr>, Exit)>, expected: &str) {
    let mut function = function(8, blocks);
    optimise(&mut function);
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let expected = format!("function f(v0: i64) -> i64 {{ {expected} }}");
    assert_eq!(words(&function.to_string()), words(&expected));
}

/// A function with `v0` as its parameter.
fn function(var_count: usize, blocks: impl IntoIterator<Item = (Vec<Instr>, Exit)>) -> Function {
    let block = |(instrs, exit)| Block { instrs, exit, exit_site: Site(0) };
    Function {
        symbol: "f".into(),
        param_count: 1,
        result: Some(INT),
        vars: vec![INT; var_count],
        strings: Vec::new(),
        blocks: blocks.into_iter().map(block).collect(),
    }
}

fn var(index: u32) -> Operand {
    Var(index).into()
}

fn int(value: i64) -> Operand {
    Const::I64(value).into()
}

fn set(dst: u32, op: Op) -> Instr {
    Instr { dst: Some(Var(dst)), op, site: Site(0) }
}

fn print(value: Operand) -> Instr {
    Instr { dst: None, op: Op::Builtin(Builtin::PrintInt, [value].into()), site: Site(0) }
}

fn test(comparison: Comparison, left: Operand, right: Operand) -> Op {
    Op::Test(Condition { comparison, operands: [left, right] })
}

fn jump(target: u32) -> Exit {
    Exit::Jump(BlockId(target))
}

fn branch(comparison: Comparison, left: Operand, right: Operand, then: u32, or: u32) -> Exit {
    let condition = Condition { comparison, operands: [left, right] };
    Exit::Branch { condition, then: BlockId(then), otherwise: BlockId(or) }
}

fn give(value: Operand) -> Exit {
    Exit::Return(Some(value))
}
