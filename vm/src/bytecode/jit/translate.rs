//! Bytecode to Cranelift's intermediate form.

mod arithmetic;
mod call;
mod deoptimise;
mod fuel;
mod heap;
mod instruction;
mod memory;
mod slots;
mod string;

use std::ops::Range;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, AbiParam, Block, FuncRef, InstBuilder, Signature, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use cranelift_jit::JITModule;
use cranelift_module::{FuncId, Module};
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::{Code, Context, REGISTER_ARGS};
use super::survey::Survey;
use super::unit::Unit;
use crate::bytecode::liveness::Liveness;
use crate::bytecode::profile::Profile;
use crate::bytecode::{Instr, Kind, Program, Slot};
use deoptimise::Exit;

/// The most that a draft's size may be.
const MAX_SIZE: usize = 80_000;
/// Of a longer function, only the part that is translated is searched for live slots.
const MAX_ANALYSED: usize = 1_000;

/// A unit in Cranelift's form.
pub struct Draft {
    pub id: FuncId,
    /// Its instructions, and weighing more, the values that its jumps carry.
    pub size: usize,
}

/// What the code may know of its run. All but the profile must outlast it, and stay where they are.
pub struct Environment<'a> {
    pub program: &'a Program,
    pub survey: &'a Survey,
    pub profile: &'a Profile,
    pub entries: &'a [Option<Code>],
    pub context: *const Context,
}

/// Fills `function`, and declares it in `module`. `None` if it grows too large.
pub fn translate(
    unit: &Unit,
    env: &Environment<'_>,
    module: &mut JITModule,
    function: &mut ir::Function,
) -> Option<Draft> {
    let linked = &env.program.functions[unit.function];
    let register_args = match unit.entry == linked.code.start {
        true => linked.param_count.min(REGISTER_ARGS),
        false => 0,
    };
    function.signature = unit_signature(2 + register_args, module.isa().default_call_conv());
    let id = module.declare_anonymous_function(&function.signature).ok()?;
    let itself = module.declare_func_in_func(id, function);

    let mut builder_context = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(function, &mut builder_context);
    let [start, unwind] = [(); 2].map(|()| builder.create_block());
    builder.append_block_params_for_function_params(start);
    builder.switch_to_block(start);
    builder.seal_block(start);
    let params = builder.block_params(start).to_vec();
    let fuel = builder.declare_var(I64);
    builder.def_var(fuel, params[1]);
    let mut translator = Translator {
        routine_convention: module.isa().default_call_conv(),
        fuel,
        body: Body::new(unit.function, unit.code.clone(), unwind, env.program),
        builder,
        env,
        unit,
        itself,
        frame: params[0],
        args: Vec::new(),
        non_null: Vec::new(),
        fresh: Vec::new(),
        exits: Vec::new(),
        carried: 0,
        inlined: 0,
    };
    translator.enter(&params[2..]);
    translator.instructions(unit.entry)?;
    let size = translator.size();
    translator.fill_exits(unwind);
    translator.builder.seal_all_blocks();
    translator.builder.finalize(module.target_config());
    Some(Draft { id, size })
}

struct Translator<'a> {
    builder: FunctionBuilder<'a>,
    env: &'a Environment<'a>,
    unit: &'a Unit,
    itself: FuncRef,
    routine_convention: CallConv,
    /// The address of the unit's frame in the interpreter's stack.
    frame: Value,
    /// The fuel that is left.
    fuel: Variable,
    body: Body<'a>,
    /// The arguments of the next call, after the first.
    args: Vec<Value>,
    /// The references that have been checked on every way to here.
    non_null: Vec<Value>,
    /// The objects that this code has made, which are young.
    fresh: Vec<Value>,
    exits: Vec<Exit>,
    /// How many slots are live at the labels and the exits so far.
    carried: usize,
    /// How many instructions have been inlined.
    inlined: usize,
}

/// The function being translated: the unit's own, or one that is inlined into it.
struct Body<'a> {
    /// The address and the code that `liveness` is about.
    start: usize,
    code: &'a [Instr],
    /// The addresses to translate, and the one that is being translated.
    part: Range<usize>,
    address: usize,
    kinds: &'a [Kind],
    liveness: Liveness,
    variables: FxHashMap<Slot, Variable>,
    labels: FxHashMap<usize, Block>,
    /// How many words after the unit's frame this one would be, and how many calls.
    offset: usize,
    depth: usize,
    /// Where to go once this frame is written: it writes those of the callers.
    unwind: Block,
    /// For an inlined function, the block that takes its result.
    after_call: Option<Block>,
}

impl<'a> Body<'a> {
    fn new(function: usize, part: Range<usize>, unwind: Block, program: &'a Program) -> Body<'a> {
        let function = &program.functions[function];
        let kinds = program.slots_of(function);
        let analysed = if function.code.len() <= MAX_ANALYSED { &function.code } else { &part };
        let code = &program.code[analysed.clone()];
        // The other slots stay in the frame, untouched.
        let operands = program.code[part.clone()].iter().map(Instr::operands);
        let mut used: Vec<Slot> = operands.flat_map(|it| it.sources().chain(it.dst)).collect();
        used.retain(|slot| kinds[slot.index()] != Kind::Void);
        used.sort_unstable_by_key(|slot| slot.0);
        used.dedup();
        Body {
            start: analysed.start,
            code,
            address: part.start,
            part,
            kinds,
            liveness: Liveness::new(code, used.into_iter()),
            variables: FxHashMap::default(),
            labels: FxHashMap::default(),
            offset: 0,
            depth: 0,
            unwind,
            after_call: None,
        }
    }

    fn live_before(&self, address: usize) -> Box<[Slot]> {
        self.liveness.before(address.wrapping_sub(self.start), self.code)
    }
}

impl Translator<'_> {
    /// Takes the live slots from the registers and the frame, and checks for room on both stacks.
    fn enter(&mut self, register_args: &[Value]) {
        self.body.address = self.unit.entry;
        for slot in self.body.live_before(self.unit.entry) {
            let in_register = register_args.get(slot.index()).copied();
            let value = in_register.unwrap_or_else(|| self.load_from_frame(slot.index()));
            self.set(slot, value);
        }
        if self.unit.entry == self.env.program.functions[self.unit.function].code.start {
            self.deoptimise_unless_call_may_start();
        }
    }

    /// Translates the body, from the current block on. `None` if it grows too large.
    fn instructions(&mut self, entry: usize) -> Option<()> {
        let (code, part) = (&self.env.program.code, self.body.part.clone());
        let mut loop_starts = FxHashSet::default();
        for address in part.clone() {
            if let Some(target) = code[address].target(address).filter(|it| part.contains(it)) {
                self.body.labels.entry(target).or_insert_with(|| self.builder.create_block());
                loop_starts.extend((target <= address).then_some(target));
            }
        }
        let mut is_reached = entry == part.start;
        if !is_reached {
            let entry = self.label(entry);
            self.builder.ins().jump(entry, []);
        }

        let checked_by_callers = self.non_null.len();
        for address in part.clone() {
            if let Some(&label) = self.body.labels.get(&address) {
                if is_reached {
                    self.builder.ins().jump(label, []);
                }
                self.builder.switch_to_block(label);
                if !loop_starts.contains(&address) {
                    self.builder.seal_block(label);
                }
                self.non_null.truncate(checked_by_callers);
                self.carried += self.body.live_before(address).len();
            } else if !is_reached {
                continue;
            }
            self.body.address = address;
            self.instruction(&code[address])?;
            is_reached = code[address].falls_through();
            if self.size() > MAX_SIZE {
                return None;
            }
        }
        if is_reached {
            let beyond = self.label(part.end);
            self.builder.ins().jump(beyond, []);
        }
        self.non_null.truncate(checked_by_callers);
        Some(())
    }

    fn size(&self) -> usize {
        self.builder.func.dfg.num_insts() + 3 * self.carried + 4 * self.exits.len()
    }

    /// Where to jump for the instruction at `address`.
    fn label(&mut self, address: usize) -> Block {
        self.body.labels.get(&address).copied().unwrap_or_else(|| self.exit_to(address))
    }

    /// Goes to `target` if `condition` is not zero, and otherwise on in a new block.
    fn branch(&mut self, condition: Value, target: Block) {
        let next = self.builder.create_block();
        self.builder.ins().brif(condition, target, [], next, []);
        self.continue_in(next);
    }

    /// Every jump to `block` must have been made.
    fn continue_in(&mut self, block: Block) {
        self.builder.seal_block(block);
        self.builder.switch_to_block(block);
    }

    /// The word that `then` gives if any of the conditions is not zero, or else `otherwise`.
    fn either(
        &mut self,
        conditions: &[Value],
        then: impl FnOnce(&mut Self) -> Value,
        otherwise: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let [then_block, end] = [(); 2].map(|()| self.builder.create_block());
        conditions.iter().for_each(|&condition| self.branch(condition, then_block));
        let value = otherwise(self);
        self.builder.ins().jump(end, &[value.into()]);
        self.continue_in(then_block);
        let value = then(self);
        self.builder.ins().jump(end, &[value.into()]);
        let result = self.builder.append_block_param(end, I64);
        self.continue_in(end);
        result
    }
}

/// A unit returns its fuel beside its result, as [`Code`] describes.
fn unit_signature(params: usize, native: CallConv) -> Signature {
    let call_conv = if native == CallConv::WindowsFastcall { CallConv::SystemV } else { native };
    Signature { returns: vec![AbiParam::new(I64); 2], ..signature(params, call_conv) }
}

/// Everything is passed as a word, floats too.
fn signature(params: usize, call_conv: CallConv) -> Signature {
    let word = AbiParam::new(I64);
    Signature { params: vec![word; params], returns: vec![word], call_conv }
}
