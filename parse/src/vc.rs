//! The syntax of VC.

mod definition;
mod expression;
mod lexicon;
mod statement;

use crate::Syntax;
use crate::split::c_like::{self, Words};

pub(crate) const SYNTAX: Syntax = Syntax {
    split: |text| c_like::split(text, WORDS),
    lexicon: lexicon::LEXICON,
    item: |parser, kind, _| definition::item(parser, kind),
    statement: statement::statement,
    expression: expression::assignment,
    operand: expression::operand,
    precedence: crate::parser::C_PRECEDENCE,
    foreign_word_hint: |word, _| foreign_word_hint(word).map(str::to_owned),
};

const WORDS: Words = Words { class: None, modifiers: &[], before_call: &["return", "else"] };

fn foreign_word_hint(word: &str) -> Option<&'static str> {
    Some(match word {
        "bool" => "the type of truth values is `boolean`",
        "double" => "the only floating-point type is `float`",
        "long" | "short" | "unsigned" => "the only integer type is `int`",
        "char" | "string" | "String" => {
            "a string can only be an argument of `putString` or `putStringLn`"
        }
        "printf" | "print" | "puts" => {
            "output is `putInt`, `putFloat`, `putBool`, `putString` and their `Ln` forms"
        }
        "scanf" => "input is `getInt()` and `getFloat()`",
        "do" | "switch" | "goto" | "struct" | "const" | "static" => {
            "VC does not have this part of C"
        }
        _ => return None,
    })
}
