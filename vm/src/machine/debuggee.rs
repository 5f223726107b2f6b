//! What a machine offers a debugger: to go on by exact steps, to be copied, and to be looked into.
//!
//! A *step* is an instruction of target code, or a statement of a source program. A machine's
//! *time* is the number of steps that it has completed. Going backwards is no business of the
//! machine's: the debugger keeps copies of it, and runs one of those forwards again.

use std::ops::Range;

use super::{Machine, Stop};

pub trait Debuggee: Machine + Inspect + Clone {
    /// Like [`Machine::run`], but gives [`Stop::Step`] when the time is `until`, or when a step
    /// that it has just completed springs one of the `traps`. It then stands exactly between two
    /// steps. At the end of the program it gives `Finished` instead, with the last step counted.
    ///
    /// With `until` at the present time, it only does what comes before the program's first step.
    /// After `Failed` it can still be inspected, and the step that failed is not counted.
    fn advance(&mut self, until: u64, fuel: u64, traps: &Traps) -> Stop<Self::Fault>;

    /// About how many bytes a clone takes.
    fn footprint(&self) -> usize;
}

/// Reasons to stop early. A machine should lose little speed to `breakpoints` alone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Traps {
    /// The next step starts at one of these offsets, which are in order, and is not midway.
    pub breakpoints: Vec<usize>,
    /// The last step has written to one of these, even if the value is the same.
    pub watched: Vec<Location>,
    /// No more than this many calls are under way.
    pub depth: Option<usize>,
}

impl Traps {
    /// Whether to stop after a step that has `written` these places, with `depth` calls under way.
    /// `next` is the offset of the next step, unless the caller knows that it has no breakpoint.
    #[inline]
    pub(crate) fn are_sprung(
        &self,
        next: Option<usize>,
        depth: usize,
        written: &[Location],
    ) -> bool {
        next.is_some_and(|offset| self.breakpoints.binary_search(&offset).is_ok())
            || self.depth.is_some_and(|most| depth <= most)
            || self.watched.iter().any(|watched| written.contains(watched))
    }
}

/// Offsets count bytes of the program's text. Frames count from zero, the innermost.
pub trait Inspect {
    fn time(&self) -> u64;

    /// Where the next step starts, or the one that failed. This is `None` at the end.
    fn offset(&self) -> Option<usize>;

    /// Whether the next step is the rest of a statement, after a call in it has returned.
    fn is_midway(&self) -> bool {
        false
    }

    /// How many frames there are.
    fn depth(&self) -> usize;

    /// Those of these frames that the machine knows.
    fn frames(&self, which: Range<usize>) -> Vec<Frame>;

    /// The groups in which a frame's state is shown, such as the registers. Each has children.
    fn scopes(&self, frame: usize) -> Vec<Variable>;

    /// Those of these children of `parent` that exist.
    fn children(&self, parent: Location, which: Range<usize>) -> Vec<Variable>;

    /// What a name, such as `x` or `$SP`, stands for in a frame.
    fn named(&self, frame: usize, name: &str) -> Option<Variable>;

    /// What `[a]` or `[a:b]` stands for, if the language has such a thing.
    fn bracketed(&self, _indices: &[i64]) -> Option<Variable> {
        None
    }

    /// What `of[index]` stands for.
    fn element(&self, of: &Variable, index: usize) -> Option<Variable> {
        self.children(of.children?.parent, index..index.saturating_add(1)).pop()
    }

    /// What is at `location` now, under a name that a person would know it by.
    fn at(&self, location: Location) -> Option<Variable>;

    /// What the last step wrote. It need only be known after an `advance` by a single step, or with
    /// something watched. Of a great many, it may leave out those that are not watched.
    fn written(&self) -> &[Location];

    /// Where each step of the program starts, in order.
    fn step_offsets(&self) -> Vec<usize>;

    /// Each label or function, with the offset of its first step.
    fn labels(&self) -> Vec<(String, usize)>;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    /// The function, or the label that was called.
    pub name: String,
    /// How far it has got.
    pub offset: usize,
}

/// A place in a machine, or a group of places. What the numbers mean is the machine's own affair,
/// but the same place has the same location at every time of a run, and no other place ever has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    /// The kind of place, such as a register or a field.
    pub space: u8,
    /// The chunk, frame or object that it is part of.
    pub owner: u64,
    pub index: u64,
}

/// Anything that can be shown by name: a register, a word, a variable, a field or a group of them.
#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    pub value: Value,
    /// More to show beside the value, such as a type, or the text in a chunk.
    pub note: Option<String>,
    /// This is present if it can be watched.
    pub location: Option<Location>,
    pub children: Option<Children>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Children {
    pub parent: Location,
    pub count: usize,
    /// Whether they are numbered, as elements are. Otherwise they have names, as fields do.
    pub are_indexed: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// It has never been written.
    Unset,
    Null,
    Int(i64),
    Float(f64),
    Bool(bool),
    /// As `0xRRGGBB`.
    Colour(u32),
    Text(String),
    /// Anything else, such as an object, as it is to be shown.
    Other(String),
}

impl Variable {
    pub fn new(name: impl Into<String>, value: Value, location: Option<Location>) -> Variable {
        Variable { name: name.into(), value, note: None, location, children: None }
    }

    /// A heading with no value of its own.
    pub(crate) fn group(name: impl Into<String>, children: Children) -> Variable {
        Variable {
            children: Some(children),
            ..Variable::new(name, Value::Other(String::new()), None)
        }
    }
}

impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Value::Unset => f.write_str("<never written>"),
            Value::Null => f.write_str("null"),
            Value::Int(int) => write!(f, "{int}"),
            Value::Float(float) => write!(f, "{float:?}"),
            Value::Bool(truth) => write!(f, "{truth}"),
            Value::Colour(colour) => write!(f, "#{colour:06x}"),
            Value::Text(text) => write!(f, "{text:?}"),
            Value::Other(shown) => f.write_str(shown),
        }
    }
}
