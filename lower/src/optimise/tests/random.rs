//! Random control-flow graphs must behave the same before and after.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;

const VARS: u32 = 4;
const BLOCKS: u32 = 7;

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, failure_persistence: None, ..Default::default() })]

    #[test]
    fn optimising_keeps_behaviour(before in any_function()) {
        let mut after = before.clone();
        optimise(&mut after);
        let mut targets = after.blocks.iter().flat_map(|block| block.exit.successors());
        prop_assert!(targets.all(|target| target != BlockId::ENTRY));
        for argument in -1..3 {
            let (expected, end) = run(&before, argument);
            let (printed, actual_end) = run(&after, argument);
            // The optimised function gets at least as far in the same number of blocks.
            match end {
                End::StillRunning => prop_assert!(printed.starts_with(&expected), "{before}{after}"),
                _ => prop_assert_eq!((printed, actual_end), (expected, end), "{}{}", before, after),
            }
        }
    }
}

fn any_function() -> impl Strategy<Value = Function> {
    use {Arithmetic::*, Comparison::*};
    let left = || prop_oneof![3 => (0..VARS).prop_map(var), 1 => (-1..3i64).prop_map(int)];
    let right = || prop_oneof![left(), Just(int(0))];
    let comparison = || select(&[Eq, Ne, Eq, Ne, Lt, Le, Gt, Ge][..]);
    let op = prop_oneof![
        left().prop_map(Op::Copy),
        (comparison(), left(), right()).prop_map(|(c, a, b)| test(c, a, b)),
        (select(&[Add, Sub, Mul, Div, Rem][..]), left(), left())
            .prop_map(|(operator, a, b)| Op::Arithmetic(operator, [a, b])),
    ];
    let instr = prop_oneof![
        3 => (0..VARS, op).prop_map(|(dst, op)| set(dst, op)),
        1 => left().prop_map(print),
    ];
    let exit = prop_oneof![
        2 => (1..=BLOCKS).prop_map(jump),
        4 => (comparison(), left(), right(), 1..=BLOCKS, 1..=BLOCKS)
            .prop_map(|(c, a, b, then, or)| branch(c, a, b, then, or)),
        1 => left().prop_map(give),
    ];
    vec((vec(instr, 0..4), exit), BLOCKS as usize).prop_map(|blocks| {
        let defaults = (1..VARS).map(|local| set(local, Op::Copy(int(local.into())))).collect();
        function(VARS as usize, [(defaults, jump(1))].into_iter().chain(blocks))
    })
}

#[derive(Debug, PartialEq)]
enum End {
    Returned(Option<i64>),
    DividedByZero,
    StillRunning,
}

/// What the function prints within a hundred blocks, and how it ends.
fn run(function: &Function, argument: i64) -> (Vec<i64>, End) {
    let mut vars = vec![None; function.vars.len()];
    vars[0] = Some(argument);
    let read = |vars: &[Option<i64>], operand: Operand| match operand {
        Operand::Var(var) => vars[var.index()].expect("a variable is written before it is read"),
        Operand::Const(Const::I64(value)) => value,
        Operand::Const(other) => unreachable!("{other:?} is never generated"),
    };
    let holds = |vars: &[Option<i64>], condition: Condition| {
        let [a, b] = condition.operands.map(|operand| read(vars, operand));
        [a == b, a != b, a < b, a <= b, a > b, a >= b][condition.comparison as usize]
    };

    let mut printed = Vec::new();
    let mut at = BlockId::ENTRY;
    for _ in 0..100 {
        let block = &function.blocks[at.index()];
        for instr in &block.instrs {
            let result = match instr.op {
                Op::Test(condition) => holds(&vars, condition).into(),
                Op::Arithmetic(operator, operands) => {
                    match (operator, operands.map(|operand| read(&vars, operand))) {
                        (Arithmetic::Add, [a, b]) => a.wrapping_add(b),
                        (Arithmetic::Sub, [a, b]) => a.wrapping_sub(b),
                        (Arithmetic::Mul, [a, b]) => a.wrapping_mul(b),
                        (_, [_, 0]) => return (printed, End::DividedByZero),
                        (Arithmetic::Div, [a, b]) => a.wrapping_div(b),
                        (Arithmetic::Rem, [a, b]) => a.wrapping_rem(b),
                    }
                }
                _ => read(&vars, instr.op.operands()[0]),
            };
            match instr.dst {
                Some(dst) => vars[dst.index()] = Some(result),
                None => printed.push(result),
            }
        }
        at = match block.exit {
            Exit::Jump(target) => target,
            Exit::Branch { condition, then, .. } if holds(&vars, condition) => then,
            Exit::Branch { otherwise, .. } => otherwise,
            Exit::Return(value) => {
                return (printed, End::Returned(value.map(|value| read(&vars, value))));
            }
        };
    }
    (printed, End::StillRunning)
}
