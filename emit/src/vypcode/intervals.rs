//! When each variable is alive, and how much it would gain from a register.

use std::ops::Range;

use quern_lower::mir::{Block, BlockId, Crossing, Exit, Function, Liveness, Op, Operand, Var};

use super::call::is_call;

/// The stretch of code from a variable's first use to its last. An instruction reads at an even
/// position and writes at the odd one after it, so a result can take an operand's place.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub start: u32,
    pub end: u32,
    /// How often the variable is used. A use inside a loop counts many times.
    pub weight: u64,
    pub survives_call: bool,
    pub preference: Preference,
}

/// Where a variable would save a `SET`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Preference {
    None,
    Register(usize),
    Beside(Var),
}

impl Interval {
    pub fn is_used(&self) -> bool {
        self.start <= self.end
    }

    fn cover(&mut self, position: u32) {
        self.start = self.start.min(position);
        self.end = self.end.max(position);
    }

    /// For a variable of which only the uses are known. A path can stray from between them and come
    /// back only by a backward jump, so it stays within the `loops` around the first and the last.
    fn assume_worst(&mut self, is_param: bool, loops: &[Range<u32>]) {
        for position in [self.start, self.end] {
            let next = loops.get(loops.partition_point(|it| it.end <= position));
            if let Some(around) = next.filter(|it| it.contains(&position)) {
                self.cover(around.start);
                self.cover(around.end - 1);
            }
        }
        if is_param {
            self.cover(0);
        }
        self.survives_call = true;
    }
}

pub(super) fn intervals(function: &Function) -> Vec<Interval> {
    let liveness = Liveness::new(function);
    let unused = Interval {
        start: u32::MAX,
        end: 0,
        weight: 0,
        survives_call: false,
        preference: Preference::None,
    };
    let mut walk = Walk {
        intervals: vec![unused; function.vars.len()],
        live_since: vec![None; function.vars.len()],
        calls: 0,
        weight: 1,
    };
    // The stretches that backward jumps pass over, if liveness has to be guessed.
    let mut loops: Vec<Range<u32>> = Vec::new();
    let mut start = 0;
    for ((block, id), depth) in
        function.blocks.iter().zip((0..).map(BlockId)).zip(loop_depths(function))
    {
        let end = start + 2 * block.instrs.len() as u32 + 3;
        walk.weight = 1 << (3 * depth.min(10));
        let exact = liveness.as_ref().ok();
        if let Some(exact) = exact {
            exact.for_each_live_out(id, |var| walk.becomes_live(var, end));
        }
        walk.block(block, end - 1);
        if let Some(exact) = exact {
            exact.for_each_live_in(id, |var| walk.becomes_dead(var, start));
        }
        match loops.last_mut() {
            _ if depth == 0 || exact.is_some() => {}
            Some(last) if last.end == start => last.end = end + 1,
            _ => loops.push(start..end + 1),
        }
        start = end + 1;
    }
    for var in liveness.err().iter().flat_map(Crossing::iter) {
        walk.intervals[var.index()].assume_worst(var.index() < function.param_count, &loops);
    }
    for (param, interval) in walk.intervals.iter_mut().enumerate().take(function.param_count) {
        if interval.start == 0 {
            interval.preference = Preference::Register(param);
        }
    }
    walk.intervals
}

/// Goes through each block backwards.
struct Walk {
    intervals: Vec<Interval>,
    /// For each live variable, what `calls` was when it became live.
    live_since: Vec<Option<u32>>,
    calls: u32,
    weight: u64,
}

impl Walk {
    fn block(&mut self, block: &Block, mut position: u32) {
        self.read(block.exit.operands(), position, matches!(block.exit, Exit::Return(_)));
        for instr in block.instrs.iter().rev() {
            position -= 2;
            let is_call = is_call(&instr.op);
            if let Some(dst) = instr.dst {
                self.becomes_dead(dst, position + 1);
                let interval = &mut self.intervals[dst.index()];
                interval.weight += self.weight;
                match instr.op {
                    _ if is_call => interval.preference = Preference::Register(0),
                    Op::Copy(Operand::Var(source)) => {
                        interval.preference = Preference::Beside(source)
                    }
                    _ => {}
                }
            }
            if is_call {
                self.calls += 1;
            }
            self.read(instr.op.operands(), position, is_call);
        }
    }

    /// `are_passed` if the operands are due in `$0`, `$1` and so on.
    fn read(&mut self, operands: &[Operand], position: u32, are_passed: bool) {
        for (index, operand) in operands.iter().enumerate() {
            let Some(var) = operand.as_var() else { continue };
            self.becomes_live(var, position);
            let interval = &mut self.intervals[var.index()];
            interval.weight += self.weight;
            if are_passed {
                interval.preference = Preference::Register(index);
            }
        }
    }

    fn becomes_live(&mut self, var: Var, position: u32) {
        self.intervals[var.index()].cover(position);
        self.live_since[var.index()].get_or_insert(self.calls);
    }

    fn becomes_dead(&mut self, var: Var, position: u32) {
        let interval = &mut self.intervals[var.index()];
        interval.cover(position);
        interval.survives_call |=
            self.live_since[var.index()].take().is_some_and(|calls| calls != self.calls);
    }
}

/// For each block, how many backward jumps pass over it.
fn loop_depths(function: &Function) -> impl Iterator<Item = i32> {
    let mut changes = vec![0; function.blocks.len() + 1];
    for (index, block) in function.blocks.iter().enumerate() {
        for target in block.exit.successors().filter(|target| target.index() <= index) {
            changes[target.index()] += 1;
            changes[index + 1] -= 1;
        }
    }
    changes.into_iter().scan(0, |depth, change| {
        *depth += change;
        Some(*depth)
    })
}
