//! The syntax of PArL.

mod definition;
mod expression;
mod lexicon;
mod statement;

use crate::Syntax;
use crate::token::TokenKind as T;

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
    foreign_word_hint: |word, _| foreign_word_hint(word).map(str::to_owned),
};

fn foreign_word_hint(word: &str) -> Option<&'static str> {
    Some(match word {
        "color" => "the type is spelt `colour`",
        "boolean" => "the type of truth values is `bool`",
        "void" => "every function gives a value",
        "var" => "a variable is defined as `let name:int = 0;`",
        "fn" | "def" | "function" => "a function is defined as `fun name(n:int) -> int { … }`",
        "break" | "continue" => "a loop ends only through its condition or a `return`",
        "print" | "delay" | "write" | "write_box" | "clear" | "read" | "random_int" | "width"
        | "height" => "the names of the built-ins start with two underscores, as in `__print`",
        _ => return None,
    })
}
