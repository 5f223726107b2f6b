//! The form in which the JIT optimises a unit: a graph of blocks in static single assignment (SSA).
//!
//! Each value is defined once, by a node. Where ways join, a block takes parameters, which do the
//! work of the textbook's phi functions. The two targets of a branch have no other predecessor and
//! no parameters, so what a branch has found out holds throughout its target.

mod clean;
mod cost;
mod exit;
mod flow;
mod fold;
mod inspect;
mod op;
mod print;

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use crate::bytecode::heap::Word;
pub use exit::{Exit, Frame, Reason, VirtualObject};
pub use flow::{Flow, Loop};
pub use op::{Callee, Op, Place, Routine, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Block(u32);

pub struct Graph {
    nodes: Vec<Node>,
    blocks: Vec<BlockData>,
    constants: FxHashMap<(Type, Word), Value>,
}

pub struct Node {
    pub op: Op,
    pub ty: Type,
    pub args: Vec<Value>,
    /// Where the interpreter takes over if the operation cannot be done in machine code.
    pub exit: Option<Box<Exit>>,
    /// Constants and virtual objects count as part of the entry, though no block lists them.
    pub block: Block,
    /// The value that stands for this one from now on.
    replacement: Option<Value>,
}

#[derive(Default)]
pub struct BlockData {
    pub params: Vec<Value>,
    pub nodes: Vec<Value>,
    pub end: End,
}

#[derive(Default)]
pub enum End {
    /// The block is still being filled, or can no longer be reached.
    #[default]
    Open,
    Jump(Block, Vec<Value>),
    /// Goes to the first target unless the condition is zero. `chance` is how often the
    /// interpreter did so, from zero to one.
    Branch {
        condition: Value,
        targets: [Block; 2],
        chance: Option<f32>,
    },
    /// The result as a word, and the fuel that is left.
    Return([Value; 2]),
    Exit(Box<Exit>),
}

impl Graph {
    pub const ENTRY: Block = Block(0);

    pub fn new() -> Graph {
        let blocks = vec![BlockData::default()];
        Graph { nodes: Vec::new(), blocks, constants: FxHashMap::default() }
    }

    /// How many values have ever been made.
    pub fn value_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    /// The nodes of all the blocks that can be reached, in order.
    pub fn nodes(&self) -> impl Iterator<Item = Value> {
        flow::reverse_postorder(self).into_iter().flat_map(|block| &self[block].nodes).copied()
    }

    pub fn exits(&self) -> impl Iterator<Item = &Exit> {
        let at_ends =
            flow::reverse_postorder(self).into_iter().filter_map(|block| self[block].end.exit());
        self.nodes().filter_map(|value| self[value].exit.as_deref()).chain(at_ends)
    }

    pub fn add_block(&mut self) -> Block {
        self.blocks.push(BlockData::default());
        Block(self.blocks.len() as u32 - 1)
    }

    pub fn add_param(&mut self, block: Block, ty: Type) -> Value {
        let param = self.add_node(block, Op::Param, ty, &[]);
        self[block].params.push(param);
        param
    }

    /// Adds an argument to the jump that ends `block`.
    pub fn add_jump_arg(&mut self, block: Block, arg: Value) {
        let End::Jump(_, args) = &mut self[block].end else { unreachable!("it ends in a jump") };
        args.push(arg);
    }

    /// What the jump that ends `from` passes for `param`.
    pub fn jump_arg(&self, from: Block, param: Value) -> Value {
        let End::Jump(to, args) = &self[from].end else { unreachable!("it ends in a jump") };
        let index = self[*to].params.iter().position(|&it| it == param);
        self.resolve(args[index.expect("the target has this parameter")])
    }

    /// Ends `block` in a branch to two new blocks.
    pub fn branch(&mut self, block: Block, condition: Value, chance: Option<f32>) -> [Block; 2] {
        let targets = [self.add_block(), self.add_block()];
        self[block].end = End::Branch { condition, targets, chance };
        targets
    }

    /// `bits` are what a slot would hold.
    pub fn constant(&mut self, ty: Type, bits: Word) -> Value {
        if let Some(&value) = self.constants.get(&(ty, bits)) {
            return value;
        }
        let value = self.add_node(Graph::ENTRY, Op::Const(bits), ty, &[]);
        self.constants.insert((ty, bits), value);
        value
    }

    pub fn int(&mut self, value: i64) -> Value {
        self.constant(Type::Int, value.cast_unsigned())
    }

    /// The number that `value` is, if it is an integer constant.
    pub fn as_int(&self, value: Value) -> Option<i64> {
        match self[value] {
            Node { op: Op::Const(bits), ty: Type::Int, .. } => Some(bits.cast_signed()),
            _ => None,
        }
    }

    /// Appends an operation to `block`, unless it folds into something simpler.
    pub fn push(&mut self, block: Block, op: Op, ty: Type, args: &[Value]) -> Value {
        self.fold(block, op, ty, args).unwrap_or_else(|| {
            let value = self.add_node(block, op, ty, args);
            self[block].nodes.push(value);
            value
        })
    }

    /// Like `push`, for an operation that gives an integer or nothing.
    pub fn push_int<const N: usize>(&mut self, block: Block, op: Op, args: [Value; N]) -> Value {
        self.push(block, op, Type::Int, &args)
    }

    /// Like `push_int`, with a constant on the right.
    pub fn push_with(&mut self, block: Block, op: Op, left: Value, right: i64) -> Value {
        let right = self.int(right);
        self.push_int(block, op, [left, right])
    }

    pub fn push_with_exit(&mut self, block: Block, op: Op, args: &[Value], exit: Exit) -> Value {
        self.fold(block, op, Type::Int, args).unwrap_or_else(|| {
            let value = self.add_node(block, op, Type::Int, args);
            self[value].exit = Some(Box::new(exit));
            self[block].nodes.push(value);
            value
        })
    }

    /// Appends a node that has been taken out of its block.
    pub fn append(&mut self, block: Block, value: Value) {
        self[value].block = block;
        self[block].nodes.push(value);
    }

    /// Moves all the nodes of one block to the end of another.
    pub fn move_nodes(&mut self, from: Block, to: Block) {
        std::mem::take(&mut self[from].nodes).into_iter().for_each(|value| self.append(to, value));
    }

    /// Empties `block`, and shows `rewrite` each node in turn. It may push new nodes. If it gives a
    /// value, that replaces the node, and otherwise the node is appended again.
    pub fn rewrite(
        &mut self,
        block: Block,
        mut rewrite: impl FnMut(&mut Graph, Value) -> Option<Value>,
    ) {
        for value in std::mem::take(&mut self[block].nodes) {
            for index in 0..self[value].args.len() {
                self[value].args[index] = self.arg(value, index);
            }
            match rewrite(self, value) {
                Some(replacement) => self.replace(value, replacement),
                None => self.append(block, value),
            }
        }
    }

    /// Has every use of `old` use `new`. Until the graph is cleaned, only `resolve` and `arg` see it.
    pub fn replace(&mut self, old: Value, new: Value) {
        self[old].replacement = Some(new).filter(|&new| new != old);
    }

    pub fn resolve(&self, mut value: Value) -> Value {
        while let Some(replacement) = self[value].replacement {
            value = replacement;
        }
        value
    }

    pub fn arg(&self, value: Value, index: usize) -> Value {
        self.resolve(self[value].args[index])
    }

    /// The operands of `value`, if it is this operation.
    pub fn args_of<const N: usize>(&self, value: Value, op: Op) -> Option<[Value; N]> {
        (self[value].op == op).then(|| std::array::from_fn(|index| self.arg(value, index)))
    }

    fn add_node(&mut self, block: Block, op: Op, ty: Type, args: &[Value]) -> Value {
        self.nodes.push(Node { op, ty, args: args.to_vec(), exit: None, block, replacement: None });
        Value(self.nodes.len() as u32 - 1)
    }
}

impl End {
    pub fn successors(&self) -> &[Block] {
        match self {
            End::Jump(target, _) => std::slice::from_ref(target),
            End::Branch { targets, .. } => targets,
            End::Open | End::Return(_) | End::Exit(_) => &[],
        }
    }

    /// The values that it uses, other than through an exit.
    pub fn args(&self) -> &[Value] {
        match self {
            End::Jump(_, args) => args,
            End::Branch { condition, .. } => std::slice::from_ref(condition),
            End::Return(args) => args,
            End::Open | End::Exit(_) => &[],
        }
    }

    pub fn exit(&self) -> Option<&Exit> {
        if let End::Exit(exit) = self { Some(exit) } else { None }
    }
}

impl Value {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Block {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Index<Value> for Graph {
    type Output = Node;

    fn index(&self, value: Value) -> &Node {
        &self.nodes[value.index()]
    }
}

impl IndexMut<Value> for Graph {
    fn index_mut(&mut self, value: Value) -> &mut Node {
        &mut self.nodes[value.index()]
    }
}

impl Index<Block> for Graph {
    type Output = BlockData;

    fn index(&self, block: Block) -> &BlockData {
        &self.blocks[block.index()]
    }
}

impl IndexMut<Block> for Graph {
    fn index_mut(&mut self, block: Block) -> &mut BlockData {
        &mut self.blocks[block.index()]
    }
}
