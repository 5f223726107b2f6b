//! Calls of functions and methods, as far as the body's allowance goes.

use super::Generator;
use super::function::Function;
use super::types::Type;

impl Generator {
    pub(super) fn call_giving(&mut self, ty: Type, height: u32) -> Option<String> {
        let fitting: Vec<_> = self.functions.iter().filter(|it| it.result == Some(ty)).collect();
        let function = self.rng.choice(fitting)?.clone();
        self.spend_call()?;
        self.call(&function, height)
    }

    pub(super) fn any_call_statement(&mut self) -> Option<String> {
        let function = self.rng.choice(&self.functions)?.clone();
        self.spend_call()?;
        self.call_statement(&function)
    }

    pub(super) fn call_statement(&mut self, function: &Function) -> Option<String> {
        let call = self.call(function, 1)?;
        Some(match function.result {
            Some(ty) if ty.is_scalar() || !self.grammar.has_c_statements => {
                (self.grammar.print)(&call, ty)
            }
            _ => call + ";\n",
        })
    }

    fn spend_call(&mut self) -> Option<()> {
        let repeats = self.context.loops.iter().product();
        self.context.calls_left = self.context.calls_left.checked_sub(repeats)?;
        Some(())
    }

    fn call(&mut self, function: &Function, height: u32) -> Option<String> {
        if !function.params.iter().chain(&function.result).all(|&ty| self.can_write(ty)) {
            return None;
        }
        let receiver = match function.member {
            Some(member) if self.is_inherited(member) && self.one_in(2) => "super.".to_owned(),
            Some(member) => self.receiver(member, height)? + ".",
            None => String::new(),
        };
        let mut arguments = vec![self.context.callee_depth.to_owned()];
        arguments.extend(function.params.iter().map(|&ty| self.stored(ty, height)));
        Some(format!("{receiver}{}({})", function.name, arguments.join(", ")))
    }
}
