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

use rustc_hash::FxHashMap;
use thiserror::Error;

use super::heap::{ClassInfo, Heap, Word};
use super::program::LinkedFunction;
use super::{Bits, Call, Class, Instr, Kind, Outline, Program, Slot, UnlinkedFunction};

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

/// A fault's [`Frame::function`](super::Frame::function) is an index into `functions`.
pub fn link(outline: &Outline<'_>, functions: &[&UnlinkedFunction]) -> Result<Program, LinkError> {
    let start = start_function(&outline.entry)?;
    let functions = || functions.iter().copied().chain([&start]);
    let mut linker = Linker::default();

    let mut code_length = 0;
    linker.functions.0.reserve(functions().count());
    for function in functions() {
        linker.functions.define(&function.symbol, code_length)?;
        code_length += function.code.len();
    }
    linker.program.code.reserve_exact(code_length);
    linker.program.sites.reserve_exact(code_length);
    linker.program.call_costs = vec![0; code_length];

    for (index, global) in outline.globals.iter().enumerate() {
        linker.globals.define(global.symbol, index)?;
        linker.program.globals.push(global.kind);
    }
    for class in &outline.classes {
        linker.add_class(class, &outline.classes)?;
    }
    linker.program.classes.number_descendants();
    for function in functions() {
        linker.add_function(function)?;
    }
    Ok(Program { heap_image: linker.literals.into_image(), ..linker.program })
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

#[derive(Default)]
struct Linker<'a> {
    program: Program,
    literals: Heap,
    /// The address of the first instruction.
    functions: Table<'a>,
    /// The shape of the instances.
    classes: Table<'a>,
    /// The distance from an object's header.
    fields: Table<'a>,
    /// The index in a vtable.
    selectors: Table<'a>,
    /// For each selector, the shape of the class that declares it.
    declarers: Table<'a>,
    globals: Table<'a>,
}

impl<'a> Linker<'a> {
    fn add_class(&mut self, class: &Class<'a>, all: &[Class<'a>]) -> Result<(), LinkError> {
        let earlier = self.program.classes.all();
        let (mut size, mut references, inherited_methods) = match class.parent {
            None => (1, Vec::new(), 0),
            Some(parent) if parent < earlier.len() => {
                (earlier[parent].size, earlier[parent].references.clone(), all[parent].vtable.len())
            }
            Some(_) => return Err(malformed(class.symbol, "it comes before its parent")),
        };
        if class.vtable.len() < inherited_methods {
            return Err(malformed(class.symbol, "it lacks a method of its parent"));
        }
        for field in &class.fields {
            self.fields.define(field.symbol, size)?;
            if field.kind == Kind::Reference {
                references.push(size);
            }
            size += 1;
        }
        let vtable = class.vtable.iter().map(|method| self.functions.get(method.function));
        let vtable = vtable.collect::<Result<Vec<u32>, LinkError>>()?;
        let info = ClassInfo {
            name: class.symbol.into(),
            name_string: self.literal(class.symbol)?,
            parent: class.parent,
            size,
            references,
            descendants: 0..0,
        };
        let shape = self.program.classes.push(info, &vtable).ok_or(LinkError::TooLarge)?;
        for (index, method) in class.vtable.iter().enumerate().skip(inherited_methods) {
            self.selectors.define(method.selector, index)?;
            self.declarers.define(method.selector, shape)?;
        }
        self.classes.define(class.symbol, shape)
    }

    fn add_function(&mut self, function: &UnlinkedFunction) -> Result<(), LinkError> {
        check(function).map_err(|problem| malformed(&function.symbol, problem))?;
        let literals = function.literals.iter().map(|text| self.literal(text));
        let literals = literals.collect::<Result<Vec<Word>, LinkError>>()?;
        let (first_instr, first_slot) = (self.program.code.len(), self.program.slots.len());
        for &instr in &function.code {
            let instr = self.link_instr(instr, function, &literals)?;
            self.program.code.push(instr);
        }
        let program = &mut self.program;
        program.call_costs[first_instr] = narrow(function.code.len())?;
        program.sites.extend(&function.sites);
        program.slots.extend(&function.slots);
        // Beyond the slots, a call writes its return address and its first argument.
        program.max_reach = program.max_reach.max(function.slots.len() + 2);
        program.functions.push(LinkedFunction {
            symbol: function.symbol.clone(),
            code: first_instr..program.code.len(),
            slots: first_slot..program.slots.len(),
            param_count: function.param_count.min(function.slots.len()),
            clears_references: function.clears_references,
        });
        Ok(())
    }

    fn link_instr(
        &mut self,
        mut instr: Instr,
        function: &UnlinkedFunction,
        literals: &[Word],
    ) -> Result<Instr, LinkError> {
        let missing = || malformed(&function.symbol, "a symbol or a literal is missing");
        let frame_size = function.slots.len() + 1;
        if let Instr::Call(call) | Instr::CallVirtual(call) = &mut instr {
            call.frame_size = narrow(frame_size)?;
        }
        if let Instr::CallVirtual(call) = instr {
            let selector = function.symbols.get(call.callee as usize).ok_or_else(missing)?;
            let declarer = self.declarers.get(selector)? as usize;
            self.program.virtual_calls.push((self.program.code.len(), declarer));
        }
        let (table, index) = match &mut instr {
            Instr::Call(call) => (&self.functions, &mut call.callee),
            Instr::CallVirtual(call) => (&self.selectors, &mut call.callee),
            Instr::New { class, .. } | Instr::Downcast { class, .. } => (&self.classes, class),
            Instr::GetField { field, .. }
            | Instr::SetField { field, .. }
            | Instr::SetReference { field, .. } => (&self.fields, field),
            Instr::GetGlobal { global, .. } | Instr::SetGlobal { global, .. } => {
                (&self.globals, global)
            }
            Instr::Arg { index, .. } | Instr::ArgPair { index, .. } => {
                let reach = narrow(frame_size.saturating_add(*index as usize).saturating_add(2))?;
                self.program.max_reach = self.program.max_reach.max(reach as usize);
                *index = reach - 2;
                return Ok(instr);
            }
            &mut Instr::Literal { dst, literal } => {
                let string = literals.get(literal as usize).ok_or_else(missing)?;
                return Ok(Instr::Const { dst, value: Bits(*string) });
            }
            _ => return Ok(instr),
        };
        *index = table.get(function.symbols.get(*index as usize).ok_or_else(missing)?)?;
        Ok(instr)
    }

    fn literal(&mut self, text: &str) -> Result<Word, LinkError> {
        self.literals.add_literal(text).ok_or(LinkError::TooLarge)
    }
}

fn check(function: &UnlinkedFunction) -> Result<(), &'static str> {
    if function.code.last().is_none_or(Instr::falls_through) {
        return Err("it runs off its end");
    }
    if function.sites.len() != function.code.len() {
        return Err("its sites do not match its instructions");
    }
    for (index, instr) in function.code.iter().enumerate() {
        let operands = instr.operands();
        if operands.sources().chain(operands.dst).any(|slot| slot.index() >= function.slots.len()) {
            return Err("a slot is outside its frame");
        }
        // After linking, the verifier could not tell such a constant from a literal.
        if let Instr::Const { dst, value } = *instr
            && value != Bits(0)
            && function.slots[dst.index()] == Kind::Reference
        {
            return Err("a number poses as a reference");
        }
        if instr.target(index).is_some_and(|target| target >= function.code.len()) {
            return Err("a jump leaves it");
        }
    }
    Ok(())
}

/// The number that stands for each symbol of one kind.
#[derive(Default)]
struct Table<'a>(FxHashMap<&'a str, u32>);

impl<'a> Table<'a> {
    fn define(&mut self, symbol: &'a str, number: usize) -> Result<(), LinkError> {
        match self.0.insert(symbol, narrow(number)?) {
            None => Ok(()),
            Some(_) => Err(LinkError::Duplicate(symbol.to_owned())),
        }
    }

    fn get(&self, symbol: &str) -> Result<u32, LinkError> {
        self.0.get(symbol).copied().ok_or_else(|| LinkError::Undefined(symbol.to_owned()))
    }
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

    fn error(code: &[Instr]) -> String {
        let function = UnlinkedFunction {
            symbol: "f".into(),
            code: code.to_vec(),
            sites: vec![0; code.len()],
            ..start_function(&["g"]).unwrap()
        };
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
