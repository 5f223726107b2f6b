//! What can be told about a value from the nodes that define it.

use super::{Graph, Op, Type, Value};

/// A longer chain of tests is not looked into, which keeps the time and the recursion bounded.
const MAX_JOINED_TESTS: usize = 64;

impl Graph {
    /// Whether `value` is an object or an array that this unit has made.
    pub fn is_fresh(&self, value: Value) -> bool {
        matches!(self[value].op, Op::New(_) | Op::NewArray(..))
    }

    /// Whether `value` may be computed earlier than the code asks for it, or where it does not.
    pub fn is_movable(&self, value: Value) -> bool {
        match (self[value].op, self[value].ty) {
            (Op::Div | Op::Rem, Type::Int) => {
                self.as_int(self.arg(value, 1)).is_some_and(|it| it != 0)
            }
            (op, _) => op.is_pure(),
        }
    }

    /// Whether `value` is sure to be one or zero.
    pub fn is_test(&self, value: Value) -> bool {
        let (mut pending, mut count) = (vec![value], 0..MAX_JOINED_TESTS);
        while let Some(value) = pending.pop() {
            match self[value].op {
                Op::And | Op::Or if count.next().is_some() => {
                    pending.extend([0, 1].map(|it| self.arg(value, it)))
                }
                Op::Compare(_) | Op::Below => {}
                _ => return false,
            }
        }
        true
    }

    /// The comparison of the same operands that holds just if `test` does not.
    pub fn opposite_of(&self, test: Value) -> Option<Op> {
        let Op::Compare(relation) = self[test].op else { return None };
        let is_integral = self[self[test].args[0]].ty == Type::Int;
        Some(Op::Compare(if is_integral {
            relation.negated().without_nan()
        } else {
            relation.negated()
        }))
    }

    /// Splits `value` into a value and a constant that is added to it.
    pub fn split_sum(&self, value: Value) -> (Value, i64) {
        let split = |[left, right]: [Value; 2]| Some((left, self.as_int(right)?));
        self.args_of(value, Op::Add).and_then(split).unwrap_or((value, 0))
    }
}
