//! What a program uses, as short phrases that hold none of its own names or values.
//!
//! The features of a shrunk program stand for the cause of its failure. So a phrase says only what
//! a bug could hang on, and a larger program keeps the phrases of its parts.

mod constructs;
pub mod instructions;
pub mod relations;
#[cfg(test)]
mod tests;

use std::collections::{BTreeSet, HashSet};

use quern_driver::syntax::{Kind, Node, Role, TokenKind, Tree};
use quern_driver::{Diagnostic, Language};

use crate::case::Subject;
use crate::reference;
pub use constructs::omissions;

/// A run that takes more fuel than this has a long loop, or as many calls.
const LONG_RUN: u64 = 30_000;

pub type Features = BTreeSet<String>;

pub fn features(text: &str, subject: &Subject) -> Features {
    if matches!(subject.language, Language::IppeCode | Language::IppeXml) {
        return instructions::features(text);
    }
    let Some(tree) = Tree::parse(text, subject.dialect()) else { return Features::new() };
    let mut found = constructs::features(&tree);
    lexical(&tree, &mut found);
    if let Some(error) = tree.errors.first() {
        found.insert(format!("error {}", error.code));
        found.insert(format!("error {} at {}", error.code, offender(&tree, error)));
    } else if tree.nodes.iter().any(Node::is_loop) && runs_long(text, subject) {
        found.insert("long loop".into());
    }
    found
}

fn runs_long(text: &str, subject: &Subject) -> bool {
    reference::compile_and_run(text, "", subject.dialect(), LONG_RUN)
        .is_ok_and(|run| run.is_endless)
}

/// Whether an error was found before names and types were looked at.
pub fn is_syntactic(error: &Diagnostic) -> bool {
    error.code.starts_with("unexpected-")
        || error.code.starts_with("unclosed-")
        || matches!(
            error.code,
            "invalid-escape" | "invalid-number" | "invalid-statement" | "extension-off"
        )
}

fn offender(tree: &Tree, error: &Diagnostic) -> String {
    let node = tree.culprit(error);
    if !is_syntactic(error) {
        let is_about_place = error.code.starts_with("invalid-") || error.code == "mismatched-types";
        let is_operation = matches!(node.kind, Kind::Binary | Kind::Unary | Kind::Cast)
            && matches!(error.code, "invalid-operands" | "invalid-cast");
        return match constructs::place(tree, node) {
            Some(place) if is_about_place && !is_operation => place,
            _ => constructs::noun(tree, node),
        };
    }
    let token = tree.tokens.iter().find(|it| it.range.end > error.primary.start.offset);
    let token = match token.map(|it| (it.kind, &tree.text[it.range.clone()])) {
        Some((TokenKind::Sign | TokenKind::Keyword, text)) => format!("`{text}`"),
        Some((kind, _)) => format!("{kind:?}").to_lowercase(),
        None => "the end".into(),
    };
    let is_outside = node.id == 0 || node.parent == 0 && node.kind == Kind::Broken;
    if is_outside { format!("{token} outside any function") } else { token }
}

fn lexical(tree: &Tree, found: &mut Features) {
    let mut add = |phrase: &str, is_used: bool| found.extend(is_used.then(|| phrase.into()));
    for comment in tree.words(TokenKind::Comment) {
        add("line comment", comment.starts_with("//"));
        add("block comment", comment.contains("/*"));
    }
    for literal in tree.words(TokenKind::Text) {
        string_forms(literal).iter().for_each(|form| add(form, true));
    }
    for number in tree.words(TokenKind::Number).filter(|it| !it.starts_with('#')) {
        let value = number.parse::<u64>().unwrap_or(0);
        for bits in [7, 15, 31] {
            add(&format!("int literal beyond {} bits", bits + 1), value >> bits != 0);
        }
        add("hexadecimal number", number.contains(['x', 'X']));
        add("number with an exponent", number.contains(['e', 'E', 'p', 'P']));
        add("number that starts or ends with a point", number.trim_matches('.') != number);
    }
    for keyword in tree.words(TokenKind::Keyword) {
        add(&format!("`{keyword}`"), matches!(keyword, "public" | "protected" | "private"));
    }
    for name in tree.nodes.iter().filter(|it| it.is_definition()).map(|it| &*it.name) {
        add("name like a register", is_like_register(name));
        add("name with an underscore", name.contains('_'));
        add("long name", name.len() > 30);
    }
    add("carriage return", tree.text.contains('\r'));

    let breaks: Vec<usize> = tree.text.match_indices('\n').map(|(offset, _)| offset).collect();
    let (mut lines, mut lines_with_branch) = (HashSet::new(), HashSet::new());
    for node in tree.nodes.iter().filter(|it| it.role == Role::Member && it.id != 0) {
        let line = breaks.partition_point(|&offset| offset < node.range.start);
        add("two statements on a line", !lines.insert((line, node.parent)));
        let branches = node.kind == Kind::If || node.is_loop();
        add("two branches or loops on a line", branches && !lines_with_branch.insert(line));
    }
}

fn is_like_register(name: &str) -> bool {
    let name = name.to_ascii_uppercase();
    let number = name.strip_prefix('R').is_some_and(|it| it.parse::<u8>().is_ok());
    number || matches!(&*name, "SP" | "FP" | "BP" | "PC" | "IP" | "AX" | "BX" | "CX" | "DX")
}

/// What is special about a string literal, given with its quotation marks.
pub fn string_forms(literal: &str) -> Vec<String> {
    let mut forms = Vec::new();
    let mut characters = literal.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => {
                forms.extend(characters.next().map(|it| format!("escape `\\{it}` in a string")))
            }
            '#' | ';' => forms.push("`#` or `;` in a string".into()),
            '<' | '>' | '&' => forms.push("`<`, `>` or `&` in a string".into()),
            _ if !character.is_ascii() => forms.push("non-ASCII text in a string".into()),
            _ => {}
        }
    }
    let others = [
        ("empty string", literal == "\"\""),
        ("string ending in a backslash", literal.ends_with("\\\\\"")),
        ("comment mark in a string", literal.contains("//") || literal.contains("/*")),
        ("long string", literal.len() > 200),
    ];
    forms.extend(others.iter().filter(|it| it.1).map(|it| it.0.to_owned()));
    forms
}
