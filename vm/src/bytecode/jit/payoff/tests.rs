//! When `auto` stays out of machine code that it has made.

use super::{Account, FIRST_REST, LONGEST_REST, MAX_BALANCE, Workload};
use crate::bytecode::Instr::*;
use crate::bytecode::machine::Machine;
use crate::bytecode::{
    BinaryConst, Bits, BranchConst, Call as Callee, Instr, Kind, Offset, Options, Outline, Slot,
    fixture,
};
use crate::machine::{Console, Machine as _, Stop};

const NUMBER: Slot = Slot(0);
const RESULT: Slot = Slot(1);
const STEP: Instr = AddConst(BinaryConst { dst: NUMBER, left: NUMBER, right: Bits(1) });
const CALLS: u32 = 200_000;

fn jump_below(bound: u64, offset: i32) -> Instr {
    JumpLtConst(BranchConst { left: NUMBER, right: Bits(bound), offset: Offset(offset) })
}

/// A loop that is too long to compile calls a function of 300 steps, which skips them all if its
/// argument is below `bound`. Gives the number of those calls that were interpreted.
fn interpreted_calls(bound: u64) -> u32 {
    let function = |symbol, param_count, code: Vec<Instr>| {
        let code = [code, vec![Return(NUMBER)]].concat();
        fixture::function(symbol, param_count, &[Kind::Int; 2], &["callee"], code)
    };
    let callee = [vec![jump_below(bound, 300)], vec![STEP; 300]].concat();
    let call = Call(Callee { dst: RESULT, callee: 0, first_arg: NUMBER, frame_size: 0 });
    let start = vec![Const { dst: NUMBER, value: Bits(0) }, call, STEP, jump_below(1 << 30, 6_000)];
    let main = [start, vec![STEP; 6_000], vec![jump_below(CALLS.into(), -6_004)]].concat();
    let outline = Outline { entry: vec!["main"], ..Outline::default() };
    let functions = [&function("callee", 1, callee), &function("main", 0, main)];
    let program = fixture::link(&outline, &functions).unwrap();

    let mut machine = Machine::new(&program, Console::default(), Options::default());
    assert!(matches!(machine.run(u64::MAX), Stop::Finished));
    assert!(machine.jit.unwrap().entries.get(0).is_some(), "the callee has machine code");
    machine.profile.unwrap().outcomes(0).iter().sum()
}

#[test]
fn a_function_that_works_for_its_fuel_is_entered() {
    assert!(interpreted_calls(0) < CALLS / 10);
}

#[test]
fn a_function_that_returns_at_once_is_left_to_the_interpreter() {
    assert!(interpreted_calls(CALLS.into()) > CALLS / 100 * 99);
}

#[test]
fn rests_double_until_the_unit_has_paid_well() {
    let workload = Workload::default();
    let mut account = Account { workload, balance: 0, next_rest: FIRST_REST };
    let rests: Vec<i32> = (0..10_000).filter_map(|_| account.add(-50)).collect();
    assert_eq!(rests[..3], [FIRST_REST, 2 * FIRST_REST, 4 * FIRST_REST]);
    assert_eq!(rests.last(), Some(&LONGEST_REST));

    assert_eq!(account.add(100 * MAX_BALANCE), None);
    assert_eq!(account.add(-2 * MAX_BALANCE), Some(FIRST_REST));
}
