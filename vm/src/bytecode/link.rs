//! Joins functions into a program: numbers their symbols, and checks what the interpreter trusts.
//!
//! The interpreter reads instructions and slots unchecked. So in a linked program
//! - each slot lies in its function's frame, and each argument beyond it but within `max_reach`;
//! - each call holds its function's frame size, and leads to the start of a function;
//! - each jump stays in its function, and no function runs off its end;
//! - the function that the run starts in never returns.
//!
//! Types are not checked here, because linking follows every edit. The interpreter checks each
//! access to the heap, and the JIT runs a verifier before it makes any machine code.

mod classes;
mod resolve;
mod symbols;

use std::sync::Arc;

use thiserror::Error;

use super::heap::{Heap, Word};
use super::program::LinkedFunction;
use super::{Bits, Call, Instr, Kind, Outline, Program, Slot, Symbol, UnlinkedFunction};
use classes::ClassTable;
use resolve::Resolved;
use symbols::Symbols;

/// A mistake in the compiler, unless it is `TooLarge`.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
pub enum LinkError {
    #[error("`{0}` is not defined")]
    Undefined(String),
    #[error("`{0}` is defined twice")]
    Duplicate(String),
    #[error("`{symbol}` is malformed: {problem}")]
    Malformed { symbol: String, problem: &'static str },
    #[error("the program is too large")]
    TooLarge,
}

/// Links one version of a program after another, for as long as only the bodies of its functions
/// change. A function that is the same as last time is only copied to its place.
pub struct Linker {
    symbols: Symbols,
    class_table: ClassTable,
    globals: Vec<Kind>,
    start: Arc<UnlinkedFunction>,
    /// The functions as they were last linked, and then the start function.
    resolved: Vec<Option<Resolved>>,
}

impl Linker {
    /// Takes the symbols of the functions, in order.
    pub fn new<'a>(
        outline: &Outline<'_>,
        functions: impl Iterator<Item = &'a Symbol>,
    ) -> Result<Linker, LinkError> {
        let (mut symbols, mut resolved) = (Symbols::default(), Vec::from([None]));
        for (index, symbol) in functions.enumerate() {
            symbols.functions.define(symbol.clone(), index)?;
            resolved.push(None);
        }
        for (index, global) in outline.globals.iter().enumerate() {
            symbols.globals.define(global.symbol, index)?;
        }
        let class_table = ClassTable::new(&outline.classes, &mut symbols)?;
        let globals = outline.globals.iter().map(|global| global.kind).collect();
        Ok(Linker {
            symbols,
            class_table,
            globals,
            start: Arc::new(start_function(&outline.entry)?),
            resolved,
        })
    }

    /// Takes the functions whose symbols it was made with. A fault's
    /// [`Frame::function`](super::Frame::function) is an index into them.
    pub fn link(&mut self, functions: &[&Arc<UnlinkedFunction>]) -> Result<Program, LinkError> {
        assert_eq!(functions.len() + 1, self.resolved.len(), "the functions have changed");
        let (mut addresses, mut length) = (Vec::with_capacity(self.resolved.len()), 0);
        for (function, resolved) in
            functions.iter().copied().chain([&self.start]).zip(&mut self.resolved)
        {
            let resolved = match resolved {
                Some(same) if Arc::ptr_eq(&same.source, function) => same,
                _ => resolved.insert(Resolved::new(function.clone(), &self.symbols)?),
            };
            addresses.push(narrow(length)?);
            length += resolved.code.len();
        }

        let mut program = Program {
            code: Vec::with_capacity(length),
            sites: Vec::with_capacity(length),
            call_costs: vec![0; length],
            functions: Vec::with_capacity(addresses.len()),
            classes: self.class_table.classes.with_addresses(&addresses),
            globals: self.globals.clone(),
            ..Program::default()
        };
        let mut literals = self.class_table.literals.clone();
        for function in self.resolved.iter().flatten() {
            place(function, &addresses, &mut literals, &mut program)?;
        }
        Ok(Program { heap_image: literals.into_image(), ..program })
    }
}

/// Appends a function to the program, given the address of every function.
fn place(
    function: &Resolved,
    addresses: &[u32],
    literals: &mut Heap,
    program: &mut Program,
) -> Result<(), LinkError> {
    let source = &function.source;
    let strings =
        source.literals.iter().map(|text| literals.add_literal(text).ok_or(LinkError::TooLarge));
    let strings = strings.collect::<Result<Vec<Word>, LinkError>>()?;
    let (first_instr, first_slot) = (program.code.len(), program.slots.len());
    program.code.extend_from_slice(&function.code);
    for instr in &mut program.code[first_instr..] {
        match instr {
            Instr::Call(call) => call.callee = addresses[call.callee as usize],
            &mut Instr::Literal { dst, literal } => {
                *instr = Instr::Const { dst, value: Bits(strings[literal as usize]) }
            }
            _ => {}
        }
    }
    let virtual_calls =
        function.virtual_calls.iter().map(|&(index, declarer)| (first_instr + index, declarer));
    program.virtual_calls.extend(virtual_calls);
    program.call_costs[first_instr] = narrow(function.code.len())?;
    program.sites.extend(&source.sites);
    program.slots.extend(&source.slots);
    program.max_reach = program.max_reach.max(function.reach);
    program.functions.push(LinkedFunction {
        symbol: source.symbol.clone(),
        code: first_instr..program.code.len(),
        slots: first_slot..program.slots.len(),
        param_count: source.param_count.min(source.slots.len()),
        clears_references: source.clears_references,
    });
    Ok(())
}

fn start_function(entry: &[&str]) -> Result<UnlinkedFunction, LinkError> {
    let call = |callee| Call { dst: Slot(0), callee, first_arg: Slot(0), frame_size: 0 };
    let calls = (0..narrow(entry.len())?).map(call).map(Instr::Call);
    Ok(UnlinkedFunction {
        symbol: "<start>".into(),
        param_count: 0,
        result: Kind::Void,
        slots: vec![Kind::Void],
        code: calls.chain([Instr::Halt]).collect(),
        sites: vec![0; entry.len() + 1],
        symbols: entry.iter().map(|&symbol| symbol.into()).collect(),
        literals: Vec::new(),
        clears_references: false,
    })
}

fn narrow(number: usize) -> Result<u32, LinkError> {
    number.try_into().map_err(|_| LinkError::TooLarge)
}

fn malformed(symbol: &str, problem: &'static str) -> LinkError {
    LinkError::Malformed { symbol: symbol.to_owned(), problem }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bytecode::Offset;
    use crate::bytecode::fixture::{function, link};

    fn error(code: &[Instr]) -> String {
        let function = function("f", 0, &[Kind::Void], &["g"], code.to_vec());
        link(&Outline::default(), &[&function]).unwrap_err().to_string()
    }

    #[test]
    fn refuses_code_that_would_leave_its_function_or_its_frame() {
        let call = |callee| Call { dst: Slot(0), callee, first_arg: Slot(0), frame_size: 0 };
        assert_eq!(error(&[]), "`f` is malformed: it runs off its end");
        assert_eq!(error(&[Instr::Call(call(0))]), "`f` is malformed: it runs off its end");
        assert_eq!(error(&[Instr::Jump(Offset(0))]), "`f` is malformed: a jump leaves it");
        assert_eq!(error(&[Instr::Jump(Offset(-2))]), "`f` is malformed: a jump leaves it");
        assert_eq!(
            error(&[Instr::Return(Slot(1))]),
            "`f` is malformed: a slot is outside its frame"
        );
        assert_eq!(error(&[Instr::Call(call(0)), Instr::Halt]), "`g` is not defined");
        assert_eq!(
            error(&[Instr::Call(call(1)), Instr::Halt]),
            "`f` is malformed: a symbol or a literal is missing"
        );
        assert_eq!(
            error(&[Instr::Arg { index: u32::MAX, value: Slot(0) }, Instr::Halt]),
            "the program is too large"
        );
    }
}
