//! Finds operands that were pushed in the wrong order, by following the stack between jumps.

use super::hints::usage;
use super::{Instruction, Opcode, Problem, ProblemKind, Program};

/// What is known of a value on the operand stack.
#[derive(Clone, Copy, PartialEq)]
enum Value {
    Address,
    Number(f64),
    Unknown,
}

pub(super) fn check(instructions: &[Instruction<'_>], program: &Program) -> Vec<Problem> {
    let (mut stack, mut warnings) = (Vec::new(), Vec::new());
    for (instruction, (span, _)) in instructions.iter().zip(&program.places) {
        match *instruction {
            Instruction::PushNumber(number) => stack.push(Value::Number(number)),
            Instruction::PushLabel(_) | Instruction::PushRelative(_) => stack.push(Value::Address),
            Instruction::PushSlot(_) => stack.push(Value::Unknown),
            Instruction::Label(_) | Instruction::PushIndexed(_) | Instruction::PushArray(_) => {
                stack.clear();
            }
            Instruction::Plain(opcode) => {
                warnings.extend(mistake(opcode, &stack).map(|message| {
                    Problem::new(ProblemKind::SuspiciousOperand, span.clone(), message)
                        .maybe_hint(usage(opcode))
                }));
                match operand_count(opcode) {
                    Some(count) => {
                        stack.truncate(stack.len().saturating_sub(count));
                        stack.push(Value::Unknown);
                    }
                    None => stack.clear(),
                }
            }
        }
    }
    warnings
}

fn mistake(opcode: Opcode, stack: &[Value]) -> Option<&'static str> {
    use Value::{Address, Number, Unknown};
    Some(match (opcode, stack) {
        (Opcode::JumpIf, [.., Address, Number(_) | Unknown]) => {
            "the condition is on top of the address, as 2023's `cjmp` had it, but the order is now \
             the other way round"
        }
        (Opcode::Call, [.., Address, Number(_)] | [.., Address, _, Number(_)]) => {
            "the function's address is not on top of the stack, where `call` looks for it"
        }
        (Opcode::Call, &[.., Number(count), Address]) if count < 0.0 || count.fract() != 0.0 => {
            "the value under the address is no count of arguments"
        }
        (Opcode::Print, [.., Address]) => "this prints an address: is a `call` missing?",
        // Dividing 0 or 1 by zero is how NaN and infinity are spelled.
        (Opcode::Div | Opcode::Mod, &[.., Number(0.0), Number(left)]) if left.abs() > 1.0 => {
            "this is a division by zero, because the divisor is the value under the top"
        }
        _ => return None,
    })
}

/// For the instructions that pop a fixed number of values and push one.
pub(super) fn operand_count(opcode: Opcode) -> Option<usize> {
    use Opcode::*;
    match opcode {
        Width | Height => Some(0),
        Inc | Dec | Not | Random => Some(1),
        Add | Sub | Mul | Div | Mod | Max | Min | And | Or | Read => Some(2),
        Less | LessEqual | Greater | GreaterEqual | Equal | NotEqual => Some(2),
        _ => None,
    }
}
