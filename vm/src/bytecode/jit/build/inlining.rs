//! Decides which calls to inline, from the size of the callee and from the profile.

use super::Builder;
use crate::bytecode::heap::Shape;
use crate::bytecode::stack::INLINING_ROOM;
use crate::bytecode::{Call, Instr, Pass};

/// A function of up to this size is little larger than a call of it.
const TINY: usize = 14;
/// Each instruction counts one, and a call that may reach several methods this much more.
const SIZE_OF_VIRTUAL_CALL: usize = 12;
/// The weight of a function is its size with what will be inlined into it in turn.
const MAX_WEIGHT: usize = 130;
/// A call that is made once each time that the unit is entered is worth this much weight.
const WEIGHT_PER_CALL: f32 = 200.0;
/// The largest function that is inlined into itself, the first time and the second.
const MAX_RECURSIVE: [usize; 2] = [20, 10];
/// The most that is inlined into one unit. Tiny functions may go on to twice as much.
const MAX_TOTAL: usize = 500;
const MAX_DEPTH: usize = 8;
/// A call costs next to nothing beside a function whose loops run this many instructions.
const LONG_RUNNING: u64 = 400;

/// The least share of the calls that a base case must end, to be inlined by itself.
const RAREST_BASE_CASE: f32 = 0.2;

/// The most classes that a virtual call tests for.
const MAX_TESTS: usize = 3;
/// A class is tested for if at least one in this many receivers had it.
const RAREST_TESTED: u32 = 8;
/// After this many calls, a class that has not been seen is assumed never to come.
const MIN_CALLS_TO_ASSUME: u32 = 30;

pub struct LikelyReceiver {
    pub shape: Shape,
    /// How often it was this class, when it was none of the earlier ones.
    pub chance: Option<f32>,
    /// No other class has been seen, apart from the earlier ones.
    pub is_last_seen: bool,
}

/// A function's first instruction is a jump, and one of its two ways returns at once.
pub struct BaseCase {
    /// The address of the return, and whether the jump is taken to get there.
    pub end: usize,
    pub is_taken: bool,
    /// How often the jump is taken.
    pub chance: f32,
}

impl Builder<'_> {
    pub(super) fn base_case(&self, function: usize) -> Option<BaseCase> {
        let (program, code) = (self.env.program, &self.env.program.functions[function].code);
        let first = &program.code[code.start];
        let is_cheap = !matches!(first, Instr::JumpStrings(..)) && code.len() <= 2 * MAX_WEIGHT;
        let target = first
            .target(code.start)
            .filter(|_| is_cheap && self.env.tuning.runs(Pass::Inlining))?;
        let counts @ [fell_through, taken] =
            self.env.profile.outcomes(code.start).map(|it| it as f32);
        let is_base_case = |&(end, is_taken): &(usize, bool)| {
            matches!(program.code[end], Instr::Return(_) | Instr::ReturnConst(_))
                && counts[usize::from(is_taken)] > (fell_through + taken) * RAREST_BASE_CASE
        };
        let (end, is_taken) =
            [(target, true), (code.start + 1, false)].into_iter().find(is_base_case)?;
        Some(BaseCase { end, is_taken, chance: taken / (fell_through + taken) })
    }

    pub(super) fn should_inline(&self, function: usize, call: Call) -> bool {
        let callee = &self.env.program.functions[function];
        let size = self.size_of(function);
        let is_possible = self.env.tuning.runs(Pass::Inlining)
            && self.callers.len() < MAX_DEPTH
            && self.body.offset + call.frame_size as usize <= INLINING_ROOM
            && !callee.clears_references;
        let under_way = self.callers.iter().map(|caller| caller.0).chain([self.body.function]);
        let (is_worthwhile, total) = match under_way.filter(|&it| it == function).count() {
            _ if !is_possible => return false,
            0 if size <= TINY => (true, 2 * MAX_TOTAL),
            // Inlining one virtual call into the next would multiply the code at each step.
            0 if size > callee.code.len() && !self.callers.is_empty() => return false,
            0 => {
                let worth = (self.way.frequency * WEIGHT_PER_CALL) as usize;
                (size <= MAX_WEIGHT && self.weight_of(function) <= worth.min(MAX_WEIGHT), MAX_TOTAL)
            }
            times => {
                (MAX_RECURSIVE.get(times - 1).is_some_and(|&most| size <= most), MAX_TOTAL / 5)
            }
        };
        is_worthwhile && self.inlined + size <= total && !self.is_long_running(function)
    }

    /// Whether the current call is better left out. Compiled without a profile, it would stay slow
    /// even if a later phase of the program made it all the time.
    pub(super) fn is_unprofiled(&self) -> bool {
        let (profile, address) = (self.env.profile, self.body.address);
        let has_been_made = match self.env.program.code[address] {
            Instr::Call(call) => profile.entries(call.callee as usize) > 0,
            _ => profile.calls(address) > 0,
        };
        (self.way.frequency == 0.0 || !has_been_made)
            && profile.is_informative()
            && self.env.lessons.may_leave_out_calls(self.unit.entry())
    }

    pub(super) fn size_of(&self, function: usize) -> usize {
        let code = self.env.program.functions[function].code.clone();
        let is_polymorphic = |&address: &usize| self.has_called_several_methods(address);
        code.len() + SIZE_OF_VIRTUAL_CALL * code.take(MAX_WEIGHT).filter(is_polymorphic).count()
    }

    fn weight_of(&self, function: usize) -> usize {
        let program = self.env.program;
        let code = program.functions[function].code.clone();
        let callees = code.filter_map(|address| self.env.profile.usual_callee(address, program));
        let length = |callee: u32| program.addresses_of_function_at(callee as usize).len();
        self.size_of(function) + callees.map(|callee| length(callee).min(TINY)).sum::<usize>()
    }

    fn has_called_several_methods(&self, address: usize) -> bool {
        let Instr::CallVirtual(call) = self.env.program.code[address] else { return false };
        let (classes, receivers) = (&self.env.program.classes, self.env.profile.receivers(address));
        let mut methods =
            receivers.into_iter().map(|(shape, _)| classes.method(shape, call.callee));
        methods.next().is_some_and(|first| methods.any(|method| method != first))
    }

    /// The classes to test the receiver of the current call for, in order.
    pub(super) fn likely_receivers(&self, call: Call, possible: &[Shape]) -> Vec<LikelyReceiver> {
        let (program, profile, address) = (self.env.program, self.env.profile, self.body.address);
        let is_inlined = |shape: Shape| {
            let method = program.classes.method(shape, call.callee);
            self.should_inline(program.function_at(method as usize), call)
        };
        let calls = profile.calls(address);
        if calls == 0 && possible.len() <= MAX_TESTS + 1 {
            let guess = |shape| LikelyReceiver { shape, chance: None, is_last_seen: false };
            return possible.iter().copied().filter(|&it| is_inlined(it)).map(guess).collect();
        }

        let seen = profile.receivers(address);
        // Where many classes come, tests are mispredicted, and pay only for the smallest methods.
        let is_megamorphic = seen.len() > MAX_TESTS;
        let may_assume =
            calls >= MIN_CALLS_TO_ASSUME && !self.env.lessons.wrong_guesses.contains(&address);
        let is_worth_a_test = |&(shape, count): &(Shape, u32)| {
            let method = program.function_at(program.classes.method(shape, call.callee) as usize);
            let is_common = count >= calls / RAREST_TESTED;
            let is_small = self.size_of(method) <= TINY;
            is_inlined(shape)
                && if is_megamorphic { is_common && is_small } else { is_common || is_small }
        };
        let mut untested = calls;
        let likely =
            seen.into_iter().filter(is_worth_a_test).take(MAX_TESTS).map(|(shape, count)| {
                let chance = Some(count as f32 / untested.max(1) as f32);
                untested = untested.saturating_sub(count);
                LikelyReceiver { shape, chance, is_last_seen: may_assume && untested == 0 }
            });
        likely.collect()
    }

    fn is_long_running(&self, function: usize) -> bool {
        let (program, profile) = (self.env.program, self.env.profile);
        let code = program.functions[function].code.clone();
        let in_loops = code.clone().filter_map(|address| {
            let (length, [_, taken]) =
                (program.loop_ending_at(address)?.len(), profile.outcomes(address));
            Some(u64::from(taken) * length as u64)
        });
        in_loops.sum::<u64>() > LONG_RUNNING * u64::from(profile.entries(code.start))
    }
}
