//! Comparing strings. Their order keys nearly always decide, and need no routine.

use super::Builder;
use crate::bytecode::heap::is_short;
use crate::bytecode::jit::graph::{End, Op, Routine, Type, Value};
use crate::bytecode::{Relation, Slot};

impl Builder<'_> {
    /// Gives two numbers that stand in `relation` just if the two strings do.
    pub(super) fn numbers_for_strings(
        &mut self,
        relation: Relation,
        slots: [Slot; 2],
    ) -> [Value; 2] {
        let strings = slots.map(|slot| self.word(slot));
        let [less, _, greater] = relation.outcomes();
        let is_known_short =
            |it| self.graph.as_int(it).is_some_and(|it| is_short(it.cast_unsigned()));
        let has_short = strings.into_iter().any(is_known_short);
        // A short string has only one form, and shares its key with no other string.
        if has_short && less == greater {
            return strings;
        }
        let keys = strings.map(|string| self.push(Op::OrderKey, [string]));
        if has_short {
            return keys;
        }

        let (join, zero) = (self.graph.add_block(), self.graph.int(0));
        let keys_differ = self.push(Op::Compare(Relation::NE), keys);
        let [decided, tied] = self.fork(keys_differ, Some(0.9));
        self.graph[decided.block].end = End::Jump(join, vec![decided.fuel, keys[0], keys[1]]);
        self.way = tied;
        let routine =
            if less == greater { Routine::StringsDiffer } else { Routine::CompareStrings };
        let order = self.routine(routine, &strings);
        self.end(End::Jump(join, vec![self.way.fuel, order, zero]));
        self.way.block = join;
        self.way.fuel = self.graph.add_param(join, Type::Int);
        [(); 2].map(|()| self.graph.add_param(join, Type::Int))
    }
}
