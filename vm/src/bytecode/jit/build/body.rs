//! The function being translated: the unit's own, or one that is inlined into it.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Way;
use crate::bytecode::jit::graph::{Block, Type, Value};
use crate::bytecode::liveness::Liveness;
use crate::bytecode::{Instr, Kind, Program, Slot};

/// Of a longer function, only the part that is translated is searched for live slots.
const MAX_ANALYSED: usize = 1_000;

pub struct Body<'a> {
    /// Its index in the program.
    pub function: usize,
    /// How many words after the unit's frame its own would be.
    pub offset: usize,
    /// The addresses to translate, and the one that is being translated.
    pub part: Range<usize>,
    pub address: usize,
    /// What each slot holds at that address.
    pub slots: FxHashMap<Slot, Value>,
    /// The addresses that some jump leads to.
    pub targets: FxHashSet<usize>,
    /// The address after the last jump back to each address that starts a loop.
    pub loop_ends: BTreeMap<usize, usize>,
    pub labels: FxHashMap<Label, Join>,
    /// The labels that have been jumped to, but not translated.
    pub pending: BTreeSet<Label>,
    /// The ways that have reached a return, with their results.
    pub returns: Vec<(Way, Value)>,
    kinds: &'a [Kind],
    /// The address and the code that `liveness` is about.
    start: usize,
    code: &'a [Instr],
    liveness: Liveness,
}

/// The start of a loop has two labels. The ways into the loop join at the first, which leads to the
/// header, where the jumps back arrive.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label {
    pub address: usize,
    pub is_header: bool,
}

/// A label's block. Its parameters are the fuel and then the live slots.
pub struct Join {
    pub block: Block,
    pub live: Box<[Slot]>,
    pub frequency: f32,
}

impl<'a> Body<'a> {
    pub fn new(index: usize, part: Range<usize>, offset: usize, program: &'a Program) -> Body<'a> {
        let function = &program.functions[index];
        let kinds = program.slots_of(function);
        let analysed = if function.code.len() <= MAX_ANALYSED { &function.code } else { &part };
        let code = &program.code[analysed.clone()];
        // The other slots stay in the frame, untouched.
        let operands = program.code[part.clone()].iter().map(Instr::operands);
        let mut used: Vec<Slot> = operands.flat_map(|it| it.sources().chain(it.dst)).collect();
        used.retain(|slot| kinds[slot.index()] != Kind::Void);
        used.sort_unstable_by_key(|slot| slot.0);
        used.dedup();
        let jumps = program.jumps_in(part.clone());
        let backward = jumps.clone().filter(|(from, to)| to <= from);
        Body {
            function: index,
            offset,
            address: part.start,
            slots: FxHashMap::default(),
            targets: jumps.map(|(_, to)| to).collect(),
            loop_ends: backward.map(|(from, to)| (to, from + 1)).collect(),
            labels: FxHashMap::default(),
            pending: BTreeSet::new(),
            returns: Vec::new(),
            kinds,
            start: analysed.start,
            code,
            liveness: Liveness::new(code, used.into_iter()),
            part,
        }
    }

    pub fn kind_of(&self, slot: Slot) -> Kind {
        self.kinds[slot.index()]
    }

    pub fn type_of(&self, slot: Slot) -> Type {
        Type::of(self.kind_of(slot))
    }

    pub fn live_before(&self, address: usize) -> Box<[Slot]> {
        self.liveness.before(address.wrapping_sub(self.start), self.code)
    }

    /// What is live while the current instruction, a call, waits for its result.
    pub fn live_during_call(&self) -> Box<[Slot]> {
        self.liveness.during_call(self.address - self.start, self.code)
    }
}
