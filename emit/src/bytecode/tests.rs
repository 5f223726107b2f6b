//! Runs MIR written by hand, to reach what no one source language can.

mod programs;
mod scalars;

use quern_db::Site;
use quern_lower::mir::{
    self, Block, BlockId, Builtin, Comparison, Condition, Const, Exit, Op, Operand, Outline,
    Scalar, StringId, Type, Var,
};
use quern_vm::bytecode::{Engine, Fault, FaultKind, Options, Program};
use quern_vm::machine::{Console, Machine, Stop};

use super::{link, translate};

const INT: Type = Type::Scalar(Scalar::I64);

/// Appends to the last block. An instruction's site is its index in its block.
struct Builder(mir::Function);

impl Builder {
    fn new(symbol: &str, params: &[Type]) -> Builder {
        let mut builder = Builder(mir::Function {
            symbol: symbol.into(),
            param_count: params.len(),
            result: None,
            vars: params.to_vec(),
            strings: Vec::new(),
            blocks: Vec::new(),
        });
        builder.start_block();
        builder
    }

    fn start_block(&mut self) {
        let block = Block { instrs: Vec::new(), exit: Exit::Return(None), exit_site: Site(99) };
        self.0.blocks.push(block);
    }

    fn exit(&mut self, exit: Exit) {
        self.0.blocks.last_mut().unwrap().exit = exit;
        self.start_block();
    }

    fn push(&mut self, dst: Option<Var>, op: Op) {
        let instrs = &mut self.0.blocks.last_mut().unwrap().instrs;
        instrs.push(mir::Instr { dst, op, site: Site(instrs.len() as u32) });
    }

    fn value(&mut self, ty: Type, op: Op) -> Operand {
        let var = Var(self.0.vars.len() as u32);
        self.0.vars.push(ty);
        self.push(Some(var), op);
        var.into()
    }

    fn string(&mut self, text: &str) -> Operand {
        self.0.strings.push(text.into());
        Const::Str(StringId(self.0.strings.len() as u32 - 1)).into()
    }

    fn print(&mut self, value: Operand) {
        let builtin = match self.0.type_of(value) {
            Type::Scalar(scalar) if scalar.is_float() => Builtin::PrintHexFloat,
            Type::Str => Builtin::PrintString,
            _ => Builtin::PrintInt,
        };
        self.push(None, Op::Builtin(builtin, [value].into()));
    }
}

fn int(value: i64) -> Operand {
    Const::I64(value).into()
}

fn branch(comparison: Comparison, operands: [Operand; 2], then: u32, otherwise: u32) -> Exit {
    let condition = Condition { comparison, operands };
    Exit::Branch { condition, then: BlockId(then), otherwise: BlockId(otherwise) }
}

fn program(outline: Outline, functions: &[Builder]) -> Program {
    let functions: Vec<_> = functions.iter().map(|builder| translate(&builder.0)).collect();
    link(&Outline { entry: vec!["main".into()], ..outline }, &functions).unwrap()
}

/// Runs unbroken, and in small slices on each engine. All must agree, even on the fuel they use.
fn run(outline: Outline, functions: &[Builder], options: &Options) -> (String, Result<(), Fault>) {
    let program = program(outline, functions);
    let summary = |(output, result, fuel): &(String, Result<(), Fault>, u64)| {
        let fault = result.as_ref().err();
        // The engines overflow the stack at slightly different depths.
        let overflows = fault.is_some_and(|fault| matches!(fault.kind, FaultKind::StackOverflow));
        let fault = fault.map(|fault| (fault.to_string(), fault.frames.clone()));
        (output.clone(), fault, (!overflows).then_some(*fuel))
    };
    let run_with =
        |engine, slice| run_in_slices(&program, Options { engine, ..options.clone() }, slice);
    let expected = run_with(Engine::Interpreter, u64::MAX);
    for (engine, slice) in [(Engine::Interpreter, 1), (Engine::Jit, 37)] {
        let actual = run_with(engine, slice);
        assert_eq!(summary(&actual), summary(&expected), "{engine:?} in slices of {slice}");
    }
    (expected.0, expected.1)
}

/// Gives the output, the result and the fuel used. The input arrives a byte at a time.
fn run_in_slices(
    program: &Program,
    options: Options,
    slice: u64,
) -> (String, Result<(), Fault>, u64) {
    let mut machine = program.start(Console::default(), options);
    let (mut input, mut output) = ("a line that is not short\n".bytes(), Vec::new());
    let result = loop {
        let stop = machine.run(slice);
        let console = machine.console();
        console.output.take(|_, bytes| std::io::Write::write_all(&mut output, bytes)).unwrap();
        match stop {
            Stop::Finished => break Ok(()),
            Stop::Failed(fault) => break Err(fault),
            Stop::WantsInput => console.input.feed(&[input.next().unwrap()]),
            _ => {}
        }
    };
    (String::from_utf8(output).unwrap(), result, machine.fuel_used())
}

/// What `main` prints, or its fault.
fn outcome(main: Builder) -> String {
    let (output, result) = run(Outline::default(), &[main], &Options::default());
    result.map_or_else(|fault| fault.to_string(), |()| output)
}
