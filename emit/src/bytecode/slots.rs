//! Gives each variable a slot of the frame.
//!
//! Most variables are temporaries that live inside one block, and those share slots. The others
//! get one each. A call costs the same whatever the size of its frame, so an analysis across blocks
//! would only slow the compiler down.

use quern_lower::mir::{self, Operand, Var};
use quern_vm::bytecode::{Kind, Slot};

use super::kind;

pub struct Slots {
    pub kinds: Vec<Kind>,
    of_var: Vec<Option<Slot>>,
    /// For each kind, slots that are free to share.
    free: [Vec<Slot>; 5],
    /// For each kind, the slots that hold an instruction's constant operands.
    scratch: [[Option<Slot>; 3]; 5],
    void: Option<Slot>,
    for_box: Option<Slot>,
}

/// How much of the function a variable is mentioned in.
#[derive(Clone, Copy, PartialEq)]
enum Extent {
    Unused,
    /// Assigned in this block before it is read, and last mentioned in this step of it.
    Local {
        block: usize,
        last_step: usize,
    },
    /// Any other variable, which needs a slot of its own.
    Wider,
}

impl Slots {
    /// The parameters and the first `named_vars` variables get the slots with their own numbers.
    pub fn assign(function: &mir::Function, named_vars: usize) -> Slots {
        let extents = extents(function, named_vars);
        let mut slots = Slots {
            kinds: Vec::new(),
            of_var: vec![None; function.vars.len()],
            free: Default::default(),
            scratch: Default::default(),
            void: None,
            for_box: None,
        };
        for (index, extent) in extents.iter().enumerate() {
            if *extent == Extent::Wider {
                slots.of_var[index] = Some(slots.add(kind(function.vars[index])));
            }
        }
        let mut is_released = vec![false; function.vars.len()];
        for (block_index, block) in function.blocks.iter().enumerate() {
            for (step, (operands, dst)) in steps(block).enumerate() {
                if let Some(var) = dst.filter(|var| slots.of_var[var.index()].is_none()) {
                    let kind = kind(function.vars[var.index()]);
                    let shared = slots.free[kind as usize].pop();
                    slots.of_var[var.index()] = Some(shared.unwrap_or_else(|| slots.add(kind)));
                }
                let ends_here = Extent::Local { block: block_index, last_step: step };
                for var in operands.iter().filter_map(|operand| operand.as_var()).chain(dst) {
                    if extents[var.index()] == ends_here && !is_released[var.index()] {
                        is_released[var.index()] = true;
                        let slot = slots.of(var);
                        slots.free[slots.kinds[slot.index()] as usize].push(slot);
                    }
                }
            }
        }
        slots
    }

    pub fn of(&self, var: Var) -> Slot {
        self.of_var[var.index()].expect("a variable that the code mentions has a slot")
    }

    /// A slot for the constant that is an instruction's operand number `position`.
    pub fn scratch(&mut self, kind: Kind, position: usize) -> Slot {
        let slot = self.scratch[kind as usize][position].unwrap_or_else(|| self.add(kind));
        *self.scratch[kind as usize][position].insert(slot)
    }

    pub fn void(&mut self) -> Slot {
        let slot = self.void.unwrap_or_else(|| self.add(Kind::Void));
        *self.void.insert(slot)
    }

    /// The first of the five slots in which `WriteBox` takes its operands.
    pub fn for_box(&mut self) -> Slot {
        let first = self.for_box.unwrap_or_else(|| [Kind::Int; 5].map(|kind| self.add(kind))[0]);
        *self.for_box.insert(first)
    }

    fn add(&mut self, kind: Kind) -> Slot {
        self.kinds.push(kind);
        Slot(self.kinds.len() as u32 - 1)
    }
}

fn extents(function: &mir::Function, named_vars: usize) -> Vec<Extent> {
    let mut extents = vec![Extent::Unused; function.vars.len()];
    extents[..function.param_count.max(named_vars)].fill(Extent::Wider);
    for (block_index, block) in function.blocks.iter().enumerate() {
        for (step, (operands, dst)) in steps(block).enumerate() {
            let reads = operands.iter().filter_map(|operand| Some((operand.as_var()?, false)));
            for (var, is_write) in reads.chain(dst.map(|var| (var, true))) {
                let is_local = match extents[var.index()] {
                    Extent::Unused => is_write,
                    Extent::Local { block, .. } => block == block_index,
                    Extent::Wider => false,
                };
                let local = Extent::Local { block: block_index, last_step: step };
                extents[var.index()] = if is_local { local } else { Extent::Wider };
            }
        }
    }
    extents
}

/// What each instruction reads and writes, and then the exit.
fn steps(block: &mir::Block) -> impl Iterator<Item = (&[Operand], Option<Var>)> {
    let instrs = block.instrs.iter().map(|instr| (instr.op.operands(), instr.dst));
    instrs.chain([(block.exit.operands(), None)])
}
