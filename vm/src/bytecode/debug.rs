//! A source program as a [`Debuggee`].
//!
//! Its code has a mark at the start of each step. The interpreter counts the marks as it passes
//! them, and stops at one if the debugger wants it to. No machine code is made.

mod inspect;
mod names;
mod tracker;
mod variables;

use super::heap::Room;
use super::machine::Machine;
use super::{Engine, Fault, Options, Program};
use crate::machine::debuggee::{Debuggee, Traps};
use crate::machine::{self, Console, Stop};
pub use names::{Declared, Local, Names, SourceType, Step};
pub(super) use tracker::Write;
use tracker::{Probe, Tracker};

/// A program with marks, and what they stand for. Each of its calls is followed by a mark, and each
/// function with marks [clears its references](super::UnlinkedFunction::clears_references).
#[derive(Debug)]
pub struct Debuggable {
    pub program: Program,
    pub names: Names,
}

impl Debuggable {
    pub fn start(&self, console: Console, options: Options) -> impl Debuggee<Fault = Fault> {
        let options = Options { engine: Engine::Interpreter, ..options };
        Session {
            machine: Machine::new(&self.program, console, options),
            names: &self.names,
            tracker: Tracker::new(&self.names),
            room: None,
            is_at_mark: false,
            has_finished: false,
        }
    }
}

struct Session<'a> {
    machine: Machine<'a>,
    names: &'a Names,
    tracker: Tracker<'a>,
    /// What a clone's heap lacks until it first runs.
    room: Option<Room>,
    is_at_mark: bool,
    has_finished: bool,
}

impl Session<'_> {
    fn run_to_mark(&mut self, until: u64, fuel: u64, traps: &Traps) -> Stop<Fault> {
        if let Some(room) = self.room.take() {
            self.machine.heap.restore(room);
        }
        let Session { machine, tracker, .. } = self;
        let records = !traps.watched.is_empty() || until == tracker.marks;
        if self.is_at_mark || !records {
            tracker.written.clear();
        }
        tracker.set_traps(until, traps);
        let mut stop = machine.run_slice(fuel, |machine| match records {
            true => machine.interpret_with(Probe::<true>::new(tracker)),
            false => machine.interpret_with(Probe::<false>::new(tracker)),
        });
        if machine.is_ending() {
            stop = machine::Machine::run(machine, 0);
        }
        self.is_at_mark = matches!(stop, Stop::Step(_));
        match stop {
            Stop::Step(_) => return self.here(),
            Stop::Finished => {
                self.tracker.marks += 1;
                self.has_finished = true;
            }
            Stop::Failed(_) => self.return_to_failed_step(),
            _ => {}
        }
        stop
    }

    fn here(&self) -> Stop<Fault> {
        Stop::Step(self.names.steps[self.tracker.step as usize].offset)
    }

    /// Leaves out a call that the step has begun, but that has not come to its first mark.
    fn return_to_failed_step(&mut self) {
        let Session { machine, tracker, .. } = self;
        let depth = tracker.depth();
        let positions = || machine.position.calls(&machine.stack, machine.program);
        let position = positions().nth(positions().count().saturating_sub(depth));
        machine.position = position.unwrap_or(machine.position);
        tracker.calls.truncate(depth);
        tracker.written.clear();
    }
}

impl Clone for Session<'_> {
    fn clone(&self) -> Self {
        let room = self.room.or(Some(self.machine.heap.room()));
        Session { machine: self.machine.fork(), tracker: self.tracker.clone(), room, ..*self }
    }
}

impl Debuggee for Session<'_> {
    fn advance(&mut self, until: u64, fuel: u64, traps: &Traps) -> Stop<Fault> {
        if self.tracker.marks == 0 {
            // A run that ends before its first step has no step to repeat, so it stays unstarted.
            let before = self.clone();
            let stop = self.run_to_mark(0, fuel, &Traps::default());
            if matches!(stop, Stop::Finished | Stop::Failed(_)) {
                *self = before;
            }
            if !self.is_at_mark {
                return stop;
            }
        }
        if self.is_at_mark && self.tracker.marks > until {
            return self.here();
        }
        self.run_to_mark(until, fuel, traps)
    }

    fn footprint(&self) -> usize {
        let Machine { heap, stack, globals, console, .. } = &self.machine;
        let words = stack.len() + globals.len() + self.tracker.calls.len();
        size_of::<Self>() + heap.bytes_in_use() + words * size_of::<u64>() + console.footprint()
    }
}

impl machine::Machine for Session<'_> {
    type Fault = Fault;

    fn run(&mut self, fuel: u64) -> Stop<Fault> {
        self.advance(u64::MAX, fuel, &Traps::default())
    }

    fn fuel_used(&self) -> u64 {
        self.machine.fuel_used()
    }

    fn console(&mut self) -> &mut Console {
        &mut self.machine.console
    }

    fn out_of_time(&self) -> Fault {
        self.machine.out_of_time()
    }
}
