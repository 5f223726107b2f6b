//! Arithmetic on ranges of integers. Whatever may overflow may be anything.

use crate::bytecode::Relation;

/// Both ends belong to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub least: i64,
    pub greatest: i64,
}

/// Where widening stops. Each leaves room for a counter's next step not to overflow.
const LIMITS: [i64; 5] = [1 << 30, i32::MAX as i64 - 1, i32::MAX as i64, 1 << 62, i64::MAX - 1];

impl Interval {
    pub const ALL: Interval = Interval::new(i64::MIN, i64::MAX);
    pub const INT32: Interval = Interval::new(i32::MIN as i64, i32::MAX as i64);

    pub const fn new(least: i64, greatest: i64) -> Interval {
        Interval { least, greatest }
    }

    pub fn only(value: i64) -> Interval {
        Interval::new(value, value)
    }

    pub fn is_within(self, other: Interval) -> bool {
        other.least <= self.least && self.greatest <= other.greatest
    }

    pub fn union(self, other: Interval) -> Interval {
        Interval::new(self.least.min(other.least), self.greatest.max(other.greatest))
    }

    pub fn widened_to(self, other: Interval) -> Interval {
        let above = LIMITS.into_iter().find(|&limit| limit >= other.greatest).unwrap_or(i64::MAX);
        let below = [0].into_iter().chain(LIMITS.map(|limit| !limit)).find(|&it| it <= other.least);
        Interval::new(
            if other.least < self.least { below.unwrap_or(i64::MIN) } else { self.least },
            if other.greatest > self.greatest { above } else { self.greatest },
        )
    }

    /// `operation` must have its extremes at the ends of the two ranges.
    pub fn combine(self, other: Interval, operation: fn(i64, i64) -> Option<i64>) -> Interval {
        let ends = [self.least, self.greatest].into_iter();
        let corners =
            ends.flat_map(|left| [other.least, other.greatest].map(|it| operation(left, it)));
        corners
            .map(|it| it.map_or(Interval::ALL, Interval::only))
            .reduce(Interval::union)
            .unwrap_or(self)
    }

    pub fn quotient(self, divisor: Interval) -> Interval {
        match divisor.least {
            1.. => self.combine(divisor, i64::checked_div),
            0 => self.union(Interval::only(0)),
            _ => self.combine(Interval::new(-1, 1), i64::checked_mul),
        }
    }

    /// A remainder has the sign of the dividend, and is smaller in size than the divisor.
    pub fn remainder(self, divisor: Interval) -> Interval {
        let most = divisor.greatest.saturating_sub(1).max(!divisor.least).max(0);
        Interval::new(self.least.clamp(-most, 0), self.greatest.clamp(0, most))
    }

    /// The part that stands in `relation` to some number of `other`.
    pub fn given(self, relation: Relation, other: Interval) -> Interval {
        let [less, equal, greater] = relation.outcomes();
        let gap = i64::from(!equal);
        let is_excluded = |end: i64| !equal && other == Interval::only(end);
        let least = match less {
            true => self.least.saturating_add(is_excluded(self.least).into()),
            false => other.least.saturating_add(gap),
        };
        let greatest = match greater {
            true => self.greatest.saturating_sub(is_excluded(self.greatest).into()),
            false => other.greatest.saturating_sub(gap),
        };
        self.intersection(Interval::new(least, greatest))
    }

    pub fn given_below(self, limit: Interval) -> Interval {
        if limit.least < 0 { self } else { self.intersection(Interval::new(0, limit.greatest - 1)) }
    }

    /// Whether `relation` holds for all pairs, or for none.
    pub fn decide(self, relation: Relation, other: Interval) -> Option<bool> {
        let overlap = self.least <= other.greatest && other.least <= self.greatest;
        let possible = [self.least < other.greatest, overlap, self.greatest > other.least];
        let mut outcomes = possible.into_iter().zip(relation.outcomes()).filter(|it| it.0);
        let (_, first) = outcomes.next()?;
        outcomes.all(|(_, holds)| holds == first).then_some(first)
    }

    /// If they share no number, the code cannot run, and any answer will do.
    fn intersection(self, other: Interval) -> Interval {
        let least = other.least.clamp(self.least, self.greatest);
        Interval::new(least, other.greatest.clamp(least, self.greatest))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// A range, and a number in it.
    fn sample() -> impl Strategy<Value = (Interval, i64)> {
        let edge = prop::sample::select(vec![i64::MIN, i64::MIN + 1, i64::MAX, 1 << 31, -1 << 31]);
        prop::array::uniform3(prop_oneof![3 => -4..5i64, 1 => edge]).prop_map(|mut all| {
            all.sort_unstable();
            (Interval::new(all[0], all[2]), all[1])
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 5000, failure_persistence: None, ..Default::default() })]

        #[test]
        fn results_lie_in_their_ranges((one, x) in sample(), (other, y) in sample()) {
            let has = |range: Interval, number| Interval::only(number).is_within(range);
            prop_assert!(has(one.combine(other, i64::checked_mul), x.wrapping_mul(y)));
            prop_assert!(has(one.combine(other, i64::checked_sub), x.wrapping_sub(y)));
            prop_assert!(one.union(other).is_within(one.widened_to(other)));
            if y != 0 {
                prop_assert!(has(one.quotient(other), x.wrapping_div(y)));
                prop_assert!(has(one.remainder(other), x.wrapping_rem(y)));
            }
            for relation in [Relation::LT, Relation::LE, Relation::EQ, Relation::NE, Relation::GT] {
                let holds = relation.holds(Some(x.cmp(&y)));
                prop_assert!(!holds || has(one.given(relation, other), x));
                prop_assert_ne!(one.decide(relation, other), Some(!holds));
            }
            prop_assert!(x as u64 >= y as u64 || has(one.given_below(other), x));
        }
    }
}
