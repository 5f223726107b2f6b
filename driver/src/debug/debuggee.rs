//! Any of the four machines, as the debugger needs it.

use quern_vm::machine::debuggee::{Debuggee, Inspect, Traps};
use quern_vm::machine::{Console, Stop};

use crate::program::Code;
use crate::{Error, Program, Settings};

pub(crate) type AnyDebuggee<'p> = Box<dyn ExplainedDebuggee<'p> + 'p>;

/// [`Debuggee`], with its faults explained and in a form that can be boxed.
pub(crate) trait ExplainedDebuggee<'p> {
    fn advance(&mut self, until: u64, fuel: u64, traps: &Traps) -> Stop<Error>;
    fn inspect(&self) -> &dyn Inspect;
    fn console(&mut self) -> &mut Console;
    fn fuel_used(&self) -> u64;
    fn footprint(&self) -> usize;
    fn fork(&self) -> AnyDebuggee<'p>;
}

pub(super) fn start<'p>(
    program: &'p Program,
    settings: &Settings,
) -> Result<AnyDebuggee<'p>, Error> {
    match &program.code {
        Code::Target(code) => {
            Ok(code.debug(&program.source, settings.console(), settings.for_target()))
        }
        Code::Bytecode(_, dialect) => super::source::start(program, *dialect, settings),
    }
}

pub(crate) fn explained_debuggee<'p, D: Debuggee + 'p>(
    machine: D,
    explain: impl Fn(D::Fault) -> Error + Clone + 'p,
) -> AnyDebuggee<'p> {
    Box::new((machine, explain))
}

impl<'p, D: Debuggee + 'p, F: Fn(D::Fault) -> Error + Clone + 'p> ExplainedDebuggee<'p> for (D, F) {
    fn advance(&mut self, until: u64, fuel: u64, traps: &Traps) -> Stop<Error> {
        self.0.advance(until, fuel, traps).map_fault(&self.1)
    }

    fn inspect(&self) -> &dyn Inspect {
        &self.0
    }

    fn console(&mut self) -> &mut Console {
        self.0.console()
    }

    fn fuel_used(&self) -> u64 {
        self.0.fuel_used()
    }

    fn footprint(&self) -> usize {
        self.0.footprint()
    }

    fn fork(&self) -> AnyDebuggee<'p> {
        Box::new(self.clone())
    }
}
