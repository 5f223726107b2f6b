//! The debugger in each language, and what those tests share.

// The ban on files and the terminal is for the library, not for its tests.
#![allow(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]

#[path = "../../../tests/common/mod.rs"]
mod common;
mod ippecode;
mod parir;
mod sources;
mod stepping;
mod vypcode;

use quern_driver::debug::Direction::Forwards;
use quern_driver::debug::{
    self, Debugger, Direction, Event, Motion, Place, Reason, Trigger, Variable,
};
use quern_driver::{Compiler, Language, Program, Settings};

pub fn compiler(text: &str, language: Language) -> Compiler {
    let mut compiler = Compiler::new();
    compiler.set_file("a", text, language).unwrap();
    compiler
}

pub fn load(text: &str, language: Language) -> Program {
    debug::program(&compiler(text, language), "a").unwrap()
}

pub fn start(program: &Program) -> Debugger<'_> {
    Debugger::start(program, &Settings { display: (12, 10), ..Settings::default() }).unwrap()
}

pub fn go(debugger: &mut Debugger<'_>, motion: Motion, direction: Direction) -> Reason {
    debugger.go(motion, direction);
    loop {
        match debugger.run() {
            Event::Stopped(reason) => return reason,
            Event::WantsInput => debugger.close_input(),
            _ => {}
        }
    }
}

pub fn line(debugger: &Debugger<'_>) -> usize {
    debugger.position().unwrap().line
}

pub fn value(debugger: &Debugger<'_>, expression: &str) -> String {
    debugger.evaluate(expression, 0).unwrap().value.to_string()
}

pub fn calls(debugger: &Debugger<'_>) -> Vec<String> {
    let calls = debugger.calls(0..usize::MAX).into_iter();
    calls.map(|call| format!("{}:{}", call.function, call.position.line)).collect()
}

/// All that a variable holds, however deep.
pub fn show(debugger: &Debugger<'_>, variable: &Variable) -> String {
    let Some(children) = variable.children else {
        return format!("{} = {}", variable.name, variable.value);
    };
    let children = debugger.children(children, 0..usize::MAX);
    let shown: Vec<_> = children.iter().map(|child| show(debugger, child)).collect();
    format!("{} {{{}}}", variable.name, shown.join(", "))
}

/// Goes on to the end, and gives what `note` says at each stop on the way.
pub fn stops<T>(debugger: &mut Debugger<'_>, note: impl Fn(&Debugger<'_>) -> T) -> Vec<T> {
    let mut notes = Vec::new();
    while !matches!(go(debugger, Motion::Continue, Forwards), Reason::Finished | Reason::Failed(_))
    {
        notes.push(note(debugger));
    }
    notes
}

pub fn watch(debugger: &mut Debugger<'_>, expression: &str) {
    let variable = debugger.evaluate(expression, 0).unwrap();
    debugger.add_watch(&variable, None).unwrap();
}

/// Single steps take the slow way through a machine, and replays and breakpoints the fast one.
pub fn assert_that_fast_runs_agree_with_single_steps(program: &Program) {
    let state = |debugger: &Debugger<'_>| {
        let scopes: Vec<_> = debugger.scopes(0).iter().map(|it| show(debugger, it)).collect();
        let slot = debugger.evaluate("[0:0]", 0).ok().map(|slot| slot.location);
        (debugger.position().map(|it| it.line), calls(debugger), scopes, slot)
    };
    let mut debugger = start(program);
    let mut states = vec![state(&debugger)];
    while debugger.position().is_some() {
        assert!(!matches!(go(&mut debugger, Motion::Step, Forwards), Reason::Failed(_)));
        assert_eq!(debugger.time(), states.len() as u64);
        states.push(state(&debugger));
    }
    assert!(states.len() > 100);
    for (time, expected) in states.iter().enumerate().rev() {
        debugger.go_to_time(time as u64);
        assert_eq!((debugger.time(), &state(&debugger)), (time as u64, expected));
    }
    for wanted in 1..=states.iter().filter_map(|state| state.0).max().unwrap() {
        let mut debugger = start(program);
        debugger.add_breakpoint(&Place::Line(wanted), None).unwrap();
        let times = stops(&mut debugger, |debugger| debugger.time() as usize);
        let Trigger::Reached { line, .. } = debugger.breakpoints()[0].trigger else {
            panic!("it is no watch")
        };
        let expected: Vec<_> = (1..states.len()).filter(|&at| states[at].0 == Some(line)).collect();
        assert_eq!(times, expected, "line {line}");
    }
}
