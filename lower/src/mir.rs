//! MIR: a function as a control-flow graph of three-address code.
//!
//! Nothing here knows of a source language, a position or another function's body. Functions,
//! classes, fields and vtable slots are named by [`Symbol`], and only linking numbers them.
//!
//! Variables may be assigned many times, and each is assigned on every path before it is read.

mod liveness;
mod op;
mod print;
mod program;
mod value;

use quern_db::Site;

pub use liveness::{Crossing, Liveness};
pub use op::{Arithmetic, Comparison, Condition, Op};
pub use program::{Class, Method, Outline, Storage, Symbol};
pub use quern_hir::Builtin;
pub use value::{Const, Operand, Scalar, StringId, Type, Var};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    pub symbol: Symbol,
    /// The first variables are the parameters, with a method's receiver before the rest.
    pub param_count: usize,
    pub result: Option<Type>,
    /// The type of each [`Var`].
    pub vars: Vec<Type>,
    /// The text of each [`StringId`].
    pub strings: Vec<Box<str>>,
    /// In the order to emit them. The first is the entry, and nothing jumps to it.
    pub blocks: Vec<Block>,
}

impl Function {
    pub fn type_of(&self, operand: Operand) -> Type {
        match operand {
            Operand::Var(var) => self.vars[var.index()],
            Operand::Const(value) => value.ty(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BlockId(pub u32);

impl BlockId {
    pub const ENTRY: BlockId = BlockId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub instrs: Vec<Instr>,
    pub exit: Exit,
    /// The statement that `exit` belongs to, which a loop that runs out of time is blamed on.
    pub exit_site: Site,
}

/// `dst = op`. All operands are read before `dst` is written, so it may be one of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instr {
    /// Absent when `op` has no result, and for a call whose result is unused.
    pub dst: Option<Var>,
    pub op: Op,
    /// What to point at if `op` fails.
    pub site: Site,
}

/// How control leaves a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Jump(BlockId),
    Branch { condition: Condition, then: BlockId, otherwise: BlockId },
    Return(Option<Operand>),
}

impl Exit {
    #[inline]
    pub fn successors(&self) -> impl Iterator<Item = BlockId> + use<> {
        let (targets, count) = match *self {
            Exit::Jump(target) => ([target; 2], 1),
            Exit::Branch { then, otherwise, .. } => ([then, otherwise], 2),
            Exit::Return(_) => ([BlockId::ENTRY; 2], 0),
        };
        (0..count).map(move |index| targets[index])
    }

    pub fn successors_mut(&mut self) -> impl Iterator<Item = &mut BlockId> {
        let (first, second) = match self {
            Exit::Jump(target) => (Some(target), None),
            Exit::Branch { then, otherwise, .. } => (Some(then), Some(otherwise)),
            Exit::Return(_) => (None, None),
        };
        first.into_iter().chain(second)
    }

    #[inline]
    pub fn operands(&self) -> &[Operand] {
        match self {
            Exit::Jump(_) => &[],
            Exit::Branch { condition, .. } => &condition.operands,
            Exit::Return(value) => value.as_slice(),
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Operand] {
        match self {
            Exit::Jump(_) => &mut [],
            Exit::Branch { condition, .. } => &mut condition.operands,
            Exit::Return(value) => value.as_mut_slice(),
        }
    }
}
