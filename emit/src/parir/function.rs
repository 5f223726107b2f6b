//! A function's frame, its statements, and the jumps between its blocks.

use quern_db::Site;
use quern_lower::mir::{self, BlockId, Builtin, Exit, Instr, Op, Type, Var};
use quern_parse::TOP_LEVEL;
use quern_vm::parir::{Instruction, Opcode};

use super::ParIrFunction;
use super::call::label;
use super::trees::inlined;
use crate::target::Marks;

pub(crate) fn translate(function: &mir::Function, marks: &mut Marks) -> ParIrFunction {
    let inlined = inlined(function);
    let mut frame_size = 0;
    let slots = function.vars.iter().zip(&inlined).enumerate().map(|(index, (&ty, inlined))| {
        let size =
            if inlined.is_none() || index < function.param_count { slot_count(ty) } else { 0 };
        frame_size += size;
        frame_size - size
    });
    let slots = slots.collect();
    let mut translator = Translator {
        function,
        inlined,
        slots,
        frame_size,
        lines: Vec::new(),
        jumps: Vec::new(),
        marks,
    };
    translator.prologue();

    let mut starts = Vec::with_capacity(function.blocks.len());
    for (block, next) in function.blocks.iter().zip((1..).map(BlockId)) {
        starts.push(translator.lines.len());
        block.instrs.iter().for_each(|instr| translator.statement(instr));
        translator.mark(block.exit_site);
        translator.exit(block.exit, next);
    }
    let Translator { mut lines, jumps, .. } = translator;
    for (line, target) in jumps {
        lines[line] = Instruction::PushRelative(starts[target.index()] as i64 - line as i64);
    }
    let mut code = String::with_capacity(8 * lines.len());
    lines.iter().for_each(|line| line.write_line(&mut code));
    ParIrFunction { code }
}

pub(super) struct Translator<'a> {
    pub function: &'a mir::Function,
    pub inlined: Vec<Option<&'a Instr>>,
    /// Where each variable starts in the function's only frame.
    slots: Vec<u64>,
    frame_size: u64,
    pub lines: Vec<Instruction<'a>>,
    /// The lines that push the address of a block.
    jumps: Vec<(usize, BlockId)>,
    marks: &'a mut Marks,
}

pub(super) fn slot_count(ty: Type) -> u64 {
    match ty {
        Type::FixedArray(_, length) => length.into(),
        _ => 1,
    }
}

impl Translator<'_> {
    fn is_top_level(&self) -> bool {
        self.function.symbol.as_str() == TOP_LEVEL
    }

    /// The next lines are for `site`. Gives the site before.
    pub fn mark(&mut self, site: Site) -> Site {
        self.marks.mark(self.lines.len(), site)
    }

    fn prologue(&mut self) {
        self.mark(Marks::PROLOGUE);
        self.lines.push(Instruction::Label(label(&self.function.symbol)));
        let params = &self.function.vars[..self.function.param_count];
        let locals = self.frame_size - params.iter().copied().map(slot_count).sum::<u64>();
        if self.is_top_level() || locals > 0 {
            self.number(locals as f64);
            self.op(if self.is_top_level() { Opcode::OpenFrame } else { Opcode::Alloc });
        }
        // `pusha` and `call` have reversed each array.
        (0..params.len() as u32).map(Var).for_each(|param| self.reverse(param));
    }

    fn statement(&mut self, instr: &Instr) {
        self.mark(instr.site);
        match (&instr.op, instr.dst) {
            (_, Some(dst)) if self.inlined[dst.index()].is_some() => {}
            // Its place is in the frame already, and every element is about to be stored.
            (Op::NewArray(_), _) | (Op::Builtin(Builtin::CopyArray, _), None) => {}
            (Op::Builtin(Builtin::CopyArray, source), Some(dst)) => {
                if source[0] != dst.into() {
                    self.push(source[0]);
                    self.store(dst);
                    self.reverse(dst);
                }
            }
            (&Op::SetElement([array, index, value]), _) => {
                self.push(value);
                self.element_slot(array, index);
                self.number(0.0);
                self.op(Opcode::Store);
            }
            (op, dst) => match (self.compute(op, dst), dst) {
                (_, Some(dst)) => self.store(dst),
                (Some(Type::Scalar(_)), None) => self.op(Opcode::Drop),
                // Just past the frame, which grows to take it.
                (Some(array), None) => self.store_at(self.frame_size, array),
                (None, None) => {}
            },
        }
    }

    fn exit(&mut self, exit: Exit, next: BlockId) {
        match exit {
            Exit::Jump(target) if target == next => {}
            Exit::Jump(target) => self.jump(Opcode::Jump, target),
            Exit::Branch { condition, then, otherwise } => {
                let (taken, other) =
                    if then == next { (otherwise, then) } else { (then, otherwise) };
                self.test(condition, taken == then);
                self.jump(Opcode::JumpIf, taken);
                self.exit(Exit::Jump(other), next);
            }
            Exit::Return(None) => self.op(Opcode::Halt),
            Exit::Return(Some(value)) => {
                self.push(value);
                match self.function.type_of(value) {
                    // It reverses the elements once more, which leaves the first on top for `sta`.
                    Type::FixedArray(_, length) => {
                        self.number(length.into());
                        self.op(Opcode::ReturnArray);
                    }
                    _ => self.op(Opcode::Return),
                }
            }
        }
    }

    fn jump(&mut self, opcode: Opcode, target: BlockId) {
        self.jumps.push((self.lines.len(), target));
        self.lines.push(Instruction::PushRelative(0));
        self.op(opcode);
    }

    /// Pops a value into a variable. An array's first element must be on top.
    fn store(&mut self, var: Var) {
        self.store_at(self.slot(var), self.function.vars[var.index()]);
    }

    fn store_at(&mut self, slot: u64, ty: Type) {
        let is_array = matches!(ty, Type::FixedArray(..));
        if is_array {
            self.number(slot_count(ty) as f64);
        }
        self.number(slot as f64);
        self.number(0.0);
        self.op(if is_array { Opcode::StoreArray } else { Opcode::Store });
    }

    /// `pusha` leaves the last element on top and `sta` stores the top first, so together they reverse.
    fn reverse(&mut self, var: Var) {
        if slot_count(self.function.vars[var.index()]) > 1 {
            self.push(var.into());
            self.store(var);
        }
    }

    pub fn slot(&self, var: Var) -> u64 {
        self.slots[var.index()]
    }

    pub fn number(&mut self, value: f64) {
        self.lines.push(Instruction::PushNumber(value));
    }

    pub fn op(&mut self, opcode: Opcode) {
        self.lines.push(Instruction::Plain(opcode));
    }
}
