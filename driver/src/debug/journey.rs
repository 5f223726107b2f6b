//! A motion that is under way.
//!
//! Forwards, it runs until it meets a reason to stop. Backwards, it cannot run, so it searches: it
//! replays the stretch since the last checkpoint, and notes the last reason that it meets there. If
//! there is none, it tries the stretch before that.

use quern_vm::machine::Stop;
use quern_vm::machine::debuggee::{Inspect, Traps};

use super::breakpoints::Breakpoints;
use super::timeline::Timeline;
use super::{Direction, Event, Motion, Reason};

/// So many stops that turn out not to count are passed in one go, before the caller has a turn.
const STOPS_PER_TURN: usize = 10_000;

pub(super) struct Journey {
    goal: Goal,
    /// This is `None` for a journey forwards.
    search: Option<Search>,
}

/// Where the motion itself ends, unless a breakpoint comes first.
#[derive(Clone, Copy)]
struct Goal {
    /// At the first step with no more calls under way than this. `None` is for a `Continue`.
    depth: Option<usize>,
    /// A stop in the middle of a statement ends the motion only with fewer calls under way than this.
    midway_below: usize,
    /// A motion forwards also ends at this time, which is `u64::MAX` for never.
    time: u64,
}

struct Search {
    /// Only earlier times count. All from here to the journey's start have been searched.
    end: u64,
    /// The start of the stretch that is being replayed, if one is.
    stretch: Option<u64>,
    found: Option<(u64, Reason)>,
    is_first_stretch: bool,
}

impl Journey {
    pub fn new(motion: Motion, direction: Direction, timeline: &Timeline<'_>) -> Journey {
        let here = timeline.inspect().depth();
        let depth = match motion {
            Motion::Continue => None,
            Motion::Step => Some(usize::MAX),
            // Once the program has finished, there is no call to stay in.
            Motion::Next | Motion::Finish if timeline.inspect().offset().is_none() => {
                Some(usize::MAX)
            }
            Motion::Next => Some(here),
            Motion::Finish => Some(here.saturating_sub(1)),
        };
        let is_backwards = direction == Direction::Backwards;
        let midway_below = match motion {
            Motion::Step => usize::MAX,
            _ if is_backwards => 0,
            _ => here,
        };
        let search = Search {
            end: timeline.present.time(),
            stretch: None,
            found: None,
            is_first_stretch: true,
        };
        Journey {
            goal: Goal { depth, midway_below, time: u64::MAX },
            search: is_backwards.then_some(search),
        }
    }

    pub fn forwards_to(time: u64) -> Journey {
        Journey { goal: Goal { depth: None, midway_below: 0, time }, search: None }
    }

    pub fn go_on(&mut self, timeline: &mut Timeline<'_>, breakpoints: &Breakpoints) -> Event {
        let traps = Traps { depth: self.goal.depth, ..breakpoints.traps() };
        for _ in 0..STOPS_PER_TURN {
            let event = match &mut self.search {
                None => self.goal.run_forwards(timeline, breakpoints, &traps),
                Some(search) => search.go_on(self.goal, timeline, breakpoints, &traps),
            };
            if let Some(event) = event {
                return event;
            }
        }
        Event::Running
    }

    /// Leaves the timeline between two steps.
    pub fn give_up(self, timeline: &mut Timeline<'_>) {
        timeline.seek(self.search.map_or(timeline.present.time(), |search| search.end));
    }
}

impl Goal {
    /// Gives `None` after a stop that does not count.
    fn run_forwards(
        self,
        timeline: &mut Timeline<'_>,
        breakpoints: &Breakpoints,
        traps: &Traps,
    ) -> Option<Event> {
        if timeline.present.has_ended {
            // The last step is run again, to end in the same way. Only a step that failed is not
            // counted, so a run that has finished goes back by one.
            let time = timeline.present.time();
            timeline.seek(time.saturating_sub(timeline.inspect().offset().is_none().into()));
        }
        Some(match timeline.advance(self.time, traps) {
            Stop::Step(_) => {
                let machine = timeline.inspect();
                Event::Stopped(
                    breakpoints
                        .written(machine)
                        .or_else(|| self.reason_at(machine, breakpoints))?,
                )
            }
            Stop::Finished => Event::Stopped(Reason::Finished),
            Stop::Failed(error) => Event::Stopped(Reason::Failed(error)),
            Stop::WantsInput => Event::WantsInput,
            Stop::WantsToWait(duration) if timeline.is_at_furthest() => {
                Event::WantsToWait(duration)
            }
            _ => Event::Running,
        })
    }

    /// Why to stop before the machine's next step, if there is a reason.
    fn reason_at(self, machine: &dyn Inspect, breakpoints: &Breakpoints) -> Option<Reason> {
        let has_arrived = self.depth.is_some_and(|depth| machine.depth() <= depth)
            && (!machine.is_midway() || machine.depth() < self.midway_below);
        breakpoints
            .reached(machine)
            .or((has_arrived || machine.time() == self.time).then_some(Reason::Arrived))
    }
}

impl Search {
    /// Gives `None` after a stop that does not end the search.
    fn go_on(
        &mut self,
        goal: Goal,
        timeline: &mut Timeline<'_>,
        breakpoints: &Breakpoints,
        traps: &Traps,
    ) -> Option<Event> {
        let Some(start) = self.stretch else {
            return self.start_stretch(goal, timeline, breakpoints);
        };
        let stop = timeline.advance(self.end, traps);
        if !matches!(stop, Stop::Step(_) | Stop::Finished | Stop::Failed(_) | Stop::WantsInput) {
            return Some(Event::Running);
        }
        let (machine, now) = (timeline.inspect(), timeline.present.time());
        if let Some(reason) = breakpoints.written(machine) {
            self.found = Some((now - 1, reason));
        }
        if now < self.end && matches!(stop, Stop::Step(_)) {
            self.note(goal, timeline, breakpoints);
            return None;
        }
        let Some((time, reason)) = self.found.take() else {
            (self.end, self.stretch) = (start, None);
            return Some(Event::Running);
        };
        timeline.seek(time);
        Some(Event::Stopped(reason))
    }

    fn start_stretch(
        &mut self,
        goal: Goal,
        timeline: &mut Timeline<'_>,
        breakpoints: &Breakpoints,
    ) -> Option<Event> {
        if self.end == 0 {
            timeline.seek(0);
            return Some(Event::Stopped(Reason::Start));
        }
        // Most searches end within a few steps. This leaves a checkpoint that makes those quick.
        if std::mem::take(&mut self.is_first_stretch) {
            timeline.seek(self.end - 1);
        }
        timeline.seek_checkpoint_before(self.end);
        self.stretch = Some(timeline.present.time());
        self.note(goal, timeline, breakpoints);
        None
    }

    fn note(&mut self, goal: Goal, timeline: &Timeline<'_>, breakpoints: &Breakpoints) {
        if let Some(reason) = goal.reason_at(timeline.inspect(), breakpoints) {
            self.found = Some((timeline.present.time(), reason));
        }
    }
}
