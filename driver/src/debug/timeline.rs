//! A run that can be revisited at any time: the present machine, and copies of it on the way here.
//!
//! A run is a function of its program, its input and its seed. So to go back is to take the last
//! *checkpoint* before that time, and to run it forwards again with the same input.

use std::collections::BTreeMap;
use std::convert::Infallible;

use quern_vm::machine::debuggee::{Inspect, Traps};
use quern_vm::machine::{Console, Stop, Stream};

use super::AnyDebuggee;
use crate::Error;

/// The most bytes that the checkpoints take together, apart from the one at the start.
pub const CHECKPOINT_MEMORY: usize = 256 << 20;
/// The least fuel between two checkpoints, which lasts some milliseconds. A larger machine runs on
/// one unit of fuel for each of its bytes, so that copying it stays cheap beside running it.
const CHECKPOINT_FUEL: u64 = 2 << 20;
/// The machine gets its input in pieces, so that no checkpoint holds all of it.
const INPUT_PIECE_BYTES: usize = 16 << 10;
/// More would only make choosing among them slow.
const MAX_CHECKPOINTS: usize = 1_000;
/// After a long replay, a checkpoint is left this many steps back, as the next step back will need it.
const NEARBY_STEPS: u64 = 2_000;

pub(super) struct Timeline<'p> {
    pub present: State<'p>,
    /// By their times.
    checkpoints: BTreeMap<u64, State<'p>>,
    /// All that has been fed, where `None` closes the input.
    input: Vec<Option<Box<[u8]>>>,
    /// The greatest time and the most output that any state has reached.
    furthest: u64,
    most_printed: usize,
    new_output: Vec<(Stream, Vec<u8>)>,
    /// While this is present, it gets the standard output, even what has been printed before.
    overheard: Option<Vec<u8>>,
}

/// A machine, and how much of the input and the output are behind it.
pub(super) struct State<'p> {
    machine: AnyDebuggee<'p>,
    pieces_fed: usize,
    bytes_printed: usize,
    /// Those of them that went to the standard output.
    standard_bytes: usize,
    /// It has finished or failed, and cannot go on.
    pub has_ended: bool,
    /// It has stopped inside a step, so a copy of it would not stand for its time.
    is_inside_step: bool,
}

impl<'p> Timeline<'p> {
    pub fn new(machine: AnyDebuggee<'p>) -> Timeline<'p> {
        let start = State {
            machine,
            pieces_fed: 0,
            bytes_printed: 0,
            standard_bytes: 0,
            has_ended: false,
            is_inside_step: true,
        };
        let mut timeline = Timeline {
            present: start.fork(),
            checkpoints: BTreeMap::from([(0, start)]),
            input: Vec::new(),
            furthest: 0,
            most_printed: 0,
            new_output: Vec::new(),
            overheard: None,
        };
        timeline.seek(0);
        timeline
    }

    pub fn inspect(&self) -> &dyn Inspect {
        self.present.inspect()
    }

    pub fn console(&mut self) -> &mut Console {
        self.present.machine.console()
    }

    pub fn add_input(&mut self, bytes: &[u8]) {
        self.input.extend(bytes.chunks(INPUT_PIECE_BYTES).map(|piece| Some(piece.into())));
    }

    pub fn close_input(&mut self) {
        self.input.push(None);
    }

    pub fn take_output(&mut self) -> Vec<(Stream, Vec<u8>)> {
        std::mem::take(&mut self.new_output)
    }

    /// Whether no state has yet completed the step that the present one is at.
    pub fn is_at_furthest(&self) -> bool {
        self.present.time() >= self.furthest
    }

    /// Runs the present state for a short while, as [`Debuggee::advance`] does. It stops for input
    /// only if none is left, and never for output.
    ///
    /// [`Debuggee::advance`]: quern_vm::machine::debuggee::Debuggee::advance
    pub fn advance(&mut self, until: u64, traps: &Traps) -> Stop<Error> {
        let now = self.present.time();
        let is_due = self.is_checkpoint_due();
        // A checkpoint has to be between two steps, and fuel may run out anywhere.
        let next_stop = if is_due { until.min(now + 1) } else { until };
        let stop = self.present.machine.advance(next_stop, CHECKPOINT_FUEL / 2, traps);
        self.present.is_inside_step = !matches!(stop, Stop::Step(_) | Stop::Finished);
        self.present.has_ended = matches!(stop, Stop::Finished | Stop::Failed(_));
        self.furthest = self.furthest.max(self.present.time());
        self.collect_output();
        match stop {
            Stop::Step(_) if is_due => self.add_checkpoint(),
            Stop::WantsInput if let Some(piece) = self.input.get(self.present.pieces_fed) => {
                self.present.pieces_fed += 1;
                let input = &mut self.present.machine.console().input;
                match piece {
                    Some(bytes) => input.feed(bytes),
                    None => input.close(),
                }
                return Stop::OutOfFuel;
            }
            _ => {}
        }
        stop
    }

    /// Makes the state at `time` the present one, or else the furthest that has been reached.
    pub fn seek(&mut self, time: u64) {
        let time = time.min(self.furthest);
        let (&from, checkpoint) =
            self.checkpoints.range(..=time).next_back().expect("the start is kept");
        let now = self.present.time();
        if !(from..=time).contains(&now) || now == time && self.present.is_inside_step {
            self.present = checkpoint.fork();
        }
        if time - self.present.time() > 2 * NEARBY_STEPS {
            self.replay_to(time - NEARBY_STEPS);
            self.add_checkpoint();
        }
        self.replay_to(time);
    }

    /// Goes to the last checkpoint before `time`, which is not zero.
    pub fn seek_checkpoint_before(&mut self, time: u64) {
        let (&from, _) = self.checkpoints.range(..time).next_back().expect("the start is kept");
        self.seek(from);
    }

    /// The states before and after the step that begins at `time`. The present stays as it is.
    pub fn around_step(&mut self, time: u64) -> Option<[State<'p>; 2]> {
        let present = (time < self.furthest).then(|| self.present.fork())?;
        self.seek(time);
        let before = self.present.fork();
        self.replay_to(time + 1);
        Some([before, std::mem::replace(&mut self.present, present)])
    }

    /// Goes back to the last step that printed, and gives what it prints.
    ///
    /// The output only grows, so that step is found by bisection. It is most likely near, so the
    /// search first goes back in strides that double.
    pub fn seek_last_output(&mut self) -> Option<Vec<u8>> {
        let mut after = self.present.time();
        self.seek(after);
        let printed = Some(self.present.standard_bytes).filter(|&bytes| bytes > 0)?;
        let (mut before, mut stride) = (0, 1u64);
        while after - before > 1 {
            let time = after - stride.min((after - before) / 2);
            self.seek(time);
            *(if self.present.standard_bytes < printed { &mut before } else { &mut after }) = time;
            stride = stride.saturating_mul(2);
        }
        self.seek(before);
        self.overheard = Some(Vec::new());
        self.replay_to(after);
        let output = self.overheard.take();
        self.seek(before);
        output
    }

    pub fn checkpoint_bytes(&self) -> usize {
        self.checkpoints.values().skip(1).map(|state| state.machine.footprint()).sum()
    }

    fn replay_to(&mut self, time: u64) {
        let is_there =
            |state: &State<'_>| state.has_ended || state.time() == time && !state.is_inside_step;
        while !is_there(&self.present)
            && !matches!(self.advance(time, &Traps::default()), Stop::WantsInput)
        {}
    }

    fn is_checkpoint_due(&self) -> bool {
        let (_, last) =
            self.checkpoints.range(..=self.present.time()).next_back().expect("the start is kept");
        let since = self.present.machine.fuel_used().saturating_sub(last.machine.fuel_used());
        since >= CHECKPOINT_FUEL && {
            let bytes = self.present.machine.footprint();
            since >= bytes as u64 && bytes <= CHECKPOINT_MEMORY
        }
    }

    /// Makes room by dropping the checkpoints whose loss matters least: those that leave a small
    /// gap for their distance from the present. So they are dense nearby, and sparse far away.
    fn add_checkpoint(&mut self) {
        let (now, bytes) = (self.present.time(), self.present.machine.footprint());
        if bytes > CHECKPOINT_MEMORY || self.present.is_inside_step || self.present.has_ended {
            return;
        }
        while self.checkpoint_bytes() + bytes > CHECKPOINT_MEMORY
            || self.checkpoints.len() > MAX_CHECKPOINTS
        {
            let times: Vec<u64> =
                self.checkpoints.keys().copied().chain([self.furthest + 1]).collect();
            let loss = |&&[before, time, after]: &&[u64; 3]| {
                (u128::from(after - before) << 32) / u128::from(time.abs_diff(now) + 1)
            };
            let least = times.array_windows().min_by_key(loss);
            let [_, time, _] = least.expect("there is a checkpoint besides the start");
            self.checkpoints.remove(time);
        }
        self.checkpoints.insert(now, self.present.fork());
    }

    fn collect_output(&mut self) {
        let State { machine, bytes_printed, standard_bytes, .. } = &mut self.present;
        let Ok(()) = machine.console().output.take(|stream, bytes| {
            if stream == Stream::Standard {
                *standard_bytes += bytes.len();
                self.overheard.iter_mut().for_each(|heard| heard.extend_from_slice(bytes));
            }
            let seen = (self.most_printed - *bytes_printed).min(bytes.len());
            *bytes_printed += bytes.len();
            self.most_printed = self.most_printed.max(*bytes_printed);
            self.new_output.extend((seen < bytes.len()).then(|| (stream, bytes[seen..].to_vec())));
            Ok::<(), Infallible>(())
        });
    }
}

impl<'p> State<'p> {
    pub fn inspect(&self) -> &dyn Inspect {
        self.machine.inspect()
    }

    pub fn time(&self) -> u64 {
        self.inspect().time()
    }

    fn fork(&self) -> State<'p> {
        State { machine: self.machine.fork(), ..*self }
    }
}
