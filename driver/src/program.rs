//! A compiled program.

use std::fmt;
use std::sync::Arc;

use quern_vm::bytecode;

use crate::Runner;
use crate::source::Source;
use crate::target::TargetCode;

/// A compiled file. It needs no [`Compiler`](crate::Compiler), is cheap to clone, and may run any
/// number of times, on several threads at once.
#[derive(Clone)]
pub struct Program {
    pub(crate) code: Code,
    pub(crate) source: Source,
    /// The same source program, if it has been compiled for the debugger too.
    pub(crate) debuggable: Option<Arc<bytecode::debug::Debuggable>>,
}

#[derive(Clone)]
pub(crate) enum Code {
    /// With the dialect that it was compiled from.
    Bytecode(Arc<bytecode::Program>, quern_db::Dialect),
    Target(Arc<dyn TargetCode>),
}

impl Program {
    pub(crate) fn new(code: Code, source: Source) -> Program {
        Program { code, source, debuggable: None }
    }

    /// Prepares a run: with empty input, its output thrown away, 1 GiB of memory and no timeout.
    pub fn runner(&self) -> Runner<'_> {
        Runner::new(self)
    }

    /// Whether its language can draw.
    pub(crate) fn has_display(&self) -> bool {
        match &self.code {
            Code::Bytecode(_, dialect) => dialect.language == quern_db::Language::Parl,
            Code::Target(code) => code.has_display(),
        }
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("source", &self.source).finish_non_exhaustive()
    }
}
