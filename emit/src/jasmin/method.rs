//! One function as a static method: its locals, its jumps, and the limits that it must keep.

use quern_db::Site;
use quern_lower::mir::{self, BlockId, Comparison, Condition, Const, Exit, Instr, Operand, Var};

use super::code::Code;
use super::names::{descriptor, method_name, prefix};
use super::nesting::nested_instrs;
use super::{Constant, JasminMethod};
use crate::target::{Marks, first_site};

/// This bounds the locals and the operand stack too, as each word of them takes code to fill.
const MAX_CODE_BYTES: usize = 65_535;
const MAX_SHORT_JUMP: usize = 32_767;
const MAX_PARAMS: usize = 255;

pub(crate) fn translate(function: &mir::Function, marks: &mut Marks) -> JasminMethod {
    let nested = nested_instrs(function);
    let mut write = |reach| Translator::new(function, &nested, reach, marks).blocks();
    let (mut code, _) = write(Reach::Short);
    // A long method is measured with every jump wide. Then only the far jumps stay wide.
    if (MAX_SHORT_JUMP..=MAX_CODE_BYTES).contains(&code.bytes) {
        let (_, offsets) = write(Reach::Wide);
        (code, _) = write(Reach::Measured(offsets));
    }

    let name = method_name(&function.symbol);
    let params = function.vars[..function.param_count].iter().copied();
    let descriptor = descriptor(params, function.result);
    let signature = format!("{name}{descriptor}");
    code.constants.extend([Constant::Member(name), Constant::Descriptor(descriptor)]);
    let text = format!(
        "\n; {}\n.method private static {signature}\n    .limit stack {}\n    .limit locals {}\n\
         {}.end method\n",
        heading(&function.symbol),
        code.max_stack,
        locals(function, &nested).into_iter().flatten().count(),
        code.text,
    );
    marks.count_lines(&code.text);
    // Above the code stand a blank line and the heading, and then three directives.
    marks.prepend(2, 3);
    let excess = excess(function, &code);
    JasminMethod { text, signature, routines: code.routines, constants: code.constants, excess }
}

fn heading(symbol: &mir::Symbol) -> String {
    let name = symbol.source_name();
    match symbol.as_str()[name.len()..].trim_start_matches(':') {
        "init" => format!("Initialises the globals that are declared with {name}."),
        params => format!("{name}({})", params.replace(':', ", ")),
    }
}

fn excess(function: &mir::Function, code: &Code) -> Option<String> {
    let limits = [
        (function.param_count, MAX_PARAMS, "parameters"),
        (code.bytes, MAX_CODE_BYTES, "bytes of code"),
    ];
    let (count, limit, what) = limits.into_iter().find(|(count, limit, _)| count > limit)?;
    Some(format!("it has {count} {what}, and a JVM method can have {limit}"))
}

/// The local of each variable that needs one. The parameters come first, as in MIR.
fn locals(function: &mir::Function, nested: &[Option<&Instr>]) -> Vec<Option<usize>> {
    let mut numbers = 0..;
    let mut locals = vec![None; function.vars.len()];
    let written = function.blocks.iter().flat_map(|it| &it.instrs).filter_map(|instr| instr.dst);
    for var in (0..function.param_count).chain(written.map(Var::index)) {
        if nested[var].is_none() && locals[var].is_none() {
            locals[var] = numbers.next();
        }
    }
    locals
}

/// Which jumps need `goto_w`, the only one that reaches beyond 16 bits.
enum Reach {
    Short,
    Wide,
    /// Where each block starts, and the last one ends, if all jumps are wide.
    Measured(Vec<usize>),
}

pub(super) struct Translator<'a> {
    pub function: &'a mir::Function,
    pub nested: &'a [Option<&'a Instr>],
    pub code: Code,
    /// How many truth values have been computed, to number their labels.
    pub tests: usize,
    locals: Vec<Option<usize>>,
    reach: Reach,
    block: usize,
    marks: &'a mut Marks,
}

impl<'a> Translator<'a> {
    fn new(
        function: &'a mir::Function,
        nested: &'a [Option<&'a Instr>],
        reach: Reach,
        marks: &'a mut Marks,
    ) -> Self {
        marks.clear();
        let locals = locals(function, nested);
        Translator {
            function,
            nested,
            code: Code::default(),
            tests: 0,
            locals,
            reach,
            block: 0,
            marks,
        }
    }

    /// The code, with the offsets at which each block starts and the last one ends.
    fn blocks(mut self) -> (Code, Vec<usize>) {
        let mut offsets = vec![0];
        for (index, block) in self.function.blocks.iter().enumerate() {
            self.block = index;
            self.mark(first_site(block));
            if index > 0 {
                self.code.label(format_args!("L{index}"));
            }
            for instr in &block.instrs {
                if instr.dst.is_none_or(|var| self.nested[var.index()].is_none()) {
                    self.mark(instr.site);
                    self.statement(instr);
                }
            }
            self.mark(block.exit_site);
            self.exit(block.exit);
            offsets.push(self.code.bytes);
        }
        (self.code, offsets)
    }

    /// The next instructions are for `site`. Gives the site before.
    pub fn mark(&mut self, site: Site) -> Site {
        self.marks.mark(self.code.text.len(), site)
    }

    pub fn local(&self, var: Var) -> usize {
        self.locals[var.index()].expect("a variable is written before it is read")
    }

    fn exit(&mut self, exit: Exit) {
        match exit {
            Exit::Return(None) => self.code.op("return", 1, 0, 0),
            Exit::Return(Some(value)) => {
                self.push(value);
                let prefix = prefix(self.function.type_of(value));
                self.code.op(format_args!("{prefix}return"), 1, 1, 0);
            }
            Exit::Jump(target) => self.jump(target),
            Exit::Branch { condition, then, otherwise } => {
                let (holds, target, rest) = if then.index() == self.block + 1 {
                    (false, otherwise, then)
                } else {
                    (true, then, otherwise)
                };
                if self.is_far(target) {
                    let near = format!("Near{}", self.block);
                    self.branch(condition, !holds, &near);
                    self.code.op(format_args!("goto_w L{}", target.0), 5, 0, 0);
                    self.code.label(near);
                } else {
                    self.branch(condition, holds, &format!("L{}", target.0));
                }
                self.jump(rest);
            }
        }
    }

    fn jump(&mut self, target: BlockId) {
        if target.index() != self.block + 1 {
            let (mnemonic, bytes) = if self.is_far(target) { ("goto_w", 5) } else { ("goto", 3) };
            self.code.op(format_args!("{mnemonic} L{}", target.0), bytes, 0, 0);
        }
    }

    fn is_far(&self, target: BlockId) -> bool {
        match &self.reach {
            Reach::Short => false,
            Reach::Wide => true,
            Reach::Measured(offsets) => {
                let edges = &offsets[self.block..=self.block + 1];
                edges.iter().any(|edge| edge.abs_diff(offsets[target.index()]) > MAX_SHORT_JUMP)
            }
        }
    }

    /// Jumps to `label` if the truth of `condition` is `holds`.
    pub fn branch(&mut self, condition: Condition, holds: bool, label: &str) {
        let Condition { comparison, operands: [left, right] } = condition;
        let (if_true, if_false) = match comparison {
            Comparison::Eq => ("eq", "ne"),
            Comparison::Ne => ("ne", "eq"),
            Comparison::Lt => ("lt", "ge"),
            Comparison::Le => ("le", "gt"),
            Comparison::Gt => ("gt", "le"),
            Comparison::Ge => ("ge", "lt"),
        };
        let test = if holds { if_true } else { if_false };
        self.push(left);
        if prefix(self.function.type_of(left)) == 'f' {
            self.push(right);
            // On a NaN `fcmpg` says greater and `fcmpl` less. Take the one that fails the test.
            let wants_less = matches!(comparison, Comparison::Lt | Comparison::Le);
            self.code.op(if wants_less { "fcmpg" } else { "fcmpl" }, 1, 2, 1);
        } else if !matches!(right, Operand::Const(Const::I32(0) | Const::Bool(false))) {
            self.push(right);
            return self.code.op(format_args!("if_icmp{test} {label}"), 3, 2, 0);
        }
        self.code.op(format_args!("if{test} {label}"), 3, 1, 0);
    }
}
