//! The stages of the compiler, with the line of the source that each of their lines came from.

use quern_db::Span;
use quern_hir::site_spans;
use quern_lower::{functions, optimised_mir};

use crate::assembly::Assembly;
use crate::error::contain_panics;
use crate::stage::mir_origins;
use crate::{Compiler, Error, Lines, Stage};

/// A line of what the compiler has made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ListedLine {
    /// It has no ending.
    pub text: String,
    /// Counted from one. What the compiler adds by itself has none.
    pub source_line: Option<usize>,
}

/// The optimised MIR of one function.
#[derive(Clone, Debug)]
pub struct FlowGraph {
    /// Its symbol, its parameters and its result.
    pub heading: ListedLine,
    /// The first is the entry.
    pub blocks: Vec<FlowBlock>,
}

/// A basic block.
#[derive(Clone, Debug)]
pub struct FlowBlock {
    /// Its label, its instructions, and the one that leaves it.
    pub lines: Vec<ListedLine>,
    /// The indices of the blocks that it may jump to. Of two, the first is for a true condition.
    pub successors: Vec<usize>,
}

/// The lines of [`Compiler::show`].
pub fn stage_lines(
    compiler: &Compiler,
    name: &str,
    stage: Stage,
) -> Result<Vec<ListedLine>, Error> {
    let (db, file) = compiler.file_at(name, stage)?;
    contain_panics(|| {
        let listing = stage.listing(db, file);
        Ok(listed(&listing.text, listing.origins, &Lines::new(file.text(db))).collect())
    })
}

/// The lines of [`Compiler::append_target_code`].
pub fn target_lines(
    compiler: &Compiler,
    name: &str,
    program_name: &str,
) -> Result<Vec<ListedLine>, Error> {
    let (mapped, text) = (compiler.mapped_code(name, program_name)?, compiler.text(name)?);
    let unplaced = |text: &str| ListedLine { text: text.to_owned(), source_line: None };
    let mut lines: Vec<ListedLine> = mapped.code.lines().map(unplaced).collect();
    let (code, source) = (Lines::new(&mapped.code), Lines::new(text));
    for origin in &mapped.origins {
        let range = code.line_of(origin.code.start) - 1..code.line_of(origin.code.end - 1);
        lines[range].iter_mut().for_each(|line| line.source_line = Some(origin.start.line));
    }
    // IPPeCode's XML has an element for each instruction, in order.
    if let Some(target) = compiler.target_of(name) {
        let (assembly, mut current) = (Assembly::new(text, target), None);
        let mut instructions = assembly.instruction_offsets().map(|offset| source.line_of(offset));
        for line in lines.iter_mut().filter(|line| line.text.starts_with(' ')) {
            if line.text.trim_start().starts_with("<tac ") {
                current = instructions.next();
            }
            line.source_line = current;
        }
    }
    Ok(lines)
}

/// The graph of each function of a file without errors, in the order of the file.
pub fn flow_graphs(compiler: &Compiler, name: &str) -> Result<Vec<FlowGraph>, Error> {
    let (db, file) = compiler.file_at(name, Stage::Mir)?;
    contain_panics(|| {
        let source = Lines::new(file.text(db));
        let graph = |&item| {
            let function = optimised_mir(db, item);
            let text = function.to_string();
            let mut lines = listed(&text, mir_origins(function, &site_spans(db, item)), &source);
            let heading = lines.next().expect("a function has a heading");
            let blocks = function.blocks.iter().map(|block| FlowBlock {
                lines: lines.by_ref().take(block.instrs.len() + 2).collect(),
                successors: block.exit.successors().map(|id| id.index()).collect(),
            });
            FlowGraph { heading, blocks: blocks.collect() }
        };
        Ok(functions(db, file).iter().map(graph).collect())
    })
}

fn listed(
    text: &str,
    origins: Vec<Option<Span>>,
    source: &Lines<'_>,
) -> impl Iterator<Item = ListedLine> {
    text.lines().zip(origins).map(|(text, origin)| ListedLine {
        text: text.to_owned(),
        source_line: origin.map(|span| source.line_of(span.start as usize)),
    })
}
