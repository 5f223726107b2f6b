//! Warns of a function that is entered without a `CALL`, or left without a `RETURN`.

use super::program::{Argument, Label, Statement};
use super::{Opcode, Problem, ProblemKind, Program};

pub(super) fn check(program: &Program) -> Vec<Problem> {
    let statements = &program.statements;
    let is_reached = reached(program);
    let last_exit = statements.iter().rposition(|it| it.opcode == Opcode::Return);
    let last_jump = statements.iter().rposition(|it| it.opcode == Opcode::Jump);
    let (mut is_checked, mut warnings) = (vec![false; program.labels.len()], Vec::new());
    for (index, call) in statements.iter().enumerate() {
        let (Opcode::Call, Argument::Label(id)) = (call.opcode, call.operands[1]) else { continue };
        if !is_reached[index] || std::mem::replace(&mut is_checked[id as usize], true) {
            continue;
        }
        let Label { name, target, span } = &program.labels[id as usize];
        let start = *target as usize;
        let is_fallen_into =
            start.checked_sub(1).is_none_or(|it| is_reached[it] && goes_on(&statements[it]));
        if last_exit >= Some(start) && is_fallen_into && !is_second_entry(program, start) {
            let message = format!("the run falls into `{name}` without a `CALL`");
            let hint = "a function before it must end with `RETURN`, and the code that starts the program with a `JUMP` to a label at the end";
            warnings.push(
                Problem::new(ProblemKind::FallsIntoFunction, span.clone(), message).hint(hint),
            );
        } else if last_exit.max(last_jump) < Some(start)
            && index + 1 < start
            && statements[index + 1].opcode != Opcode::Jump
        {
            let message =
                format!("`{name}` has no `RETURN`, so the code after its `CALL` never runs");
            let hint = "end it with `RETURN` and the stack word that `CALL` wrote";
            warnings
                .push(Problem::new(ProblemKind::MissingReturn, span.clone(), message).hint(hint));
        }
    }
    warnings
}

/// Whether all that stands between the label before and `start` converts a register in place.
/// That is one function with two entries, of which the first prepares an argument for the second.
fn is_second_entry(program: &Program, start: usize) -> bool {
    let [.., earlier, last] = &program.statements[..start] else { return false };
    let [destination, source, third] = last.operands;
    !goes_on(earlier) && destination == source && third == Argument::Absent
}

/// For each statement, whether jumps and calls lead there from the start.
fn reached(program: &Program) -> Vec<bool> {
    let (mut is_reached, mut pending) = (vec![false; program.statements.len()], vec![0]);
    while let Some(index) = pending.pop() {
        let Some(statement) = program.statements.get(index) else { continue };
        if std::mem::replace(&mut is_reached[index], true) {
            continue;
        }
        pending.extend(goes_on(statement).then_some(index + 1));
        pending.extend(statement.operands.iter().filter_map(|operand| match *operand {
            Argument::Label(id) => Some(program.labels[id as usize].target as usize),
            _ => None,
        }));
    }
    is_reached
}

/// Whether the next statement may follow. Compilers stop a program with one that always fails.
fn goes_on(statement: &Statement) -> bool {
    match (statement.opcode, statement.operands) {
        (Opcode::Jump | Opcode::Return, _) => false,
        (Opcode::JumpZ, [_, Argument::Word(word), _]) => word != 0,
        (Opcode::JumpNz, [_, Argument::Word(word), _]) => word == 0,
        (Opcode::DivI, [_, _, Argument::Word(0)]) => false,
        (Opcode::GetWord, [_, Argument::Word(..=0), _]) => false,
        _ => true,
    }
}
