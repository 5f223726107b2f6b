//! MIR to the bytecode of our own machine.

mod control;
mod layout;
mod op;
mod slots;
#[cfg(test)]
mod tests;
mod translator;

use std::sync::Arc;

use quern_lower::mir;
use quern_vm::bytecode::{self as vm, Kind, LinkError, Program, UnlinkedFunction};

pub use translator::{translate, translate_marked};

/// Links a program once. In a fault's call stack, `functions` keep their indices.
pub fn link<'a>(
    outline: &mir::Outline,
    functions: impl IntoIterator<Item = &'a UnlinkedFunction>,
) -> Result<Program, LinkError> {
    let functions: Vec<_> = functions.into_iter().cloned().map(Arc::new).collect();
    BytecodeLinker::new(outline, functions.iter())?.link(functions.iter())
}

/// Links a program after each edit. It serves for as long as only the bodies of functions change.
pub struct BytecodeLinker {
    linker: vm::Linker,
    /// The functions that have no source text. They follow the program's own functions.
    generated: Vec<Arc<UnlinkedFunction>>,
}

impl BytecodeLinker {
    pub fn new<'a>(
        outline: &mir::Outline,
        functions: impl Iterator<Item = &'a Arc<UnlinkedFunction>>,
    ) -> Result<BytecodeLinker, LinkError> {
        let generated = outline.builtin_methods.iter().chain(&outline.constructor_chains);
        let generated: Vec<_> = generated.map(translate).map(Arc::new).collect();
        let outline = vm::Outline {
            classes: outline.classes.iter().map(class).collect(),
            globals: outline.globals.iter().map(storage).collect(),
            entry: outline.entry.iter().map(mir::Symbol::as_str).collect(),
        };
        let mut symbols: Vec<&vm::Symbol> = functions.map(|function| &function.symbol).collect();
        symbols.extend(generated.iter().map(|function| &function.symbol));
        Ok(BytecodeLinker { linker: vm::Linker::new(&outline, symbols.into_iter())?, generated })
    }

    pub fn link<'a>(
        &mut self,
        functions: impl Iterator<Item = &'a Arc<UnlinkedFunction>>,
    ) -> Result<Program, LinkError> {
        let mut functions: Vec<&Arc<UnlinkedFunction>> = functions.collect();
        functions.extend(&self.generated);
        self.linker.link(&functions)
    }
}

fn class<'a>(class: &'a mir::Class) -> vm::Class<'a> {
    let method = |method: &'a mir::Method| vm::Method {
        selector: method.selector.as_str(),
        function: method.function.as_str(),
    };
    vm::Class {
        symbol: class.symbol.as_str(),
        parent: class.parent,
        fields: class.fields.iter().map(storage).collect(),
        methods: class.methods.iter().map(method).collect(),
    }
}

fn storage(storage: &mir::Storage) -> vm::Storage<'_> {
    vm::Storage { symbol: storage.symbol.as_str(), kind: kind(storage.ty) }
}

fn kind(ty: mir::Type) -> Kind {
    match ty {
        mir::Type::Scalar(mir::Scalar::F32) => Kind::Single,
        mir::Type::Scalar(mir::Scalar::F64) => Kind::Float,
        mir::Type::Scalar(_) => Kind::Int,
        mir::Type::Str | mir::Type::Object | mir::Type::Array(_) | mir::Type::FixedArray(..) => {
            Kind::Reference
        }
    }
}
