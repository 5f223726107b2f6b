//! Semantic highlighting.

use std::ops::Range;

use quern_driver::{Error, SymbolKind};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::File;
use crate::text::{Position, Span};

/// A token's type is sent as its index here.
const TYPES: [(SymbolKind, &str); 11] = [
    (SymbolKind::Class, "class"),
    (SymbolKind::Function, "function"),
    (SymbolKind::Method, "method"),
    (SymbolKind::Field, "property"),
    (SymbolKind::Parameter, "parameter"),
    (SymbolKind::Variable, "variable"),
    (SymbolKind::Keyword, "keyword"),
    (SymbolKind::Type, "type"),
    (SymbolKind::Number, "number"),
    (SymbolKind::String, "string"),
    (SymbolKind::Comment, "comment"),
];

#[derive(Deserialize)]
pub struct Params {
    /// Absent when the whole file is asked for.
    range: Option<Span>,
}

#[derive(Serialize)]
pub struct Tokens {
    /// Five numbers a token: its line and its column, each counted from the token before, its
    /// length, its type and its modifiers.
    data: Vec<u32>,
}

pub fn semantic_tokens(file: &File<'_>, params: Params) -> Result<Tokens, Error> {
    let text = file.text;
    let wanted = params.range.map_or(0..text.as_str().len(), |span| text.range(span));
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for highlight in file.analysis()?.highlights(wanted)? {
        let Some(kind) = TYPES.iter().position(|&(kind, _)| kind == highlight.kind) else {
            continue;
        };
        let modifiers = usize::from(highlight.is_definition);
        let mut push = |range: Range<usize>| {
            let start = text.position(range.start);
            let lines = start.line - previous.line;
            let columns = start.character - if lines == 0 { previous.character } else { 0 };
            data.extend([lines, columns, text.width(range), kind, modifiers].map(|n| n as u32));
            previous = start;
        };
        if file.client.multiline_tokens {
            push(highlight.range);
        } else {
            text.split_at_lines(highlight.range).for_each(push);
        }
    }
    Ok(Tokens { data })
}

/// What the numbers for types and modifiers mean.
pub fn legend() -> Value {
    json!({ "tokenTypes": TYPES.map(|(_, name)| name), "tokenModifiers": ["declaration"] })
}
