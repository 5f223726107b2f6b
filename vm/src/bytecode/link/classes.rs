//! Lays out the classes, and numbers their fields and selectors.

use rustc_hash::FxHashSet;

use super::symbols::Symbols;
use super::{LinkError, malformed};
use crate::bytecode::heap::{ClassInfo, Classes, Heap};
use crate::bytecode::{Class, Kind, Method};

/// The classes of a program whose functions have no addresses yet.
#[derive(Default)]
pub struct ClassTable {
    /// Each entry of a vtable is the index of a function.
    pub classes: Classes,
    /// Holds the names of the classes.
    pub literals: Heap,
    /// For each class, how many of its entries are the vtable that its children start from.
    vtable_lengths: Vec<usize>,
}

impl ClassTable {
    pub fn new(all: &[Class<'_>], symbols: &mut Symbols) -> Result<ClassTable, LinkError> {
        let mut table = ClassTable::default();
        let mut seen = FxHashSet::default();
        let selectors = all.iter().flat_map(|class| &class.methods).map(|method| method.selector);
        let overridden = selectors.filter(|&selector| !seen.insert(selector)).collect();
        all.iter().try_for_each(|class| table.add(class, &overridden, symbols))?;
        table.classes.number_descendants();
        Ok(table)
    }

    fn add(
        &mut self,
        class: &Class<'_>,
        overridden: &FxHashSet<&str>,
        symbols: &mut Symbols,
    ) -> Result<(), LinkError> {
        let earlier = self.classes.all();
        let (mut size, mut entries) = match class.parent {
            None => (1, Vec::new()),
            Some(parent) if parent < earlier.len() => {
                let from_parent = &self.classes.methods()[self.classes.shape(parent)..];
                (earlier[parent].size, from_parent[..self.vtable_lengths[parent]].to_vec())
            }
            Some(_) => return Err(malformed(class.symbol, "it comes before its parent")),
        };
        let mut references = Vec::new();
        for field in &class.fields {
            symbols.fields.define(field.symbol, size)?;
            if field.kind == Kind::Reference {
                references.push(size);
            }
            size += 1;
        }

        let (in_vtable, sole): (Vec<&Method<'_>>, Vec<_>) =
            class.methods.iter().partition(|method| overridden.contains(method.selector));
        let mut declared = Vec::new();
        for method in in_vtable {
            let function = symbols.functions.get(method.function)?;
            if let Ok(slot) = symbols.selectors.get(method.selector) {
                let lacking = || malformed(class.symbol, "it overrides a method that it lacks");
                *entries.get_mut(slot as usize).ok_or_else(lacking)? = function;
            } else {
                symbols.selectors.define(method.selector, entries.len())?;
                declared.push(method.selector);
                entries.push(function);
            }
        }
        self.vtable_lengths.push(entries.len());
        for method in sole {
            let index = self.classes.methods().len() + entries.len();
            symbols.selectors.define(method.selector, Classes::sole_selector(index))?;
            declared.push(method.selector);
            entries.push(symbols.functions.get(method.function)?);
        }

        let info = ClassInfo {
            name: class.symbol.into(),
            name_string: self.literals.add_literal(class.symbol).ok_or(LinkError::TooLarge)?,
            parent: class.parent,
            size,
            references,
            descendants: 0..0,
        };
        let shape = self.classes.push(info, &entries).ok_or(LinkError::TooLarge)?;
        declared.into_iter().try_for_each(|selector| symbols.declarers.define(selector, shape))?;
        symbols.classes.define(class.symbol, shape)
    }
}
