//! Translates one function: the state of the work, and how operands become slots and constants.

use quern_lower::Marked;
use quern_lower::mir::{self, Const, Operand};
use quern_vm::bytecode::{Bits, Instr, Kind, Offset, Slot, Symbol, UnlinkedFunction};

use super::kind;
use super::layout::lay_out;
use super::slots::Slots;

/// Beyond this many blocks times references, the collector is spared finding out which are live.
const MAX_LIVENESS_BITS: usize = 1 << 24;

pub fn translate(function: &mir::Function) -> UnlinkedFunction {
    translate_keeping(function, None)
}

/// For the debugger. Each variable of the source has the slot with its own number, and the collector
/// keeps that up to date even after the code has last read it.
pub fn translate_marked(marked: &Marked) -> UnlinkedFunction {
    translate_keeping(&marked.function, Some(marked.named_vars))
}

fn translate_keeping(function: &mir::Function, named_vars: Option<usize>) -> UnlinkedFunction {
    let size = function.blocks.iter().map(|block| block.instrs.len() + 1).sum();
    let mut translator = Translator {
        function,
        slots: Slots::assign(function, named_vars.unwrap_or(0)),
        is_marked: named_vars.is_some(),
        code: Vec::with_capacity(size),
        sites: Vec::with_capacity(size),
        symbols: Vec::new(),
        site: 0,
    };
    let blocks = lay_out(function);
    let mut starts = Vec::with_capacity(blocks.len());
    for index in 0..blocks.len() {
        starts.push(translator.code.len() as i32);
        translator.block(&blocks, index);
    }
    let Translator { slots, mut code, mut sites, symbols, .. } = translator;
    for (next, instr) in (1..).zip(&mut code) {
        if let Some(offset) = instr.offset_mut() {
            *offset = Offset(starts[offset.0 as usize] - next);
        }
    }

    let locals = (0..).zip(&slots.kinds).skip(function.param_count);
    let references = locals.filter(|(_, kind)| **kind == Kind::Reference).map(|(slot, _)| slot);
    let clears_references =
        named_vars.is_some() || references.clone().count() * starts.len() > MAX_LIVENESS_BITS;
    if clears_references {
        code.splice(..0, references.map(|slot| Instr::Const { dst: Slot(slot), value: Bits(0) }));
        sites.splice(..0, vec![0; code.len() - sites.len()]);
    }
    UnlinkedFunction {
        symbol: function.symbol.0.clone(),
        param_count: function.param_count,
        result: function.result.map_or(Kind::Void, kind),
        slots: slots.kinds,
        code,
        sites,
        symbols,
        literals: function.strings.clone(),
        clears_references,
    }
}

pub(super) struct Translator<'a> {
    pub function: &'a mir::Function,
    pub slots: Slots,
    /// The code is for the debugger, to which even `x = x` is a write.
    pub is_marked: bool,
    /// Until every block has its place, a jump's offset is the number of its target block.
    code: Vec<Instr>,
    sites: Vec<u32>,
    symbols: Vec<Symbol>,
    /// The site of the MIR instruction that is being translated.
    pub site: u32,
}

impl Translator<'_> {
    pub fn push(&mut self, instr: Instr) {
        self.code.push(instr);
        self.sites.push(self.site);
    }

    pub fn symbol(&mut self, symbol: &mir::Symbol) -> u32 {
        self.symbols.push(symbol.0.clone());
        self.symbols.len() as u32 - 1
    }

    /// The slots of one instruction's operands. Constants are loaded first.
    pub fn operands<const N: usize>(&mut self, operands: [Operand; N]) -> [Slot; N] {
        std::array::from_fn(|position| match operands[position] {
            Operand::Var(var) => self.slots.of(var),
            Operand::Const(value) => {
                let slot = self.slots.scratch(kind(value.ty()), position);
                self.load(slot, value);
                slot
            }
        })
    }

    pub fn operand(&mut self, operand: Operand) -> Slot {
        self.operands([operand])[0]
    }

    pub fn operand_or_void(&mut self, operand: Option<&Operand>) -> Slot {
        match operand {
            Some(&operand) => self.operand(operand),
            None => self.slots.void(),
        }
    }

    pub fn load(&mut self, dst: Slot, value: Const) {
        self.push(match bits(value) {
            Ok(value) => Instr::Const { dst, value },
            Err(literal) => Instr::Literal { dst, literal: literal.0 },
        });
    }
}

/// The operand, if an instruction can hold it.
pub(super) fn immediate(operand: Operand) -> Option<Bits> {
    match operand {
        Operand::Var(_) => None,
        Operand::Const(value) => bits(value).ok(),
    }
}

/// A string has no bits until it is linked.
fn bits(value: Const) -> Result<Bits, mir::StringId> {
    Ok(Bits(match value {
        Const::Bool(value) => value.into(),
        Const::I32(value) => i64::from(value).cast_unsigned(),
        Const::I64(value) => value.cast_unsigned(),
        Const::F32(bits) => f64::from(f32::from_bits(bits)).to_bits(),
        Const::F64(bits) => bits,
        Const::Null => 0,
        Const::Str(literal) => return Err(literal),
    }))
}
