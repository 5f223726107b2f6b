//! One run of a program: its state, and the loop that answers the engines' traps.

use super::heap::{Full, Heap, Word};
use super::heat::Heat;
use super::roots::Roots;
use super::stack::Position;
use super::{Fault, FaultKind, Frame, Program};
use crate::fault::MAX_REPORTED_FRAMES;
use crate::{Console, Limits};

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub limits: Limits,
    pub engine: Engine,
    /// For testing the collector: the words between two collections. With none, every allocation
    /// starts one of the young objects and one of all.
    pub fixed_nursery: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// Interprets, and makes machine code for what runs often, if it can.
    #[default]
    Auto,
    Interpreter,
    /// Makes machine code for each function and loop when it is first reached.
    Jit,
}

pub(super) struct Machine<'a, 'io> {
    pub program: &'a Program,
    pub options: &'a Options,
    pub console: Console<'io>,
    pub heap: Heap,
    /// How many words are allocated between one collection and the next.
    pub nursery: usize,
    pub globals: Vec<Word>,
    /// A line that was read when the heap had no room for it.
    pub pending_line: Option<String>,
    /// The last four arguments that were set aside for a routine.
    pub held: [i64; 4],
    /// Only the two engines write return addresses, and they trust them.
    pub stack: Vec<Word>,
    /// The instruction to run next, or the one that failed.
    pub position: Position,
    /// `None` if no machine code is to be made.
    pub heat: Option<Heat>,
    pub roots: Roots,
}

/// Why an engine stopped.
pub(super) enum Trap {
    Halt,
    HeapFull(Full),
    /// The function that was just entered has no room for its frame.
    StackFull,
    /// The function or loop that was just entered has machine code, or deserves it.
    Hot,
    Fault(Box<FaultKind>),
}

impl From<Full> for Trap {
    fn from(full: Full) -> Trap {
        Trap::HeapFull(full)
    }
}

impl<E: Into<FaultKind>> From<E> for Trap {
    #[cold]
    fn from(error: E) -> Trap {
        Trap::Fault(Box::new(error.into()))
    }
}

impl<'a, 'io> Machine<'a, 'io> {
    pub fn new(program: &'a Program, console: Console<'io>, options: &'a Options) -> Self {
        Machine {
            program,
            options,
            console,
            heap: Heap::from_image(&program.heap_image),
            nursery: 0,
            globals: vec![0; program.globals.len()],
            pending_line: None,
            held: [0; 4],
            stack: Vec::new(),
            position: Position { address: program.start_address(), base: 0 },
            heat: None,
            roots: Roots::default(),
        }
    }

    pub fn run(mut self) -> Result<(), Fault> {
        let outcome = match self.options.engine {
            #[cfg(feature = "jit")]
            Engine::Auto | Engine::Jit => super::jit::run(&mut self),
            #[cfg(not(feature = "jit"))]
            Engine::Jit => Err(FaultKind::NoJit("Quern was built without its JIT".to_owned())),
            _ => self.run_to_end(|_| Ok(())),
        };
        let flushed = self.console.flush().map_err(FaultKind::from);
        outcome.and(flushed).map_err(|kind| self.fault(kind))
    }

    /// Interprets, but lets `run_hot` take over wherever the code is hot.
    pub fn run_to_end(
        &mut self,
        mut run_hot: impl FnMut(&mut Self) -> Result<(), Trap>,
    ) -> Result<(), FaultKind> {
        self.start_heap()?;
        loop {
            let trap = match self.interpret() {
                Trap::Hot => run_hot(self).err(),
                trap => Some(trap),
            };
            match trap {
                None | Some(Trap::Hot) => {}
                Some(Trap::Halt) => return Ok(()),
                Some(Trap::HeapFull(Full(needed))) => self.make_room(needed)?,
                Some(Trap::StackFull) => self.grow_stack()?,
                Some(Trap::Fault(kind)) => return Err(*kind),
            }
        }
    }

    fn fault(&self, kind: FaultKind) -> Fault {
        let frame = |Position { address, .. }| {
            let function = self.program.function_at(address);
            let symbol = &*self.program.functions[function].symbol;
            let name = symbol.split_once(':').map_or(symbol, |(name, _)| name);
            Frame { function, name: name.to_owned(), site: self.program.sites[address] }
        };
        let mut calls = self.position.calls(&self.stack, self.program).fuse();
        let frames = calls.by_ref().take(MAX_REPORTED_FRAMES).map(frame).collect();
        Fault { kind, frames, omitted_frames: calls.count() }
    }
}
