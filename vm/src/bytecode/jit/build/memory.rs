//! Objects, arrays and globals, with the checks that the interpreter would make.

use super::Builder;
use crate::bytecode::heap::{Shape, is_short};
use crate::bytecode::jit::graph::{Op, Place, Type, Value};
use crate::bytecode::{Element, Kind, Relation, Slot, fuel};

impl Builder<'_> {
    pub(super) fn new_object(&mut self, shape: Shape) -> Value {
        let object = self.attempt(Op::New(shape), &[]);
        self.spend(fuel::for_words(self.env.program.classes.size(shape)));
        object
    }

    pub(super) fn new_array(&mut self, element: Element, length: u32) -> Value {
        let array = self.attempt(Op::NewArray(element, length), &[]);
        self.spend(fuel::for_words(element.array_words(length as usize)));
        array
    }

    pub(super) fn downcast(&mut self, slot: Slot, target: Shape) -> Value {
        let (object, classes) = (self.word(slot), &self.env.program.classes);
        let shape = self.push(Op::Shape, [object]);
        if self.graph.as_int(shape).is_some_and(|it| classes.descends_from(it as Shape, target)) {
            return object;
        }
        let (number, family) =
            (self.push(Op::ClassNumber, [shape]), &classes.info(target).descendants);
        let place_in_family = self.push_with(Op::Sub, number, family.start as i64);
        let belongs = self.push_with(Op::Below, place_in_family, family.len() as i64);
        let is_null = self.push_with(Op::Compare(Relation::EQ), object, 0);
        let succeeds = self.push(Op::Or, [belongs, is_null]);
        self.fail_unless(succeeds, &[(slot, object)]);
        object
    }

    /// The reference in a slot, which must not be null.
    pub(super) fn object(&mut self, slot: Slot) -> Value {
        let object = self.word(slot);
        self.fail_if_zero(object, Some(slot));
        object
    }

    pub(super) fn get_field(&mut self, object: Slot, field: u32, dst: Slot) -> Value {
        let (object, kind) = (self.object(object), self.body.kind_of(dst));
        self.graph.push(
            self.way.block,
            Op::Load(Place::Field(field, kind)),
            word_type(kind),
            &[object],
        )
    }

    pub(super) fn set_field(&mut self, object: Slot, field: u32, value: Slot, has_barrier: bool) {
        let (object, kind) = (self.object(object), self.body.kind_of(value));
        let value = self.stored(value, kind);
        if has_barrier {
            self.attempt(Op::WriteBarrier(field), &[object, value]);
        }
        self.push(Op::Store(Place::Field(field, kind)), [object, value]);
    }

    pub(super) fn get_global(&mut self, global: u32) -> Value {
        let (env, kind) = (self.env, self.env.program.globals[global as usize]);
        let current = env.globals[global as usize];
        // A global that is assigned only once, and is no longer zero, has its final value.
        let is_settled = current != 0 && env.survey.is_assigned_once(global);
        let op = match kind {
            Kind::Reference if is_settled && !is_short(current) => {
                Op::FixedGlobal { global, length: env.heap.length(current).try_into().ok() }
            }
            _ if is_settled => return self.graph.constant(Type::Int, current),
            _ if env.survey.is_fixed(global, self.unit.function) => {
                Op::FixedGlobal { global, length: None }
            }
            _ => Op::Load(Place::Global(global)),
        };
        self.graph.push(self.way.block, op, word_type(kind), &[])
    }

    pub(super) fn set_global(&mut self, global: u32, value: Slot) {
        let value = self.stored(value, self.env.program.globals[global as usize]);
        self.push(Op::Store(Place::Global(global)), [value]);
    }

    pub(super) fn get_element(&mut self, element: Element, array: Slot, index: Slot) -> Value {
        let (op, place) = (Op::Load(Place::Element(element, 0)), self.element(array, index));
        self.graph.push(self.way.block, op, Type::of_element(element), &place)
    }

    pub(super) fn set_element(&mut self, element: Element, array: Slot, index: Slot, value: Value) {
        let [address, index] = self.element(array, index);
        let value = self.coerce(value, Type::of_element(element));
        self.push(Op::Store(Place::Element(element, 0)), [address, index, value]);
    }

    /// Checks the bounds, and gives the operands of the element's place.
    fn element(&mut self, array: Slot, index: Slot) -> [Value; 2] {
        let operands @ [(_, array), (_, index)] =
            [array, index].map(|slot| (slot, self.word(slot)));
        let length = self.push(Op::ArrayLength, [array]);
        let is_within = self.push(Op::Below, [index, length]);
        self.fail_unless(is_within, &operands);
        [self.push(Op::Elements, [array]), index]
    }

    fn stored(&mut self, slot: Slot, kind: Kind) -> Value {
        let value = self.get(slot);
        self.coerce(value, word_type(kind))
    }
}

/// The type of a field or a global, which holds a `Single` widened, as a slot does.
fn word_type(kind: Kind) -> Type {
    if Type::of(kind) == Type::Int { Type::Int } else { Type::Float }
}
