//! What the compiler makes of a document, and how much work that was.

use quern_driver::listing::{self, FlowBlock, FlowGraph, ListedLine};
use quern_driver::{ItemWork, Stage};
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::document::Document;
use crate::{Answer, Answers, answers};

/// Jasmin's class is called so, and the page names the downloaded file after it.
pub const PROGRAM_NAME: &str = "program";

#[derive(Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum StageName {
    Tokens,
    Ast,
    Hir,
    Layout,
    Mir,
    Bytecode,
    Target,
}

#[derive(Serialize, Tsify)]
pub struct Listing {
    lines: Vec<String>,
    /// For each line, the source line that it came from, or zero.
    origins: Vec<usize>,
}

#[derive(Serialize, Tsify)]
pub struct Graph {
    heading: String,
    line: usize,
    blocks: Vec<Block>,
}

#[derive(Serialize, Tsify)]
pub struct Block {
    code: Listing,
    successors: Vec<usize>,
}

#[derive(Serialize, Tsify)]
pub struct Work {
    name: String,
    line: usize,
    /// For parsing, resolving, laying out, typing, lowering and emitting.
    steps: [Step; 6],
}

#[derive(Clone, Copy, Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Step {
    Ran,
    Reused,
    /// The step is put off until the program has no errors.
    Waits,
    /// The item has no such step.
    None,
}

#[wasm_bindgen]
impl Document {
    pub fn listing(&self, stage: Ts<StageName>) -> Answer<Listing> {
        let shown = |stage| listing::stage_lines(&self.compiler, &self.name, stage);
        let lines = match stage.to_rust()? {
            StageName::Tokens => shown(Stage::Tokens),
            StageName::Ast => shown(Stage::Ast),
            StageName::Hir => shown(Stage::Hir),
            StageName::Layout => shown(Stage::Layout),
            StageName::Mir => shown(Stage::Mir),
            StageName::Bytecode => shown(Stage::Bytecode),
            StageName::Target => listing::target_lines(&self.compiler, &self.name, PROGRAM_NAME),
        };
        Ok(Listing::new(lines?).into_ts()?)
    }

    pub fn graphs(&self) -> Answers<Graph> {
        let block =
            |FlowBlock { lines, successors }| Block { code: Listing::new(lines), successors };
        let graph = |FlowGraph { heading, blocks }| Graph {
            heading: heading.text.trim_start_matches("function ").trim_end_matches(" {").to_owned(),
            line: heading.source_line.unwrap_or(0),
            blocks: blocks.into_iter().map(block).collect(),
        };
        answers(listing::flow_graphs(&self.compiler, &self.name)?.into_iter().map(graph))
    }
}

impl Listing {
    fn new(lines: Vec<ListedLine>) -> Listing {
        let (lines, origins) =
            lines.into_iter().map(|it| (it.text, it.source_line.unwrap_or(0))).unzip();
        Listing { lines, origins }
    }
}

impl Work {
    pub fn new(work: &ItemWork, has_errors: bool) -> Work {
        let step = |count: usize, applies: bool, otherwise: Step| match count {
            0 if applies => otherwise,
            0 => Step::None,
            _ => Step::Ran,
        };
        let for_code = if has_errors { Step::Waits } else { Step::Reused };
        let ItemWork { executed, is_class, has_code, .. } = *work;
        let steps = [
            step(executed.parse, true, Step::Reused),
            step(executed.resolve, true, Step::Reused),
            step(executed.layout, is_class, Step::Reused),
            step(executed.infer, true, Step::Reused),
            step(executed.lower, has_code, for_code),
            step(executed.emit, has_code, for_code),
        ];
        Work { name: work.name.clone(), line: work.line, steps }
    }
}
