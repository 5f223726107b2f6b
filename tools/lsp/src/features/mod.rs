//! The requests about a document. Each asks the library, and puts its answer the protocol's way.

mod completion;
pub mod diagnostics;
mod fixes;
mod formatting;
mod hover;
mod navigation;
mod rename;
mod signature;
mod symbols;
pub mod tokens;

use std::ops::Range;

use gen_lsp_types::{Location, TextEdit, WorkspaceEdit};
use quern_driver::{Analysis, Compiler, Error, Lookup, lookup};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::capabilities::Capabilities;
use super::params;
use super::refusal::Refusal;
use super::text::Text;

/// Takes the parameters of a request, and gives its result as JSON text.
type Handler = fn(&File<'_>, Value) -> Result<String, Refusal>;

pub fn handler(method: &str) -> Option<Handler> {
    Some(match method.strip_prefix("textDocument/")? {
        "codeAction" => |file, params| file.answer(params, fixes::quick_fixes),
        "completion" => |file, params| file.answer(params, completion::completions),
        "definition" => |file, params| file.answer(params, navigation::definition),
        "documentHighlight" => |file, params| file.answer(params, navigation::occurrences),
        "documentSymbol" => |file, params| file.answer(params, symbols::document_symbols),
        "formatting" => |file, params| file.answer(params, formatting::formatting),
        "hover" => |file, params| file.answer(params, hover::hover),
        "prepareRename" => |file, params| file.answer(params, rename::prepare),
        "references" => |file, params| file.answer(params, navigation::references),
        "rename" => |file, params| file.answer(params, rename::rename),
        "semanticTokens/full" => |file, params| file.answer(params, tokens::of_file),
        "semanticTokens/range" => |file, params| file.answer(params, tokens::of_range),
        "signatureHelp" => |file, params| file.answer(params, signature::signature_help),
        _ => return None,
    })
}

/// Whether a request is quick, and comes between two keystrokes of a user who waits for it.
pub fn is_urgent(method: &str) -> bool {
    matches!(method.strip_prefix("textDocument/"), Some("completion" | "hover" | "signatureHelp"))
}

/// An open document whose newest text the compiler has, and the client that asks about it.
pub struct File<'a> {
    pub uri: &'a str,
    pub text: &'a Text,
    pub compiler: &'a Compiler,
    pub client: &'a Capabilities,
}

impl<'a> File<'a> {
    fn answer<Params: DeserializeOwned, Answer: Serialize>(
        &self,
        params: Value,
        feature: impl FnOnce(&Self, Params) -> Result<Answer, Error>,
    ) -> Result<String, Refusal> {
        match feature(self, params::read(params)?) {
            // Editors ask about every file, and would show an error each time.
            Err(Error::NotSource(_)) => Ok(Value::Null.to_string()),
            answer => Ok(serde_json::to_string(&answer?)?),
        }
    }

    fn analysis(&self) -> Result<Analysis<'a>, Error> {
        self.compiler.analysis(self.uri)
    }

    /// For the questions that target code has answers to as well.
    fn lookup(&self) -> Result<Box<dyn Lookup + 'a>, Error> {
        lookup(self.compiler, self.uri)
    }

    fn location(&self, range: Range<usize>) -> Location {
        Location { uri: self.uri.into(), range: self.text.span(range) }
    }

    /// The edit that puts `new_text` in each of the ranges.
    fn replacing(
        &self,
        ranges: impl IntoIterator<Item = Range<usize>>,
        new_text: &str,
    ) -> WorkspaceEdit {
        let edit = |range| TextEdit { range: self.text.span(range), new_text: new_text.into() };
        let edits = ranges.into_iter().map(edit).collect();
        WorkspaceEdit { changes: Some([(self.uri.into(), edits)].into()), ..Default::default() }
    }
}
