//! Follows the jumps of `.main` and of each function, to find a missing `halt`, `ret` or `cframe`.

use std::collections::BTreeSet;

use super::fuse::Op;
use super::{Instruction, Opcode, Problem, ProblemKind, Program};

pub(super) fn check(instructions: &[Instruction<'_>], program: &Program) -> Vec<Problem> {
    let called = program.fused.iter().filter_map(|op| match *op {
        Op::CallTo { address, .. } => address.checked_sub(1),
        _ => None,
    });
    let is_label = |&address: &usize| matches!(instructions[address], Instruction::Label(_));
    let functions: BTreeSet<usize> = called.filter(is_label).collect();
    let mut walk = Walk {
        instructions,
        program,
        functions: &functions,
        has_halt: instructions.contains(&Instruction::Plain(Opcode::Halt)),
        seen: vec![None; instructions.len()],
        warnings: Vec::new(),
    };
    for &start in functions.iter().filter(|&&start| start != program.start) {
        walk.follow(start);
    }
    walk.follow(program.start);
    walk.warnings
}

struct Walk<'a> {
    instructions: &'a [Instruction<'a>],
    program: &'a Program,
    /// The labels that are called.
    functions: &'a BTreeSet<usize>,
    has_halt: bool,
    /// For each address, the label whose walk reached it, and the frames that it had opened.
    seen: Vec<Option<(usize, i32)>>,
    warnings: Vec<Problem>,
}

impl Walk<'_> {
    fn follow(&mut self, start: usize) {
        let is_main = start == self.program.start;
        let (mut pending, mut has_passed_label) = (vec![(start, start + 1, 0)], false);
        while let Some((from, address, frames)) = pending.pop() {
            let Some(instruction) = self.instructions.get(address) else {
                if !is_main {
                    let message = "this function reaches the end of the program without `ret`";
                    self.warn(ProblemKind::MissingReturn, from, message, "end it with `ret`");
                }
                continue;
            };
            if self.enters_function(start, from, address)
                || self.was_seen(start, from, address, frames)
            {
                continue;
            }
            let mut go_to = |next, frames| pending.push((address, next, frames));
            match *instruction {
                Instruction::Plain(Opcode::Halt) => {}
                Instruction::Plain(Opcode::Return | Opcode::ReturnArray) if !is_main => {
                    self.check_return(address, frames);
                }
                Instruction::Plain(Opcode::Return | Opcode::ReturnArray) => {
                    if has_passed_label && self.has_halt {
                        let message =
                            "`ret` ends the program here, as it is reached without a `call`";
                        let hint = "enter a function with `call`, and end `.main` with `halt`";
                        self.warn(ProblemKind::FallsIntoFunction, address, message, hint);
                    }
                }
                Instruction::Plain(Opcode::OpenFrame) => go_to(address + 1, frames + 1),
                Instruction::Plain(Opcode::CloseFrame) => go_to(address + 1, frames - 1),
                Instruction::Plain(opcode @ (Opcode::Jump | Opcode::JumpIf)) => {
                    let Some(target) = self.target(address) else { continue };
                    let is_taken = match self.instructions[..address] {
                        _ if opcode == Opcode::Jump => Some(true),
                        [.., Instruction::PushNumber(condition), _] => Some(condition != 0.0),
                        _ => None,
                    };
                    if is_taken != Some(true) {
                        go_to(address + 1, frames);
                    }
                    if is_taken != Some(false) {
                        has_passed_label |=
                            matches!(self.instructions[address - 1], Instruction::PushLabel(_));
                        go_to(target, frames);
                    }
                }
                _ => {
                    has_passed_label |= matches!(instruction, Instruction::Label(_));
                    go_to(address + 1, frames);
                }
            }
        }
    }

    /// Where the jump at `address` goes, if that is plain to see and makes sense.
    fn target(&mut self, address: usize) -> Option<usize> {
        let (Op::JumpTo(target) | Op::JumpToIf(target)) =
            self.program.fused[address.checked_sub(1)?]
        else {
            return None;
        };
        let before = target.checked_sub(1).map(|before| &self.instructions[before]);
        let jumps = matches!(
            self.program.ops[target],
            Op::Plain(Opcode::Jump | Opcode::JumpIf | Opcode::Call)
        );
        if jumps && matches!(before, Some(Instruction::PushRelative(_) | Instruction::PushLabel(_)))
        {
            let line = self.program.places[target].1;
            let message =
                format!("this jumps to line {line}, past the `push` of the address that it needs");
            let hint = "is the offset off by one? `#PC` is the address of the `push` itself";
            self.warn(ProblemKind::SuspiciousOperand, address - 1, message, hint);
            return None;
        }
        Some(target)
    }

    /// Whether the walk from `start` has strayed into another function.
    fn enters_function(&mut self, start: usize, from: usize, address: usize) -> bool {
        let is_other = address != start
            && (self.functions.contains(&address) || address == self.program.start);
        let Instruction::Label(name) = &self.instructions[address] else { return false };
        if is_other {
            let (place, last) =
                if start == self.program.start { (address, "halt") } else { (from, "ret") };
            let message = format!("the run falls into `.{name}` without a `call`");
            let hint =
                format!("end the code before `.{name}` with `{last}`, or jump over the function");
            self.warn(ProblemKind::FallsIntoFunction, place, message, hint);
        }
        is_other
    }

    fn was_seen(&mut self, start: usize, from: usize, address: usize, frames: i32) -> bool {
        let Some((owner, earlier)) = self.seen[address] else {
            self.seen[address] = Some((start, frames));
            return false;
        };
        // Only a loop makes the difference grow.
        if owner == start && earlier != frames && address <= from {
            let message = format!("each round of this loop {}", imbalance(frames - earlier));
            let hint = "each `oframe` in a loop needs one `cframe` before the jump back";
            self.warn(ProblemKind::UnbalancedFrames, from, message, hint);
        }
        true
    }

    fn check_return(&mut self, address: usize, frames: i32) {
        if frames != 0 {
            let message = format!("this function {}", imbalance(frames));
            let hint = "`ret` drops just the frame that `call` opened, so each `oframe` needs one `cframe` before it";
            self.warn(ProblemKind::UnbalancedFrames, address, message, hint);
        }
    }

    fn warn(
        &mut self,
        kind: ProblemKind,
        address: usize,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) {
        let span = self.program.places[address].0.clone();
        self.warnings.push(Problem::new(kind, span, message).hint(hint));
    }
}

fn imbalance(frames: i32) -> String {
    match frames {
        1 => "leaves a frame open".to_owned(),
        2.. => format!("leaves {frames} frames open"),
        _ => "closes more frames than it opens".to_owned(),
    }
}
