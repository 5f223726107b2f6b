//! Translates the operations of a loop into operations on vectors.
//!
//! A lane of four bytes holds only the low 32 bits of an integer. Adding, subtracting and
//! multiplying need no more, but comparing and converting do, unless the ranges show that it fits.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Candidate;
use crate::bytecode::Element;
use crate::bytecode::jit::graph::{Block, Graph, Op, Type, Value};
use crate::bytecode::jit::optimise::ranges::{Interval, Ranges};

pub const VECTOR_BYTES: usize = 16;

pub struct Lanes<'a> {
    candidate: &'a Candidate<'a>,
    ranges: &'a Ranges<'a>,
    /// The block of the vector loop, and the number of the pass in its first lane.
    block: Block,
    first_pass: Value,
    vectors: FxHashMap<Value, Value>,
    /// The comparisons, with all ones in the lanes where they hold.
    masks: FxHashMap<Value, Value>,
}

impl<'a> Lanes<'a> {
    pub fn new(
        candidate: &'a Candidate<'a>,
        ranges: &'a Ranges<'a>,
        block: Block,
        first_pass: Value,
        graph: &mut Graph,
    ) -> Lanes<'a> {
        let (vectors, masks) = Default::default();
        let mut lanes = Lanes { candidate, ranges, block, first_pass, vectors, masks };
        for &sum in &candidate.sums {
            lanes.vectors.insert(sum, graph.add_param(block, lanes.integers()));
        }
        lanes
    }

    /// Translates the stores and the `results`, and whatever they need. Gives the results' vectors.
    pub fn translate_loop(&mut self, results: &[Value], graph: &mut Graph) -> Option<Vec<Value>> {
        let mut needed: FxHashSet<Value> = results.iter().copied().collect();
        for &value in self.candidate.nodes.iter().rev() {
            if graph[value].op.has_effect() || needed.contains(&value) {
                let operands_of_place = if graph[value].op.is_pure() { 0 } else { 2 };
                needed.insert(value);
                needed.extend(&graph[value].args[operands_of_place..]);
            }
        }
        for &value in self.candidate.nodes.iter().filter(|value| needed.contains(value)) {
            let vector = self.translate(value, graph)?;
            self.vectors.insert(value, vector);
        }
        results.iter().map(|&result| self.vector(result, graph)).collect()
    }

    pub fn zero(&self, block: Block, graph: &mut Graph) -> Value {
        let zero = graph.int(0);
        graph.push(block, Op::Splat, self.integers(), &[zero])
    }

    fn translate(&mut self, value: Value, graph: &mut Graph) -> Option<Value> {
        let (op, args, bytes) = (graph[value].op, graph[value].args.clone(), self.candidate.bytes);
        let (ty, is_float) = (self.vector_type(graph[value].ty)?, graph[value].ty != Type::Int);
        let are_whole = args.iter().all(|&arg| {
            bytes == 8
                || graph[arg].ty != Type::Int
                || self.ranges.of(arg, graph).is_within(Interval::INT32)
        });
        let operands = match op {
            Op::Load(_) => vec![args[0], self.first_pass],
            Op::Store(_) => vec![args[0], self.first_pass, self.vector(args[2], graph)?],
            _ if bytes == 1 => return None,
            Op::Step if value == self.candidate.pass => {
                let first = graph.push(self.block, Op::Splat, ty, &[self.first_pass]);
                let numbers = graph.push(self.block, Op::LaneNumbers, ty, &[]);
                return Some(graph.push(self.block, Op::Add, ty, &[first, numbers]));
            }
            Op::Wrap32 if bytes == 4 => return self.vector(args[0], graph),
            Op::Compare(_) if are_whole => {
                let operands = self.all(&args, graph)?;
                let mask = graph.push(self.block, op, ty, &operands);
                self.masks.insert(value, mask);
                return Some(graph.push(self.block, Op::Negate, ty, &[mask]));
            }
            Op::Select => [vec![*self.masks.get(&args[0])?], self.all(&args[1..], graph)?].concat(),
            Op::Convert if bytes == 4 && is_float && are_whole => self.all(&args, graph)?,
            Op::ConvertToInt32 if bytes == 4 => self.all(&args, graph)?,
            Op::Div if is_float => self.all(&args, graph)?,
            // Most processors cannot multiply lanes of eight bytes.
            Op::Mul if is_float || bytes == 4 => self.all(&args, graph)?,
            Op::Add | Op::Sub | Op::Negate | Op::And => self.all(&args, graph)?,
            _ => return None,
        };
        Some(graph.push(self.block, op, ty, &operands))
    }

    fn all(&self, values: &[Value], graph: &mut Graph) -> Option<Vec<Value>> {
        values.iter().map(|&value| self.vector(value, graph)).collect()
    }

    fn vector(&self, value: Value, graph: &mut Graph) -> Option<Value> {
        let body = self.candidate.body;
        if !body.is_invariant(value, graph) {
            return self.vectors.get(&value).copied();
        }
        Some(graph.push(body.preheader, Op::Splat, self.vector_type(graph[value].ty)?, &[value]))
    }

    fn vector_type(&self, ty: Type) -> Option<Type> {
        match (ty, self.candidate.bytes) {
            (Type::Int, _) => Some(self.integers()),
            (Type::Single, 4) => Some(Type::Vector(Element::Single)),
            (Type::Float, 8) => Some(Type::Vector(Element::Float)),
            _ => None,
        }
    }

    fn integers(&self) -> Type {
        Type::Vector(match self.candidate.bytes {
            1 => Element::Bool,
            4 => Element::Int32,
            _ => Element::Int64,
        })
    }
}
