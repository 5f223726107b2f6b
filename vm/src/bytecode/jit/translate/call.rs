//! Calls: inlined, direct, or through the table of entries.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::memory::Area;
use super::{Body, Translator, signature, unit_signature};
use crate::bytecode::heap::Word;
use crate::bytecode::jit::context::{Code, DEOPTIMISED, REGISTER_ARGS};
use crate::bytecode::stack::INLINING_ROOM;
use crate::bytecode::{Call, Slot};

/// The most instructions that a function may have to be inlined, at each depth of inlining.
const MAX_INLINED_FUNCTION: [usize; 4] = [60, 30, 12, 6];
/// The most that are inlined into one unit.
const MAX_INLINED_TOTAL: usize = 300;
/// A virtual call with up to this many targets tests for each, so that they can be inlined.
const MAX_TESTED_TARGETS: usize = 4;

/// A call that is being translated.
struct Site {
    call: Call,
    args: Vec<Value>,
    /// Writes the caller's frame if the callee deoptimises.
    unwind: Block,
    /// Takes the result.
    after: Block,
}

impl Translator<'_> {
    pub(super) fn pass(&mut self, slots: &[Slot]) {
        for &slot in slots {
            let value = self.get(slot);
            self.args.push(value);
        }
    }

    pub(super) fn call_virtual(&mut self, call: Call) -> Option<()> {
        self.object(call.first_arg);
        self.call(call, &self.env.survey.targets(self.body.address, call.callee, self.env.program))
    }

    /// `targets` are the addresses of the functions that it may reach.
    pub(super) fn call(&mut self, call: Call, targets: &[usize]) -> Option<()> {
        let mut args = vec![self.get(call.first_arg)];
        args.append(&mut self.args);
        let (unwind, after) = (self.exit_during_call(), self.builder.create_block());
        let result_type = self.type_of(call.dst);
        let result = self.builder.append_block_param(after, result_type);
        let site = Site { call, args, unwind, after };
        match *targets {
            [only] => self.call_function(only, &site)?,
            [ref others @ .., last] if targets.len() <= MAX_TESTED_TARGETS => {
                let method = self.method(&site);
                for &target in others {
                    let next = self.builder.create_block();
                    let is_other =
                        self.builder.ins().icmp_imm_u(IntCC::NotEqual, method, target as i64);
                    self.branch(is_other, next);
                    self.call_function(target, &site)?;
                    self.continue_in(next);
                }
                self.call_function(last, &site)?;
            }
            _ => {
                let method = self.method(&site);
                let cost = self.look_up(&self.env.program.call_costs, method, 0);
                self.call_entry(method, cost, &site);
            }
        }
        self.continue_in(after);
        self.set(call.dst, result);
        Some(())
    }

    /// Returns from the function being translated.
    pub(super) fn finish(&mut self, result: Value) {
        match self.body.after_call {
            Some(after) => self.jump_with(after, result),
            None => {
                let result = self.coerce(result, I64);
                let fuel = self.builder.use_var(self.fuel);
                self.builder.ins().return_(&[result, fuel]);
            }
        }
    }

    /// Calls one of the `routines`, and deoptimises at the current instruction if it traps.
    pub(super) fn call_routine(&mut self, routine: *const (), args: &[Value]) -> Value {
        let result = self.call_with_context(routine, args);
        self.deoptimise_if_trapped();
        result
    }

    /// Like `call_routine`, for a routine that spends fuel.
    pub(super) fn call_routine_for_fuel(&mut self, routine: *const (), args: &[Value]) -> Value {
        self.store_fuel();
        let result = self.call_with_context(routine, args);
        self.load_fuel();
        self.deoptimise_if_trapped();
        result
    }

    fn call_with_context(&mut self, routine: *const (), args: &[Value]) -> Value {
        let (routine, context) = (self.pointer(routine), self.pointer(self.env.context));
        let args = [&[context], args].concat();
        let signature =
            self.builder.import_signature(signature(args.len(), self.routine_convention));
        let call = self.builder.ins().call_indirect(signature, routine, &args);
        self.builder.inst_results(call)[0]
    }

    fn deoptimise_if_trapped(&mut self) {
        let has_trapped = self.is_deoptimising();
        self.deoptimise_if(has_trapped);
    }

    /// The address of the function that a virtual call reaches.
    fn method(&mut self, site: &Site) -> Value {
        let shape = self.shape(site.args[0]);
        self.look_up(self.env.program.classes.methods(), shape, site.call.callee as usize)
    }

    fn call_function(&mut self, address: usize, site: &Site) -> Option<()> {
        let cost = self.integer(self.env.program.call_costs[address] as usize);
        if self.should_inline(address, site) {
            // The next loop, call or routine will notice if this overdraws the fuel.
            self.spend(cost);
            return self.inline(address, site);
        }
        if address == self.unit.entry {
            self.call_unit(None, cost, site);
        } else if let Some(code) = self.env.entries[address] {
            let code = self.pointer(code as *const ());
            self.call_unit(Some(code), cost, site);
        } else {
            let address = self.integer(address);
            self.call_entry(address, cost, site);
        }
        Some(())
    }

    fn should_inline(&self, address: usize, site: &Site) -> bool {
        let program = self.env.program;
        let callee = &program.functions[program.function_at(address)];
        let size = callee.code.len();
        MAX_INLINED_FUNCTION.get(self.body.depth).is_some_and(|&most| size <= most)
            && self.inlined + size <= MAX_INLINED_TOTAL
            && self.body.offset + site.call.frame_size as usize <= INLINING_ROOM
            && !callee.clears_references
            && self.env.profile.is_visited(address)
    }

    fn inline(&mut self, address: usize, site: &Site) -> Option<()> {
        let program = self.env.program;
        let index = program.function_at(address);
        let callee = &program.functions[index];
        let body = Body {
            offset: self.body.offset + site.call.frame_size as usize,
            depth: self.body.depth + 1,
            after_call: Some(site.after),
            ..Body::new(index, callee.code.clone(), site.unwind, program)
        };
        let caller = std::mem::replace(&mut self.body, body);
        self.inlined += callee.code.len();
        for (slot, &arg) in (0..).zip(&site.args).take(callee.param_count) {
            self.set(Slot(slot), arg);
        }
        self.instructions(address)?;
        self.body = caller;
        Some(())
    }

    /// Calls the function at `address` if it has machine code by then, and otherwise deoptimises.
    fn call_entry(&mut self, address: Value, cost: Value, site: &Site) {
        let entries = self.pointer(self.env.entries.as_ptr());
        let entry = self.element::<Option<Code>>(entries, address, 0);
        let code = self.load(Area::Machine, I64, entry);
        let is_missing = self.builder.ins().icmp_imm_u(IntCC::Equal, code, 0);
        let exit = self.exit_at_call(site.call.first_arg, &site.args, site.unwind);
        self.branch(is_missing, exit);
        self.call_unit(Some(code), cost, site);
    }

    /// Calls `code`, or without any, this unit.
    fn call_unit(&mut self, code: Option<Value>, cost: Value, site: &Site) {
        let offset = self.body.offset + site.call.frame_size as usize;
        let bytes = offset * size_of::<Word>();
        self.spend(cost);
        let frame = self.builder.ins().iadd_imm_u(self.frame, bytes as i64);
        let mut args = vec![frame, self.builder.use_var(self.fuel)];
        for (index, &arg) in site.args.iter().enumerate() {
            match index < REGISTER_ARGS {
                true => args.push(self.coerce(arg, I64)),
                false => self.store_in_frame(offset + index, arg),
            }
        }
        let [result, fuel] = self.call_code(code, &args);
        self.builder.def_var(self.fuel, fuel);
        let has_deoptimised = self.builder.ins().icmp_imm_s(IntCC::Equal, fuel, DEOPTIMISED);
        self.branch(has_deoptimised, site.unwind);
        self.jump_with(site.after, result);
    }

    /// Gives the result and the fuel.
    fn call_code(&mut self, code: Option<Value>, args: &[Value]) -> [Value; 2] {
        let own = &self.builder.func.signature;
        let (own_params, call_conv) = (own.params.len(), own.call_conv);
        let call = match code {
            // A call always has a first argument, even if its callee has no parameter.
            None => self.builder.ins().call(self.itself, &args[..own_params]),
            Some(code) => {
                let signature =
                    self.builder.import_signature(unit_signature(args.len(), call_conv));
                self.builder.ins().call_indirect(signature, code, args)
            }
        };
        [0, 1].map(|index| self.builder.inst_results(call)[index])
    }

    fn jump_with(&mut self, block: Block, value: Value) {
        let ty = self.builder.func.dfg.value_type(self.builder.block_params(block)[0]);
        let value = self.coerce(value, ty);
        self.builder.ins().jump(block, &[value.into()]);
    }
}
