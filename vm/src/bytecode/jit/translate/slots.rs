//! Slots as Cranelift's variables, each of the type that suits its kind.

use cranelift_codegen::ir::types::{F32, F64, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Type, Value};
use cranelift_frontend::Variable;

use super::Translator;
use crate::bytecode::{Bits, Kind, Slot};

impl Translator<'_> {
    pub(super) fn get(&mut self, slot: Slot) -> Value {
        if self.body.kinds[slot.index()] == Kind::Void {
            return self.integer(0);
        }
        let variable = self.variable(slot);
        self.builder.use_var(variable)
    }

    pub(super) fn get_as(&mut self, slot: Slot, ty: Type) -> Value {
        let value = self.get(slot);
        self.coerce(value, ty)
    }

    pub(super) fn set(&mut self, slot: Slot, value: Value) {
        let (variable, value) = (self.variable(slot), self.coerce(value, self.type_of(slot)));
        self.builder.def_var(variable, value);
    }

    pub(super) fn type_of(&self, slot: Slot) -> Type {
        match self.body.kinds[slot.index()] {
            Kind::Float => F64,
            Kind::Single => F32,
            Kind::Void | Kind::Int | Kind::Reference => I64,
        }
    }

    /// The same content in another type, where `I64` stands for the word that memory would hold.
    pub(super) fn coerce(&mut self, value: Value, ty: Type) -> Value {
        match (self.builder.func.dfg.value_type(value), ty) {
            (from, to) if from == to => value,
            (F32, F64) => self.builder.ins().fpromote(F64, value),
            (F64, F32) => self.builder.ins().fdemote(F32, value),
            (F64, _) | (_, F64) => self.builder.ins().bitcast(ty, MemFlagsData::new(), value),
            _ => {
                let double = self.coerce(value, F64);
                self.coerce(double, ty)
            }
        }
    }

    pub(super) fn constant(&mut self, Bits(bits): Bits, ty: Type) -> Value {
        match ty {
            F64 => self.builder.ins().f64const(f64::from_bits(bits)),
            F32 => self.builder.ins().f32const(f64::from_bits(bits) as f32),
            _ => self.builder.ins().iconst(I64, bits.cast_signed()),
        }
    }

    pub(super) fn integer(&mut self, value: usize) -> Value {
        self.constant(Bits(value as u64), I64)
    }

    pub(super) fn pointer<T>(&mut self, pointer: *const T) -> Value {
        self.integer(pointer.expose_provenance())
    }

    fn variable(&mut self, slot: Slot) -> Variable {
        let ty = self.type_of(slot);
        *self.body.variables.entry(slot).or_insert_with(|| self.builder.declare_var(ty))
    }
}
