//! Estimates from the profile how many instructions a unit runs for the fuel that it uses.
//!
//! Machine code counts nothing but fuel, and a call or a pass of a loop pays for all of its
//! instructions. A long function that returns after its first test uses much fuel for little work.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::unit::{MAX_INSTRUCTIONS, Unit};
use crate::bytecode::Program;
use crate::bytecode::fuel::Fuel;
use crate::bytecode::profile::Profile;

#[derive(Clone, Copy, Default)]
pub struct Workload {
    /// The interpreter pays for one call or pass itself, so machine code uses no fuel for that.
    length: Fuel,
    /// How many of the instructions that are paid for are run, from zero to one.
    share_run: f64,
}

impl Workload {
    /// The functions that the unit calls count too, but not those that they call in turn.
    pub fn of(unit: &Unit, program: &Program, profile: &Profile) -> Workload {
        let Average { mut run, mut paid, calls } = Average::of(unit.code.clone(), program, profile);
        for (address, times) in calls {
            let code = program.addresses_of_function_at(address as usize);
            if code.len() <= MAX_INSTRUCTIONS {
                let callee = Average::of(code, program, profile);
                run += times * callee.run;
                paid += times * callee.paid;
            }
        }
        Workload { length: unit.code.len() as Fuel, share_run: (run / paid).min(1.0) }
    }

    /// How many instructions the unit has run, if it has used this much fuel since it was entered.
    pub fn instructions_for(self, fuel: Fuel) -> i64 {
        (self.length.saturating_add(fuel) as f64 * self.share_run) as i64
    }
}

/// What a function or loop does on average each time that it is started.
#[derive(Default)]
struct Average {
    run: f64,
    paid: f64,
    /// How often it calls the function at each address.
    calls: FxHashMap<u32, f64>,
}

impl Average {
    /// The outcomes of the jumps tell how often each instruction between them has run.
    fn of(code: Range<usize>, program: &Program, profile: &Profile) -> Average {
        let outcomes = |address: usize| profile.outcomes(address).map(f64::from);
        let jumps = program.jumps_in(code.clone());
        let mut arrivals = vec![0.0; code.len()];
        for (from, to) in jumps.clone().filter(|(_, to)| code.contains(to)) {
            arrivals[to - code.start] += outcomes(from)[1];
        }
        // Whatever has reached the first jump, and not by jumping, has come from the start.
        let starts = jumps.clone().next().map_or(1.0, |(first, _)| {
            let by_jumping: f64 = arrivals[..=first - code.start].iter().sum();
            (outcomes(first).iter().sum::<f64>() - by_jumping).max(1.0)
        });

        let mut average = Average { paid: code.len() as f64, ..Average::default() };
        let mut times = 1.0;
        for (address, arrivals) in code.zip(arrivals) {
            let instr = &program.code[address];
            times += arrivals / starts;
            average.run += times;
            if let Some(callee) = profile.usual_callee(address, program).filter(|_| times > 0.0) {
                *average.calls.entry(callee).or_default() += times;
            }
            if instr.target(address).is_some() {
                let [fell_through, taken] = outcomes(address).map(|count| count / starts);
                average.paid +=
                    taken * program.loop_ending_at(address).map_or(0, |it| it.len()) as f64;
                times = fell_through;
            } else if !instr.falls_through() {
                times = 0.0;
            }
        }
        average
    }
}
