//! Jumps, joins and loops.
//!
//! The interpreter charges for a loop when it jumps back. Here the header charges instead, and the
//! way into the loop pays that in beforehand, so that a jump back has nothing else to do.

use std::ops::Range;

use super::body::{Join, Label};
use super::{Builder, Way};
use crate::bytecode::Instr;
use crate::bytecode::jit::graph::{End, Op, Reason, Type, Value};

/// A jump must have run this often before its profile is believed.
const MIN_OBSERVATIONS: u32 = 20;
/// A loop with fewer passes than this on average does not repay checks made before it.
const MIN_WORTHWHILE_PASSES: f32 = 6.0;
/// No loop counts for more passes than this, so that what is rare inside it stays rare.
const USUAL_PASSES: f32 = 10.0;

impl Builder<'_> {
    /// Translates the body from its start. Gives `None` if the graph grows too large.
    pub(super) fn translate_body(&mut self) -> Option<()> {
        match self.body.targets.contains(&self.body.part.start) {
            true => self.go_to(self.body.part.start),
            false => self.translate_from(self.body.part.start)?,
        }
        while let Some(label @ Label { address, is_header }) = self.body.pending.pop_first() {
            let Join { block, ref live, frequency } = self.body.labels[&label];
            let params = &self.graph[block].params;
            self.way = Way { block, fuel: params[0], frequency };
            self.body.slots = live.iter().copied().zip(params[1..].iter().copied()).collect();
            if is_header {
                self.spend(self.loop_cost(address));
                let passes = self.average_passes(address);
                self.way.frequency *= passes.map_or(USUAL_PASSES, |it| it.min(USUAL_PASSES));
                let is_brief = passes.is_some_and(|passes| passes < MIN_WORTHWHILE_PASSES);
                self.poll(address, Reason::Loop { is_brief });
            } else if self.body.loop_ends.contains_key(&address) {
                self.spend(-self.loop_cost(address));
                self.jump(Label { address, is_header: true });
                continue;
            }
            self.translate_from(address)?;
        }
        Some(())
    }

    /// Translates instructions until the way ends or joins another.
    fn translate_from(&mut self, mut address: usize) -> Option<()> {
        loop {
            self.body.address = address;
            let goes_on = self.instruction(&self.env.program.code[address])?;
            address += 1;
            if self.size() > self.max_size {
                return None;
            } else if !goes_on {
                return Some(());
            } else if self.body.targets.contains(&address) || address == self.body.part.end {
                self.go_to(address);
                return Some(());
            }
        }
    }

    /// Translates a jump to `target`, and tells whether the next instruction can run.
    pub(super) fn branch(&mut self, instr: &Instr, target: usize) -> bool {
        let condition = self.condition(instr);
        let known = self.graph.as_int(condition);
        if known == Some(0) {
            return true;
        }
        if known.is_some() {
            self.take_jump(target);
            return false;
        }
        let [fell_through, taken] = self.env.profile.outcomes(self.body.address);
        let total = fell_through.saturating_add(taken);
        let chance = (total >= MIN_OBSERVATIONS).then(|| taken as f32 / total as f32);
        let [mut then, mut otherwise] = self.fork(condition, chance);
        if let Some(loop_code) = self.innermost_loop() {
            // However long a loop runs, it is left once.
            let entered =
                self.body.labels.get(&Label { address: loop_code.start, is_header: false });
            let once = entered.map_or(0.0, |join| join.frequency);
            if !loop_code.contains(&target) {
                then.frequency = then.frequency.max(once / 2.0);
            } else if self.body.address + 1 == loop_code.end {
                otherwise.frequency = once;
            }
        }
        self.way = then;
        self.take_jump(target);
        self.way = otherwise;
        true
    }

    /// The ways on which `condition` holds and does not.
    pub(super) fn fork(&mut self, condition: Value, chance: Option<f32>) -> [Way; 2] {
        let [then, otherwise] = self.graph.branch(self.way.block, condition, chance);
        let chance = chance.unwrap_or(0.5);
        [(then, chance), (otherwise, 1.0 - chance)].map(|(block, share)| Way {
            block,
            frequency: self.way.frequency * share,
            ..self.way
        })
    }

    /// Branches within one instruction, and gives the words from whichever way is taken.
    pub(super) fn choose<const N: usize>(
        &mut self,
        condition: Value,
        chance: Option<f32>,
        then: impl FnOnce(&mut Self) -> [Value; N],
        otherwise: impl FnOnce(&mut Self) -> [Value; N],
    ) -> [Value; N] {
        let (before, join, ways) = (self.way, self.graph.add_block(), self.fork(condition, chance));
        self.way = ways[0];
        let words = then(self);
        self.end(End::Jump(join, [&[self.way.fuel], &words[..]].concat()));
        self.way = ways[1];
        let words = otherwise(self);
        self.end(End::Jump(join, [&[self.way.fuel], &words[..]].concat()));
        self.way = Way { block: join, fuel: self.graph.add_param(join, Type::Int), ..before };
        [(); N].map(|()| self.graph.add_param(join, Type::Int))
    }

    /// Ends the way by going on at a later address.
    pub(super) fn go_to(&mut self, address: usize) {
        let address = self.skip_decided_jumps(address);
        match self.env.program.code[address] {
            _ if !self.body.part.contains(&address) => self.leave_for(address),
            // Each way returns by itself, so that the caller can thread it through its own jumps.
            ref end @ (Instr::Return(_) | Instr::ReturnConst(_)) => _ = self.instruction(end),
            _ => self.jump(Label { address, is_header: false }),
        }
    }

    /// Ends the way by having the interpreter go on from `address`.
    pub(super) fn leave_for(&mut self, address: usize) {
        let exit = self.exit_to(address, Reason::Ordinary);
        self.end(End::Exit(Box::new(exit)));
    }

    fn take_jump(&mut self, address: usize) {
        if address > self.body.address {
            return self.go_to(address);
        }
        let cost = (self.body.address + 1 - address) as i64;
        if self.body.part.contains(&address) {
            self.spend(cost - self.loop_cost(address));
            self.jump(Label { address, is_header: true });
        } else {
            self.spend(cost);
            self.leave_for(address);
        }
    }

    /// Jump threading. A way that has just set a flag, or returned one, need not test it.
    fn skip_decided_jumps(&mut self, mut address: usize) -> usize {
        while self.body.part.contains(&address) && !self.body.loop_ends.contains_key(&address) {
            let instr = &self.env.program.code[address];
            let is_constant = |slot| {
                self.body
                    .slots
                    .get(&slot)
                    .is_some_and(|&it| matches!(self.graph[it].op, Op::Const(_)))
            };
            let is_decided = !matches!(instr, Instr::JumpStrings(..))
                && instr.operands().sources().all(is_constant);
            let Some(target) = instr.target(address).filter(|&it| is_decided && it > address)
            else {
                break;
            };
            let condition = self.condition(instr);
            match self.graph.as_int(condition) {
                Some(0) => address += 1,
                Some(_) => address = target,
                None => break,
            }
        }
        address
    }

    fn jump(&mut self, label: Label) {
        let mut join = self.body.labels.remove(&label).unwrap_or_else(|| self.new_join(label));
        let slots = join.live.iter().map(|&slot| self.get(slot)).collect::<Vec<_>>();
        self.mentions += slots.len();
        self.end(End::Jump(join.block, [&[self.way.fuel], &slots[..]].concat()));
        join.frequency += self.way.frequency;
        self.body.labels.insert(label, join);
    }

    fn new_join(&mut self, label: Label) -> Join {
        let (block, live) = (self.graph.add_block(), self.body.live_before(label.address));
        for ty in [Type::Int].into_iter().chain(live.iter().map(|&slot| self.body.type_of(slot))) {
            self.graph.add_param(block, ty);
        }
        self.body.pending.insert(label);
        Join { block, live, frequency: 0.0 }
    }

    fn innermost_loop(&self) -> Option<Range<usize>> {
        let started = self.body.loop_ends.range(..=self.body.address);
        started.map(|(&start, &end)| start..end).rfind(|code| code.contains(&self.body.address))
    }

    fn loop_cost(&self, start: usize) -> i64 {
        (self.body.loop_ends[&start] - start) as i64
    }

    fn average_passes(&self, start: usize) -> Option<f32> {
        let (code, profile) = (start..self.body.loop_ends[&start], self.env.profile);
        let departures = code.clone().filter_map(|address| {
            let [fell_through, taken] = profile.outcomes(address);
            match self.env.program.code[address].target(address)? {
                target if !code.contains(&target) => Some(taken),
                _ => (address + 1 == code.end).then_some(fell_through),
            }
        });
        let departures = departures.fold(0, u32::saturating_add);
        (departures >= MIN_OBSERVATIONS)
            .then(|| 1.0 + profile.entries(start) as f32 / departures as f32)
    }
}
