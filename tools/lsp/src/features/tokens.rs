//! Semantic highlighting.

use std::ops::Range;

use gen_lsp_types::{
    Position, SemanticToken, SemanticTokenModifiers, SemanticTokenTypes, SemanticTokens,
    SemanticTokensLegend, SemanticTokensRangeParams,
};
use quern_driver::{Error, SymbolKind};
use serde::de::IgnoredAny;

use super::File;

/// A token's type is sent as its index here.
static TYPES: [(SymbolKind, SemanticTokenTypes); 11] = [
    (SymbolKind::Class, SemanticTokenTypes::Class),
    (SymbolKind::Function, SemanticTokenTypes::Function),
    (SymbolKind::Method, SemanticTokenTypes::Method),
    (SymbolKind::Field, SemanticTokenTypes::Property),
    (SymbolKind::Parameter, SemanticTokenTypes::Parameter),
    (SymbolKind::Variable, SemanticTokenTypes::Variable),
    (SymbolKind::Keyword, SemanticTokenTypes::Keyword),
    (SymbolKind::Type, SemanticTokenTypes::Type),
    (SymbolKind::Number, SemanticTokenTypes::Number),
    (SymbolKind::String, SemanticTokenTypes::String),
    (SymbolKind::Comment, SemanticTokenTypes::Comment),
];

pub fn of_file(file: &File<'_>, _: IgnoredAny) -> Result<SemanticTokens, Error> {
    tokens(file, 0..file.text.as_str().len())
}

pub fn of_range(
    file: &File<'_>,
    params: SemanticTokensRangeParams,
) -> Result<SemanticTokens, Error> {
    tokens(file, file.text.range(params.range))
}

/// Each token's line and column are counted from the token before it.
fn tokens(file: &File<'_>, wanted: Range<usize>) -> Result<SemanticTokens, Error> {
    let text = file.text;
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for highlight in file.lookup()?.highlights(wanted)? {
        let Some(kind) = TYPES.iter().position(|(kind, _)| *kind == highlight.kind) else {
            continue;
        };
        let mut push = |range: Range<usize>| {
            let start = text.position(range.start);
            let lines = start.line - previous.line;
            let columns = start.character - if lines == 0 { previous.character } else { 0 };
            data.push(SemanticToken {
                delta_line: lines,
                delta_start: columns,
                length: text.width(range),
                token_type: kind as u32,
                token_modifiers_bitset: highlight.is_definition.into(),
            });
            previous = start;
        };
        if file.client.multiline_tokens {
            push(highlight.range);
        } else {
            text.split_at_lines(highlight.range).for_each(push);
        }
    }
    Ok(SemanticTokens { data, result_id: None })
}

/// What the numbers for types and modifiers mean.
pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.iter().map(|(_, name)| name.to_string()).collect(),
        token_modifiers: vec![SemanticTokenModifiers::Declaration.into()],
    }
}
