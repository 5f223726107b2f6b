//! Proves that a program uses its references soundly, before any of it becomes machine code.
//!
//! Machine code reads the heap unchecked, so a number that passed for an object could reach any
//! memory. Bytecode declares only which slots hold references, so the verifier infers the rest.
//! Every place starts as [`Type::Null`] and is widened by whatever is stored there. When a place
//! widens, the functions that read it are checked again, until nothing changes.

mod instruction;
#[cfg(test)]
mod tests;
mod types;

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bytecode::liveness::Liveness;
use crate::bytecode::program::LinkedFunction;
use crate::bytecode::roots::references;
use crate::bytecode::{Bits, Instr, Kind, Program, Slot};
use types::Type;

/// The error says which rule was broken.
type Checked<T = ()> = Result<T, &'static str>;

/// The index of a function that a call may reach, and the type of its first argument.
type Callee = (usize, Type);

/// Fails with a description of the first unsound function that it finds.
pub fn verify(program: &Program) -> Result<(), String> {
    let blame = |function: &LinkedFunction, problem| format!("`{}` {problem}", function.symbol);
    for function in &program.functions {
        check_initialisation(function, program).map_err(|problem| blame(function, problem))?;
    }
    let mut verifier = Verifier {
        program,
        facts: FxHashMap::default(),
        pending: (0..program.functions.len()).collect(),
        overrides: FxHashMap::default(),
        function: 0,
        virtual_calls: FxHashMap::default(),
        assigned: FxHashMap::default(),
        args: Vec::new(),
    };
    let mut next = 0;
    // Sweeping round in order lets many changes gather before a function is checked again.
    while let Some(&index) = verifier.pending.range(next..).next().or(verifier.pending.first()) {
        verifier.pending.remove(&index);
        verifier
            .check_function(index)
            .map_err(|problem| blame(&program.functions[index], problem))?;
        next = index + 1;
    }
    Ok(())
}

/// Frames are not cleared, so a reference that is read before it is assigned could be anything.
fn check_initialisation(function: &LinkedFunction, program: &Program) -> Checked {
    let code = program.code_of(function);
    let locals =
        || references(program.slots_of(function)).filter(|it| it.index() >= function.param_count);
    let is_initialised = if function.clears_references {
        let clear = |dst| Instr::Const { dst, value: Bits(0) };
        code.starts_with(&locals().map(clear).collect::<Vec<_>>())
    } else {
        locals().next().is_none() || Liveness::new(code, locals()).before(0, code).is_empty()
    };
    require(is_initialised, "may use a reference before it assigns it")
}

fn require(holds: bool, problem: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(problem) }
}

struct Verifier<'a> {
    program: &'a Program,
    facts: FxHashMap<Place, Fact>,
    /// The functions that must be checked, or checked again.
    pending: BTreeSet<usize>,
    /// For a declaring class and a selector, each function that implements it and its receiver.
    overrides: FxHashMap<(usize, u32), Rc<[Callee]>>,
    /// The function that is being checked.
    function: usize,
    /// The results of its virtual calls so far, by declaring class, selector and arguments. A call
    /// may reach thousands of methods, and another just like it has nothing new to tell them.
    virtual_calls: FxHashMap<(usize, u32, Vec<Type>), Type>,
    /// The slots that it has assigned since the last jump target. Temporaries of different types
    /// share slots, so these types are more precise than the facts.
    assigned: FxHashMap<Slot, Type>,
    /// The arguments of the next call, after the first.
    args: Vec<Type>,
}

/// Somewhere that a reference can be kept.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Slot { function: usize, slot: Slot },
    Result { function: usize },
    Field { declarer: usize, field: u32 },
    Global(u32),
}

/// A type that covers everything stored in a place so far, and the functions that rely on it.
#[derive(Default)]
struct Fact {
    ty: Type,
    readers: FxHashSet<usize>,
}

impl Verifier<'_> {
    fn check_function(&mut self, index: usize) -> Checked {
        self.function = index;
        self.virtual_calls.clear();
        let (code, addresses) = (&self.program.code, self.program.functions[index].code.clone());
        let targets: FxHashSet<usize> =
            self.program.jumps_in(addresses.clone()).map(|(_, to)| to).collect();
        for address in addresses.clone() {
            let instr = &code[address];
            let is_target = address == addresses.start || targets.contains(&address);
            if is_target {
                self.assigned.clear();
            }
            // The collector cannot see arguments on their way, and neither can deoptimisation.
            let leads_to_call = instr.as_call().is_some()
                || matches!(instr, Instr::Arg { .. } | Instr::ArgPair { .. } | Instr::Const { .. });
            require(
                self.args.is_empty() || leads_to_call && !is_target,
                "interrupts the arguments of a call",
            )?;

            let result = self.instruction(address)?;
            if let Some(dst) = instr.operands().dst {
                self.assign(dst, result)?;
            }
        }
        Ok(())
    }

    fn type_of(&mut self, slot: Slot) -> Type {
        if !self.holds_reference(self.function, slot) {
            return Type::Unknown;
        }
        let assigned = self.assigned.get(&slot).copied();
        assigned.unwrap_or_else(|| self.read(Place::Slot { function: self.function, slot }))
    }

    fn assign(&mut self, slot: Slot, ty: Type) -> Checked {
        if self.holds_reference(self.function, slot) {
            self.store(Place::Slot { function: self.function, slot }, ty)?;
            self.assigned.insert(slot, ty);
        }
        Ok(())
    }

    fn holds_reference(&self, function: usize, slot: Slot) -> bool {
        self.program.slots_of(&self.program.functions[function])[slot.index()] == Kind::Reference
    }

    fn read(&mut self, place: Place) -> Type {
        let fact = self.facts.entry(place).or_default();
        fact.readers.insert(self.function);
        fact.ty
    }

    /// Notes a store to a place that the collector follows.
    fn store(&mut self, place: Place, ty: Type) -> Checked {
        require(ty != Type::Unknown, "stores what may be no reference where one belongs")?;
        self.widen(place, ty);
        Ok(())
    }

    fn widen(&mut self, place: Place, ty: Type) {
        let fact = self.facts.entry(place).or_default();
        let joined = fact.ty.join(ty, &self.program.classes);
        if joined != fact.ty {
            fact.ty = joined;
            self.pending.extend(fact.readers.drain());
        }
    }
}
