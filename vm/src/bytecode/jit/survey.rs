//! What holds for the whole program, and lets machine code skip work.

use rustc_hash::FxHashSet;

use crate::bytecode::heap::Shape;
use crate::bytecode::{Instr, Program};

pub struct Survey {
    /// The classes that some instruction makes an object of, in order.
    instantiated: Vec<Shape>,
    /// For each global, who assigns it.
    writers: Vec<Writers>,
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
        for (global, address) in assignments {
            let function = program.function_at(address);
            let is_called = called.contains(&(program.functions[function].code.start as u32));
            let only = Writers::Initialiser(function);
            let is_only = !is_called && [Writers::Nobody, only].contains(&writers[global]);
            writers[global] = if is_only { only } else { Writers::Several };
        }
        Survey { instantiated, writers, preorder: program.classes.preorder_by_shape() }
    }

    /// Whether the global keeps its value for as long as the function with this index runs.
    pub fn is_fixed(&self, global: u32, function: usize) -> bool {
        match self.writers[global as usize] {
            Writers::Nobody => true,
            Writers::Initialiser(writer) => writer != function,
            Writers::Several => false,
        }
    }

    /// The addresses of the functions that the virtual call at `address` can reach.
    pub fn targets(&self, address: usize, selector: u32, program: &Program) -> Vec<usize> {
        let (declarer, classes) = (program.declarer_of_call(address), &program.classes);
        let receivers = self.instantiated.iter().filter(|&&it| classes.descends_from(it, declarer));
        let mut targets: Vec<_> =
            receivers.map(|&it| classes.method(it, selector) as usize).collect();
        targets.sort_unstable();
        targets.dedup();
        targets
    }
}
