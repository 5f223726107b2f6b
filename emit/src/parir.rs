//! MIR to PArIR. `docs/parl.md` describes the frames and how arrays keep their order.

mod call;
mod expression;
mod function;
mod trees;

pub(crate) use function::translate;

/// The code of one function. Its jumps are relative, so it can stand anywhere in a program.
#[derive(Debug, PartialEq, Eq)]
pub struct ParIrFunction {
    pub(crate) code: String,
}

/// The top level goes first, as in the course's listings.
pub(crate) fn link(functions: &[&ParIrFunction], out: &mut String) {
    let (top_level, others) = functions.split_last().expect("every program has a top level");
    out.extend([top_level].into_iter().chain(others).map(|function| function.code.as_str()));
}
