//! The little that the shrinker must write itself.

use quern_driver::Language;
use quern_driver::syntax::Sort;

pub fn literals(sort: Sort) -> &'static [&'static str] {
    match sort {
        Sort::Int => &["1", "0"],
        Sort::Bool => &["true", "false"],
        Sort::Float => &["1.5"],
        Sort::Colour => &["#0000ff"],
        Sort::String => &["\"a\""],
        _ => &[],
    }
}

pub fn no_parameters(language: Language) -> &'static str {
    if language == Language::Vyp { "void" } else { "" }
}

/// A statement that prints a value.
pub fn printing(language: Language, sort: Sort, value: &str) -> Option<String> {
    Some(match (language, sort) {
        (_, Sort::Unknown | Sort::Void | Sort::Array | Sort::Object) => return None,
        (Language::Vc, _) => format!("put{sort:?}Ln({value});"),
        (Language::Parl, _) => format!("__print {value};"),
        _ => format!("print({value});"),
    })
}
