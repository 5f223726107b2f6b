//! Calls of other machine code, and of routines in Rust. Both return the fuel beside their result.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, AbiParam, InstBuilder, Signature};
use cranelift_codegen::isa::CallConv;

use super::Generator;
use super::memory::{Address, context_field};
use crate::bytecode::heap::Word;
use crate::bytecode::jit::context::{REGISTER_ARGS, TRAPPED};
use crate::bytecode::jit::graph::{Callee, Routine, Value};
use crate::bytecode::jit::routines;

/// Everything is passed as a word, floats too. Windows's own convention would not return two words
/// in registers.
pub fn signature(params: usize, native: CallConv) -> Signature {
    let call_conv = if native == CallConv::WindowsFastcall { CallConv::SystemV } else { native };
    let word = AbiParam::new(I64);
    Signature { params: vec![word; params], returns: vec![word; 2], call_conv }
}

impl Generator<'_> {
    pub(super) fn call(&mut self, callee: Callee, frame: usize, call: Value) -> ir::Value {
        let mut args = self.all_args(call);
        for (index, arg) in
            args.split_off(args.len().min(1 + REGISTER_ARGS)).into_iter().enumerate()
        {
            self.store(self.in_frame(frame + REGISTER_ARGS + index), arg);
        }
        let Address(own_frame, distance) = self.in_frame(frame);
        args.insert(0, self.builder.ins().iadd_imm_u(own_frame, distance as i64));

        let entries = self.surroundings.entries;
        let entry = match (callee, self.itself) {
            (Callee::Function(index), Some((own, itself))) if index == own => {
                // A call always has a first argument, even if its callee has no parameter.
                let call = self.builder.ins().call(itself, &args[..2 + self.register_args.len()]);
                return self.take_results(call);
            }
            (Callee::Function(index), _) => Address(self.pointer(entries.of_function(index)), 0),
            (Callee::Selector(selector), _) => {
                let (vtables, shape) = (self.pointer(entries.vtables()), self.shape(args[2]));
                self.element(vtables, shape, selector as isize, size_of::<Word>())
            }
        };
        let code = self.load(I64, entry);
        self.call_at(code, &args)
    }

    pub(super) fn has_stack_room(&mut self) -> ir::Value {
        let limit = context_field!(self, frame_limit);
        let limit = self.load(I64, limit);
        let has_room = self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, self.frame, limit);
        self.builder.ins().uextend(I64, has_room)
    }

    /// Does the common case on the spot where there is one, and calls the routine for the rest.
    pub(super) fn routine(&mut self, routine: Routine, value: Value) -> ir::Value {
        let args = self.all_args(value);
        let (slow, done) = (self.builder.create_block(), self.builder.create_block());
        let quick = match routine {
            Routine::Concat => self.concat_short([args[1], args[2]], slow),
            Routine::CompareStrings | Routine::StringsDiffer => self.compare_short(args[1], slow),
            _ => return self.call_routine(routine, value, &args),
        };
        self.builder.ins().jump(done, &[quick.into(), args[0].into()]);
        self.builder.switch_to_block(slow);
        let result = self.call_routine(routine, value, &args);
        self.builder.ins().jump(done, &[result.into(), self.fuel.into()]);
        self.builder.switch_to_block(done);
        let [result, fuel] = [(); 2].map(|()| self.builder.append_block_param(done, I64));
        self.fuel = fuel;
        result
    }

    pub(super) fn call_with_context(
        &mut self,
        routine: *const (),
        args: &[ir::Value],
    ) -> ir::Value {
        let (code, context) = (self.pointer(routine), self.pointer(self.surroundings.context));
        self.call_at(code, &[&[context], args].concat())
    }

    fn call_routine(&mut self, routine: Routine, value: Value, args: &[ir::Value]) -> ir::Value {
        let mut args = args.to_vec();
        if let Routine::Builtin(builtin) = routine {
            args.push(self.integer(builtin as usize));
        }
        let result = self.call_with_context(routines::address_of(routine), &args);
        if self.graph[value].exit.is_some() {
            let has_trapped = self.builder.ins().icmp_imm_s(IntCC::Equal, self.fuel, TRAPPED);
            let exit = self.exit_of(value);
            self.jump_if(has_trapped, exit);
        }
        result
    }

    fn all_args(&mut self, value: Value) -> Vec<ir::Value> {
        self.graph[value].args.iter().map(|&arg| self.get(arg)).collect()
    }

    fn call_at(&mut self, code: ir::Value, args: &[ir::Value]) -> ir::Value {
        let signature = signature(args.len(), self.builder.func.signature.call_conv);
        let signature = self.builder.import_signature(signature);
        let call = self.builder.ins().call_indirect(signature, code, args);
        self.take_results(call)
    }

    fn take_results(&mut self, call: ir::Inst) -> ir::Value {
        let results = self.builder.inst_results(call);
        self.fuel = results[1];
        results[0]
    }
}
