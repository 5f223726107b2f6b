//! Loads and stores.

use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData};

use super::{Generator, machine_type};
use crate::bytecode::Element;
use crate::bytecode::heap::Word;
use crate::bytecode::jit::graph::{Place, Type, Value};

/// An element's place counts from this far before the first element, where an array has its header.
pub const HEADER_BYTES: isize = size_of::<Word>() as isize;

/// An address, as a value and a constant number of bytes.
#[derive(Clone, Copy)]
pub struct Address(pub ir::Value, pub isize);

/// The address of a field of the context.
macro_rules! context_field {
    ($generator:ident, $($field:ident).+) => {
        $crate::bytecode::jit::codegen::memory::Address(
            $generator.pointer($generator.surroundings.context),
            std::mem::offset_of!($crate::bytecode::jit::context::Context, $($field).+) as isize,
        )
    };
}
pub(super) use context_field;

impl Generator<'_> {
    pub(super) fn load_from(&mut self, place: Place, load: Value) -> ir::Value {
        let (address, ty) = (self.address_of(place, load), self.graph[load].ty);
        let loaded = self.load(type_in_memory(place, ty), address);
        match (place, ty) {
            (Place::Element(Element::Bool, _), Type::Int) => {
                self.builder.ins().uextend(I64, loaded)
            }
            (Place::Element(Element::Int32, _), Type::Int) => {
                self.builder.ins().sextend(I64, loaded)
            }
            _ => loaded,
        }
    }

    pub(super) fn store_to(&mut self, place: Place, store: Value) {
        let stored = *self.graph[store].args.last().expect("a store has a value");
        let (address, value) = (self.address_of(place, store), self.get(stored));
        let value = self.narrow(value, type_in_memory(place, self.graph[stored].ty));
        self.store(address, value);
    }

    pub(super) fn fixed_global(&mut self, global: u32, ty: Type) -> ir::Value {
        let address = self.global(global);
        self.load_fixed(machine_type(ty), address)
    }

    pub(super) fn pixels(&mut self) -> ir::Value {
        let address = context_field!(self, before_pixels);
        self.load_fixed(I64, address)
    }

    pub(super) fn load(&mut self, ty: ir::Type, address: Address) -> ir::Value {
        let (base, offset) = self.split(address);
        self.builder.ins().load(ty, flags_for(ty), base, offset)
    }

    /// Loads what never changes while machine code runs, and is safe to read at any time. Cranelift
    /// may then move the load to wherever its address is known.
    pub(super) fn load_fixed(&mut self, ty: ir::Type, address: Address) -> ir::Value {
        let (base, offset) = self.split(address);
        self.builder.ins().load(ty, flags_for(ty).with_readonly().with_can_move(), base, offset)
    }

    pub(super) fn store(&mut self, address: Address, value: ir::Value) {
        let ((base, offset), ty) = (self.split(address), self.builder.func.dfg.value_type(value));
        self.builder.ins().store(flags_for(ty), value, base, offset);
    }

    pub(super) fn load_from_frame(&mut self, word: usize) -> ir::Value {
        self.load(I64, self.in_frame(word))
    }

    /// `word` counts from the unit's frame.
    pub(super) fn in_frame(&self, word: usize) -> Address {
        Address(self.frame, (word * size_of::<Word>()) as isize)
    }

    /// The address of element number `index + beyond`, where each has so many bytes.
    pub(super) fn element(
        &mut self,
        start: ir::Value,
        index: ir::Value,
        beyond: isize,
        bytes: usize,
    ) -> Address {
        let distance = self.builder.ins().ishl_imm_u(index, i64::from(bytes.ilog2()));
        Address(self.builder.ins().iadd(start, distance), beyond * bytes as isize)
    }

    /// The address of a word of an object, where the header is the first.
    pub(super) fn word_of(&mut self, reference: ir::Value, word: usize) -> Address {
        let heap = context_field!(self, heap.words);
        let heap = self.load_fixed(I64, heap);
        self.element(heap, reference, word as isize, size_of::<Word>())
    }

    /// Cuts an integer down to `ty`, if that is narrower.
    pub(super) fn narrow(&mut self, value: ir::Value, ty: ir::Type) -> ir::Value {
        if matches!(ty, I8 | I32) { self.builder.ins().ireduce(ty, value) } else { value }
    }

    fn address_of(&mut self, place: Place, access: Value) -> Address {
        match place {
            Place::Field(word, _) => {
                let [object] = self.args(access);
                self.word_of(object, word as usize)
            }
            Place::Global(global) => self.global(global),
            Place::Element(element, beyond) => {
                let [start, index] = self.args(access);
                let Address(base, offset) =
                    self.element(start, index, beyond as isize, element.bytes());
                Address(base, offset + HEADER_BYTES)
            }
        }
    }

    fn global(&mut self, global: u32) -> Address {
        let globals = context_field!(self, globals);
        Address(self.load_fixed(I64, globals), global as isize * size_of::<Word>() as isize)
    }

    fn split(&mut self, Address(base, offset): Address) -> (ir::Value, i32) {
        match i32::try_from(offset) {
            Ok(offset) => (base, offset),
            Err(_) => (self.builder.ins().iadd_imm_s(base, offset as i64), 0),
        }
    }
}

fn type_in_memory(place: Place, ty: Type) -> ir::Type {
    match (place, ty) {
        (Place::Element(Element::Bool, _), Type::Int) => I8,
        (Place::Element(Element::Int32, _), Type::Int) => I32,
        _ => machine_type(ty),
    }
}

/// A vector may start at any element, so it is not aligned.
fn flags_for(ty: ir::Type) -> MemFlagsData {
    if ty.is_vector() { MemFlagsData::new().with_notrap() } else { MemFlagsData::trusted() }
}
