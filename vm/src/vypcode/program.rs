//! A program whose names are resolved.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::Opcode;
use super::machine::Code;
use super::read::Constant;
use super::types::Type;

/// Registers are numbered as they are first used, so unused ones cost nothing. This is `$SP`.
pub(super) const STACK_POINTER: u32 = 0;

/// Made only by [`read`](super::read), so every index in it is in range.
#[derive(Debug, Default)]
pub struct Program {
    pub(super) text: Arc<str>,
    /// Without the `LABEL` lines.
    pub(super) statements: Vec<Statement>,
    /// For each address, where `LABEL` lines count too, the statement that runs next.
    /// The last address is the end of the program.
    pub(super) addresses: Vec<u32>,
    pub(super) labels: Vec<Label>,
    pub(super) label_ids: FxHashMap<Arc<str>, u32>,
    /// The number that the text gives each register. That of [`STACK_POINTER`] means nothing.
    pub(super) registers: Vec<u64>,
    /// How many general registers the machine has, used or not.
    pub(super) register_count: u64,
    /// Each alias, without its `$`, and its register, in the order of the text.
    pub(super) aliases: Vec<(Box<str>, u32)>,
    pub(super) constants: FxHashMap<Box<str>, Constant>,
    /// The registers that stack words are addressed from. They are found when a debugger asks.
    pub(super) stack_bases: OnceLock<Vec<u32>>,
    pub(super) strings: Strings,
    /// The chunks that exist from the start, in the order of their ids.
    pub(super) literals: Vec<Text>,
    /// Decoded for the first run, and shared by all.
    pub(super) code: OnceLock<Code>,
}

/// An instruction, and where it stands.
#[derive(Debug)]
pub(super) struct Statement {
    pub opcode: Opcode,
    pub operands: [Argument; 3],
    /// The types of those operands that are constants.
    pub types: [Option<Type>; 3],
    pub address: u32,
    pub line: u32,
    pub span: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Argument {
    Absent,
    Register(u32),
    Stack {
        base: Option<u32>,
        offset: i64,
    },
    /// An integer, the bits of a float, or the id of a literal's chunk.
    Word(i64),
    Label(u32),
}

#[derive(Debug)]
pub(super) struct Label {
    pub name: Arc<str>,
    /// The statement after it.
    pub target: u32,
    /// Its name, where it is defined.
    pub span: Range<usize>,
}

/// The string constants. A sum only points at its halves: a few lines that each double a string
/// would otherwise fill any memory before a run has set its limit.
#[derive(Debug, Default)]
pub(super) struct Strings {
    code_points: Vec<u32>,
    pieces: Vec<Piece>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Text {
    piece: usize,
    /// In code points. It saturates.
    pub length: u64,
}

#[derive(Debug)]
enum Piece {
    Literal(Range<usize>),
    Sum(usize, usize),
}

impl Strings {
    pub fn literal(&mut self, code_points: &[u32]) -> Text {
        let start = self.code_points.len();
        self.code_points.extend(code_points);
        self.add(Piece::Literal(start..self.code_points.len()), code_points.len() as u64)
    }

    pub fn sum(&mut self, left: Text, right: Text) -> Text {
        // With no empty halves, spelling a text out takes time in proportion to its length.
        match (left.length, right.length) {
            (0, _) => right,
            (_, 0) => left,
            (a, b) => self.add(Piece::Sum(left.piece, right.piece), a.saturating_add(b)),
        }
    }

    pub fn code_points(&self, text: Text) -> impl Iterator<Item = u32> {
        let mut pending = vec![text.piece];
        let literals = std::iter::from_fn(move || {
            loop {
                match &self.pieces[pending.pop()?] {
                    Piece::Literal(range) => return Some(&self.code_points[range.clone()]),
                    &Piece::Sum(left, right) => pending.extend([right, left]),
                }
            }
        });
        literals.flatten().copied()
    }

    fn add(&mut self, piece: Piece, length: u64) -> Text {
        self.pieces.push(piece);
        Text { piece: self.pieces.len() - 1, length }
    }
}
