//! What is done with strings on the spot: lengths, keys, addresses, and joining short ones.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder};

use super::Generator;
use super::memory::{Address, HEADER_BYTES};
use crate::bytecode::heap::{
    BUFFER_FIELD, KEY_FIELD, MAX_SHORT, NARROW_STRING, SHAPE_BITS, SHORT_CHARACTERS,
    SHORT_LENGTH_SHIFT, START_FIELD,
};
use crate::bytecode::jit::graph::{Op, Value};

impl Generator<'_> {
    /// Short and long strings come in no order that a processor could predict. So there is no
    /// branch, and for a short string each load reads the word of null, which is zero.
    pub(super) fn inspect_string(&mut self, value: Value) -> ir::Value {
        let [string] = self.args(value);
        let is_long = self.is_long(string);
        match self.graph[value].op {
            Op::Character => self.builder.ins().bor_imm_u(string, 1 << SHORT_LENGTH_SHIFT),
            Op::IsLongString => self.builder.ins().uextend(I64, is_long),
            Op::OrderKey => {
                let of_long = self.field_if(is_long, string, KEY_FIELD);
                let of_short = self.builder.ins().bswap(string);
                let key = self.builder.ins().select(is_long, of_long, of_short);
                // Keys have no sign. Flipping the top bit lets a signed comparison order them.
                self.builder.ins().bxor_imm_s(key, i64::MIN)
            }
            Op::Characters => {
                let [buffer, start] =
                    [BUFFER_FIELD, START_FIELD].map(|it| self.field_if(is_long, string, it));
                let Address(buffer, _) = self.word_of(buffer, 0);
                let start = self.builder.ins().iadd_imm_s(start, -HEADER_BYTES as i64);
                self.builder.ins().iadd(buffer, start)
            }
            op @ (Op::StringLength | Op::NarrowLength) => {
                let mut header = self.field_if(is_long, string, 0);
                if op == Op::NarrowLength {
                    let shape = self.builder.ins().band_imm_u(header, (1 << SHAPE_BITS) - 1);
                    let is_narrow =
                        self.builder.ins().icmp_imm_u(IntCC::Equal, shape, NARROW_STRING as i64);
                    let none = self.integer(0);
                    header = self.builder.ins().select(is_narrow, header, none);
                }
                let of_long = self.builder.ins().ushr_imm_u(header, i64::from(SHAPE_BITS));
                let of_short = self.short_length(string);
                self.builder.ins().bor(of_long, of_short)
            }
            op => unreachable!("{op:?} is not about a string"),
        }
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

    /// Two strings with one key are the same if either is short. Goes to `slow` if they are long.
    pub(super) fn compare_short(&mut self, string: ir::Value, slow: ir::Block) -> ir::Value {
        let is_long = self.is_long(string);
        self.jump_if(is_long, slow);
        self.integer(0)
    }

    fn field_if(&mut self, is_long: ir::Value, string: ir::Value, field: usize) -> ir::Value {
        let (word, null) = (self.builder.ins().iadd_imm_u(string, field as i64), self.integer(0));
        let word = self.builder.ins().select(is_long, word, null);
        let address = self.word_of(word, 0);
        self.load_fixed(I64, address)
    }

    /// Zero for a long string.
    fn short_length(&mut self, string: ir::Value) -> ir::Value {
        self.builder.ins().ushr_imm_u(string, i64::from(SHORT_LENGTH_SHIFT))
    }

    /// Subtracting one puts the empty string, which is zero, among the other short ones.
    fn is_long(&mut self, string: ir::Value) -> ir::Value {
        let less_one = self.builder.ins().iadd_imm_s(string, -1);
        self.builder.ins().icmp_imm_u(
            IntCC::UnsignedLessThan,
            less_one,
            SHORT_CHARACTERS.cast_signed(),
        )
    }
}
