//! Where the machine code of each unit starts.
//!
//! Machine code makes every call through these tables, so a function can get its code later than
//! its callers, and lose it again. One that has none is represented by a stand-in that deoptimises.

use super::context::Code;
use crate::bytecode::Program;

pub struct Entries {
    /// By the address in the bytecode at which a unit starts.
    units: Box<[Option<Code>]>,
    /// By the index of a function.
    functions: Box<[Code]>,
    /// By a shape plus a selector, like the interpreter's vtables.
    vtables: Box<[Code]>,
    stand_in: Option<Code>,
}

impl Entries {
    /// Tables for compiling the stand-in, which calls nothing.
    pub fn empty() -> Entries {
        Entries { units: [].into(), functions: [].into(), vtables: [].into(), stand_in: None }
    }

    pub fn new(stand_in: Code, program: &Program) -> Entries {
        Entries {
            functions: vec![stand_in; program.functions.len()].into(),
            vtables: vec![stand_in; program.classes.methods().len()].into(),
            units: vec![None; program.code.len()].into(),
            stand_in: Some(stand_in),
        }
    }

    pub fn get(&self, address: usize) -> Option<Code> {
        self.units[address]
    }

    /// Gives the unit at `address` this code, or takes its code away.
    pub fn set(&mut self, address: usize, code: Option<Code>, program: &Program) {
        self.units[address] = code;
        let index = program.function_at(address);
        if let Some(code) = code.or(self.stand_in)
            && program.functions[index].code.start == address
        {
            self.functions[index] = code;
            let entries = self.vtables.iter_mut().zip(program.classes.methods());
            entries
                .filter(|(_, method)| **method as usize == address)
                .for_each(|(entry, _)| *entry = code);
        }
    }

    pub fn of_function(&self, index: usize) -> *const Code {
        &self.functions[index]
    }

    pub fn vtables(&self) -> *const Code {
        self.vtables.as_ptr()
    }
}
