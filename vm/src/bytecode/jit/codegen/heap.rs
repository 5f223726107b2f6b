//! Allocation, headers and the write barrier. No collection runs meanwhile, so nothing moves.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self, InstBuilder};

use super::Generator;
use super::memory::context_field;
use crate::bytecode::heap::{SHAPE_BITS, Word, header};
use crate::bytecode::jit::graph::{Op, Value};

impl Generator<'_> {
    /// The free words are zero already, so an object or an array needs only its header.
    pub(super) fn allocate(&mut self, value: Value) -> ir::Value {
        let (header, words) = match self.graph[value].op {
            Op::New(shape) => (header(shape, 0), self.surroundings.program.classes.size(shape)),
            Op::NewArray(element, length) => {
                (header(element.shape(), length as usize), element.array_words(length as usize))
            }
            op => unreachable!("{op:?} allocates nothing"),
        };
        let (top, size) = (context_field!(self, heap.top), context_field!(self, heap.size));
        let (object, size) = (self.load(I64, top), self.load(I64, size));
        let end = self.builder.ins().iadd_imm_u(object, words as i64);
        let (is_full, exit) =
            (self.builder.ins().icmp(IntCC::UnsignedGreaterThan, end, size), self.exit_of(value));
        self.jump_if(is_full, exit);
        self.store(top, end);
        let (address, header) = (self.word_of(object, 0), self.integer(header as usize));
        self.store(address, header);
        object
    }

    pub(super) fn inspect(&mut self, value: Value) -> ir::Value {
        let [arg] = self.args(value);
        match self.graph[value].op {
            Op::Shape => self.shape(arg),
            Op::ArrayLength => self.length(arg),
            Op::Elements => self.word_of(arg, 0).0,
            Op::ClassNumber => {
                let numbers = self.pointer(self.surroundings.survey.preorder.as_ptr());
                let address = self.element(numbers, arg, 0, size_of::<u32>());
                let number = self.load_fixed(I32, address);
                self.builder.ins().uextend(I64, number)
            }
            op => unreachable!("{op:?} is not about an object or an array"),
        }
    }

    /// As `Heap::set_reference`, without the store.
    pub(super) fn write_barrier(&mut self, field: u32, barrier: Value) {
        let [holder, reference] = self.args(barrier);
        let done = self.builder.create_block();
        let (young, size) = (context_field!(self, heap.young), context_field!(self, heap.size));
        for (is_outside, left, limit) in [
            (IntCC::UnsignedLessThan, reference, young),
            (IntCC::UnsignedGreaterThanOrEqual, holder, young),
            (IntCC::UnsignedGreaterThanOrEqual, reference, size),
        ] {
            let limit = self.load(I64, limit);
            let is_harmless = self.builder.ins().icmp(is_outside, left, limit);
            self.jump_if(is_harmless, done);
        }

        let (list, room) =
            (context_field!(self, heap.remembered), context_field!(self, heap.remembered_room));
        let counter = context_field!(self, heap.remembered_count);
        let [list, room, count] = [list, room, counter].map(|address| self.load(I64, address));
        let (is_full, exit) =
            (self.builder.ins().icmp(IntCC::Equal, count, room), self.exit_of(barrier));
        self.jump_if(is_full, exit);
        let entry = self.element(list, count, 0, size_of::<Word>());
        let word = self.builder.ins().iadd_imm_u(holder, i64::from(field));
        self.store(entry, word);
        let count = self.builder.ins().iadd_imm_u(count, 1);
        self.store(counter, count);
        self.builder.ins().jump(done, []);
        self.builder.switch_to_block(done);
    }

    pub(super) fn shape(&mut self, reference: ir::Value) -> ir::Value {
        let address = self.word_of(reference, 0);
        let header = self.load_fixed(I64, address);
        self.builder.ins().band_imm_u(header, (1 << SHAPE_BITS) - 1)
    }

    /// Of an array, a long string or null.
    pub(super) fn length(&mut self, reference: ir::Value) -> ir::Value {
        let address = self.word_of(reference, 0);
        let header = self.load_fixed(I64, address);
        self.builder.ins().ushr_imm_u(header, i64::from(SHAPE_BITS))
    }
}
