//! Blocks, jumps and guards. The likelier way of a branch follows it, and rare ways go last.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, BlockArg, InstBuilder};
use fixedbitset::FixedBitSet;

use super::arithmetic::TESTS_UNORDERED;
use super::{Generator, machine_type};
use crate::bytecode::jit::graph::{Block, End, Flow, Graph, Op, Type, Value};

/// A way that is taken less often than this is moved out of the likelier way's path.
const RARE: f32 = 0.1;

impl Generator<'_> {
    pub(super) fn blocks(&mut self, flow: &Flow) {
        let graph = self.graph;
        let is_warm = warm_blocks(graph, flow);
        for &block in &flow.order[1..] {
            self.declare(block, is_warm.contains(block.index()));
        }
        for &block in &flow.order {
            if block != flow.order[0] {
                self.builder.switch_to_block(self.blocks[block.index()]);
            }
            graph[block].nodes.iter().for_each(|&value| self.node(value));
            self.end(block);
        }
    }

    pub(super) fn guard(&mut self, guard: Value) {
        let exit = self.exit_of(guard);
        let mut conditions = vec![self.graph[guard].args[0]];
        while let Some(condition) = conditions.pop() {
            match self.graph.args_of::<2>(condition, Op::And) {
                Some(both) if self.graph.is_test(condition) => conditions.extend(both),
                _ => {
                    let next = self.builder.create_block();
                    self.branch(condition, [next, exit], true);
                    self.builder.switch_to_block(next);
                }
            }
        }
    }

    /// Goes to `target` if `condition` is not zero, and otherwise on in a new block.
    pub(super) fn jump_if(&mut self, condition: ir::Value, target: ir::Block) {
        let next = self.builder.create_block();
        self.builder.ins().brif(condition, target, [], next, []);
        self.builder.switch_to_block(next);
    }

    /// The word that `then` gives if `condition` is not zero, or else the one from `otherwise`.
    pub(super) fn either(
        &mut self,
        condition: ir::Value,
        then: impl FnOnce(&mut Self) -> ir::Value,
        otherwise: impl FnOnce(&mut Self) -> ir::Value,
    ) -> ir::Value {
        let [then_block, end] = [(); 2].map(|()| self.builder.create_block());
        self.jump_if(condition, then_block);
        let value = otherwise(self);
        self.builder.ins().jump(end, &[value.into()]);
        self.builder.switch_to_block(then_block);
        let value = then(self);
        self.builder.ins().jump(end, &[value.into()]);
        self.builder.switch_to_block(end);
        self.builder.append_block_param(end, I64)
    }

    fn declare(&mut self, block: Block, is_warm: bool) {
        let declared = self.builder.create_block();
        for &param in &self.graph[block].params {
            let ty = machine_type(self.graph[param].ty);
            self.values[param.index()] = Some(self.builder.append_block_param(declared, ty));
        }
        if !is_warm {
            self.builder.set_cold_block(declared);
        }
        self.blocks[block.index()] = declared;
    }

    fn end(&mut self, block: Block) {
        match &self.graph[block].end {
            End::Jump(target, args) => {
                let args: Vec<BlockArg> = args.iter().map(|&arg| self.get(arg).into()).collect();
                self.builder.ins().jump(self.blocks[target.index()], &args);
            }
            &End::Branch { condition, targets, chance } => {
                let is_likely = chance.is_some_and(|chance| chance > 0.5);
                self.branch(condition, targets.map(|it| self.blocks[it.index()]), is_likely);
            }
            End::Return(results) => {
                let results = results.map(|result| self.get(result));
                self.builder.ins().return_(&results);
            }
            End::Exit(exit) => {
                let exit = self.exit(exit);
                self.builder.ins().jump(exit, []);
            }
            End::Open => unreachable!("every block that can be reached has an end"),
        }
    }

    /// Cranelift puts the second target of a branch next, so the test is turned round to suit.
    fn branch(&mut self, condition: Value, [then, otherwise]: [ir::Block; 2], is_likely: bool) {
        let node = &self.graph[condition];
        let turns_round = match node.op {
            Op::Compare(relation)
                if !TESTS_UNORDERED && self.graph[node.args[0]].ty != Type::Int =>
            {
                relation.holds(None)
            }
            _ => is_likely,
        };
        let (test, first, second) = match turns_round {
            true => (self.opposite_test(condition), otherwise, then),
            false => (self.test(condition), then, otherwise),
        };
        self.builder.ins().brif(test, first, [], second, []);
    }
}

/// The blocks that can be reached without a rare way. Leaving a loop is rare, but does not count.
fn warm_blocks(graph: &Graph, flow: &Flow) -> FixedBitSet {
    let mut is_warm = FixedBitSet::with_capacity(graph.block_count());
    is_warm.insert(Graph::ENTRY.index());
    let loops = flow.loops();
    for &block in &flow.order {
        let chance = if let End::Branch { chance, .. } = graph[block].end { chance } else { None };
        let shares = chance.map_or([1.0; 2], |chance| [chance, 1.0 - chance]);
        let innermost = loops.iter().find(|it| it.contains(block));
        for (&target, share) in graph[block].end.successors().iter().zip(shares) {
            let leaves_loop = innermost.is_some_and(|it| !it.contains(target));
            if is_warm.contains(block.index()) && (share >= RARE || leaves_loop) {
                is_warm.insert(target.index());
            }
        }
    }
    is_warm
}
