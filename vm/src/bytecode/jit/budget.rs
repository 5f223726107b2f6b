//! Lets compiling take about as long as interpreting has, and no longer.
//!
//! So a program that ends just after it is compiled has lost about half its time. Machines have
//! no clock: time is counted in interpreted instructions, which also makes every run alike.

use rustc_hash::FxHashMap;

use crate::bytecode::profile::Profile;

/// What Cranelift takes for any unit, and for each step of its size.
const COST_OF_UNIT: i64 = 200_000;
const COST_OF_STEP: i64 = 1_200;
/// Translating is this many times quicker than the rest of compiling.
const TRANSLATION_SHARE: i64 = 5;
/// What it costs to go from the interpreter to machine code and back.
const COST_OF_CROSSING: i64 = 40;

#[derive(Default)]
pub struct Budget {
    spent: i64,
    /// The units that were translated, and then found too dear, by their addresses.
    known_costs: FxHashMap<usize, i64>,
}

impl Budget {
    pub fn may_try(&self, address: usize, profile: &Profile) -> bool {
        let cost = self.known_costs.get(&address).copied().unwrap_or(COST_OF_UNIT);
        self.spent + cost <= profile.instructions_run()
    }

    /// Pays for compiling a unit that has been translated, if there is enough.
    pub fn try_spend(&mut self, address: usize, size: usize, profile: &Profile) -> bool {
        let cost = COST_OF_UNIT + COST_OF_STEP * size as i64;
        self.known_costs.insert(address, cost);
        let is_enough = self.may_try(address, profile);
        self.spent += if is_enough { cost } else { cost / TRANSLATION_SHARE };
        is_enough
    }

    /// Time lost for want of machine code counts as interpreting.
    pub fn note_crossing(&mut self) {
        self.spent -= COST_OF_CROSSING;
    }
}
