//! The one interface of all four machines: run for so much fuel, then say why you stopped.
//!
//! A machine never blocks, sleeps or reads a clock. Whatever it needs from the world, it stops and
//! asks for, so a run is a function of its program, its input and its seed.

mod console;
pub mod debuggee;
mod display;
mod input;
mod meter;
mod output;

use std::time::Duration;

pub use console::Console;
pub use display::{Display, Watch};
pub use input::Input;
pub(crate) use input::NoInput;
pub(crate) use meter::Meter;
pub use output::{Output, Stream};

/// How many bytes an instruction may copy, compare, print or paint for one more unit of fuel.
const BYTES_PER_FUEL: usize = 16;

/// A run of a program that can be paused and resumed.
pub trait Machine {
    /// What went wrong, and where.
    type Fault;

    /// Goes on from where it last stopped. It must not be called after `Finished` or `Failed`.
    ///
    /// A unit of fuel is about one simple instruction, and one that handles much data costs more.
    /// The machine may overdraw its fuel to reach a place where it can stop, such as the next
    /// jump, so any fuel above zero makes progress.
    fn run(&mut self, fuel: u64) -> Stop<Self::Fault>;

    /// The fuel that has been used since the start, however the run was cut into slices.
    fn fuel_used(&self) -> u64;

    fn console(&mut self) -> &mut Console;

    /// The fault to report if the caller gives up on the run where it now stands.
    fn out_of_time(&self) -> Self::Fault;

    /// Writes any last words, for a caller that gives up on the run.
    fn wind_up(&mut self) {}

    /// How many instructions have been completed, if the machine counts them.
    fn instructions(&self) -> Option<u64> {
        None
    }
}

/// Why [`Machine::run`] returned. There may be output to take after any of these.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop<Fault> {
    Finished,
    Failed(Fault),
    /// An instruction lacks input. It is tried again once the input has been fed or closed.
    WantsInput,
    /// The program has asked for a delay. It goes on after the delay, whether or not anyone waits.
    WantsToWait(Duration),
    /// The output [is due](Output::is_due) to be taken.
    HasOutput,
    /// The program has drawn on a display that is [watched](Watch).
    Drawn,
    /// The instruction at this offset of the text is next, and [`Watch::Steps`] is on or a
    /// [debugger](debuggee::Debuggee::advance) wants to stop here.
    Step(usize),
    OutOfFuel,
}

impl<Fault> Stop<Fault> {
    /// The stop for a delay. A negative one counts as zero.
    pub(crate) fn wait(milliseconds: i64) -> Stop<Fault> {
        Stop::WantsToWait(Duration::from_millis(milliseconds.max(0).cast_unsigned()))
    }

    pub fn map_fault<Other>(self, convert: impl FnOnce(Fault) -> Other) -> Stop<Other> {
        match self {
            Stop::Finished => Stop::Finished,
            Stop::Failed(fault) => Stop::Failed(convert(fault)),
            Stop::WantsInput => Stop::WantsInput,
            Stop::WantsToWait(duration) => Stop::WantsToWait(duration),
            Stop::HasOutput => Stop::HasOutput,
            Stop::Drawn => Stop::Drawn,
            Stop::Step(offset) => Stop::Step(offset),
            Stop::OutOfFuel => Stop::OutOfFuel,
        }
    }
}

/// The extra fuel for an instruction that handles this many bytes.
pub(crate) fn fuel_for_bytes(bytes: usize) -> u64 {
    (bytes / BYTES_PER_FUEL) as u64
}
