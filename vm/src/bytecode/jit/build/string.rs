//! The two things that programs do most with strings: taking a character, and comparing.

use super::Builder;
use crate::bytecode::heap::is_short;
use crate::bytecode::jit::graph::{Op, Place, Reason, Routine, Value};
use crate::bytecode::{Element, Relation, Slot};

impl Builder<'_> {
    /// One character is read on the spot, from inside a string of one-byte characters. The code
    /// guesses that it will meet no other case, which leaves a loop over a string free of calls.
    pub(super) fn substring(&mut self, slots: [Slot; 3]) -> Value {
        let operands @ [string, index, count] = slots.map(|slot| self.word(slot));
        if self.graph.as_int(count) != Some(1) {
            return self.routine(Routine::Substring, &operands);
        }
        let (length, address) = (self.push(Op::NarrowLength, [string]), self.body.address);
        let is_usual = self.push(Op::Below, [index, length]);
        if !self.env.lessons.wrong_guesses.contains(&address) {
            let exit = self.exit_to(address, Reason::WrongGuess(address));
            self.guard(is_usual, exit);
            return self.character(string, index);
        }
        let [result] = self.choose(
            is_usual,
            Some(0.9),
            |this| [this.character(string, index)],
            |this| [this.routine(Routine::Substring, &operands)],
        );
        result
    }

    /// Gives two numbers that stand in `relation` just if the two strings do. Their order keys
    /// nearly always serve.
    pub(super) fn numbers_for_strings(
        &mut self,
        relation: Relation,
        slots: [Slot; 2],
    ) -> [Value; 2] {
        let strings = slots.map(|slot| self.word(slot));
        let [less, _, greater] = relation.outcomes();
        let is_known_short = |string: Value| match self.graph[string].op {
            Op::Const(word) => is_short(word),
            op => op == Op::Character,
        };
        let has_short = strings.into_iter().any(is_known_short);
        // A short string has only one form, and shares its key with no other string.
        if has_short && less == greater {
            return strings;
        }
        let keys = strings.map(|string| self.push(Op::OrderKey, [string]));
        if has_short {
            return keys;
        }

        let keys_differ = self.push(Op::Compare(Relation::NE), keys);
        let routine =
            if less == greater { Routine::StringsDiffer } else { Routine::CompareStrings };
        let by_routine = |this: &mut Self| [this.routine(routine, &strings), this.graph.int(0)];
        self.choose(keys_differ, Some(0.8), |_| keys, by_routine)
    }

    fn character(&mut self, string: Value, index: Value) -> Value {
        let of_long = |this: &mut Self| {
            // The characters pass for an array of truth values, which take one byte each too.
            let characters = this.push(Op::Characters, [string]);
            [this.push(Op::Load(Place::Element(Element::Bool, 0)), [characters, index])]
        };
        let of_short = |this: &mut Self| {
            let distance = this.push_with(Op::Mul, index, 8);
            let from_index = this.push(Op::ShiftRight, [string, distance]);
            [this.push_with(Op::And, from_index, 0xff)]
        };
        let is_long = self.push(Op::IsLongString, [string]);
        let code = self.choose(is_long, Some(0.6), of_long, of_short);
        self.push(Op::Character, code)
    }
}
