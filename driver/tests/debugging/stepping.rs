//! However the debugger gets to a step, it finds the state of a fresh run to that step.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use quern_driver::debug::{
    CHECKPOINT_MEMORY, Debugger, Direction, Event, Motion, Place, Reason, Variable,
};
use quern_driver::{Language, Program, Settings};

use crate::common::Case;
use crate::{compiler, load};

/// These run for long enough to leave checkpoints behind, and to collect garbage.
const LONG: [(Language, &str); 4] = [
    (
        Language::Vyp,
        "class Cell : Object { int n; Cell next; }
         Cell push(Cell next, int n) {
             Cell cell = new Cell;
             cell.next = next; cell.n = n;
             return cell;
         }
         void main(void) {
             Cell all, none; int step = readInt();
             for (int i = 0; i < 120000; i = i + 1) {
                 all = push(all, i * step);
                 if (i / 20000 * 20000 == i) { all = none; print(i, readString()); }
             }
         }",
    ),
    (
        Language::Parl,
        "fun roll() -> int { return __random_int 36; }
         for (let i:int = 0; i < 60000; i = i + 1) {
             __write roll(), roll(), i as colour;
             if (i % 20000 == 0) { __print roll(); }
         }",
    ),
    (
        Language::Vc,
        "int table[50];
         int main() {
             int i, step = getInt();
             for (i = 0; i < 300000; i = i + 1)
                 table[i - i / 50 * 50] = i * step;
             putIntLn(table[7]);
         }",
    ),
    (
        Language::IppeCode,
        "READINT step\nMOV n 0\nLABEL @again\nCALL @add\nJUMPIFLT @again n 2000000\nPRINTLN n\nJUMP @end\n\
         LABEL @add\nPUSH n\nPOP m\nADD n m step\nRETURN\nLABEL @end",
    ),
];
const INPUT: &[u8] = b"3\nfirst\nsecond\n5\n6\n";

#[derive(Clone, Debug)]
enum Action {
    Go(Motion, Direction),
    /// To this share of the furthest time so far.
    Jump(f64),
    /// Continues for so many turns, and pauses.
    Interrupt(usize),
    Break(usize),
    Watch(usize),
    DeleteAll,
}

fn action() -> impl Strategy<Value = Action> {
    let motions = [Motion::Step, Motion::Step, Motion::Next, Motion::Finish, Motion::Continue];
    let directions = [Direction::Forwards, Direction::Forwards, Direction::Backwards];
    prop_oneof![
        12 => (prop::sample::select(motions.to_vec()), prop::sample::select(directions.to_vec()))
            .prop_map(|(motion, direction)| Action::Go(motion, direction)),
        2 => (0.0..1.0).prop_map(Action::Jump),
        1 => (1..4usize).prop_map(Action::Interrupt),
        2 => any::<usize>().prop_map(Action::Break),
        1 => any::<usize>().prop_map(Action::Watch),
        1 => Just(Action::DeleteAll),
    ]
}

#[test]
fn the_test_programs_have_the_states_of_fresh_runs() {
    for case in Case::all("programs").iter().filter(|case| case.beside("base").is_none()) {
        let language = Language::detect(&case.path, "").unwrap();
        let input = case.beside("in").unwrap_or_default();
        wander_with_target(&case.text, language, input.as_bytes(), 30);
    }
}

#[test]
fn so_do_programs_that_run_past_many_checkpoints() {
    for (language, text) in LONG {
        wander_with_target(text, language, INPUT, 14);
    }
}

#[test]
fn a_step_back_undoes_a_step() {
    for (language, text) in LONG {
        let program = load(text, language);
        let mut run = Run::new(&program, INPUT);
        let times: Vec<u64> =
            (0..40).map(|_| run.time_after(Motion::Step, Direction::Forwards)).collect();
        for &time in times.iter().rev().skip(1).chain(&[0]) {
            assert_eq!(run.time_after(Motion::Step, Direction::Backwards), time, "{language:?}");
        }
        assert!(matches!(run.go(Motion::Step, Direction::Backwards), Reason::Start));
    }
}

fn wander_with_target(text: &str, language: Language, input: &[u8], actions: usize) {
    let program = load(text, language);
    let config = Config {
        cases: 1,
        max_shrink_iters: 0,
        failure_persistence: None,
        rng_seed: RngSeed::Fixed(text.len() as u64),
        ..Config::default()
    };
    let outcome = TestRunner::new(config)
        .run(&prop::collection::vec(action(), actions), |actions| {
            wander(&program, text.lines().count(), input, &actions)
        });
    outcome.unwrap_or_else(|error| panic!("{text}\n{language:?}: {error}"));
    let target =
        language.target_ending().and_then(|ending| Language::detect(format!("a.{ending}"), ""));
    if let Some(target) = target {
        let code = compiler(text, language).target_code("a").unwrap();
        wander_with_target(&code, target, input, actions);
    }
}

fn wander(
    program: &Program,
    lines: usize,
    input: &[u8],
    actions: &[Action],
) -> Result<(), TestCaseError> {
    let (mut run, mut furthest) = (Run::new(program, input), 0);
    let mut seen = Vec::new();
    for action in actions {
        let (before, mut has_failed) = (run.debugger.time(), false);
        match *action {
            Action::Go(motion, direction) => {
                has_failed = matches!(run.go(motion, direction), Reason::Failed(_));
                let now = run.debugger.time();
                let is_forwards = direction == Direction::Forwards;
                prop_assert_eq!(now >= before.max((!is_forwards).into()), is_forwards);
            }
            Action::Jump(share) => run.debugger.go_to_time((furthest as f64 * share) as u64),
            Action::Interrupt(turns) => {
                run.debugger.go(Motion::Continue, Direction::Forwards);
                has_failed = matches!((0..turns).find_map(|_| run.turn()), Some(Reason::Failed(_)));
                run.debugger.pause();
            }
            Action::Break(line) => {
                _ = run.debugger.add_breakpoint(&Place::Line(1 + line % lines), None)
            }
            Action::Watch(which) => {
                let places: Vec<_> = variables(&run.debugger)
                    .into_iter()
                    .filter(|it| it.location.is_some())
                    .collect();
                places
                    .get(which % places.len().max(1))
                    .map(|it| run.debugger.add_watch(it, None).unwrap());
            }
            Action::DeleteAll => {
                (0..=actions.len() as u32).for_each(|id| _ = run.debugger.remove_breakpoint(id))
            }
        }
        furthest = furthest.max(run.debugger.time());
        // A source program fails in the middle of a step, where no other run can be made to stop.
        if matches!(action, Action::Go(..) | Action::Jump(_) | Action::Interrupt(_)) && !has_failed
        {
            seen.push((run.debugger.time(), state(&mut run.debugger)));
        }
        prop_assert!(run.debugger.checkpoint_bytes() <= CHECKPOINT_MEMORY);
    }

    // The fresh run only ever goes forwards.
    seen.sort_by_key(|(time, _)| *time);
    let mut fresh = Run::new(program, input);
    for (time, found) in seen {
        fresh.debugger.go_forwards_to(time);
        while fresh.turn().is_none() {}
        prop_assert_eq!(found, state(&mut fresh.debugger), "at step {}", time);
    }
    // Output that had been repeated or lost would show here.
    (0..=actions.len() as u32).for_each(|id| _ = run.debugger.remove_breakpoint(id));
    for run in [&mut run, &mut fresh] {
        run.go(Motion::Continue, Direction::Forwards);
    }
    prop_assert_eq!(run.output, fresh.output);
    Ok(())
}

/// Feeds the input a few bytes at a time, and gathers the output.
struct Run<'p> {
    debugger: Debugger<'p>,
    input: std::slice::Chunks<'p, u8>,
    output: Vec<u8>,
}

impl<'p> Run<'p> {
    fn new(program: &'p Program, input: &'p [u8]) -> Run<'p> {
        let debugger = Debugger::start(program, &Settings::default()).unwrap();
        Run { debugger, input: input.chunks(3), output: Vec::new() }
    }

    fn go(&mut self, motion: Motion, direction: Direction) -> Reason {
        self.debugger.go(motion, direction);
        std::iter::repeat_with(|| self.turn()).flatten().next().unwrap()
    }

    fn time_after(&mut self, motion: Motion, direction: Direction) -> u64 {
        self.go(motion, direction);
        self.debugger.time()
    }

    fn turn(&mut self) -> Option<Reason> {
        let event = self.debugger.run();
        self.output.extend(self.debugger.take_output().into_iter().flat_map(|(_, bytes)| bytes));
        match event {
            Event::Stopped(reason) => return Some(reason),
            Event::WantsInput => match self.input.next() {
                Some(piece) => self.debugger.feed(piece),
                None => self.debugger.close_input(),
            },
            Event::Running | Event::WantsToWait(_) => {}
        }
        None
    }
}

fn state(debugger: &mut Debugger<'_>) -> String {
    let (position, calls, picture) =
        (debugger.position(), debugger.calls(0..20), debugger.picture());
    format!("{position:?}\n{calls:?}\n{:?}\n{:?}", variables(debugger), picture.pixels())
}

/// All that the two innermost frames show, three levels deep.
fn variables(debugger: &Debugger<'_>) -> Vec<Variable> {
    let mut level: Vec<_> =
        (0..debugger.depth().min(2)).flat_map(|frame| debugger.scopes(frame)).collect();
    let mut all = level.clone();
    for most in [40, 8, 4] {
        level = level
            .iter()
            .filter_map(|it| it.children)
            .flat_map(|it| debugger.children(it, 0..most))
            .collect();
        all.extend(level.iter().cloned());
    }
    all
}
