//! A control-flow graph under construction.

use std::collections::BTreeMap;

use quern_db::Site;
use rustc_hash::FxHashMap;

use super::marks::Marks;
use crate::mir::{
    Block, BlockId, Const, Exit, Function, Instr, Op, Operand, StringId, Symbol, Type, Var,
};

pub(super) struct Graph {
    /// What the next instructions are blamed on.
    pub site: Site,
    /// This is present if the code is for a debugger.
    pub marks: Option<Box<Marks>>,
    /// How many variables are those of the source. They come before the temporaries.
    pub named_vars: usize,
    vars: Vec<Type>,
    strings: FxHashMap<Box<str>, StringId>,
    /// The finished blocks, in the order of the source. Their exits still name labels.
    blocks: Vec<Block>,
    /// For each label, the index in `blocks` where it was placed.
    labels: Vec<BlockId>,
    /// The instructions of the block that is open.
    instrs: Vec<Instr>,
    /// The globals that are read once, before anything else, and the variable of each.
    entry_globals: BTreeMap<Symbol, Var>,
}

impl Graph {
    pub fn new() -> Graph {
        Graph {
            site: Site::default(),
            marks: None,
            named_vars: 0,
            vars: Vec::with_capacity(24),
            strings: FxHashMap::default(),
            blocks: Vec::with_capacity(12),
            labels: Vec::with_capacity(12),
            instrs: Vec::with_capacity(16),
            entry_globals: BTreeMap::new(),
        }
    }

    pub fn var(&mut self, ty: Type) -> Var {
        self.vars.push(ty);
        Var(self.vars.len() as u32 - 1)
    }

    pub fn var_like(&mut self, other: Var) -> Var {
        self.var(self.vars[other.index()])
    }

    /// Says that only temporaries follow, and gives how many variables there are so far.
    pub fn close_named_vars(&mut self) -> usize {
        self.named_vars = self.vars.len();
        self.named_vars
    }

    pub fn string(&mut self, text: &str) -> Operand {
        let next = StringId(self.strings.len() as u32);
        Const::Str(*self.strings.entry(text.into()).or_insert(next)).into()
    }

    /// Zero, the empty string or null.
    pub fn default_value(&mut self, ty: Type) -> Operand {
        match ty {
            Type::Scalar(scalar) => Const::small(scalar, 0).into(),
            Type::Str => self.string(""),
            Type::Object | Type::Array(_) | Type::FixedArray(..) => Const::Null.into(),
        }
    }

    pub fn push(&mut self, dst: Option<Var>, op: Op) {
        if self.marks.is_some() && matches!(op, Op::Call { .. } | Op::CallVirtual { .. }) {
            return self.push_marked_call(dst, op);
        }
        self.instrs.push(Instr { dst, op, site: self.site });
    }

    /// Computes `op` into a new temporary.
    pub fn temporary(&mut self, ty: Type, op: Op) -> Operand {
        let dst = self.var(ty);
        self.push(Some(dst), op);
        dst.into()
    }

    /// A variable with the value that a global had when the function was entered.
    pub fn global_at_entry(&mut self, global: Symbol, ty: Type) -> Var {
        let var = self.entry_globals.get(&global).copied().unwrap_or_else(|| self.var(ty));
        *self.entry_globals.entry(global).or_insert(var)
    }

    /// A jump target that is yet to be placed.
    pub fn label(&mut self) -> BlockId {
        self.labels.push(BlockId::ENTRY);
        BlockId(self.labels.len() as u32 - 1)
    }

    /// Ends the open block. What follows is unreachable until a label is placed.
    pub fn exit(&mut self, exit: Exit) {
        self.blocks.push(Block {
            // The block takes just the room it needs, and the buffer serves the next one.
            instrs: self.instrs.split_off(0),
            exit,
            exit_site: self.site,
        });
    }

    /// Puts `label` here. The code above, if there is any since the last exit, runs on into it.
    pub fn place(&mut self, label: BlockId) {
        if !self.instrs.is_empty() || self.blocks.is_empty() {
            self.exit(Exit::Jump(label));
        }
        self.labels[label.index()] = BlockId(self.blocks.len() as u32);
    }

    pub fn finish(mut self, symbol: Symbol, param_count: usize, result: Option<Type>) -> Function {
        for target in self.blocks.iter_mut().flat_map(|block| block.exit.successors_mut()) {
            *target = self.labels[target.index()];
        }
        let read = |(global, var)| Instr {
            dst: Some(var),
            op: Op::GetGlobal(global),
            site: Site::default(),
        };
        if !self.entry_globals.is_empty() {
            self.blocks[0].instrs.splice(..0, self.entry_globals.into_iter().map(read));
        }
        let mut strings = vec![Box::default(); self.strings.len()];
        for (text, id) in self.strings {
            strings[id.index()] = text;
        }
        Function { symbol, param_count, result, vars: self.vars, strings, blocks: self.blocks }
    }
}
