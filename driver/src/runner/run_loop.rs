//! The loop that runs a machine to its end, and does for it all that takes a clock or may block.

use std::io::{self, ErrorKind};
use std::mem;

use quern_vm::machine::{Display, Stop, Stream, Watch};

use super::Runner;
use crate::clock::{self, Deadline};
use crate::{DisplayEvent, Error, Execution, Pace, Picture};

/// The fuel between two looks at the clock and the stop flag. It lasts a few milliseconds. Less
/// would slow the JIT down, as machine code is left and entered again at each pause.
const SLICE: u64 = 1 << 22;
/// The machine copies what it is fed, and a reader may offer a whole file at once.
const MAX_FED_BYTES: usize = 64 << 10;

pub(super) struct RunLoop<'r, 'a> {
    runner: &'r mut Runner<'a>,
    execution: Execution<'a>,
    deadline: Option<Deadline>,
    /// How many bytes the machine has been fed that are still in the reader's buffer.
    lent_bytes: usize,
}

impl<'r, 'a> RunLoop<'r, 'a> {
    pub fn new(runner: &'r mut Runner<'a>, mut execution: Execution<'a>) -> RunLoop<'r, 'a> {
        let console = execution.console();
        console.output.flushes_lines = runner.flushes_lines;
        console.waits = runner.waits;
        console.display.watch =
            if runner.viewer.is_some() { Watch::Drawing } else { Watch::Nothing };
        RunLoop { deadline: runner.timeout.map(Deadline::after), runner, execution, lent_bytes: 0 }
    }

    pub fn run(mut self) -> Result<(), Error> {
        let result = self.run_slices();
        self.execution.wind_up();
        let flushed = self.flush();
        // What the program has not read stays in the reader, for its next user.
        let unread = self.execution.console().input.unread();
        self.runner.input.consume(self.lent_bytes.saturating_sub(unread));
        self.runner.instructions = self.execution.instructions();
        self.runner.picture = Some(Picture::take_from(&mut self.execution.console().display));
        result.and(flushed)
    }

    fn run_slices(&mut self) -> Result<(), Error> {
        let has_limit = self.deadline.is_some() || self.runner.stop_flag.is_some();
        let slice = if has_limit { SLICE } else { u64::MAX };
        // A run that is stopped before it starts gets as little fuel as possible.
        let fuel = if self.must_stop() { 1 } else { slice };
        loop {
            match self.execution.run(fuel) {
                Stop::Finished => return Ok(()),
                Stop::Failed(error) => return Err(error),
                Stop::OutOfFuel => self.beat(),
                Stop::HasOutput => {
                    self.flush()?;
                    self.beat();
                }
                Stop::WantsInput => {
                    self.flush()?;
                    self.feed().map_err(|error| self.explain(error))?;
                }
                Stop::WantsToWait(duration) => {
                    self.flush()?;
                    self.show(DisplayEvent::Delay(duration));
                    if self.runner.waits {
                        clock::wait(duration, || {
                            self.beat();
                            self.must_stop()
                        });
                    }
                }
                Stop::Drawn => {
                    if self.execution.console().output.is_due() {
                        self.flush()?;
                    }
                    self.show(DisplayEvent::Drawn);
                }
                Stop::Step(offset) => {
                    self.flush()?;
                    self.show(DisplayEvent::Step(offset));
                }
            }
            if self.must_stop() {
                return Err(self.execution.out_of_time());
            }
        }
    }

    fn must_stop(&self) -> bool {
        self.runner.is_stopped() || self.deadline.as_ref().is_some_and(Deadline::has_passed)
    }

    fn feed(&mut self) -> io::Result<()> {
        self.runner.input.consume(mem::take(&mut self.lent_bytes));
        let input = &mut self.execution.console().input;
        match self.runner.input.fill_buf() {
            Ok([]) => input.end_once(),
            Ok(bytes) => {
                self.lent_bytes = bytes.len().min(MAX_FED_BYTES);
                input.feed(&bytes[..self.lent_bytes]);
            }
            // The machine will ask again.
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Error> {
        let Runner { output, debug_output, .. } = &mut *self.runner;
        let flushed = self.execution.console().output.take(|stream, bytes| {
            let writer = match (stream, &mut *debug_output) {
                (Stream::Standard, _) => &mut *output,
                (_, Some(debug_output)) => debug_output,
                (_, None) => return Ok(()),
            };
            let written = writer.write_all(bytes).and_then(|()| writer.flush());
            written.or_else(|error| if ends_the_run(stream, &error) { Err(error) } else { Ok(()) })
        });
        flushed.map_err(|error| self.explain(error))
    }

    fn show(&mut self, event: DisplayEvent) {
        let Some(viewer) = &mut self.runner.viewer else { return };
        lend(&mut self.execution.console().display, |picture| Some(viewer(picture, event)));
    }

    fn beat(&mut self) {
        let Some(heartbeat) = &mut self.runner.heartbeat else { return };
        lend(&mut self.execution.console().display, heartbeat);
    }

    fn explain(&self, error: io::Error) -> Error {
        match error.kind() {
            ErrorKind::TimedOut => match self.execution.out_of_time() {
                Error::Failed(failure) => {
                    Error::Failed(failure.with_hint("it was waiting for its input or output"))
                }
                other => other,
            },
            _ => Error::Io(error),
        }
    }
}

/// A viewer borrows the pixels, as there may be millions and it may be called for each.
fn lend(display: &mut Display, viewer: impl FnOnce(&Picture) -> Option<Pace>) {
    let picture = Picture::take_from(display);
    display.watch = match viewer(&picture) {
        Some(Pace::Run) => Watch::Drawing,
        Some(Pace::Step) => Watch::Steps,
        None => display.watch,
    };
    picture.give_back(display);
}

/// Debugging output fails no program, but a reader such as `head` may end it.
fn ends_the_run(stream: Stream, error: &io::Error) -> bool {
    match stream {
        Stream::Standard => true,
        Stream::Debug => matches!(error.kind(), ErrorKind::BrokenPipe | ErrorKind::TimedOut),
        Stream::Warning => false,
    }
}
