//! What Quern makes of a program. Runs are limited by fuel, so every computer gives the same verdict.

use quern_driver::{Compiler, Dialect, Engine, Error, Execution, Failure, Program, Settings, Stop};

use crate::case::Expected;

/// A test program that needs more than this is too slow to judge by.
pub(crate) const FUEL: u64 = 20_000_000;
pub(crate) const MAX_MEMORY: usize = 256 << 20;
/// A program that prints more than this is taken to be endless.
const MAX_OUTPUT: usize = 1 << 20;

/// How a run on one of our machines went.
#[derive(Debug)]
pub struct Run {
    pub output: String,
    /// `None` if nothing is drawn on the display.
    pub pixels: Option<Vec<u32>>,
    /// The run-time error, or where the run stood when it was given up.
    pub error: Option<Error>,
    pub is_endless: bool,
    pub fuel_used: u64,
}

impl Run {
    /// The run-time error, with its place and its calls.
    pub(crate) fn fault(&self) -> Option<&Failure> {
        match &self.error {
            Some(Error::Failed(fault)) => Some(fault),
            _ => None,
        }
    }

    /// Whether it ended with a run-time error that has this code.
    pub(crate) fn fails_with(&self, code: &str) -> bool {
        self.fault().is_some_and(|fault| fault.diagnostic().code == code)
    }
}

pub fn compile(name: &str, text: &str, dialect: Dialect) -> Result<Program, Error> {
    let mut compiler = Compiler::new();
    compiler.set_file(name, text, dialect)?;
    compiler.program(name)
}

/// The code that Quern writes for the course's machine.
pub(crate) fn target_code(text: &str, dialect: Dialect) -> Result<String, Error> {
    let mut compiler = Compiler::new();
    compiler.set_file("program", text, dialect)?;
    compiler.target_code("program")
}

pub(crate) fn compile_and_run(
    text: &str,
    input: &str,
    dialect: Dialect,
    fuel: u64,
) -> Result<Run, Error> {
    run(&compile("program", text, dialect)?, input, fuel)
}

pub fn run(program: &Program, input: &str, fuel: u64) -> Result<Run, Error> {
    let settings = Settings { max_memory: MAX_MEMORY, engine: Engine::Vm, ..Settings::default() };
    let mut execution = Execution::start(program, &settings)?;
    execution.feed(input.as_bytes());
    execution.close_input();
    let mut output = Vec::new();
    let (error, is_endless) = loop {
        let left = fuel.saturating_sub(execution.fuel_used());
        if left == 0 || output.len() > MAX_OUTPUT {
            break (Some(execution.out_of_time()), true);
        }
        let stop = execution.run(left);
        output.extend(execution.take_output());
        match stop {
            Stop::Finished => break (None, false),
            Stop::Failed(error) => break (Some(error), false),
            _ => {}
        }
    };
    let pixels = execution.picture().pixels().to_vec();
    Ok(Run {
        output: String::from_utf8_lossy(&output).into_owned(),
        pixels: pixels.iter().any(|&pixel| pixel != 0).then_some(pixels),
        error,
        is_endless,
        fuel_used: execution.fuel_used(),
    })
}

/// What a program should do. `None` if it does not come to an end within the limits.
pub fn expect(text: &str, input: &str, dialect: Dialect) -> Option<Expected> {
    let run = match compile_and_run(text, input, dialect, FUEL) {
        Ok(run) => run,
        Err(Error::Rejected(report)) => {
            let statuses = vec![report.exit_status()];
            return Some(Expected { is_rejected: true, statuses, ..Expected::default() });
        }
        Err(_) => return None,
    };
    let is_at_limit =
        run.is_endless || run.fails_with("out-of-memory") || run.fails_with("stack-overflow");
    let Run { output, pixels, error, .. } = run;
    let statuses = vec![error.map_or(0, |error| error.exit_status())];
    (!is_at_limit).then_some(Expected { is_rejected: false, statuses, output, pixels })
}
