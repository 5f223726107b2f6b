//! Strings: short ones and single characters on the spot, the rest through routines.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::arithmetic::Pair;
use super::memory::{Area, Place};
use crate::bytecode::heap::{
    BUFFER_FIELD, MAX_SHORT, NARROW_STRING, SHORT_CHARACTERS, SHORT_LENGTH_SHIFT, START_FIELD,
};
use crate::bytecode::jit::routines;
use crate::bytecode::{Binary, Relation, Slot};

impl Translator<'_> {
    pub(super) fn string_length(&mut self, string: Slot) -> Value {
        let string = self.get(string);
        let is_long = self.is_long(string);
        let of_long = |this: &mut Self| this.length(string, Area::Headers);
        self.either(&[is_long], of_long, |this| this.short_length(string))
    }

    pub(super) fn concat(&mut self, op: Binary) -> Value {
        let strings @ [left, right] = op.values(self);
        let [left_length, right_length] = strings.map(|string| self.short_length(string));
        let length = self.builder.ins().iadd(left_length, right_length);
        let too_long = IntCC::UnsignedGreaterThan;
        let is_too_long = self.builder.ins().icmp_imm_u(too_long, length, MAX_SHORT as i64);
        let [is_left_long, is_right_long] = strings.map(|string| self.is_long(string));
        let of_short = |this: &mut Self| {
            let characters = this.builder.ins().band_imm_u(right, SHORT_CHARACTERS.cast_signed());
            let length = this.builder.ins().isub(right, characters);
            let distance = this.builder.ins().ishl_imm_u(left_length, 3);
            let characters = this.builder.ins().ishl(characters, distance);
            let added = this.builder.ins().bor(characters, length);
            this.builder.ins().iadd(left, added)
        };
        let of_long =
            |this: &mut Self| this.call_routine_for_fuel(routines::concat as *const (), &strings);
        self.either(&[is_left_long, is_right_long, is_too_long], of_long, of_short)
    }

    /// Taking one character is how programs walk through a string.
    pub(super) fn substring(&mut self, string: Slot, start: Slot, count: Slot) -> Value {
        let length = self.string_length(string);
        let args @ [string, start, count] = [string, start, count].map(|slot| self.get(slot));
        let of_any =
            |this: &mut Self| this.call_routine_for_fuel(routines::substring as *const (), &args);
        let is_not_one = self.builder.ins().icmp_imm_u(IntCC::NotEqual, count, 1);
        let is_outside = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, start, length);
        self.either(&[is_not_one, is_outside], of_any, |this| {
            let is_long = this.is_long(string);
            let of_long = |this: &mut Self| {
                let shape = this.shape(string);
                let is_wide =
                    this.builder.ins().icmp_imm_u(IntCC::NotEqual, shape, NARROW_STRING as i64);
                this.either(&[is_wide], of_any, |this| this.character_of_narrow(string, start))
            };
            this.either(&[is_long], of_long, |this| {
                let distance = this.builder.ins().ishl_imm_u(start, 3);
                let from_start = this.builder.ins().ushr(string, distance);
                let character = this.builder.ins().ireduce(I8, from_start);
                this.string_of(character)
            })
        })
    }

    fn character_of_narrow(&mut self, string: Value, index: Value) -> Value {
        let [buffer, start] = [BUFFER_FIELD, START_FIELD].map(|field| {
            let place = self.word_of(string, field);
            self.load(Area::Strings, I64, place)
        });
        let (Place(buffer, _), byte) =
            (self.word_of(buffer, 0), self.builder.ins().iadd(start, index));
        let place = self.element::<u8>(buffer, byte, 0);
        let character = self.load(Area::Strings, I8, place);
        self.string_of(character)
    }

    fn string_of(&mut self, character: Value) -> Value {
        let character = self.builder.ins().uextend(I64, character);
        self.builder.ins().bor_imm_u(character, 1 << SHORT_LENGTH_SHIFT)
    }

    pub(super) fn compare_strings(&mut self, relation: Relation, operands: impl Pair) -> Value {
        let strings = operands.values(self);
        let are_long = strings.map(|string| self.is_long(string));
        let [less, _, greater] = relation.outcomes();
        let holds = |this: &mut Self, operands| {
            let holds = this.relate(relation, operands);
            this.builder.ins().uextend(I64, holds)
        };
        let by_routine = |this: &mut Self, routine: *const (), against| {
            let operands = [this.call_routine_for_fuel(routine, &strings), this.integer(against)];
            holds(this, operands)
        };
        if less == greater {
            // A short string has only one form.
            let are_both_long = self.builder.ins().band(are_long[0], are_long[1]);
            let of_long = |this: &mut Self| by_routine(this, routines::strings_are_equal as _, 1);
            return self.either(&[are_both_long], of_long, |this| holds(this, strings));
        }
        let of_long = |this: &mut Self| by_routine(this, routines::compare_strings as _, 0);
        self.either(&are_long, of_long, |this| {
            // The first character becomes the most significant, and the sign must not count.
            let keys = strings.map(|string| {
                let swapped = this.builder.ins().bswap(string);
                this.builder.ins().bxor_imm_s(swapped, i64::MIN)
            });
            holds(this, keys)
        })
    }

    /// Zero for a long string.
    fn short_length(&mut self, string: Value) -> Value {
        self.builder.ins().ushr_imm_u(string, i64::from(SHORT_LENGTH_SHIFT))
    }

    fn is_long(&mut self, string: Value) -> Value {
        let less_one = self.builder.ins().iadd_imm_s(string, -1);
        self.builder.ins().icmp_imm_u(
            IntCC::UnsignedLessThan,
            less_one,
            SHORT_CHARACTERS.cast_signed(),
        )
    }
}
