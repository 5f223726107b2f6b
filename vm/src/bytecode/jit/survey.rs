//! What holds for the whole program, and lets machine code skip work.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use crate::bytecode::heap::Shape;
use crate::bytecode::{Instr, Program};

pub struct Survey {
    /// The classes that some instruction makes an object of, in order.
    instantiated: Vec<Shape>,
    /// For each global, who assigns it.
    writers: Vec<Writers>,
    /// For each global, whether it is assigned at most once in a run.
    is_assigned_once: Vec<bool>,
    /// For each shape, its class's number in preorder.
    pub preorder: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq)]
enum Writers {
    Nobody,
    /// One function, by its index, that only the start of the program calls.
    Initialiser(usize),
    Several,
}

impl Survey {
    pub fn new(program: &Program) -> Survey {
        let mut instantiated = Vec::new();
        let mut called: FxHashSet<u32> = FxHashSet::default();
        let mut assignments = Vec::new();
        for (address, instr) in program.code[..program.start_address()].iter().enumerate() {
            match *instr {
                Instr::New { class, .. } => instantiated.push(class as Shape),
                Instr::Call(call) => _ = called.insert(call.callee),
                Instr::SetGlobal { global, .. } => assignments.push((global as usize, address)),
                _ => {}
            }
        }
        instantiated.sort_unstable();
        instantiated.dedup();
        if !instantiated.is_empty() {
            called.extend(program.classes.methods());
        }

        let mut writers = vec![Writers::Nobody; program.globals.len()];
        let mut is_assigned_once = vec![false; program.globals.len()];
        let repeated = repeated_initialisation(program);
        for (global, address) in assignments {
            let function = program.function_at(address);
            let is_called = called.contains(&(program.functions[function].code.start as u32));
            let only = Writers::Initialiser(function);
            let is_only = !is_called && [Writers::Nobody, only].contains(&writers[global]);
            is_assigned_once[global] =
                is_only && writers[global] == Writers::Nobody && !repeated.contains(address);
            writers[global] = if is_only { only } else { Writers::Several };
        }
        Survey {
            instantiated,
            writers,
            is_assigned_once,
            preorder: program.classes.preorder_by_shape(),
        }
    }

    /// Whether the global keeps its value for as long as the function with this index runs.
    pub fn is_fixed(&self, global: u32, function: usize) -> bool {
        match self.writers[global as usize] {
            Writers::Nobody => true,
            Writers::Initialiser(writer) => writer != function,
            Writers::Several => false,
        }
    }

    pub fn is_assigned_once(&self, global: u32) -> bool {
        self.is_assigned_once[global as usize]
    }

    /// The shapes that the receiver of the virtual call at `address` can have.
    pub fn receivers(&self, address: usize, program: &Program) -> Vec<Shape> {
        let (declarer, classes) = (program.declarer_of_call(address), &program.classes);
        self.instantiated
            .iter()
            .copied()
            .filter(|&it| classes.descends_from(it, declarer))
            .collect()
    }
}

/// Of the functions that the start of the program calls, the addresses that may run twice for it.
fn repeated_initialisation(program: &Program) -> FixedBitSet {
    let mut repeated = FixedBitSet::with_capacity(program.code.len());
    let mut seen = FxHashSet::default();
    for call in program.code[program.start_address()..].iter().filter_map(Instr::as_call) {
        let code = program.addresses_of_function_at(call.callee as usize);
        if !seen.insert(call.callee) {
            repeated.insert_range(code.clone());
        }
        code.filter_map(|address| program.loop_ending_at(address))
            .for_each(|it| repeated.insert_range(it));
    }
    repeated
}
