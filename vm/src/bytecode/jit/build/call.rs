//! Calls: inlined, direct, or through a vtable.

use super::body::Body;
use super::inlining::BaseCase;
use super::{Builder, Way};
use crate::bytecode::heap::Shape;
use crate::bytecode::jit::graph::{Callee, End, Exit, Op, Reason, Routine, Type, Value};
use crate::bytecode::{Call, Relation, Slot};

/// A call that is being translated.
struct Site {
    call: Call,
    args: Vec<Value>,
    /// The ways that have come back from it, with their results.
    returns: Vec<(Way, Value)>,
}

impl<'a> Builder<'a> {
    pub(super) fn pass(&mut self, slots: &[Slot]) {
        for &slot in slots {
            let value = self.get(slot);
            self.args.push(value);
        }
    }

    /// Like [`Builder::instruction`], it tells whether the way goes on.
    pub(super) fn call(&mut self, call: Call, is_virtual: bool) -> Option<bool> {
        let mut args = vec![self.get(call.first_arg)];
        args.append(&mut self.args);
        let mut site = Site { call, args, returns: Vec::new() };
        if self.is_unprofiled() {
            let exit = self.exit_to_call(&site, Reason::Unprofiled);
            self.end(End::Exit(Box::new(exit)));
        } else if is_virtual {
            self.call_virtual(&mut site)?;
        } else {
            self.call_function(call.callee as usize, &mut site)?;
        }
        Some(self.finish_call(site))
    }

    /// Tests for the classes whose methods are worth inlining, and looks the others up.
    fn call_virtual(&mut self, site: &mut Site) -> Option<()> {
        // Null has a shape that no class has, so only the last way needs a test for it.
        let (call, receiver) = (site.call, self.word(site.call.first_arg));
        let (classes, shape) = (&self.env.program.classes, self.push(Op::Shape, [receiver]));
        let method = |shape: Shape| classes.method(shape, call.callee) as usize;
        let mut possible = match self.graph.as_int(shape) {
            Some(known) => vec![known as Shape],
            None => self.env.survey.receivers(self.body.address, self.env.program),
        };
        let only_method = |shapes: &[Shape]| {
            let first = method(*shapes.first()?);
            shapes.iter().all(|&shape| method(shape) == first).then_some(first)
        };
        for likely in self.likely_receivers(call, &possible) {
            if only_method(&possible).is_some() {
                break;
            }
            possible.retain(|&it| it != likely.shape);
            let is_it = self.push_with(Op::Compare(Relation::EQ), shape, likely.shape as i64);
            if likely.is_last_seen {
                let exit = self.exit_to_call(site, Reason::WrongGuess(self.body.address));
                self.guard(is_it, exit);
                possible = vec![likely.shape];
                break;
            }
            let [then, otherwise] = self.fork(is_it, likely.chance);
            self.way = then;
            self.call_function(method(likely.shape), site)?;
            self.way = otherwise;
        }
        self.object(call.first_arg);
        match classes.sole_method(call.callee).or_else(|| only_method(&possible)) {
            Some(address) => self.call_function(address, site)?,
            None => self.call_code(Callee::Selector(call.callee), site),
        }
        Some(())
    }

    pub(super) fn routine(&mut self, routine: Routine, operands: &[Value]) -> Value {
        let args = [&[self.way.fuel], operands].concat();
        let result = match routine {
            // They cannot fail, so they need no exit.
            Routine::CompareStrings | Routine::StringsDiffer => {
                self.graph.push(self.way.block, Op::Routine(routine), Type::Int, &args)
            }
            _ => self.attempt(Op::Routine(routine), &args),
        };
        self.way.fuel = self.push(Op::Fuel, []);
        result
    }

    fn finish_call(&mut self, Site { call, returns, .. }: Site) -> bool {
        let is_alone = returns.len() == 1;
        for (way, result) in returns {
            self.way = way;
            self.set(call.dst, result);
            if !is_alone {
                self.go_to(self.body.address + 1);
            }
        }
        is_alone
    }

    /// The state in which the interpreter can make the call, with its arguments in their places.
    fn exit_to_call(&mut self, site: &Site, reason: Reason) -> Exit {
        let mut exit = self.exit_to(self.body.address, reason);
        let passed = (site.call.frame_size..).map(Slot).zip(site.args.iter().copied()).skip(1);
        exit.frames.last_mut().expect("an exit has a frame").slots.extend(passed);
        exit
    }

    fn call_function(&mut self, address: usize, site: &mut Site) -> Option<()> {
        let program = self.env.program;
        let index = program.function_at(address);
        if !self.should_inline(index, site.call) {
            self.inline_base_case(index, site);
            self.call_code(Callee::Function(index), site);
            return Some(());
        }
        self.inlined += self.size_of(index);
        // The next loop, call or routine will notice if this overdraws the fuel.
        self.spend(program.call_costs[address].into());

        let frame = self.frame(self.body.address + 1, &self.body.live_during_call());
        self.callers.push((self.body.function, frame));
        let caller = self.enter_callee(index, site);
        self.translate_body()?;
        site.returns.append(&mut std::mem::replace(&mut self.body, caller).returns);
        self.callers.pop();
        Some(())
    }

    /// Partial inlining. If a function often returns straight after its first test, as recursive
    /// ones do, the caller makes that test. It goes on to the call only if the test says so.
    fn inline_base_case(&mut self, function: usize, site: &mut Site) {
        let Some(BaseCase { end, is_taken, chance }) = self.base_case(function) else { return };
        let (program, start) = (self.env.program, self.env.program.functions[function].code.start);
        let caller = self.enter_callee(function, site);
        let condition = self.condition(&program.code[start]);
        let mut ways = self.fork(condition, Some(chance));
        ways.rotate_left(usize::from(!is_taken));
        self.way = ways[0];
        self.spend(program.call_costs[start].into());
        self.instruction(&program.code[end]);
        site.returns.append(&mut std::mem::replace(&mut self.body, caller).returns);
        self.way = ways[1];
    }

    /// Makes the callee the body that is being translated, and gives the caller's.
    fn enter_callee(&mut self, function: usize, site: &Site) -> Body<'a> {
        let (program, offset) =
            (self.env.program, self.body.offset + site.call.frame_size as usize);
        let callee = &program.functions[function];
        let caller = std::mem::replace(
            &mut self.body,
            Body::new(function, callee.code.clone(), offset, program),
        );
        for (slot, &arg) in (0..).map(Slot).zip(&site.args).take(callee.param_count) {
            self.set(slot, arg);
        }
        caller
    }

    /// A callee that has deoptimised returns no fuel, so the poll after the call serves for both.
    fn call_code(&mut self, callee: Callee, site: &mut Site) {
        self.makes_calls = true;
        let frame = self.body.offset + site.call.frame_size as usize;
        let mut args = vec![self.way.fuel];
        args.extend(site.args.iter().map(|&arg| self.coerce(arg, Type::Int)));
        let result = self.graph.push(self.way.block, Op::Call { callee, frame }, Type::Int, &args);
        self.way.fuel = self.push(Op::Fuel, []);

        // Other ways through this call may still need what the destination held before.
        let dst = site.call.dst;
        let before = self.get(dst);
        self.set(dst, result);
        self.poll(self.body.address + 1, Reason::Ordinary);
        self.set(dst, before);
        site.returns.push((self.way, result));
    }
}
