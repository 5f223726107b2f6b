//! A program under the debugger.

use quern_driver::debug::{
    self, Children, Debugger, Direction, Event, Motion, Place, Reason, Value,
};
use quern_driver::{Compiler, Lines, Program};
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::run::{Launch, Printed, Progress, printed, rgba};
use crate::{Answer, Answers, answers};

const MAX_CALLS: usize = 50;

self_cell::self_cell!(
    struct OwnedDebugger {
        owner: Program,
        #[not_covariant]
        dependent: Debugger,
    }
);

#[wasm_bindgen]
pub struct Session {
    debugger: OwnedDebugger,
    lines: Lines<'static>,
    /// The groups of variables that the page has been told of since the last motion.
    groups: Vec<Children>,
}

#[derive(Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum MotionName {
    Continue,
    Step,
    Next,
    Finish,
}

#[derive(Serialize, Tsify)]
pub struct Whereabouts {
    /// How many steps have been made.
    time: f64,
    /// Of the next step, unless the program has finished.
    line: Option<usize>,
    depth: usize,
    /// The innermost of the `depth` calls.
    calls: Vec<Call>,
}

#[derive(Serialize, Tsify)]
pub struct Call {
    name: String,
    line: usize,
}

#[derive(Serialize, Tsify)]
pub struct Variable {
    name: String,
    value: String,
    note: Option<String>,
    /// As CSS writes it, if the value is a colour.
    colour: Option<String>,
    children: Option<Group>,
}

#[derive(Serialize, Tsify)]
pub struct Group {
    handle: usize,
    count: usize,
}

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new(launch: Ts<Launch>) -> Result<Session, JsError> {
        let (launch, mut compiler) = (launch.to_rust()?, Compiler::new());
        let name = launch.source.load(&mut compiler)?;
        let debugger = OwnedDebugger::try_new(debug::program(&compiler, &name)?, |program| {
            Debugger::start(program, &launch.settings())
        })?;
        Ok(Session { debugger, lines: Lines::owning(launch.source.text), groups: Vec::new() })
    }

    /// Replaces all breakpoints, and gives the lines at which they have come to stand.
    #[wasm_bindgen(js_name = setBreakpoints)]
    pub fn set_breakpoints(&mut self, lines: Vec<usize>) -> Vec<usize> {
        self.with(|debugger| {
            while let Some(id) = debugger.breakpoints().last().map(|it| it.id) {
                debugger.remove_breakpoint(id);
            }
            let add = |line| {
                debugger.add_breakpoint(&Place::Line(line), None).ok()?;
                debugger.line_of(&Place::Line(line)).ok()
            };
            lines.into_iter().filter_map(add).collect()
        })
    }

    pub fn go(&mut self, motion: Ts<MotionName>, is_backwards: bool) -> Result<(), JsError> {
        let motion = match motion.to_rust()? {
            MotionName::Continue => Motion::Continue,
            MotionName::Step => Motion::Step,
            MotionName::Next => Motion::Next,
            MotionName::Finish => Motion::Finish,
        };
        let direction = if is_backwards { Direction::Backwards } else { Direction::Forwards };
        self.groups.clear();
        self.with(|debugger| debugger.go(motion, direction));
        Ok(())
    }

    pub fn pause(&mut self) {
        self.with(|debugger| debugger.pause());
    }

    pub fn advance(&mut self) -> Answer<Progress> {
        let paused = |reason: &str| Progress::Paused { reason: reason.to_owned() };
        let progress = match self.with(|debugger| debugger.run()) {
            Event::Running => Progress::Running,
            Event::WantsInput => Progress::WantsInput,
            Event::WantsToWait(duration) => Progress::waiting(duration),
            Event::Stopped(Reason::Finished) => Progress::Finished,
            Event::Stopped(Reason::Failed(error)) => Progress::failure(&error, &self.lines),
            Event::Stopped(Reason::Start) => paused("At the start"),
            Event::Stopped(Reason::Breakpoint(_)) => paused("At a breakpoint"),
            Event::Stopped(_) => paused("Paused"),
        };
        Ok(progress.into_ts()?)
    }

    /// Without a text, this ends the input.
    pub fn feed(&mut self, text: Option<String>) {
        self.with(|debugger| match text {
            Some(text) => debugger.feed(text.as_bytes()),
            None => debugger.close_input(),
        });
    }

    #[wasm_bindgen(js_name = takeOutput)]
    pub fn take_output(&mut self) -> Answers<Printed> {
        printed(self.with(|debugger| debugger.take_output()))
    }

    pub fn pixels(&mut self) -> Vec<u8> {
        rgba(&self.with(|debugger| debugger.picture()))
    }

    pub fn whereabouts(&mut self) -> Answer<Whereabouts> {
        let call =
            |call: quern_driver::Call| Call { name: call.function, line: call.position.line };
        let whereabouts = self.with(|debugger| Whereabouts {
            time: debugger.time() as f64,
            line: debugger.position().map(|position| position.line),
            depth: debugger.depth(),
            calls: debugger.calls(0..MAX_CALLS).into_iter().map(call).collect(),
        });
        Ok(whereabouts.into_ts()?)
    }

    pub fn scopes(&mut self, frame: usize) -> Answers<Variable> {
        let found = self.with(|debugger| debugger.scopes(frame));
        self.describe(found)
    }

    pub fn children(&mut self, handle: usize, from: usize, to: usize) -> Answers<Variable> {
        let Some(&group) = self.groups.get(handle) else { return Ok(Vec::new()) };
        let found = self.with(|debugger| debugger.children(group, from..to));
        self.describe(found)
    }

    fn describe(&mut self, variables: Vec<debug::Variable>) -> Answers<Variable> {
        answers(variables.into_iter().map(|variable| Variable {
            name: variable.name,
            value: variable.value.to_string(),
            note: variable.note,
            colour: matches!(variable.value, Value::Colour(_)).then(|| variable.value.to_string()),
            children: variable.children.map(|children| {
                self.groups.push(children);
                Group { handle: self.groups.len() - 1, count: children.count }
            }),
        }))
    }

    fn with<R>(&mut self, work: impl FnOnce(&mut Debugger<'_>) -> R) -> R {
        self.debugger.with_dependent_mut(|_, debugger| work(debugger))
    }
}
