//! Turns an optimised graph into Cranelift's intermediate form.

mod arithmetic;
mod call;
mod control;
mod exit;
mod heap;
mod memory;
mod string;
mod vector;

use cranelift_codegen::ir::types::{F32, F32X4, F64, F64X2, I8X16, I32X4, I64, I64X2};
use cranelift_codegen::ir::{self, FuncRef, InstBuilder};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::JITModule;
use cranelift_module::{FuncId, Module};

use super::context::{Context, REGISTER_ARGS};
use super::deoptimise::Record;
use super::entries::Entries;
use super::graph::{Flow, Graph, Op, Type, Value};
use super::survey::Survey;
use crate::bytecode::{Element, Program};
use exit::PendingExit;

/// What the code refers to. All of it must outlast the code, and stay where it is.
pub struct Surroundings<'a> {
    pub program: &'a Program,
    pub survey: &'a Survey,
    pub entries: &'a Entries,
    pub context: *const Context,
    /// The index that the first of the code's records will have in the context.
    pub first_record: usize,
}

/// How the code is entered.
#[derive(Clone, Copy)]
pub struct Entry {
    /// The index of the function, if the code starts with it and may call itself for it.
    pub function: Option<usize>,
    /// So many of the first slots come in registers.
    pub register_args: usize,
}

/// Fills `function`, and declares it in `module`. Gives the records of its exits too.
pub fn generate(
    graph: &Graph,
    entry: Entry,
    surroundings: &Surroundings<'_>,
    module: &mut JITModule,
    function: &mut ir::Function,
) -> Result<(FuncId, Vec<Record>), String> {
    let register_args = entry.register_args.min(REGISTER_ARGS);
    function.signature = call::signature(2 + register_args, module.isa().default_call_conv());
    let id = module.declare_anonymous_function(&function.signature).map_err(|it| it.to_string())?;
    let itself = entry.function.map(|index| (index, module.declare_func_in_func(id, function)));

    let mut builder_context = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(function, &mut builder_context);
    let start = builder.create_block();
    builder.append_block_params_for_function_params(start);
    builder.switch_to_block(start);
    let params = builder.block_params(start).to_vec();
    let mut generator = Generator {
        builder,
        graph,
        surroundings,
        itself,
        frame: params[0],
        fuel: params[1],
        register_args: params[2..].to_vec(),
        values: vec![None; graph.value_count()],
        blocks: vec![start; graph.block_count()],
        exits: Vec::new(),
    };
    generator.blocks(&Flow::new(graph));
    let records = generator.fill_exits();
    generator.builder.seal_all_blocks();
    generator.builder.finalize(module.target_config());
    Ok((id, records))
}

struct Generator<'a> {
    builder: FunctionBuilder<'a>,
    graph: &'a Graph,
    surroundings: &'a Surroundings<'a>,
    itself: Option<(usize, FuncRef)>,
    /// The address of the unit's frame in the interpreter's stack.
    frame: ir::Value,
    /// What [`Op::Fuel`] would give here.
    fuel: ir::Value,
    register_args: Vec<ir::Value>,
    values: Vec<Option<ir::Value>>,
    blocks: Vec<ir::Block>,
    exits: Vec<PendingExit<'a>>,
}

impl<'a> Generator<'a> {
    /// Constants and tests are made anew at each use, which lets a branch use the processor's flags.
    fn get(&mut self, value: Value) -> ir::Value {
        match (self.graph[value].op, self.graph[value].ty) {
            (Op::Const(bits), Type::Float) => self.builder.ins().f64const(f64::from_bits(bits)),
            (Op::Const(bits), Type::Single) => {
                self.builder.ins().f32const(f64::from_bits(bits) as f32)
            }
            (Op::Const(bits), _) => self.builder.ins().iconst(I64, bits.cast_signed()),
            (Op::Compare(_) | Op::Below, Type::Int) => {
                let test = self.test(value);
                self.builder.ins().uextend(I64, test)
            }
            _ => self.values[value.index()].expect("a value is defined before it is used"),
        }
    }

    /// The first operands of `value`.
    fn args<const N: usize>(&mut self, value: Value) -> [ir::Value; N] {
        std::array::from_fn(|index| self.get(self.graph[value].args[index]))
    }

    fn node(&mut self, value: Value) {
        let node = &self.graph[value];
        let result = match node.op {
            Op::Compare(_) | Op::Below if node.ty == Type::Int => return,
            Op::Guard => return self.guard(value),
            Op::Store(place) => return self.store_to(place, value),
            Op::WriteBarrier(field) => return self.write_barrier(field, value),

            Op::Argument(slot) => match self.register_args.get(slot as usize) {
                Some(&in_register) => in_register,
                None => self.load_from_frame(slot as usize),
            },
            Op::Fuel => self.fuel,
            Op::HasStackRoom => self.has_stack_room(),
            Op::Call { callee, frame } => self.call(callee, frame, value),
            Op::Routine(routine) => self.routine(routine, value),
            Op::Load(place) => self.load_from(place, value),
            Op::New(_) | Op::NewArray(..) => self.allocate(value),
            Op::Shape | Op::ClassNumber | Op::ArrayLength | Op::Elements => self.inspect(value),
            Op::FixedGlobal { global, .. } => self.fixed_global(global, node.ty),
            Op::Pixels => self.pixels(),
            Op::StringLength
            | Op::NarrowLength
            | Op::IsLongString
            | Op::Characters
            | Op::Character
            | Op::OrderKey => self.inspect_string(value),
            Op::Splat | Op::LaneNumbers | Op::SumOfLanes => self.across_lanes(value),
            _ => self.arithmetic(value),
        };
        self.values[value.index()] = Some(result);
    }

    fn integer(&mut self, value: usize) -> ir::Value {
        self.builder.ins().iconst(I64, value as i64)
    }

    fn pointer<T>(&mut self, pointer: *const T) -> ir::Value {
        self.integer(pointer.expose_provenance())
    }
}

fn machine_type(ty: Type) -> ir::Type {
    match ty {
        Type::Int => I64,
        Type::Single => F32,
        Type::Float => F64,
        Type::Vector(Element::Bool) => I8X16,
        Type::Vector(Element::Int32) => I32X4,
        Type::Vector(Element::Int64) => I64X2,
        Type::Vector(Element::Single) => F32X4,
        Type::Vector(Element::Float) => F64X2,
    }
}
