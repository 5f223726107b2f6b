//! What a debugger needs to know of code that was lowered for it.

use quern_db::Name;
use quern_ty::Ty;

use crate::mir::Var;

/// The steps and the variables of all the functions of a program.
#[derive(Debug, Default)]
pub struct Steps {
    /// One for each [`Op::Mark`](crate::mir::Op::Mark).
    pub steps: Vec<Step>,
    pub locals: Vec<Local>,
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// Where it starts in the file.
    pub offset: usize,
    /// Whether it is the rest of a statement, after a call has returned.
    pub is_midway: bool,
    /// The last of the [`Steps::locals`] that are in scope. Its `outer` leads to the others.
    pub scope: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct Local {
    /// This is `None` for `this`.
    pub name: Option<Name>,
    pub ty: Ty,
    pub var: Var,
    /// The last of the locals that were in scope before it.
    pub outer: Option<usize>,
}
