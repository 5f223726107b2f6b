//! The syntax of VYPlanguage.

mod definition;
mod expression;
mod lexicon;
mod statement;

use quern_db::{Extension, Extensions};

use crate::Syntax;
use crate::split::c_like::{self, Words};

pub(crate) const SYNTAX: Syntax = Syntax {
    split: |text| c_like::split(text, WORDS),
    lexicon: lexicon::LEXICON,
    item: definition::item,
    statement: statement::statement,
    expression: |parser| parser.binary(0),
    operand: expression::operand,
    precedence: crate::parser::C_PRECEDENCE,
    foreign_word_hint,
};

const WORDS: Words = Words {
    class: Some("class"),
    modifiers: &["public", "protected", "private"],
    before_call: &["new", "return", "else"],
};

fn foreign_word_hint(word: &str, extensions: Extensions) -> Option<String> {
    let extension = match word {
        "readFloat" => Some(Extension::Float),
        _ => lexicon::extension_keyword(word).map(|(_, extension)| extension),
    };
    if let Some(extension) = extension {
        return (!extensions.has(extension)).then(|| extension.hint());
    }
    let hint = match word {
        "true" | "false" | "bool" | "boolean" => "truth values are ints: 0 is false, and 1 is true",
        "null" | "NULL" => {
            "there is no null literal: an object starts as null, and `!object` tests it"
        }
        "String" | "char" => "the type of text is `string`",
        "extends" => "the parent follows a colon: `class Circle : Shape`",
        "printf" | "println" => "`print` takes any number of values",
        _ => return None,
    };
    Some(hint.to_owned())
}
