//! Loads and stores, each marked with what it may touch, so that Cranelift can drop repeated ones.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AliasRegionData, InstBuilder, MemFlagsData, Type, Value};

use super::Translator;
use crate::bytecode::heap::Word;

/// No word belongs to two of these while machine code runs.
#[derive(Clone, Copy)]
pub enum Area {
    /// Never changes, so a load may move to wherever its address is known.
    Fixed,
    /// The stack, the context, and the table of entries.
    Machine,
    Headers,
    Elements,
    /// All of a string but its header. Only routines write there.
    Strings,
    Field(u32),
    Global(u32),
}

/// An address, as a value and a constant number of bytes.
#[derive(Clone, Copy)]
pub struct Place(pub Value, pub usize);

/// The place of a field of the context.
macro_rules! context_field {
    ($translator:ident, $($field:ident).+) => {
        $crate::bytecode::jit::translate::memory::Place(
            $translator.pointer($translator.env.context),
            std::mem::offset_of!($crate::bytecode::jit::context::Context, $($field).+),
        )
    };
}
pub(super) use context_field;

impl Translator<'_> {
    pub(super) fn load(&mut self, area: Area, ty: Type, place: Place) -> Value {
        let (flags, (address, offset)) = (self.flags(area), self.split(place));
        self.builder.ins().load(ty, flags, address, offset)
    }

    pub(super) fn store(&mut self, area: Area, place: Place, value: Value) {
        let word = self.coerce(value, I64);
        self.store_as_it_is(area, place, word);
    }

    pub(super) fn store_as_it_is(&mut self, area: Area, place: Place, value: Value) {
        let (flags, (address, offset)) = (self.flags(area), self.split(place));
        self.builder.ins().store(flags, value, address, offset);
    }

    /// `word` counts from the unit's frame.
    pub(super) fn load_from_frame(&mut self, word: usize) -> Value {
        self.load(Area::Machine, I64, Place(self.frame, word * size_of::<Word>()))
    }

    pub(super) fn store_in_frame(&mut self, word: usize, value: Value) {
        self.store(Area::Machine, Place(self.frame, word * size_of::<Word>()), value);
    }

    /// The place of element number `index + beyond` of the array of `T` at `start`.
    pub(super) fn element<T>(&mut self, start: Value, index: Value, beyond: usize) -> Place {
        let distance = self.builder.ins().ishl_imm_u(index, i64::from(size_of::<T>().ilog2()));
        Place(self.builder.ins().iadd(start, distance), beyond * size_of::<T>())
    }

    /// The entry number `index + beyond` of a table that never changes.
    pub(super) fn look_up(&mut self, table: &[u32], index: Value, beyond: usize) -> Value {
        let start = self.pointer(table.as_ptr());
        let place = self.element::<u32>(start, index, beyond);
        // It must not move before the check that makes `index` good.
        let (flags, (address, offset)) =
            (MemFlagsData::trusted().with_readonly(), self.split(place));
        self.builder.ins().uload32(flags, address, offset)
    }

    fn split(&mut self, Place(address, offset): Place) -> (Value, i32) {
        match i32::try_from(offset) {
            Ok(offset) => (address, offset),
            Err(_) => (self.builder.ins().iadd_imm_u(address, offset as i64), 0),
        }
    }

    fn flags(&mut self, area: Area) -> MemFlagsData {
        // Sharing a region is always safe, and the analysis costs time for each.
        const SHARED: u32 = 16;
        let user_id = match area {
            Area::Fixed => return MemFlagsData::trusted().with_readonly().with_can_move(),
            Area::Machine => 0,
            Area::Headers => 1,
            Area::Elements => 2,
            Area::Strings => 3,
            Area::Field(field) => SHARED + field % SHARED,
            Area::Global(global) => 2 * SHARED + global % SHARED,
        };
        let region = AliasRegionData { user_id, description: "".into() };
        let region = self.builder.func.dfg.alias_regions.insert(region);
        MemFlagsData::trusted().with_alias_region(Some(region))
    }
}
