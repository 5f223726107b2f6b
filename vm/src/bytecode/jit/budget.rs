//! Lets compiling take about half of the time that interpreting the whole run so far would have.
//!
//! So a program that ends just after it is compiled has lost a third of its time. Machines have no
//! clock: time is counted in interpreted instructions, which also makes every run alike.

use rustc_hash::FxHashMap;

use crate::bytecode::fuel::Fuel;
use crate::bytecode::profile::Profile;

/// Twice what Cranelift takes for any unit, and for each step of a graph's size.
const COST_OF_UNIT: i64 = 300_000;
const COST_OF_STEP: i64 = 2_000;
/// Building and optimising a graph is this many times quicker than all of compiling.
const GRAPH_SHARE: i64 = 5;
/// Even the shortest run takes time to start, beside which this much is not noticed.
const ALLOWANCE: i64 = 1_500_000;
/// What it costs to go from the interpreter to machine code and back.
const COST_OF_CROSSING: i64 = 60;

#[derive(Default)]
pub struct Budget {
    spent: i64,
    /// The units whose graphs were built, and then found too dear, by their addresses.
    known_costs: FxHashMap<usize, i64>,
    fuel_in_machine_code: Fuel,
}

impl Budget {
    /// How many instructions the interpreter would have run by now, if it had run everything.
    /// Fuel counts skipped instructions too, so it is scaled by what the interpreter has seen.
    pub fn earned(&self, profile: &Profile, fuel_used: u64) -> i64 {
        let interpreted = fuel_used as f64 - self.fuel_in_machine_code as f64;
        ALLOWANCE
            + (profile.instructions_run() as f64 * fuel_used as f64 / interpreted.max(1.0)) as i64
    }

    pub fn may_try(&self, address: usize, earned: i64) -> bool {
        self.spent + self.known_costs.get(&address).copied().unwrap_or(COST_OF_UNIT) <= earned
    }

    /// Pays for compiling a graph of this size, if there is enough.
    pub fn try_spend(&mut self, address: usize, size: usize, earned: i64) -> bool {
        let cost = COST_OF_UNIT + COST_OF_STEP * size as i64;
        self.known_costs.insert(address, cost);
        let is_enough = self.may_try(address, earned);
        self.spent += if is_enough { cost } else { cost / GRAPH_SHARE };
        is_enough
    }

    /// The time that a crossing loses for want of more machine code counts as interpreting.
    pub fn note_machine_code(&mut self, fuel: Fuel) {
        self.spent -= COST_OF_CROSSING;
        self.fuel_in_machine_code += fuel;
    }
}
