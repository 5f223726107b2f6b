//! Strings: lengths, keys, short ones and single characters on the spot, the rest by routines.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{self, InstBuilder};

use super::Generator;
use super::memory::Address;
use crate::bytecode::heap::{
    BUFFER_FIELD, MAX_SHORT, NARROW_STRING, PREFIX_FIELD, SHORT_CHARACTERS, SHORT_LENGTH_SHIFT,
    START_FIELD,
};
use crate::bytecode::jit::graph::{Op, Routine, Value};

impl Generator<'_> {
    /// Short and long strings come in no order that a processor could predict. So there is no
    /// branch, and a short string reads the word of null.
    pub(super) fn inspect_string(&mut self, value: Value) -> ir::Value {
        let [string] = self.args(value);
        let (is_long, null) = (self.is_long(string), self.integer(0));
        if self.graph[value].op == Op::StringLength {
            let reference = self.builder.ins().select(is_long, string, null);
            let (of_long, of_short) = (self.length(reference), self.short_length(string));
            return self.builder.ins().bor(of_long, of_short);
        }
        if self.graph[self.graph[value].args[0]].op == Op::Routine(Routine::Substring) {
            // A part of a string that is compared at once is usually one character.
            let of_long = |this: &mut Self| {
                let block = this.builder.current_block().expect("it is in a block");
                this.builder.set_cold_block(block);
                let address = this.word_of(string, PREFIX_FIELD);
                this.load(I64, address)
            };
            let key = self.either(is_long, of_long, |this| this.builder.ins().bswap(string));
            return self.builder.ins().bxor_imm_s(key, i64::MIN);
        }
        let field = self.builder.ins().iadd_imm_u(string, PREFIX_FIELD as i64);
        let field = self.builder.ins().select(is_long, field, null);
        let address = self.word_of(field, 0);
        let (of_long, of_short) = (self.load_fixed(I64, address), self.builder.ins().bswap(string));
        let key = self.builder.ins().select(is_long, of_long, of_short);
        self.builder.ins().bxor_imm_s(key, i64::MIN)
    }

    /// Goes to `slow` unless the result is short.
    pub(super) fn concat_short(
        &mut self,
        strings @ [left, right]: [ir::Value; 2],
        slow: ir::Block,
    ) -> ir::Value {
        for string in strings {
            let is_long = self.is_long(string);
            self.jump_if(is_long, slow);
        }
        let [left_length, right_length] = strings.map(|string| self.short_length(string));
        let length = self.builder.ins().iadd(left_length, right_length);
        let is_too_long =
            self.builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, length, MAX_SHORT as i64);
        self.jump_if(is_too_long, slow);
        let characters = self.builder.ins().band_imm_u(right, SHORT_CHARACTERS.cast_signed());
        let length = self.builder.ins().isub(right, characters);
        let distance = self.builder.ins().ishl_imm_u(left_length, 3);
        let characters = self.builder.ins().ishl(characters, distance);
        let added = self.builder.ins().bor(characters, length);
        self.builder.ins().iadd(left, added)
    }

    /// Taking one character is how programs walk through a string. Goes to `slow` for a wide or
    /// joined string, and outside any.
    pub(super) fn character_at(
        &mut self,
        string: ir::Value,
        index: ir::Value,
        slow: ir::Block,
    ) -> ir::Value {
        let check_index = |this: &mut Self, length: ir::Value| {
            let is_outside =
                this.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, index, length);
            this.jump_if(is_outside, slow);
        };
        let of_short = |this: &mut Self| {
            let length = this.short_length(string);
            check_index(this, length);
            let distance = this.builder.ins().ishl_imm_u(index, 3);
            let from_index = this.builder.ins().ushr(string, distance);
            this.builder.ins().band_imm_u(from_index, 0xff)
        };
        let of_long = |this: &mut Self| {
            // These loads are only safe for a long string, so they must stay where they are.
            let [header, buffer, start] = [0, BUFFER_FIELD, START_FIELD].map(|word| {
                let address = this.word_of(string, word);
                this.load(I64, address)
            });
            let length = this.length_if_shape_is(header, NARROW_STRING);
            check_index(this, length);
            let (Address(buffer, _), byte) =
                (this.word_of(buffer, 0), this.builder.ins().iadd(start, index));
            let address = this.element(buffer, byte, 0, 1);
            let character = this.load(I8, address);
            this.builder.ins().uextend(I64, character)
        };
        let is_short = self.is_short(string);
        let character = self.either(is_short, of_short, of_long);
        self.builder.ins().bor_imm_u(character, 1 << SHORT_LENGTH_SHIFT)
    }

    /// Two strings with one key are the same if either is short. Goes to `slow` if they are long.
    pub(super) fn compare_short(&mut self, string: ir::Value, slow: ir::Block) -> ir::Value {
        let is_long = self.is_long(string);
        self.jump_if(is_long, slow);
        self.integer(0)
    }

    /// The length in a header, or zero if the header has another shape.
    fn length_if_shape_is(&mut self, header: ir::Value, shape: usize) -> ir::Value {
        use crate::bytecode::heap::SHAPE_BITS;
        let found = self.builder.ins().band_imm_u(header, (1 << SHAPE_BITS) - 1);
        let is_it = self.builder.ins().icmp_imm_u(IntCC::Equal, found, shape as i64);
        let (length, zero) =
            (self.builder.ins().ushr_imm_u(header, i64::from(SHAPE_BITS)), self.integer(0));
        self.builder.ins().select(is_it, length, zero)
    }

    /// Zero for a long string.
    fn short_length(&mut self, string: ir::Value) -> ir::Value {
        self.builder.ins().ushr_imm_u(string, i64::from(SHORT_LENGTH_SHIFT))
    }

    fn is_long(&mut self, string: ir::Value) -> ir::Value {
        self.compare_with_short(IntCC::UnsignedLessThan, string)
    }

    fn is_short(&mut self, string: ir::Value) -> ir::Value {
        self.compare_with_short(IntCC::UnsignedGreaterThanOrEqual, string)
    }

    /// Subtracting one puts the empty string, which is zero, among the other short ones.
    fn compare_with_short(&mut self, condition: IntCC, string: ir::Value) -> ir::Value {
        let less_one = self.builder.ins().iadd_imm_s(string, -1);
        self.builder.ins().icmp_imm_u(condition, less_one, SHORT_CHARACTERS.cast_signed())
    }
}
