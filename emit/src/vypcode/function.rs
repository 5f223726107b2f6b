//! A function's blocks, and the jumps between them.

use quern_lower::mir::{self, BlockId, Comparison, Condition, Const, Exit, Var};
use quern_vm::vypcode::{Opcode, Operand};
use rustc_hash::FxHashSet;

use super::allocate::{Allocation, Location, allocate};
use super::frame::raised;
use super::unshared::unshared_strings;
use super::writer::{SCRATCH, SP, Writer, name, register, stack};
use super::{Need, VypCodeFunction};
use crate::target::{Marks, first_site};

pub(crate) fn translate(function: &mir::Function, marks: &mut Marks) -> VypCodeFunction {
    let symbol = function.symbol.as_str();
    let mut out = Writer::default();
    out.code.reserve(96 * function.blocks.len() + 128);
    let mut translator = Translator {
        function,
        allocation: allocate(function),
        strings: function.strings.iter().map(|text| out.string(symbol, text)).collect(),
        unshared_strings: unshared_strings(function),
        is_raised: false,
        needs: Vec::new(),
        label: String::with_capacity(symbol.len() + 8),
        out,
    };
    translator.prologue(marks);

    let mut is_target = vec![false; function.blocks.len()];
    for (index, block) in function.blocks.iter().enumerate() {
        let targets = block.exit.successors().filter(|target| target.index() != index + 1);
        targets.for_each(|target| is_target[target.index()] = true);
    }
    for ((block, raised), index) in function.blocks.iter().zip(raised(function)).zip(0..) {
        marks.mark(translator.out.code.len(), first_site(block));
        if is_target[index as usize] {
            translator.op_with_label(Opcode::Label, BlockId(index), None);
        }
        translator.is_raised = raised.at_entry;
        if raised.at_exit && !raised.at_entry {
            translator.move_stack_pointer(Opcode::AddI);
        }
        for instr in &block.instrs {
            marks.mark(translator.out.code.len(), instr.site);
            translator.instr(instr);
        }
        marks.mark(translator.out.code.len(), block.exit_site);
        translator.exit(block.exit, BlockId(index + 1));
    }
    let Translator { out: Writer { constants, code, .. }, needs, allocation, .. } = translator;
    marks.count_lines(&code);
    VypCodeFunction { constants, code, needs, frame_words: allocation.frame_words }
}

pub(super) struct Translator<'a> {
    pub function: &'a mir::Function,
    allocation: Allocation,
    strings: Vec<Operand<'a>>,
    pub unshared_strings: FxHashSet<Var>,
    /// Whether `$SP` is above the frame, or else at its first word.
    is_raised: bool,
    pub needs: Vec<Need>,
    pub out: Writer,
    /// Where labels are spelt, to spare an allocation for each.
    label: String,
}

impl<'a> Translator<'a> {
    fn prologue(&mut self, marks: &mut Marks) {
        let symbol = &self.function.symbol;
        let params = symbol.as_str().split(':').skip(1).flat_map(|param| [", ", param]).skip(1);
        self.out.heading([symbol.source_name(), "("].into_iter().chain(params).chain([")"]));
        marks.mark(self.out.code.len(), Marks::PROLOGUE);
        self.out.label(symbol.as_str());
        let arrivals = self.allocation.arrivals.iter();
        self.shuffle(
            arrivals.map(|&param| (self.location(param), register(param.index()))).collect(),
        );
    }

    fn exit(&mut self, exit: Exit, next: BlockId) {
        match exit {
            Exit::Jump(target) => self.jump(target, next),
            Exit::Branch { condition, then, otherwise } => {
                let (value, is_true_if_nonzero) = self.decide(condition);
                let (on_nonzero, on_zero) =
                    if is_true_if_nonzero { (then, otherwise) } else { (otherwise, then) };
                // If both need a jump, the conditional one goes to the earlier, which may be a loop.
                if on_nonzero == next || on_zero != next && on_zero < on_nonzero {
                    self.op_with_label(Opcode::JumpZ, on_zero, Some(value));
                    self.jump(on_nonzero, next);
                } else {
                    self.op_with_label(Opcode::JumpNz, on_nonzero, Some(value));
                    self.jump(on_zero, next);
                }
            }
            Exit::Return(value) => {
                if let Some(value) = value {
                    self.out.set(register(0), self.operand(value));
                }
                if self.is_raised {
                    self.move_stack_pointer(Opcode::SubI);
                }
                self.out.op(Opcode::Return, [stack(0)]);
            }
        }
    }

    /// A value to jump on, and whether the condition holds when it is not zero.
    fn decide(&mut self, condition: Condition) -> (Operand<'a>, bool) {
        let is_zero = |operand| matches!(operand, mir::Operand::Const(Const::I64(0) | Const::Null));
        match (condition.comparison, condition.operands) {
            (comparison @ (Comparison::Eq | Comparison::Ne), [value, zero] | [zero, value])
                if is_zero(zero) =>
            {
                (self.operand(value), comparison == Comparison::Ne)
            }
            _ => {
                let (opcode, [lhs, rhs], holds) = self.compare(condition);
                self.out.op(opcode, [SCRATCH, lhs, rhs]);
                (SCRATCH, holds)
            }
        }
    }

    fn jump(&mut self, target: BlockId, next: BlockId) {
        if target != next {
            self.op_with_label(Opcode::Jump, target, None);
        }
    }

    fn op_with_label(&mut self, opcode: Opcode, block: BlockId, value: Option<Operand<'_>>) {
        self.label.clear();
        self.label.push_str(self.function.symbol.as_str());
        self.label.push('@');
        self.label.push_str(itoa::Buffer::new().format(block.0));
        match value {
            Some(value) => self.out.op(opcode, [name(&self.label), value]),
            None => self.out.op(opcode, [name(&self.label)]),
        }
    }

    fn move_stack_pointer(&mut self, opcode: Opcode) {
        self.out.op(opcode, [SP, SP, Operand::Int(self.allocation.frame_words as i64)]);
        self.is_raised = opcode == Opcode::AddI;
    }

    pub fn operand(&self, operand: mir::Operand) -> Operand<'a> {
        match operand {
            mir::Operand::Var(var) => self.location(var),
            mir::Operand::Const(Const::I64(value)) => Operand::Int(value),
            mir::Operand::Const(Const::F64(bits)) => Operand::Float(f64::from_bits(bits)),
            mir::Operand::Const(Const::Str(id)) => self.strings[id.index()].clone(),
            mir::Operand::Const(Const::Null) => Operand::Int(0),
            mir::Operand::Const(other) => unreachable!("VYPlanguage has no {other:?}"),
        }
    }

    pub fn location(&self, var: Var) -> Operand<'static> {
        match self.allocation.locations[var.index()]
            .expect("a variable that is used has a location")
        {
            Location::Register(number) => register(number),
            Location::Frame(word) => self.frame_word(word),
        }
    }

    /// The word just above the frame, which is free between calls.
    pub fn spare_word(&self) -> Operand<'static> {
        self.frame_word(self.allocation.frame_words)
    }

    fn frame_word(&self, word: usize) -> Operand<'static> {
        let below = if self.is_raised { self.allocation.frame_words } else { 0 };
        stack(word as i64 - below as i64)
    }
}
