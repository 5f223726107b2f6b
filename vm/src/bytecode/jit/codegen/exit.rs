//! Exits. Each saves only the values that are not constant, and names a record that says where
//! they belong. Rust does the rest, which keeps the many exits small.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder};
use rustc_hash::FxHashMap;

use super::Generator;
use super::memory::{Address, context_field};
use crate::bytecode::heap::Word;
use crate::bytecode::jit::deoptimise::{Record, Source};
use crate::bytecode::jit::graph::{Exit, Op, Type, Value};
use crate::bytecode::jit::routines;

/// A block that is filled last, since the builder works on one block at a time.
pub struct PendingExit<'a> {
    block: ir::Block,
    exit: &'a Exit,
}

impl<'a> Generator<'a> {
    pub(super) fn exit(&mut self, exit: &'a Exit) -> ir::Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        self.exits.push(PendingExit { block, exit });
        block
    }

    pub(super) fn exit_of(&mut self, value: Value) -> ir::Block {
        self.exit(self.graph[value].exit.as_ref().expect("the operation has an exit"))
    }

    pub(super) fn fill_exits(&mut self) -> Vec<Record> {
        let (pending, common) = (std::mem::take(&mut self.exits), self.builder.create_block());
        let mut records = Vec::new();
        for PendingExit { block, exit } in pending {
            self.builder.switch_to_block(block);
            let index = self.integer(self.surroundings.first_record + records.len());
            records.push(self.save(exit));
            self.builder.ins().jump(common, &[index.into()]);
        }
        if !records.is_empty() {
            let index = self.builder.append_block_param(common, I64);
            self.builder.set_cold_block(common);
            self.builder.switch_to_block(common);
            let nothing =
                self.call_with_context(routines::note_exit as *const (), &[index, self.frame]);
            self.builder.ins().return_(&[nothing, self.fuel]);
        }
        records
    }

    fn save(&mut self, exit: &Exit) -> Record {
        let Address(context, first) = context_field!(self, saved);
        let mut places = FxHashMap::<Value, usize>::default();
        let state = exit.map(|value| {
            let index = match self.graph[value].op {
                Op::Const(word) => return Source::Constant(word),
                Op::Virtual => {
                    let index = exit.objects.iter().position(|object| object.name == value);
                    return Source::Object(index.expect("an exit describes its objects"));
                }
                _ if let Some(&index) = places.get(&value) => index,
                _ => {
                    let (index, saved) = (places.len(), self.get(value));
                    self.store(
                        Address(context, first + (index * size_of::<Word>()) as isize),
                        saved,
                    );
                    *places.entry(value).or_insert(index)
                }
            };
            if self.graph[value].ty == Type::Single {
                Source::Single(index)
            } else {
                Source::Word(index)
            }
        });
        Record { state, saved: places.len(), written: exit.values().count() }
    }
}
