//! Lays out the classes, and numbers their fields and selectors.

use super::symbols::Symbols;
use super::{LinkError, malformed};
use crate::bytecode::heap::{ClassInfo, Classes, Heap};
use crate::bytecode::{Class, Kind};

/// The classes of a program whose functions have no addresses yet.
#[derive(Default)]
pub struct ClassTable {
    /// Each entry of a vtable is the index of a function.
    pub classes: Classes,
    /// Holds the names of the classes.
    pub literals: Heap,
}

impl ClassTable {
    pub fn new(all: &[Class<'_>], symbols: &mut Symbols) -> Result<ClassTable, LinkError> {
        let mut table = ClassTable::default();
        all.iter().try_for_each(|class| table.add(class, all, symbols))?;
        table.classes.number_descendants();
        Ok(table)
    }

    fn add(
        &mut self,
        class: &Class<'_>,
        all: &[Class<'_>],
        symbols: &mut Symbols,
    ) -> Result<(), LinkError> {
        let earlier = self.classes.all();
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
            symbols.fields.define(field.symbol, size)?;
            if field.kind == Kind::Reference {
                references.push(size);
            }
            size += 1;
        }
        let vtable = class.vtable.iter().map(|method| symbols.functions.get(method.function));
        let vtable = vtable.collect::<Result<Vec<u32>, LinkError>>()?;
        let info = ClassInfo {
            name: class.symbol.into(),
            name_string: self.literals.add_literal(class.symbol).ok_or(LinkError::TooLarge)?,
            parent: class.parent,
            size,
            references,
            descendants: 0..0,
        };
        let shape = self.classes.push(info, &vtable).ok_or(LinkError::TooLarge)?;
        for (index, method) in class.vtable.iter().enumerate().skip(inherited_methods) {
            symbols.selectors.define(method.selector, index)?;
            symbols.declarers.define(method.selector, shape)?;
        }
        symbols.classes.define(class.symbol, shape)
    }
}
