//! Lets compiling take about half of the time that interpreting the whole run so far would have.
//!
//! That bounds the loss of a program that ends just after it is compiled. Machines have no clock,
//! so time is counted in interpreted instructions, which also makes every run alike. To come to a
//! half, each cost of compiling here is twice what the work takes.

use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::unit::Unit;
use crate::bytecode::Program;
use crate::bytecode::profile::Profile;

/// Even the shortest run takes time to start, beside which this much is not noticed.
const ALLOWANCE: i64 = 1_500_000;
/// Verifying and surveying a program, for each of its instructions.
const COST_OF_VERIFYING: i64 = 100;
/// Finding a unit and the loop around it, for each instruction that is searched.
const COST_OF_SEARCHING: i64 = 8;
/// Building and optimising a graph, for each step of its size as it is built.
const COST_OF_BUILDING: i64 = 300;
/// Cranelift's time for any unit, and for each step of an optimised graph's size.
const COST_OF_UNIT: i64 = 600_000;
const COST_OF_STEP: i64 = 2_000;
/// Its time for each value that finds no register, at each branch that the value lives across.
const COST_OF_PRESSURE: i64 = 200;
/// That time grows with the pressure, by one instruction for each so many of those values.
const PRESSURE_PER_INSTRUCTION: i64 = 100;
/// Few graphs have fewer steps than this for each instruction of their unit.
const STEPS_PER_INSTRUCTION: i64 = 2;
/// Building may use up one part in so many of what is left, as its graph may prove too dear.
const BUILDING_SHARE: i64 = 2;
/// What it costs to go from the interpreter to machine code and back.
const COST_OF_CROSSING: i64 = 60;
/// The processor mispredicts a virtual call that meets many classes, which takes this long.
const COST_OF_RARE_RECEIVER: i64 = 12;

pub struct Budget {
    /// All that has been earned and spent, apart from what the interpreter has earned.
    balance: i64,
    /// What each unit that has had to wait is thought to cost, by its address.
    estimates: FxHashMap<usize, i64>,
}

impl Budget {
    /// The JIT's first expense is to verify the program.
    pub fn new(program: &Program) -> Budget {
        let balance = ALLOWANCE - COST_OF_VERIFYING * program.code.len() as i64;
        Budget { balance, estimates: FxHashMap::default() }
    }

    /// Whether there is enough for the unit at `address`, as far as its cost is known.
    pub fn may_try(&self, address: usize, profile: &Profile) -> bool {
        self.estimates.get(&address).copied().unwrap_or(COST_OF_UNIT) <= self.left(profile)
    }

    pub fn pay_for_search(&mut self, instructions: usize) {
        self.balance -= COST_OF_SEARCHING * instructions as i64;
    }

    /// The size to which the unit's graph may be built, unless its length alone makes it too dear.
    pub fn size_limit(&mut self, unit: &Unit, profile: &Profile) -> Option<usize> {
        let least = COST_OF_UNIT + COST_OF_STEP * STEPS_PER_INSTRUCTION * unit.code.len() as i64;
        self.estimates.entry(unit.entry()).or_insert(least);
        let limit = self.left(profile) / BUILDING_SHARE / COST_OF_BUILDING;
        self.may_try(unit.entry(), profile).then_some(limit as usize)
    }

    /// Pays for a graph, whatever becomes of it. If it was cut short, the unit waits until a
    /// graph of three times the size can be built.
    pub fn pay_for_building(&mut self, address: usize, size: usize) {
        let cost = COST_OF_BUILDING * size as i64;
        self.balance -= cost;
        self.estimates.insert(address, 3 * cost * BUILDING_SHARE);
    }

    /// Pays for making machine code of a graph that was built at this size, if there is enough.
    pub fn try_pay_for_code(
        &mut self,
        address: usize,
        graph: &Graph,
        size: usize,
        profile: &Profile,
    ) -> bool {
        let pressure = graph.pressure() as i64;
        let cost = COST_OF_UNIT
            + COST_OF_STEP * graph.size() as i64
            + pressure * (COST_OF_PRESSURE + pressure / PRESSURE_PER_INSTRUCTION);
        let building = COST_OF_BUILDING * size as i64;
        self.estimates.insert(address, (cost + building).max(building * BUILDING_SHARE));
        let is_enough = cost <= self.left(profile);
        self.balance -= if is_enough { cost } else { 0 };
        is_enough
    }

    /// Machine code has run in place of so many instructions. The time that its crossing has lost
    /// for want of more machine code counts as interpreting too.
    pub fn earn(&mut self, instructions: i64) {
        self.balance = self.balance.saturating_add(instructions + COST_OF_CROSSING);
    }

    fn left(&self, profile: &Profile) -> i64 {
        self.balance.saturating_add(
            profile.instructions_run() + COST_OF_RARE_RECEIVER * profile.rare_receivers(),
        )
    }
}
