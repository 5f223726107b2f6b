//! MIR to Jasmin, the assembly language of the JVM. `docs/jasmin.md` describes the class.

mod code;
mod instruction;
mod link;
mod method;
mod names;
mod nesting;
mod routines;

use quern_lower::mir::Const;

pub(crate) use link::link;
pub(crate) use method::translate;

use routines::Routine;

/// Stands for the class's name until linking. All other text is ASCII, even in string literals.
const CLASS: char = '§';

/// One static method, as text, so that linking is little more than joining strings.
#[derive(Debug, PartialEq, Eq)]
pub struct JasminMethod {
    pub(crate) text: String,
    /// Its name and descriptor, as a call spells them.
    signature: String,
    routines: Vec<Routine>,
    constants: Vec<Constant>,
    /// Why the JVM cannot hold it.
    excess: Option<String>,
}

/// Something that takes room in the class's constant pool.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Constant {
    Number(Const),
    Text(String),
    /// The name of a field or method.
    Member(String),
    Descriptor(String),
}

impl Constant {
    fn pool_entries(&self) -> usize {
        match self {
            Constant::Number(_) | Constant::Descriptor(_) => 1,
            Constant::Text(_) => 2,
            // The name, the pair of name and descriptor, and the reference to that pair.
            Constant::Member(_) => 3,
        }
    }
}
