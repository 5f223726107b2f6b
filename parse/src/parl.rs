//! The syntax of PArL.

mod definition;
mod expression;
mod lexicon;
mod statement;

pub(crate) use lexicon::operand_count;

use crate::token::TokenKind as T;
use crate::{Syntax, advice};

pub(crate) const SYNTAX: Syntax = Syntax {
    split: |text| crate::split::script::split(text, "fun"),
    lexicon: lexicon::LEXICON,
    item: |parser, kind, _| definition::item(parser, kind),
    statement: statement::statement,
    expression: expression::expression,
    operand: expression::factor,
    precedence: &[
        &[T::Equal, T::NotEqual, T::Less, T::LessEqual, T::Greater, T::GreaterEqual],
        &[T::Plus, T::Minus, T::Or],
        &[T::Star, T::Slash, T::Percent, T::And],
    ],
    extension_of: |_| None,
    habits: &[include_str!("parl/parl.habits"), advice::COMMON_HABITS],
    repairs: &[include_str!("parl/parl.repairs"), advice::COMMON_REPAIRS],
};
