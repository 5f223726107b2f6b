//! Reads locals, globals, fields and elements by their types in the source.

use super::inspect::Activation;
use super::{Declared, Local, Session, SourceType};
use crate::bytecode::Element;
use crate::bytecode::heap::{NULL, Word};
use crate::machine::debuggee::{Children, Location, Value, Variable};

/// The kinds of [`Location`]. The owner of a local is its call, and that of a field or an element is
/// the number of its object or array, which stays the same when the collector moves it.
#[derive(Clone, Copy)]
pub enum Space {
    Local,
    Global,
    Field,
    Element,
    // These are the groups of the four above.
    Locals,
    Globals,
    Fields,
    Elements,
    /// The machine cannot tell these from integers.
    Colours,
}

impl Space {
    pub fn at(self, owner: u64, index: u64) -> Location {
        Location { space: self as u8, owner, index }
    }

    pub fn of(location: Location) -> Option<Space> {
        use Space::*;
        let all = [Local, Global, Field, Element, Locals, Globals, Fields, Elements, Colours];
        all.get(usize::from(location.space)).copied()
    }

    pub fn children(self, owner: u64, count: usize) -> Children {
        let are_indexed = matches!(self, Space::Elements | Space::Colours);
        Children { parent: self.at(owner, 0), count, are_indexed }
    }
}

impl Session<'_> {
    pub(super) fn local(&self, frame: &Activation<'_>, local: &Local) -> Variable {
        let word = self.machine.stack[frame.base + local.slot.index()];
        self.variable(&local.declared, word, Space::Local.at(frame.call, local.slot.0.into()))
    }

    pub(super) fn global(&self, index: usize) -> Option<Variable> {
        let declared = self.names.globals.get(index)?;
        Some(self.variable(
            declared,
            self.machine.globals[index],
            Space::Global.at(0, index as u64),
        ))
    }

    /// The fields of the object with this number, the inherited ones first.
    pub(super) fn fields(&self, number: u64) -> Vec<Variable> {
        let (heap, classes) = (&self.machine.heap, &self.machine.program.classes);
        let Some(object) = heap.numbered(number).filter(|&it| heap.is_object(it)) else {
            return Vec::new();
        };
        let ancestry: Vec<usize> = classes.ancestry(classes.index(heap.shape(object))).collect();
        let declared = ancestry.iter().rev().flat_map(|&class| &self.names.fields[class]);
        let field = |(declared, field): (_, usize)| {
            let location = Space::Field.at(number, field as u64);
            self.variable(declared, heap.peek_field(object, field), location)
        };
        declared.zip(1..).map(field).collect()
    }

    pub(super) fn array_element(
        &self,
        number: u64,
        index: u64,
        is_colour: bool,
    ) -> Option<Variable> {
        let heap = &self.machine.heap;
        let (element, word) = heap.peek_element(heap.numbered(number)?, index)?;
        let ty = match element {
            _ if is_colour => SourceType::Colour,
            Element::Bool => SourceType::Bool,
            Element::Int32 | Element::Int64 => SourceType::Int,
            Element::Single => SourceType::Single,
            Element::Float => SourceType::Float,
        };
        let declared = Declared { name: format!("[{index}]"), ty, array_of: None };
        Some(self.variable(&declared, word, Space::Element.at(number, index)))
    }

    fn variable(&self, declared: &Declared, word: Word, location: Location) -> Variable {
        let (heap, classes) = (&self.machine.heap, &self.machine.program.classes);
        let is_colour = declared.ty == SourceType::Colour;
        let children = |space: Space, count| Some(space.children(heap.number_of(word)?, count));
        let (value, children) = match (&declared.array_of, declared.ty) {
            // A global array is made by its initialiser.
            (Some(_), _) if word == NULL => (Value::Unset, None),
            (Some(element), _) => {
                let length = heap.length(word) as usize;
                let space = if is_colour { Space::Colours } else { Space::Elements };
                (Value::Other(format!("{element}[{length}]")), children(space, length))
            }
            (_, SourceType::Object) if word == NULL => (Value::Null, None),
            (_, SourceType::Object) => {
                let class = classes.info(heap.shape(word));
                (Value::Other(class.name.to_string()), children(Space::Fields, class.size - 1))
            }
            (_, SourceType::Text) => (Value::Text(heap.text(word)), None),
            (_, SourceType::Bool) => (Value::Bool(word != 0), None),
            (_, SourceType::Int | SourceType::Colour) => (Value::Int(word.cast_signed()), None),
            (_, SourceType::Float) => (Value::Float(f64::from_bits(word)), None),
            (_, SourceType::Single) => (Value::Float(shortest(f64::from_bits(word) as f32)), None),
        };
        let note = (is_colour && children.is_none()).then(|| format!("#{word:06x}"));
        Variable { name: declared.name.clone(), value, note, location: Some(location), children }
    }
}

/// The float as the program would print it: 0.1, and not 0.10000000149011612.
fn shortest(single: f32) -> f64 {
    single.to_string().parse().unwrap_or(single.into())
}
