//! What each instruction demands of its operands, and the type of its result.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::types::Type;
use super::{Callee, Checked, Place, Verifier, require};
use crate::bytecode::{Bits, Builtin, Call, Instr, Kind, Slot};

impl Verifier<'_> {
    /// Checks the instruction at `address`, and gives the type of its result.
    pub(super) fn instruction(&mut self, address: usize) -> Checked<Type> {
        let (program, function) = (self.program, self.function);
        let is_reference = |global: u32| program.globals[global as usize] == Kind::Reference;
        let instance = |shape: u32| Type::Object(program.classes.index(shape as usize));
        match program.code[address] {
            Instr::Copy(op) => return Ok(self.type_of(op.src)),
            Instr::Const { value: Bits(0), .. } => return Ok(Type::Null),
            // The linker lets no other constant into a slot for references.
            Instr::Const { .. } => return Ok(Type::Literal),

            Instr::Arg { index, value } => self.pass(index, &[value])?,
            Instr::ArgPair { index, values } => self.pass(index, &values)?,
            Instr::Call(call) => {
                let callee = program.function_at(call.callee as usize);
                let first = self.type_of(call.first_arg);
                return self.call(&[(callee, first)]);
            }
            Instr::CallVirtual(call) => return self.call_virtual(call, address),
            Instr::Return(slot) => {
                let ty = self.type_of(slot);
                self.widen(Place::Result { function }, ty);
            }
            Instr::ReturnConst(Bits(0)) => {}
            Instr::ReturnConst(_) => self.widen(Place::Result { function }, Type::Unknown),

            Instr::New { class, .. } => return Ok(instance(class)),
            Instr::Downcast { object, class, .. } => {
                self.class_of(object)?;
                return Ok(instance(class));
            }
            Instr::GetField { object, field, .. } => {
                let Some(class) = self.class_of(object)? else { return Ok(Type::Null) };
                return Ok(self.field(class, field)?.map_or(Type::Unknown, |it| self.read(it)));
            }
            Instr::SetField { object, field, value } => {
                self.set_field(object, field, value, false)?
            }
            Instr::SetReference { object, field, value } => {
                self.set_field(object, field, value, true)?
            }
            Instr::GetGlobal { global, .. } if is_reference(global) => {
                return Ok(self.read(Place::Global(global)));
            }
            Instr::SetGlobal { global, value } if is_reference(global) => {
                let ty = self.type_of(value);
                self.store(Place::Global(global), ty)?;
            }

            Instr::NewArray { element, .. } => return Ok(Type::Array(element)),
            Instr::GetElement { element, array, .. }
            | Instr::SetElement { element, array, .. }
            | Instr::SetElementConst { element, array, .. } => {
                self.expect(&[array], Type::Array(element))?
            }

            Instr::TestStrings(_, op) => self.expect(&[op.left, op.right], Type::String)?,
            Instr::JumpStrings(_, op) => self.expect(&[op.left, op.right], Type::String)?,
            Instr::Length(op) => self.expect(&[op.src], Type::String)?,
            Instr::Concat(op) => {
                return self.expect(&[op.left, op.right], Type::String).and(Ok(Type::String));
            }
            Instr::Substring { string, .. } => {
                return self.expect(&[string], Type::String).and(Ok(Type::String));
            }
            Instr::Builtin(builtin, op) => return self.builtin(builtin, op.src),
            // The rest take their operands for numbers, which any word can pass for.
            _ => {}
        }
        Ok(Type::Unknown)
    }

    fn builtin(&mut self, builtin: Builtin, arg: Slot) -> Checked<Type> {
        match builtin {
            Builtin::PrintString => self.expect(&[arg], Type::String).and(Ok(Type::Unknown)),
            Builtin::CopyArray => {
                let ty = self.type_of(arg);
                require(matches!(ty, Type::Null | Type::Array(_)), "copies what may be no array")
                    .and(Ok(ty))
            }
            Builtin::ObjectId => self.class_of(arg).and(Ok(Type::Unknown)),
            Builtin::ClassName => self.class_of(arg).and(Ok(Type::String)),
            Builtin::ReadLine | Builtin::IntToString | Builtin::FloatToHexString => {
                Ok(Type::String)
            }
            _ => Ok(Type::Unknown),
        }
    }

    fn expect(&mut self, slots: &[Slot], expected: Type) -> Checked {
        let classes = &self.program.classes;
        let fits = slots.iter().all(|&slot| self.type_of(slot).join(expected, classes) == expected);
        require(fits, "uses an operand of the wrong type")
    }

    /// Gives `None` if the slot is always null, so that using it is a run-time error.
    fn class_of(&mut self, object: Slot) -> Checked<Option<usize>> {
        match self.type_of(object) {
            Type::Null => Ok(None),
            Type::Object(class) => Ok(Some(class)),
            _ => Err("uses what may be no object as one"),
        }
    }

    /// Gives the field's place if it holds a reference, and `None` if it holds a number.
    fn field(&self, class: usize, field: u32) -> Checked<Option<Place>> {
        let (classes, word) = (self.program.classes.all(), field as usize);
        let declarer =
            self.program.classes.ancestry(class).take_while(|&it| word < classes[it].size).last();
        let declarer = declarer.ok_or("uses a field that its object may lack")?;
        let is_reference = classes[declarer].references.binary_search(&word).is_ok();
        Ok(is_reference.then_some(Place::Field { declarer, field }))
    }

    fn set_field(
        &mut self,
        object: Slot,
        field: u32,
        value: Slot,
        tells_collector: bool,
    ) -> Checked {
        let Some(class) = self.class_of(object)? else { return Ok(()) };
        let Some(place) = self.field(class, field)? else {
            return require(!tells_collector, "stores a reference in a field for numbers");
        };
        let ty = self.type_of(value);
        let never_moves = matches!(ty, Type::Null | Type::Literal);
        require(tells_collector || never_moves, "hides a reference from the collector")?;
        self.store(place, ty)
    }

    /// `index` is the distance of the first of these arguments from the caller's first slot.
    fn pass(&mut self, index: u32, values: &[Slot]) -> Checked {
        let callee_frame = self.program.functions[self.function].slots.len() + 1;
        require(
            index as usize == callee_frame + 1 + self.args.len(),
            "passes arguments out of order",
        )?;
        for &value in values {
            let ty = self.type_of(value);
            self.args.push(ty);
        }
        Ok(())
    }

    fn call_virtual(&mut self, call: Call, address: usize) -> Checked<Type> {
        let (program, classes) = (self.program, &self.program.classes);
        let declarer = program.declarer_of_call(address);
        let receiver = Type::Object(classes.index(declarer));
        self.expect(&[call.first_arg], receiver)?;
        let key = (declarer, call.callee, self.args.clone());
        if let Some(&result) = self.virtual_calls.get(&key) {
            self.args.clear();
            return Ok(result);
        }
        if let Some(method) = classes.sole_method(call.callee) {
            return self.call(&[(program.function_at(method), receiver)]);
        }
        let overrides = self.overrides.entry((declarer, call.callee)).or_insert_with(|| {
            let mut receivers = BTreeMap::<usize, Type>::new();
            for shape in classes.shapes().filter(|&it| classes.descends_from(it, declarer)) {
                let method = program.function_at(classes.method(shape, call.callee) as usize);
                let receiver = receivers.entry(method).or_default();
                *receiver = receiver.join(Type::Object(classes.index(shape)), classes);
            }
            receivers.into_iter().collect()
        });
        let overrides = Rc::clone(overrides);
        let result = self.call(&overrides)?;
        self.virtual_calls.insert(key, result);
        Ok(result)
    }

    fn call(&mut self, callees: &[Callee]) -> Checked<Type> {
        let (args, mut result) = (std::mem::take(&mut self.args), Type::Null);
        for &(function, first) in callees {
            // A call has a first argument even if its callee has no parameter.
            let param_count = self.program.functions[function].param_count;
            require(param_count.max(1) == 1 + args.len(), "passes the wrong number of arguments")?;
            for (slot, &ty) in (0..).map(Slot).zip([first].iter().chain(&args)).take(param_count) {
                if self.holds_reference(function, slot) {
                    self.store(Place::Slot { function, slot }, ty)?;
                }
            }
            result = result.join(self.read(Place::Result { function }), &self.program.classes);
        }
        Ok(result)
    }
}
