//! One run of a program: its state, and all that is too rare to belong in the interpreter's loop.

use super::heap::{Full, Heap, Word};
use super::heat::Heat;
use super::roots::Roots;
use super::stack::{INLINING_ROOM, Position};
use super::{Fault, FaultKind, Frame, Kind, Program};
use crate::limits::MAX_REPORTED_FRAMES;
use crate::{Console, Limits};

/// A stack may always go this deep, if memory allows. Deeper, it may take only an eighth of the
/// memory, so that an endless recursion ends quickly.
const GUARANTEED_DEPTH: usize = 1 << 20;

// Sizes in words. A run starts small, because touching memory is most of what a short one costs.
const FIRST_STACK_SIZE: usize = 256;
const FIRST_FREE_HEAP: usize = 2 << 10;
/// Small enough to stay in a processor's second-level cache.
const MIN_FREE_HEAP: usize = 32 << 10;
/// Up to this much is spent freely to make collections rare.
const GENEROUS_FREE_HEAP: usize = 2 << 20;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub limits: Limits,
    pub engine: Engine,
    /// Very slow, and meant for testing the collector.
    pub collect_at_every_allocation: bool,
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
    roots: Roots,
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
        self.resize_heap(0, FIRST_FREE_HEAP)?;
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

    fn make_room(&mut self, needed: usize) -> Result<(), FaultKind> {
        self.collect();
        // Room in proportion to a collection's work keeps the total work linear.
        let work = self.heap.used() + self.position.base + self.globals.len();
        let wanted = (4 * work).clamp(MIN_FREE_HEAP, GENEROUS_FREE_HEAP).max(work);
        self.resize_heap(needed, wanted).or_else(|_| {
            // The stack may still hold the room of a recursion that has returned.
            self.stack.truncate(self.stack_needed());
            self.stack.shrink_to_fit();
            self.resize_heap(needed, wanted)
        })
    }

    /// Leaves `needed` words free, and as many of `wanted` more as the limit allows.
    fn resize_heap(&mut self, needed: usize, wanted: usize) -> Result<(), FaultKind> {
        let taken = (self.stack.len() + self.heap.used()).saturating_add(needed);
        let spare = self.max_words().checked_sub(taken);
        // With less to spare, the program would do little else than collect.
        let spare = spare.filter(|&spare| spare >= self.heap.used() / 32);
        let spare = spare.ok_or(FaultKind::OutOfMemory)?.min(wanted);
        let spare = if self.options.collect_at_every_allocation { 0 } else { spare };
        self.heap.set_free(needed + spare).ok_or(FaultKind::OutOfMemory)
    }

    fn collect(&mut self) {
        let program = self.program;
        self.heap.collect(&program.classes, |visit| {
            self.roots.visit(program, &mut self.stack, self.position, visit);
            for (global, kind) in self.globals.iter_mut().zip(&program.globals) {
                if *kind == Kind::Reference {
                    visit(global);
                }
            }
        });
    }

    fn grow_stack(&mut self) -> Result<(), FaultKind> {
        let needed = self.stack_needed();
        let wanted = needed + (needed / 2).max(FIRST_STACK_SIZE);
        let mut calls = self.position.calls(&self.stack, self.program);
        let is_runaway = needed > self.max_words() / 8 && calls.nth(GUARANTEED_DEPTH).is_some();
        drop(calls);
        if !is_runaway && wanted + self.heap.size() > self.max_words() {
            self.collect();
            self.heap.set_free(0).ok_or(FaultKind::OutOfMemory)?;
        }
        // Half of what is left stays for the heap.
        let spare = self.max_words().checked_sub(needed + self.heap.size());
        if let Some(size) = spare.map(|spare| wanted.min(needed + spare / 2))
            && !is_runaway
            && self.stack.try_reserve_exact(size - self.stack.len()).is_ok()
        {
            self.stack.resize(size, 0);
            return Ok(());
        }
        // The call is to blame, not the function it was about to start.
        self.position = self.position.caller(&self.stack, self.program).unwrap_or(self.position);
        let is_mostly_heap = !is_runaway && self.heap.used() > needed;
        Err(if is_mostly_heap { FaultKind::OutOfMemory } else { FaultKind::StackOverflow })
    }

    /// The size that the stack must have for either engine to run the current function.
    pub fn stack_needed(&self) -> usize {
        self.position.base + self.program.max_reach + INLINING_ROOM
    }

    fn max_words(&self) -> usize {
        self.options.limits.max_memory / size_of::<Word>()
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
