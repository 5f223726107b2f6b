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

use crate::capabilities::Capabilities;
use crate::params;
use crate::refusal::Refusal;
use crate::text::Text;

/// Takes the parameters of a request, and gives its result as JSON text.
type Handler = Box<dyn Fn(&File<'_>, Value) -> Result<String, Refusal>>;

pub fn handler(method: &str) -> Option<Handler> {
    Some(match method.strip_prefix("textDocument/")? {
        "codeAction" => in_json(fixes::quick_fixes),
        "completion" => in_json(completion::completions),
        "definition" => in_json(navigation::definition),
        "documentHighlight" => in_json(navigation::occurrences),
        "documentSymbol" => in_json(symbols::document_symbols),
        "formatting" => in_json(formatting::formatting),
        "hover" => in_json(hover::hover),
        "prepareRename" => in_json(rename::prepare),
        "references" => in_json(navigation::references),
        "rename" => in_json(rename::rename),
        "semanticTokens/full" => in_json(tokens::of_file),
        "semanticTokens/range" => in_json(tokens::of_range),
        "signatureHelp" => in_json(signature::signature_help),
        _ => return None,
    })
}

/// Wraps a feature, which has types of its own for its parameters and its answer.
fn in_json<Params: DeserializeOwned + 'static, Answer: Serialize + 'static>(
    feature: fn(&File<'_>, Params) -> Result<Answer, Error>,
) -> Handler {
    Box::new(move |file, params| match feature(file, params::read(params)?) {
        // Editors ask about every file, and would show an error each time.
        Err(Error::NotSource(_)) => Ok(Value::Null.to_string()),
        answer => Ok(serde_json::to_string(&answer?)?),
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
