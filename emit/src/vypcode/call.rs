//! The calling convention.

use quern_lower::mir::{Instr, Op};
use quern_vm::vypcode::{Opcode, Operand};

use super::function::Translator;
use super::routines::APPEND;
use super::writer::{SCRATCH, name, register, stack};
use super::{ALLOCATABLE_REGISTERS, Need, Routine, VTABLE_WORD, prototype, slot_constant};

/// Whether this becomes a `CALL`, and so may change every register.
pub(super) fn is_call(op: &Op) -> bool {
    matches!(op, Op::Call { .. } | Op::CallVirtual { .. }) || Routine::behind(op).is_some()
}

impl<'a> Translator<'a> {
    pub(super) fn call(&mut self, instr: &Instr) {
        let place = |index: usize| match index.checked_sub(ALLOCATABLE_REGISTERS) {
            None => register(index),
            Some(beyond) => stack(1 + beyond as i64),
        };
        let args = instr.op.operands().iter().enumerate();
        self.shuffle(args.map(|(index, &arg)| (place(index), self.operand(arg))).collect());

        let callee = match &instr.op {
            Op::Call { function, .. } => {
                if function.as_str().contains('.') {
                    self.needs.push(Need::Method(function.clone()));
                }
                name(function.as_str())
            }
            Op::CallVirtual { selector, .. } => {
                self.needs.push(Need::Selector(selector.clone()));
                self.out.op(Opcode::GetWord, [SCRATCH, register(0), Operand::Int(VTABLE_WORD)]);
                self.out.op(Opcode::GetWord, [SCRATCH, SCRATCH, name(slot_constant(selector))]);
                SCRATCH
            }
            op => {
                if let Op::Downcast(class, _) = op {
                    self.needs.push(Need::Class(class.clone()));
                    let vtable = Operand::Int(VTABLE_WORD);
                    self.out.op(Opcode::GetWord, [register(1), prototype(class), vtable]);
                }
                let routine = Routine::behind(op).expect("every other call is a routine's");
                self.needs.push(Need::Routine(routine));
                let left = op.operands()[0].as_var();
                let is_unshared = left.is_some_and(|it| self.unshared_strings.contains(&it));
                name(if routine == Routine::Concat && is_unshared {
                    APPEND
                } else {
                    routine.label()
                })
            }
        };
        self.out.op(Opcode::Call, [stack(0), callee]);
        self.store(instr.dst, register(0));
    }

    /// Makes the `(destination, source)` moves as if all at once. No destination on the stack is
    /// also a source.
    pub(super) fn shuffle(&mut self, mut moves: Vec<(Operand<'a>, Operand<'a>)>) {
        moves.retain(|(dst, source)| {
            let can_wait = matches!(dst, Operand::Register(_)) && dst != source;
            if !can_wait {
                self.out.set(dst.clone(), source.clone());
            }
            can_wait
        });
        while !moves.is_empty() {
            let is_read =
                |register: &Operand<'_>| moves.iter().any(|(_, source)| source == register);
            if let Some(ready) = moves.iter().position(|(dst, _)| !is_read(dst)) {
                let (dst, source) = moves.remove(ready);
                self.out.set(dst, source);
            } else {
                // What is left goes round in circles: break one.
                let saved = std::mem::replace(&mut moves[0].1, SCRATCH);
                self.out.set(SCRATCH, saved);
            }
        }
    }
}
