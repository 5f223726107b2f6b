//! Each machine has faults of its own. Wrapped in this, all four fail with an [`Error`].

use quern_vm::machine::{Console, Machine, Stop};

use crate::Error;

pub(crate) type AnyMachine<'p> = Box<dyn Machine<Fault = Error> + 'p>;

pub(crate) fn explained<'p, M: Machine + 'p>(
    machine: M,
    explain: impl Fn(M::Fault) -> Error + 'p,
) -> AnyMachine<'p> {
    Box::new(Explained { machine, explain })
}

struct Explained<M, F> {
    machine: M,
    explain: F,
}

impl<M: Machine, F: Fn(M::Fault) -> Error> Machine for Explained<M, F> {
    type Fault = Error;

    fn run(&mut self, fuel: u64) -> Stop<Error> {
        self.machine.run(fuel).map_fault(&self.explain)
    }

    fn fuel_used(&self) -> u64 {
        self.machine.fuel_used()
    }

    fn console(&mut self) -> &mut Console {
        self.machine.console()
    }

    fn out_of_time(&self) -> Error {
        (self.explain)(self.machine.out_of_time())
    }

    fn wind_up(&mut self) {
        self.machine.wind_up();
    }

    fn instructions(&self) -> Option<u64> {
        self.machine.instructions()
    }
}
