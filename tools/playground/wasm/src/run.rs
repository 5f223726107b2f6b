//! A program that runs a slice at a time, so that its worker stays able to answer.

use quern_driver::debug::Stream;
use quern_driver::{Compiler, Error, Execution, Lines, Picture, Program, Settings, Stop, Style};
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::document::Problem;
use crate::language::Source;
use crate::{Answer, Answers, answers};

/// It lasts a few milliseconds.
const SLICE: u64 = 1 << 20;
/// A module has 4 GiB at most, and on a phone far less.
const MAX_MEMORY: usize = 256 << 20;

#[derive(Deserialize, Tsify)]
pub struct Launch {
    pub source: Source,
    width: usize,
    height: usize,
    seed: u32,
}

/// Why a program has paused or ended.
#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Progress {
    Running,
    WantsInput,
    Waiting {
        milliseconds: f64,
    },
    /// The debugger has stopped, for the reason given.
    Paused {
        reason: String,
    },
    Finished,
    Failed {
        report: String,
        status: u8,
        problem: Option<Box<Problem>>,
    },
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Printed {
    text: String,
    /// Otherwise it is a warning of the machine's, or comes from a debugging instruction.
    is_standard: bool,
}

self_cell::self_cell!(
    struct OwnedExecution {
        owner: Program,
        #[not_covariant]
        dependent: Execution,
    }
);

#[wasm_bindgen]
pub struct Run {
    execution: OwnedExecution,
    lines: Lines<'static>,
}

#[wasm_bindgen]
impl Run {
    #[wasm_bindgen(constructor)]
    pub fn new(launch: Ts<Launch>) -> Result<Run, JsError> {
        let (launch, mut compiler) = (launch.to_rust()?, Compiler::new());
        let name = launch.source.load(&mut compiler)?;
        let execution = OwnedExecution::try_new(compiler.program(&name)?, |program| {
            Execution::start(program, &launch.settings())
        })?;
        Ok(Run { execution, lines: Lines::owning(launch.source.text) })
    }

    pub fn advance(&mut self) -> Answer<Progress> {
        let progress = match self.execution.with_dependent_mut(|_, it| it.run(SLICE)) {
            Stop::Finished => Progress::Finished,
            Stop::Failed(error) => Progress::failure(&error, &self.lines),
            Stop::WantsInput => Progress::WantsInput,
            Stop::WantsToWait(duration) => Progress::waiting(duration),
            Stop::OutOfFuel | Stop::HasOutput | Stop::Drawn | Stop::Step(_) => Progress::Running,
        };
        Ok(progress.into_ts()?)
    }

    /// Without a text, this ends the input.
    pub fn feed(&mut self, text: Option<String>) {
        self.execution.with_dependent_mut(|_, execution| match text {
            Some(text) => execution.feed(text.as_bytes()),
            None => execution.close_input(),
        });
    }

    #[wasm_bindgen(js_name = takeOutput)]
    pub fn take_output(&mut self) -> Answers<Printed> {
        printed(self.execution.with_dependent_mut(|_, it| it.take_streams()))
    }

    pub fn pixels(&mut self) -> Vec<u8> {
        rgba(&self.execution.with_dependent_mut(|_, it| it.picture()))
    }
}

impl Launch {
    pub fn settings(&self) -> Settings {
        Settings {
            max_memory: MAX_MEMORY,
            display: (self.width, self.height),
            seed: self.seed.into(),
            debugs: true,
            ..Settings::default()
        }
    }
}

impl Progress {
    pub fn waiting(duration: std::time::Duration) -> Progress {
        Progress::Waiting { milliseconds: duration.as_secs_f64() * 1000.0 }
    }

    pub fn failure(error: &Error, lines: &Lines<'_>) -> Progress {
        let (report, problem) = match error {
            Error::Failed(failure) => (
                failure.render(Style::Plain),
                Some(Problem::new(failure.diagnostic(), lines).into()),
            ),
            other => (other.to_string(), None),
        };
        Progress::Failed { report, status: error.exit_status(), problem }
    }
}

/// A machine prints whole characters, so no part ends inside one.
pub fn printed(parts: Vec<(Stream, Vec<u8>)>) -> Answers<Printed> {
    answers(parts.into_iter().map(|(stream, bytes)| Printed {
        text: String::from_utf8_lossy(&bytes).into_owned(),
        is_standard: stream == Stream::Standard,
    }))
}

/// The pixels as a canvas takes them.
pub fn rgba(picture: &Picture) -> Vec<u8> {
    picture.pixels().iter().flat_map(|pixel| (pixel << 8 | 0xff).to_be_bytes()).collect()
}
