//! The part of linking that concerns one function: checking it, and looking up its symbols.

use std::sync::Arc;

use super::symbols::Symbols;
use super::{LinkError, malformed, narrow};
use crate::bytecode::{Bits, Instr, Kind, UnlinkedFunction};

/// A function that is linked as far as it can be without knowing how long the others are.
pub struct Resolved {
    pub source: Arc<UnlinkedFunction>,
    /// A direct call holds the index of its callee, and literals are still to be placed.
    pub code: Box<[Instr]>,
    /// The index of each virtual call, and the shape of the class that declares its method.
    pub virtual_calls: Vec<(usize, usize)>,
    /// It touches fewer than this many words from its first slot.
    pub reach: usize,
}

impl Resolved {
    pub fn new(source: Arc<UnlinkedFunction>, symbols: &Symbols) -> Result<Resolved, LinkError> {
        check(&source).map_err(|problem| malformed(&source.symbol, problem))?;
        // Beyond the slots, a call writes its return address and its first argument.
        let reach = source.slots.len() + 2;
        let mut resolved =
            Resolved { code: source.code[..].into(), source, virtual_calls: Vec::new(), reach };
        (0..resolved.code.len()).try_for_each(|index| resolved.resolve(index, symbols))?;
        Ok(resolved)
    }

    fn resolve(&mut self, index: usize, symbols: &Symbols) -> Result<(), LinkError> {
        let (function, instr) = (&self.source, &mut self.code[index]);
        let missing = || malformed(&function.symbol, "a symbol or a literal is missing");
        let symbol = |index: u32| function.symbols.get(index as usize).ok_or_else(missing);
        let frame_size = function.slots.len() + 1;
        if let Instr::Call(call) | Instr::CallVirtual(call) = instr {
            call.frame_size = narrow(frame_size)?;
        }
        if let Instr::CallVirtual(call) = instr {
            self.virtual_calls.push((index, symbols.declarers.get(symbol(call.callee)?)? as usize));
        }
        let (table, number) = match instr {
            Instr::Call(call) => (&symbols.functions, &mut call.callee),
            Instr::CallVirtual(call) => (&symbols.selectors, &mut call.callee),
            Instr::New { class, .. } | Instr::Downcast { class, .. } => (&symbols.classes, class),
            Instr::GetField { field, .. }
            | Instr::SetField { field, .. }
            | Instr::SetReference { field, .. } => (&symbols.fields, field),
            Instr::GetGlobal { global, .. } | Instr::SetGlobal { global, .. } => {
                (&symbols.globals, global)
            }
            Instr::Arg { index, .. } | Instr::ArgPair { index, .. } => {
                let reach = narrow(frame_size.saturating_add(*index as usize).saturating_add(2))?;
                self.reach = self.reach.max(reach as usize);
                *index = reach - 2;
                return Ok(());
            }
            Instr::Literal { literal, .. } if *literal as usize >= function.literals.len() => {
                return Err(missing());
            }
            _ => return Ok(()),
        };
        *number = table.get(symbol(*number)?)?;
        Ok(())
    }
}

fn check(function: &UnlinkedFunction) -> Result<(), &'static str> {
    if function.code.last().is_none_or(Instr::falls_through) {
        return Err("it runs off its end");
    }
    if function.sites.len() != function.code.len() {
        return Err("its sites do not match its instructions");
    }
    for (index, instr) in function.code.iter().enumerate() {
        let operands = instr.operands();
        if operands.sources().chain(operands.dst).any(|slot| slot.index() >= function.slots.len()) {
            return Err("a slot is outside its frame");
        }
        // After linking, the verifier could not tell such a constant from a literal.
        if let Instr::Const { dst, value } = *instr
            && value != Bits(0)
            && function.slots[dst.index()] == Kind::Reference
        {
            return Err("a number poses as a reference");
        }
        if instr.target(index).is_some_and(|target| target >= function.code.len()) {
            return Err("a jump leaves it");
        }
    }
    Ok(())
}
