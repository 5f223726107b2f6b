//! One debugger for all six languages, which runs backwards as well as forwards.
//!
//! Like the machines beneath it, it never blocks. The caller asks for a [`Motion`], and then calls
//! [`Debugger::run`] until that gives a reason to stop. To pause is to stop calling it.

#![allow(missing_docs, reason = "only the tools use it, and most names say it all")]

mod breakpoints;
mod debuggee;
mod expression;
mod journey;
mod source;
mod timeline;

use std::io::{self, Read};
use std::ops::Range;
use std::time::Duration;

pub use quern_parse::closest;
pub use quern_vm::machine::Stream;
use quern_vm::machine::debuggee::Inspect;
pub use quern_vm::machine::debuggee::{Children, Location, Value, Variable};

use crate::error::contain_panics;
use crate::program::Code;
use crate::{Call, Compiler, Error, Lines, Picture, Position, Program, Settings};
use breakpoints::{Aim, Breakpoints};
pub use breakpoints::{Breakpoint, BreakpointId, Place, Trigger};
pub(crate) use debuggee::{AnyDebuggee, explained_debuggee};
use expression::Expression;
use journey::Journey;
pub use timeline::CHECKPOINT_MEMORY;
use timeline::Timeline;

/// Compiles a file for the debugger. A source program is not optimised, and keeps its names.
pub fn program(compiler: &Compiler, name: &str) -> Result<Program, Error> {
    let mut program = compiler.program(name)?;
    if let Code::Bytecode(_, dialect) = program.code {
        let debuggable = contain_panics(|| source::compile(&program.source, dialect))?;
        program.debuggable = Some(debuggable.into());
    }
    Ok(program)
}

/// Reads a program's input. All of it is kept for replaying, so it has to have a limit.
pub fn read_input(reader: impl Read, max_bytes: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if reader.take(max_bytes as u64 + 1).read_to_end(&mut bytes)? > max_bytes {
        return Err(io::Error::other(format!(
            "the debugger takes at most {} MiB of input",
            max_bytes >> 20
        )));
    }
    Ok(bytes)
}

/// A run of a program, which can be stopped, looked into, and taken back to any earlier step.
pub struct Debugger<'p> {
    timeline: Timeline<'p>,
    breakpoints: Breakpoints,
    lines: Lines<'p>,
    journey: Option<Journey>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    /// As far as the next breakpoint or watched write.
    Continue,
    /// One instruction or statement, into any call.
    Step,
    /// The same, but over any call.
    Next,
    /// Out of the current call.
    Finish,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forwards,
    Backwards,
}

/// Why [`Debugger::run`] returned. There may be output to take after any of these.
#[derive(Debug)]
pub enum Event {
    /// It has done a few milliseconds' work, and there is more to do.
    Running,
    /// It goes on once input has been fed or closed.
    WantsInput,
    /// The program has asked for a delay, for the first time. It goes on whether or not anyone waits.
    WantsToWait(Duration),
    Stopped(Reason),
}

#[derive(Debug)]
pub enum Reason {
    /// The step, or the way over or out of a call, is complete.
    Arrived,
    Breakpoint(BreakpointId),
    /// Going forwards, the last step has written to what this watches. Going backwards, the next will.
    Watched(BreakpointId),
    /// This breakpoint's condition could not be worked out, for the reason given.
    BadCondition(BreakpointId, String),
    /// It can go back no further.
    Start,
    Finished,
    /// The machine stands at the step that failed, and can be inspected and go backwards.
    Failed(Error),
}

/// A write that a step makes.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    /// This is `None` if the place did not exist before.
    pub before: Option<Value>,
    pub after: Variable,
}

impl<'p> Debugger<'p> {
    /// Stands before the program's first step. It must have come from [`program`].
    pub fn start(program: &'p Program, settings: &Settings) -> Result<Debugger<'p>, Error> {
        let timeline = contain_panics(|| Ok(Timeline::new(debuggee::start(program, settings)?)))?;
        let lines = Lines::new(&program.source.text);
        Ok(Debugger { timeline, breakpoints: Breakpoints::default(), lines, journey: None })
    }

    /// Begins a motion, in place of any that is under way.
    pub fn go(&mut self, motion: Motion, direction: Direction) {
        self.pause();
        self.journey = Some(Journey::new(motion, direction, &self.timeline));
    }

    /// Begins a motion that arrives at `place`, or else where the current call returns.
    pub fn go_until(&mut self, place: &Place) -> Result<(), String> {
        let offsets = place.offsets(self.machine(), &self.lines)?;
        self.go(Motion::Finish, Direction::Forwards);
        self.breakpoints.aim = Some(Aim::Reach(offsets));
        Ok(())
    }

    /// Begins a motion back to the step that last wrote `variable`, past any breakpoints.
    pub fn go_to_last_write(&mut self, variable: &Variable) -> Result<(), String> {
        let location = location_of(variable)?;
        self.go(Motion::Continue, Direction::Backwards);
        self.breakpoints.aim = Some(Aim::Write(location));
        Ok(())
    }

    /// Goes straight back to the step that last printed, if one has, and gives what it prints.
    pub fn go_to_last_output(&mut self) -> Option<Vec<u8>> {
        self.pause();
        self.timeline.seek_last_output()
    }

    /// The line at which a breakpoint at `place` would be.
    pub fn line_of(&self, place: &Place) -> Result<usize, String> {
        Ok(self.position_of(place.offsets(self.machine(), &self.lines)?[0]).line)
    }

    /// For tests: begins to run forwards to a later `time`, or to a breakpoint before that.
    pub fn go_forwards_to(&mut self, time: u64) {
        self.pause();
        self.journey = (time > self.time()).then(|| Journey::forwards_to(time));
    }

    /// Goes on with the motion for a short while.
    pub fn run(&mut self) -> Event {
        let Some(journey) = &mut self.journey else { return Event::Stopped(Reason::Arrived) };
        let event = contain_panics(|| Ok(journey.go_on(&mut self.timeline, &self.breakpoints)));
        let event = event.unwrap_or_else(|error| Event::Stopped(Reason::Failed(error)));
        if let Event::Stopped(_) = event {
            self.end_journey();
        }
        event
    }

    /// Gives up the motion, at about the place that it has reached.
    pub fn pause(&mut self) {
        if let Some(journey) = self.end_journey() {
            journey.give_up(&mut self.timeline);
        }
    }

    /// Goes straight to the state after so many steps, or as near as the run has ever come to it.
    pub fn go_to_time(&mut self, time: u64) {
        self.end_journey();
        self.timeline.seek(time);
    }

    /// Adds to the program's input. It is kept, so going back and forth reads it only once.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.timeline.add_input(bytes);
    }

    pub fn close_input(&mut self) {
        self.timeline.close_input();
    }

    /// What the program has printed since the last call. Nothing comes twice, however often the
    /// step that prints it is run.
    pub fn take_output(&mut self) -> Vec<(Stream, Vec<u8>)> {
        self.timeline.take_output()
    }

    /// Fails with the reason why there can be no such breakpoint. A line without code stands for
    /// the next one that has some.
    pub fn add_breakpoint(
        &mut self,
        place: &Place,
        condition: Option<&str>,
    ) -> Result<&Breakpoint, String> {
        let offsets = place.offsets(self.machine(), &self.lines)?;
        let line = self.position_of(offsets[0]).line;
        self.breakpoints.add(Trigger::Reached { line, offsets }, condition)
    }

    /// Stops at each write to `variable`, which must be of the present state.
    pub fn add_watch(
        &mut self,
        variable: &Variable,
        condition: Option<&str>,
    ) -> Result<&Breakpoint, String> {
        let (name, location) = (variable.name.clone(), location_of(variable)?);
        self.breakpoints.add(Trigger::Written { name, location }, condition)
    }

    /// Tells whether there was such a breakpoint.
    pub fn remove_breakpoint(&mut self, id: BreakpointId) -> bool {
        self.breakpoints.remove(id)
    }

    pub fn breakpoints(&self) -> &[Breakpoint] {
        self.breakpoints.all()
    }

    /// The breakpoint at the next step, if its condition holds. A motion passes over that one, so
    /// this is how a run stops at its very first step.
    pub fn breakpoint_here(&self) -> Option<Reason> {
        self.breakpoints.reached(self.machine())
    }

    /// How many steps the program has made.
    pub fn time(&self) -> u64 {
        self.machine().time()
    }

    /// Where the next step starts. This is `None` once the program has finished.
    pub fn position(&self) -> Option<Position> {
        self.machine().offset().map(|offset| self.position_of(offset))
    }

    /// How many calls are under way, the outermost code included.
    pub fn depth(&self) -> usize {
        self.machine().depth()
    }

    /// Frame zero is the innermost.
    pub fn calls(&self, frames: Range<usize>) -> Vec<Call> {
        let frames = self.machine().frames(frames).into_iter();
        frames
            .map(|frame| Call { function: frame.name, position: self.position_of(frame.offset) })
            .collect()
    }

    /// The groups in which a frame's state is shown. Each has children.
    pub fn scopes(&self, frame: usize) -> Vec<Variable> {
        self.machine().scopes(frame)
    }

    pub fn children(&self, of: Children, which: Range<usize>) -> Vec<Variable> {
        self.machine().children(of.parent, which.start.min(of.count)..which.end.min(of.count))
    }

    /// Works out an expression such as `list.next.size`, `[$SP-1]` or `n > 3`, or says why it cannot.
    pub fn evaluate(&self, expression: &str, frame: usize) -> Result<Variable, String> {
        // A name of IPPeCode may hold signs that are otherwise operators. No name is a number.
        let name = Some(expression.trim()).filter(|name| name.parse::<f64>().is_err());
        let found = match name.and_then(|name| self.machine().named(frame, name)) {
            Some(variable) => variable,
            None => Expression::parse(expression)?.evaluate(self.machine(), frame)?,
        };
        Ok(Variable { name: expression.trim().to_owned(), ..found })
    }

    /// What the step that begins at `time` writes, if the run has ever completed it.
    pub fn changes_at(&mut self, time: u64) -> Vec<Change> {
        let Some([before, after]) = self.timeline.around_step(time) else { return Vec::new() };
        let change = |&location: &Location| {
            let before = before.inspect().at(location).map(|variable| variable.value);
            Some(Change { before, after: after.inspect().at(location)? })
        };
        after.inspect().written().iter().filter_map(change).collect()
    }

    /// A copy of what the display shows.
    pub fn picture(&mut self) -> Picture {
        Picture::take_from(&mut self.timeline.console().display.clone())
    }

    /// How many bytes the checkpoints take, which is never more than [`CHECKPOINT_MEMORY`].
    pub fn checkpoint_bytes(&self) -> usize {
        self.timeline.checkpoint_bytes()
    }

    /// The aim ends with its motion, as it may keep the breakpoints from counting.
    fn end_journey(&mut self) -> Option<Journey> {
        self.breakpoints.aim = None;
        self.journey.take()
    }

    fn machine(&self) -> &dyn Inspect {
        self.timeline.inspect()
    }

    fn position_of(&self, offset: usize) -> Position {
        self.lines.position(offset)
    }
}

fn location_of(variable: &Variable) -> Result<Location, String> {
    variable.location.ok_or_else(|| format!("`{}` is no place that can be written", variable.name))
}
