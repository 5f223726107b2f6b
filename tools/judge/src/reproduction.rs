//! What it takes to run the code of a finding again, in the debugger.

use quern_driver::{Execution, Language, Program, Settings, Stop};

use crate::trial::Kind;
use crate::{Finding, reference};

pub struct Reproduction<'f> {
    /// What the student's compiler wrote.
    pub code: &'f str,
    pub language: Language,
    /// This is `None` if there is no input, and the code asks for none.
    pub input: Option<&'f str>,
    /// Code that does not load can be checked, but not run.
    pub loads: bool,
}

impl Finding {
    /// Gives `None` unless the finding is about wrong or faulty code for one of our machines.
    pub fn reproduction(&self) -> Option<Reproduction<'_>> {
        let Finding { case, failure, .. } = self;
        let language = match case.language {
            Language::Vyp => Language::VypCode,
            Language::Parl => Language::ParIr,
            _ => return None,
        };
        let is_about_code = !case.expected.is_rejected
            && matches!(
                failure.kind,
                Kind::WrongOutput | Kind::BadCode | Kind::WrongStatus | Kind::TimedOut
            );
        let code = failure.code.as_deref().filter(|_| is_about_code)?;
        let program = reference::compile("program", code, language.into()).ok();
        let input = program.as_ref().filter(|it| !case.input.is_empty() || asks_for_input(it));
        let input = input.map(|_| case.input.as_str());
        Some(Reproduction { code, language, input, loads: program.is_some() })
    }
}

fn asks_for_input(program: &Program) -> bool {
    let settings = Settings { max_memory: reference::MAX_MEMORY, ..Settings::default() };
    let Ok(mut execution) = Execution::start(program, &settings) else { return false };
    while execution.fuel_used() < reference::FUEL {
        match execution.run(reference::FUEL) {
            Stop::WantsInput => return true,
            Stop::Finished | Stop::Failed(_) => break,
            _ => drop(execution.take_output()),
        }
    }
    false
}
