//! Keeps the interpreter out of machine code that is slower to enter than to interpret.
//!
//! Each unit has a balance: the instructions that it has saved the interpreter, less what entering
//! and leaving it have cost. A unit that falls into debt gets a *rest*, during which only other
//! machine code calls it. The program may change its ways, so the unit is then tried again.

use rustc_hash::FxHashMap;

use super::HOT_VISITS;
use super::context::Crossing;
use super::workload::Workload;
use crate::bytecode::profile::Profile;

/// What it costs to enter machine code and come back, in interpreted instructions.
const COST_OF_ENTRY: i64 = 50;
/// Deoptimising adds this much for each frame, and for each slot or field that it writes.
const COST_OF_FRAME: i64 = 50;
const COST_OF_WORD: i64 = 3;
const MAX_DEBT: i64 = 4_000;
/// A long run in the past excuses only so many short ones.
const MAX_BALANCE: i64 = 100_000;
/// Rests are counted in visits, and each is twice as long as the one before.
const FIRST_REST: i32 = 2_000;
const LONGEST_REST: i32 = 128_000;

/// New machine code ends no more rests than this, as each new trial may run up a debt again.
const MAX_WOKEN: usize = 16;

#[derive(Default)]
pub struct Payoff {
    /// One for each unit that has machine code, by its address.
    accounts: FxHashMap<usize, Account>,
    /// The units that have been given a rest for calling a function without machine code.
    waiting: Vec<usize>,
}

struct Account {
    workload: Workload,
    balance: i64,
    next_rest: i32,
}

/// What one run of machine code has come to.
pub struct Outcome {
    /// About how many instructions the interpreter would have run in its place.
    pub saved: i64,
    /// How many visits more than usual the unit should now need, before it is entered again.
    pub rest: Option<i32>,
}

impl Payoff {
    pub fn open_account(&mut self, address: usize, workload: Workload) {
        self.accounts.insert(address, Account { workload, balance: 0, next_rest: FIRST_REST });
    }

    /// Notes that the interpreter has entered the unit at `address`, and has taken over again.
    pub fn settle(&mut self, address: usize, crossing: Crossing) -> Outcome {
        let account =
            self.accounts.get_mut(&address).expect("a unit with machine code has an account");
        let saved = account.workload.instructions_for(crossing.fuel);
        let cost = COST_OF_ENTRY
            + COST_OF_FRAME * crossing.frames as i64
            + COST_OF_WORD * crossing.words as i64;
        let rest = account.add(saved - cost);
        if rest.is_some() && crossing.has_missed_call && self.waiting.len() < MAX_WOKEN {
            self.waiting.push(address);
        }
        Outcome { saved, rest }
    }

    /// Ends the rests that may have been for want of the machine code that has just been made.
    pub fn wake_callers(&mut self, profile: &mut Profile) {
        for address in self.waiting.drain(..) {
            profile.add_visits(address, HOT_VISITS);
            self.accounts.entry(address).and_modify(|account| account.next_rest = FIRST_REST);
        }
    }
}

impl Account {
    /// Gives the length of a rest, if one is due.
    fn add(&mut self, gain: i64) -> Option<i32> {
        self.balance = self.balance.saturating_add(gain);
        if self.balance >= MAX_BALANCE {
            (self.balance, self.next_rest) = (MAX_BALANCE, FIRST_REST);
        }
        let rest = (self.balance < -MAX_DEBT).then_some(self.next_rest)?;
        (self.balance, self.next_rest) = (0, (2 * rest).min(LONGEST_REST));
        Some(rest)
    }
}

#[cfg(test)]
mod tests;
