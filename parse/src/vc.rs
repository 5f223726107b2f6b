//! The syntax of VC.

mod definition;
mod expression;
mod lexicon;
mod statement;

pub use lexicon::VC_ESCAPES;

use crate::split::c_like::{self, Words};
use crate::{Syntax, advice};

pub(crate) const SYNTAX: Syntax = Syntax {
    split: |text| c_like::split(text, WORDS),
    lexicon: lexicon::LEXICON,
    item: |parser, kind, _| definition::item(parser, kind),
    statement: statement::statement,
    expression: expression::assignment,
    operand: expression::operand,
    precedence: crate::parser::C_PRECEDENCE,
    extension_of: |_| None,
    habits: &[include_str!("vc/vc.habits"), advice::C_LIKE_HABITS, advice::COMMON_HABITS],
    repairs: &[include_str!("vc/vc.repairs"), advice::C_LIKE_REPAIRS, advice::COMMON_REPAIRS],
};

const WORDS: Words = Words { class: None, modifiers: &[], before_call: &["return", "else"] };
