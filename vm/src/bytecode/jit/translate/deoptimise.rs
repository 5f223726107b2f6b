//! Deoptimisation: handing the frames back to the interpreter.
//!
//! An exit writes one frame, and goes on to the exit of the call that was inlined to get there. The
//! outermost returns, and its caller sees that it must deoptimise too.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Translator;
use super::memory::{Area, context_field};
use crate::bytecode::Slot;
use crate::bytecode::jit::context::DEOPTIMISED;
use crate::bytecode::stack::Position;

/// A block that is filled last, since the builder works on one block at a time.
pub struct Exit {
    block: Block,
    /// Words of the stack, counted from the unit's frame, and what belongs in them.
    words: Vec<(usize, Value)>,
    /// For the innermost frame, where the interpreter is to go on and with how much fuel.
    resumption: Option<(Position, Value)>,
    next: Block,
}

impl Translator<'_> {
    /// A block that has the interpreter go on from `address`.
    pub(super) fn exit_to(&mut self, address: usize) -> Block {
        let words = self.words_of(self.body.live_before(address));
        self.add_exit(words, Some(address), self.body.unwind)
    }

    /// Has the interpreter run the current instruction if `condition` is not zero.
    pub(super) fn deoptimise_if(&mut self, condition: Value) {
        let exit = self.exit_to(self.body.address);
        self.branch(condition, exit);
    }

    /// Like `deoptimise_if`, where the instruction is sure to fail, so only its operands matter.
    pub(super) fn fail_if(&mut self, condition: Value) {
        let address = self.body.address;
        let words = self.words_of(self.env.program.code[address].operands().sources());
        let exit = self.add_exit(words, Some(address), self.body.unwind);
        self.branch(condition, exit);
    }

    pub(super) fn deoptimise_unless_call_may_start(&mut self) {
        let exit = self.exit_to(self.body.address);
        let limit = context_field!(self, frame_limit);
        let limit = self.load(Area::Fixed, I64, limit);
        let is_too_high = self.builder.ins().icmp(IntCC::UnsignedGreaterThan, self.frame, limit);
        self.branch(is_too_high, exit);

        let limit = context_field!(self, native_stack_limit);
        let limit = self.load(Area::Fixed, I64, limit);
        let stack_pointer = self.builder.ins().get_stack_pointer(I64);
        let is_too_low = self.builder.ins().icmp(IntCC::UnsignedLessThan, stack_pointer, limit);
        self.branch(is_too_low, exit);

        let is_out_of_fuel = self.is_out_of_fuel();
        self.branch(is_out_of_fuel, exit);
    }

    /// Whether the routine that was just called has trapped.
    pub(super) fn is_deoptimising(&mut self) -> Value {
        let flag = context_field!(self, exit_frame);
        self.load(Area::Machine, I64, flag)
    }

    /// A block that writes the frame as it is while the current instruction, a call, is under way.
    pub(super) fn exit_during_call(&mut self) -> Block {
        let (body, code) = (&self.body, &self.env.program.code);
        let after_slots = body.offset + body.kinds.len();
        let return_address = code.as_ptr().wrapping_add(body.address + 1);
        let mut words =
            self.words_of(body.liveness.during_call(body.address - body.start, body.code));
        words.push((after_slots, self.pointer(return_address)));
        self.add_exit(words, None, self.body.unwind)
    }

    /// A block that has the interpreter make the current call. `during_call` writes the rest.
    pub(super) fn exit_at_call(
        &mut self,
        first: Slot,
        args: &[Value],
        during_call: Block,
    ) -> Block {
        let callee_frame = self.body.offset + self.body.kinds.len() + 1;
        let mut words = self.words_of([first]);
        words.extend((callee_frame..).zip(args.iter().copied()).skip(1));
        self.add_exit(words, Some(self.body.address), during_call)
    }

    /// `outermost` is the block that all exits end in.
    pub(super) fn fill_exits(&mut self, outermost: Block) {
        for Exit { block, words, resumption, next } in std::mem::take(&mut self.exits) {
            self.builder.switch_to_block(block);
            for (word, value) in words {
                self.store_in_frame(word, value);
            }
            if let Some((Position { address, base }, fuel)) = resumption {
                let place = context_field!(self, fuel);
                self.store(Area::Machine, place, fuel);
                let (place, exit) =
                    (context_field!(self, exit), self.integer(base << 32 | address));
                self.store(Area::Machine, place, exit);
                let place = context_field!(self, exit_frame);
                self.store(Area::Machine, place, self.frame);
            }
            self.builder.ins().jump(next, []);
        }
        self.builder.set_cold_block(outermost);
        self.builder.switch_to_block(outermost);
        let no_result = self.integer(0);
        let signal = self.builder.ins().iconst(I64, DEOPTIMISED);
        self.builder.ins().return_(&[no_result, signal]);
    }

    fn words_of(&mut self, slots: impl IntoIterator<Item = Slot>) -> Vec<(usize, Value)> {
        slots.into_iter().map(|slot| (self.body.offset + slot.index(), self.get(slot))).collect()
    }

    fn add_exit(
        &mut self,
        words: Vec<(usize, Value)>,
        address: Option<usize>,
        next: Block,
    ) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        self.carried += words.len();
        let position = address.map(|address| Position { address, base: self.body.offset });
        let resumption = position.map(|position| (position, self.builder.use_var(self.fuel)));
        self.exits.push(Exit { block, words, resumption, next });
        block
    }
}
