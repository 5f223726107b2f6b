//! The syntax of VYPlanguage.

mod definition;
mod expression;
mod lexicon;
mod statement;

use quern_db::Extension;

use crate::split::c_like::{self, Words};
use crate::{Syntax, advice};

pub(crate) const SYNTAX: Syntax = Syntax {
    split: |text| c_like::split(text, WORDS),
    lexicon: lexicon::LEXICON,
    item: definition::item,
    statement: statement::statement,
    expression: |parser| parser.binary(0),
    operand: expression::operand,
    precedence: crate::parser::C_PRECEDENCE,
    extension_of: |word| match word {
        "readFloat" => Some(Extension::Float),
        _ => lexicon::extension_keyword(word).map(|(_, extension)| extension),
    },
    habits: &[include_str!("vyp/vyp.habits"), advice::C_LIKE_HABITS, advice::COMMON_HABITS],
    repairs: &[include_str!("vyp/vyp.repairs"), advice::C_LIKE_REPAIRS, advice::COMMON_REPAIRS],
};

const WORDS: Words = Words {
    class: Some("class"),
    modifiers: &["public", "protected", "private"],
    before_call: &["new", "return", "else"],
};
