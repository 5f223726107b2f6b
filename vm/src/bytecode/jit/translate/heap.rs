//! Objects, arrays and globals. No collection runs meanwhile, so nothing moves.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F32, I8, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::memory::{Area, Place, context_field};
use crate::bytecode::heap::{SHAPE_BITS, Shape, Word};
use crate::bytecode::{Element, Slot, fuel};

impl Translator<'_> {
    /// The free words are zero already, so it needs only its header.
    pub(super) fn new_object(&mut self, shape: Shape) -> Value {
        let (used, size) = (context_field!(self, heap.top), context_field!(self, heap.size));
        let (object, size) =
            (self.load(Area::Machine, I64, used), self.load(Area::Fixed, I64, size));
        let words = self.env.program.classes.size(shape);
        let end = self.builder.ins().iadd_imm_u(object, words as i64);
        let is_full = self.builder.ins().icmp(IntCC::UnsignedGreaterThan, end, size);
        self.deoptimise_if(is_full);
        self.store(Area::Machine, used, end);
        let cost = self.integer(fuel::for_words(words) as usize);
        self.spend(cost);
        let (header, shape) = (self.word_of(object, 0), self.integer(shape));
        self.store(Area::Headers, header, shape);
        self.non_null.push(object);
        self.fresh.push(object);
        object
    }

    pub(super) fn downcast(&mut self, object: Slot, target: Shape) -> Value {
        let object = self.get(object);
        let shape = self.shape(object);
        let number = self.look_up(&self.env.survey.preorder, shape, 0);
        let family = &self.env.program.classes.info(target).descendants;
        let place_in_family = self.builder.ins().iadd_imm_s(number, -(family.start as i64));
        let beyond = IntCC::UnsignedGreaterThanOrEqual;
        let is_stranger =
            self.builder.ins().icmp_imm_u(beyond, place_in_family, family.len() as i64);
        let is_object = self.builder.ins().icmp_imm_u(IntCC::NotEqual, object, 0);
        let fails = self.builder.ins().band(is_stranger, is_object);
        self.fail_if(fails);
        object
    }

    pub(super) fn get_field(&mut self, object: Slot, field: u32) -> Value {
        let object = self.object(object);
        let place = self.word_of(object, field as usize);
        self.load(Area::Field(field), I64, place)
    }

    pub(super) fn set_field(&mut self, object: Slot, field: u32, value: Slot) {
        let object = self.object(object);
        let (place, value) = (self.word_of(object, field as usize), self.get(value));
        self.store(Area::Field(field), place, value);
    }

    /// As `Heap::set_reference`.
    pub(super) fn set_reference(&mut self, object: Slot, field: u32, value: Slot) {
        let (holder, reference) = (self.object(object), self.get(value));
        if !self.fresh.contains(&holder) {
            let (young, size) = (context_field!(self, heap.young), context_field!(self, heap.size));
            let [young, size] = [young, size].map(|place| self.load(Area::Fixed, I64, place));
            let done = self.builder.create_block();
            for (outside, left, right) in [
                (IntCC::UnsignedGreaterThanOrEqual, holder, young),
                (IntCC::UnsignedLessThan, reference, young),
                (IntCC::UnsignedGreaterThanOrEqual, reference, size),
            ] {
                let is_harmless = self.builder.ins().icmp(outside, left, right);
                self.branch(is_harmless, done);
            }
            let word = self.builder.ins().iadd_imm_u(holder, i64::from(field));
            self.remember(word);
            self.builder.ins().jump(done, []);
            self.continue_in(done);
        }
        self.set_field(object, field, value);
    }

    fn remember(&mut self, word: Value) {
        let (list, room) =
            (context_field!(self, heap.remembered), context_field!(self, heap.remembered_room));
        let count_place = context_field!(self, heap.remembered_count);
        let [list, room, count] =
            [list, room, count_place].map(|place| self.load(Area::Machine, I64, place));
        let is_full = self.builder.ins().icmp(IntCC::Equal, count, room);
        self.deoptimise_if(is_full);
        let entry = self.element::<usize>(list, count, 0);
        self.store(Area::Machine, entry, word);
        let count = self.builder.ins().iadd_imm_u(count, 1);
        self.store(Area::Machine, count_place, count);
    }

    pub(super) fn get_element(&mut self, element: Element, array: Slot, index: Slot) -> Value {
        let place = self.checked_element(element, array, index);
        match element {
            Element::Bool => {
                let byte = self.load(Area::Elements, I8, place);
                self.builder.ins().uextend(I64, byte)
            }
            Element::Int32 => {
                let narrow = self.load(Area::Elements, I32, place);
                self.builder.ins().sextend(I64, narrow)
            }
            Element::Single => self.load(Area::Elements, F32, place),
            Element::Int64 | Element::Float => self.load(Area::Elements, I64, place),
        }
    }

    pub(super) fn set_element(&mut self, element: Element, array: Slot, index: Slot, value: Value) {
        let place = self.checked_element(element, array, index);
        let value = self.coerce(value, if element == Element::Single { F32 } else { I64 });
        let value = match element {
            Element::Bool => self.builder.ins().ireduce(I8, value),
            Element::Int32 => self.builder.ins().ireduce(I32, value),
            _ => value,
        };
        self.store_as_it_is(Area::Elements, place, value);
    }

    pub(super) fn get_global(&mut self, global: u32) -> Value {
        let is_fixed = self.env.survey.is_fixed(global, self.unit.function);
        let place = self.global(global);
        self.load(if is_fixed { Area::Fixed } else { Area::Global(global) }, I64, place)
    }

    pub(super) fn set_global(&mut self, global: u32, value: Slot) {
        let (place, value) = (self.global(global), self.get(value));
        self.store(Area::Global(global), place, value);
    }

    /// The reference in a slot, which must not be null.
    pub(super) fn object(&mut self, slot: Slot) -> Value {
        let object = self.get(slot);
        if !self.non_null.contains(&object) {
            let is_null = self.builder.ins().icmp_imm_u(IntCC::Equal, object, 0);
            self.fail_if(is_null);
            self.non_null.push(object);
        }
        object
    }

    pub(super) fn shape(&mut self, reference: Value) -> Value {
        let header = self.word_of(reference, 0);
        let header = self.load(Area::Headers, I64, header);
        self.builder.ins().band_imm_u(header, (1 << SHAPE_BITS) - 1)
    }

    /// Of an array or a long string.
    pub(super) fn length(&mut self, reference: Value, area: Area) -> Value {
        let header = self.word_of(reference, 0);
        let header = self.load(area, I64, header);
        self.builder.ins().ushr_imm_u(header, i64::from(SHAPE_BITS))
    }

    pub(super) fn word_of(&mut self, reference: Value, word: usize) -> Place {
        let heap = context_field!(self, heap.words);
        let heap = self.load(Area::Fixed, I64, heap);
        self.element::<Word>(heap, reference, word)
    }

    fn checked_element(&mut self, element: Element, array: Slot, index: Slot) -> Place {
        let (array, index) = (self.get(array), self.get(index));
        // Even null has a header, so this is safe to read before a loop.
        let length = self.length(array, Area::Fixed);
        let is_outside = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, index, length);
        self.fail_if(is_outside);
        let Place(header, _) = self.word_of(array, 0);
        let distance = self.builder.ins().ishl_imm_u(index, i64::from(element.bytes().ilog2()));
        Place(self.builder.ins().iadd(header, distance), size_of::<Word>())
    }

    fn global(&mut self, global: u32) -> Place {
        let globals = context_field!(self, globals);
        Place(self.load(Area::Fixed, I64, globals), global as usize * size_of::<Word>())
    }
}
