//! A linked program.

use std::ops::Range;

use super::heap::{Classes, Word};
use super::machine::Machine;
use super::{Fault, Instr, Kind, Options, Symbol};
use crate::machine::{self, Console, Stop};

/// Only [`link`](super::link()) makes one and nothing changes it, so what was checked there holds.
#[derive(Debug, Default)]
pub struct Program {
    /// The code of each function in turn. The last is the linker's own, and calls the entries.
    pub(super) code: Vec<Instr>,
    pub(super) sites: Vec<u32>,
    /// At the address where a function starts, the fuel that a call of it costs.
    pub(super) call_costs: Vec<u32>,
    pub(super) functions: Vec<LinkedFunction>,
    /// The slots of each function in turn.
    pub(super) slots: Vec<Kind>,
    /// No function touches this many words from its first slot, even to pass arguments.
    pub(super) max_reach: usize,
    pub(super) classes: Classes,
    /// The address of each virtual call, in order, and the shape of the class that declares its
    /// method.
    pub(super) virtual_calls: Vec<(usize, usize)>,
    pub(super) globals: Vec<Kind>,
    /// What each run's heap starts with: the literals and the names of the classes.
    pub(super) heap_image: Vec<Word>,
}

#[derive(Debug)]
pub(super) struct LinkedFunction {
    pub symbol: Symbol,
    pub code: Range<usize>,
    pub slots: Range<usize>,
    pub param_count: usize,
    pub clears_references: bool,
}

impl Program {
    /// Gives a machine that stands before the program's first instruction.
    pub fn start(
        &self,
        console: Console,
        options: Options,
    ) -> impl machine::Machine<Fault = Fault> {
        Machine::new(self, console, options)
    }

    /// Runs to the end on the blocking console, for the callers that do not use `start` yet.
    pub fn run(&self, mut old: crate::Console<'_>, options: &Options) -> Result<(), Fault> {
        use machine::Machine;
        let pad = old.pad().map(|pad| (pad.size(), pad.random(i64::MAX)));
        let ((width, height), seed) = pad.unwrap_or(((0, 0), 0));
        let console = Console::new((width as usize, height as usize), seed as u64);
        let mut machine = self.start(console, options.clone());
        while !options.limits.stop.load(std::sync::atomic::Ordering::Relaxed) {
            let stop = machine.run(1 << 24);
            let console = machine.console();
            let mut serve = || {
                console.output.take(|_, bytes| old.write(bytes))?;
                old.flush()?;
                for (x, y) in (0..width).flat_map(|x| (0..height).map(move |y| (x, y))) {
                    if !matches!(stop, Stop::HasOutput | Stop::WantsInput | Stop::OutOfFuel)
                        && old.pad()?.read(x, y) != console.display.read(x, y)
                    {
                        old.pad()?.paint((x, y), (1, 1), console.display.read(x, y));
                    }
                }
                match stop {
                    Stop::WantsInput => match old.read_line(options.limits.max_memory / 2)? {
                        Some(line) => console.input.feed((line + "\n").as_bytes()),
                        None => console.input.end_once(),
                    },
                    Stop::WantsToWait(time) => old.delay(time.as_millis() as i64)?,
                    _ => {}
                }
                std::io::Result::Ok(())
            };
            serve().map_err(|error| Fault { kind: error.into(), ..machine.out_of_time() })?;
            match stop {
                Stop::Finished => return Ok(()),
                Stop::Failed(fault) => return Err(fault),
                _ => {}
            }
        }
        Err(machine.out_of_time())
    }

    /// The index of the function that the instruction at `address` belongs to.
    pub(super) fn function_at(&self, address: usize) -> usize {
        self.functions.partition_point(|function| function.code.end <= address)
    }

    pub(super) fn code_of(&self, function: &LinkedFunction) -> &[Instr] {
        &self.code[function.code.clone()]
    }

    pub(super) fn slots_of(&self, function: &LinkedFunction) -> &[Kind] {
        &self.slots[function.slots.clone()]
    }

    pub(super) fn start_address(&self) -> usize {
        self.functions[self.functions.len() - 1].code.start
    }
}
