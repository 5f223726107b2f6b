//! Register allocation, by linear scan.
//!
//! VYPcode reads a stack word as cheaply as a register, so only a write costs more. A call may
//! change any register, and a variable that outlives one simply lives on the stack.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use quern_lower::mir::{Function, Var};

use super::ALLOCATABLE_REGISTERS;
use super::intervals::{Interval, Preference, intervals};

/// Where a variable is for its whole life.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Location {
    Register(usize),
    /// A word of the frame. Word 0 is the return address.
    Frame(usize),
}

pub(super) struct Allocation {
    /// `None` for a variable that is never used.
    pub locations: Vec<Option<Location>>,
    pub frame_words: usize,
    /// The parameters that come in a register and may be read.
    pub arrivals: Vec<Var>,
}

pub(super) fn allocate(function: &Function) -> Allocation {
    let intervals = intervals(function);
    let mut locations = vec![None; intervals.len()];
    // The parameters that do not fit the registers stay where the caller put them.
    let stack_params = ALLOCATABLE_REGISTERS.min(function.param_count)..function.param_count;
    for (word, param) in (1..).zip(stack_params.clone()) {
        locations[param] = Some(Location::Frame(word));
    }
    let mut order: Vec<usize> = (0..locations.len())
        .filter(|&var| locations[var].is_none() && intervals[var].is_used())
        .collect();
    order.sort_by_key(|&var| intervals[var].start);

    assign_registers(&order, &intervals, &mut locations);
    let frame_words =
        assign_frame_words(&order, &intervals, &mut locations, 1 + stack_params.len());
    let in_registers = (0..stack_params.start as u32).map(Var);
    let arrivals = in_registers.filter(|param| intervals[param.index()].start == 0).collect();
    Allocation { locations, frame_words, arrivals }
}

fn assign_registers(order: &[usize], intervals: &[Interval], locations: &mut [Option<Location>]) {
    let mut holders: [Option<usize>; ALLOCATABLE_REGISTERS] = [None; ALLOCATABLE_REGISTERS];
    for &var in order.iter().filter(|&&var| !intervals[var].survives_call) {
        let interval = &intervals[var];
        let holder =
            |register: usize| holders[register].filter(|&it| intervals[it].end >= interval.start);
        let preferred = match interval.preference {
            Preference::Register(register) if register < ALLOCATABLE_REGISTERS => Some(register),
            Preference::Beside(other) => match locations[other.index()] {
                Some(Location::Register(register)) => Some(register),
                _ => None,
            },
            _ => None,
        };
        // From the top, which leaves the low registers to arguments and results.
        let candidates = || preferred.into_iter().chain((0..ALLOCATABLE_REGISTERS).rev());
        let weight = |register| holder(register).map_or(0, |holder| intervals[holder].weight);
        let free = candidates().find(|&register| holder(register).is_none());
        let cheapest =
            || candidates().min_by_key(|&it| weight(it)).filter(|&it| weight(it) < interval.weight);
        let Some(register) = free.or_else(cheapest) else { continue };
        if let Some(evicted) = holder(register) {
            locations[evicted] = None;
        }
        holders[register] = Some(var);
        locations[var] = Some(Location::Register(register));
    }
}

/// Gives a word from `first` on to each variable without a location, and the size of the frame.
fn assign_frame_words(
    order: &[usize],
    intervals: &[Interval],
    locations: &mut [Option<Location>],
    first: usize,
) -> usize {
    let mut size = first;
    let mut by_end = BinaryHeap::new();
    for &var in order {
        if locations[var].is_some() {
            continue;
        }
        let word = match by_end.peek() {
            Some(&Reverse((end, word))) if end < intervals[var].start => {
                by_end.pop();
                word
            }
            _ => {
                size += 1;
                size - 1
            }
        };
        by_end.push(Reverse((intervals[var].end, word)));
        locations[var] = Some(Location::Frame(word));
    }
    size
}
