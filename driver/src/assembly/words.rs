//! Cuts lines of instructions into words, and says what each is.

use std::fmt;
use std::ops::Range;

use quern_parse::string_length;

use super::manual;

pub(super) struct Word<'t> {
    pub range: Range<usize>,
    pub role: Role<'t>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role<'t> {
    Comment,
    /// A string. In VYPcode it may name a label, as those in a vtable do.
    Text(Option<Name<'t>>),
    Number,
    Instruction,
    Register,
    /// The name of an element or an attribute in XML.
    Markup,
    Definition(Name<'t>, NameKind),
    Use(Name<'t>),
}

/// A name as its uses spell it. An alias is defined without its `$`, so that is kept apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Name<'t> {
    is_alias: bool,
    text: &'t str,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum NameKind {
    Label,
    Alias,
    Constant,
    Variable,
}

pub(super) struct Lexicon {
    comment_signs: &'static [&'static str],
    /// What separates words, besides blanks, strings and comments.
    separators: &'static str,
    strings_name_labels: bool,
    /// Takes a word, how many stand before it on its line, and the first of those.
    role: for<'t> fn(&'t str, usize, &str) -> Role<'t>,
}

pub(super) const VYPCODE: Lexicon = Lexicon {
    comment_signs: &["#", ";"],
    separators: ",[]()+-*/",
    strings_name_labels: true,
    role: vypcode_role,
};
pub(super) const PARIR: Lexicon = Lexicon {
    comment_signs: &["//"],
    separators: "[]:+-",
    strings_name_labels: false,
    role: parir_role,
};
pub(super) const IPPECODE: Lexicon = Lexicon {
    comment_signs: &["#"],
    separators: "",
    strings_name_labels: false,
    role: ippecode_role,
};

impl Lexicon {
    pub fn scan<'t>(&self, text: &'t str) -> Vec<Word<'t>> {
        let (mut words, mut line_end) = (Vec::new(), 0);
        for line in text.split(['\n', '\r']) {
            line_end += line.len();
            let (mut rest, mut instruction) = (line, "");
            for index in 0.. {
                rest = rest.trim_start_matches(|it| self.separates(it));
                if rest.is_empty() {
                    break;
                }
                let (word, role) = self.first_word(rest, index, instruction);
                let start = line_end - rest.len();
                words.push(Word { range: start..start + word.len(), role });
                instruction = if index == 0 { word } else { instruction };
                rest = &rest[word.len()..];
            }
            line_end += 1;
        }
        words
    }

    fn first_word<'t>(
        &self,
        rest: &'t str,
        index: usize,
        instruction: &str,
    ) -> (&'t str, Role<'t>) {
        let starts_comment = |text: &str| self.comment_signs.iter().any(|it| text.starts_with(it));
        if starts_comment(rest) {
            return (rest, Role::Comment);
        }
        if rest.starts_with('"') {
            let (length, is_closed) = string_length(rest);
            let label =
                (is_closed && self.strings_name_labels).then(|| Name::plain(&rest[1..length - 1]));
            return (&rest[..length], Role::Text(label));
        }
        let ends = |&(at, it): &(usize, char)| {
            let signs_exponent = matches!(it, '+' | '-') && ends_in_exponent_letter(&rest[..at]);
            (self.separates(it) && !signs_exponent) || it == '"' || starts_comment(&rest[at..])
        };
        let word = &rest[..rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at)];
        (word, (self.role)(word, index, instruction))
    }

    fn separates(&self, character: char) -> bool {
        character.is_whitespace() || character == '\u{feff}' || self.separators.contains(character)
    }
}

fn vypcode_role<'t>(word: &'t str, index: usize, instruction: &str) -> Role<'t> {
    let follows = |name: &str| index == 1 && instruction.eq_ignore_ascii_case(name);
    match word.strip_prefix('$') {
        _ if index == 0 => Role::Instruction,
        Some("SP" | "PC") => Role::Register,
        Some(number) if is_number(number) => Role::Register,
        Some(text) => Role::Use(Name { is_alias: true, text }),
        None if is_number(word) => Role::Number,
        None if follows("LABEL") => Role::Definition(Name::plain(word), NameKind::Label),
        None if follows("CONSTANT") => Role::Definition(Name::plain(word), NameKind::Constant),
        None if follows("ALIAS") => {
            Role::Definition(Name { is_alias: true, text: word }, NameKind::Alias)
        }
        None => Role::Use(Name::plain(word)),
    }
}

fn parir_role<'t>(word: &'t str, index: usize, _: &str) -> Role<'t> {
    match (word.starts_with('.'), index) {
        (true, 0) => Role::Definition(Name::plain(word), NameKind::Label),
        (true, _) => Role::Use(Name::plain(word)),
        (false, 0) => Role::Instruction,
        _ if word == "#PC" => Role::Register,
        _ => Role::Number,
    }
}

pub(super) fn ippecode_role<'t>(word: &'t str, index: usize, instruction: &str) -> Role<'t> {
    let has_result = || manual::IPPECODE.entry(instruction).is_some_and(|it| it.has_result());
    match index {
        0 => Role::Instruction,
        _ if is_number(word.trim_start_matches(['+', '-'])) => Role::Number,
        1 if instruction.eq_ignore_ascii_case("LABEL") => {
            Role::Definition(Name::plain(word), NameKind::Label)
        }
        1 if has_result() => Role::Definition(Name::plain(word), NameKind::Variable),
        _ => Role::Use(Name::plain(word)),
    }
}

fn is_number(word: &str) -> bool {
    word.starts_with(|it: char| it.is_ascii_digit())
}

/// As `1e` and `0x1p` do. In `0x1e`, the letter is a digit.
fn ends_in_exponent_letter(word: &str) -> bool {
    let is_hexadecimal = word.starts_with("0x") || word.starts_with("0X");
    is_number(word) && word.ends_with(if is_hexadecimal { ['p', 'P'] } else { ['e', 'E'] })
}

impl<'t> Role<'t> {
    pub fn name(self) -> Option<Name<'t>> {
        match self {
            Role::Definition(name, _) | Role::Use(name) | Role::Text(Some(name)) => Some(name),
            _ => None,
        }
    }
}

impl<'t> Name<'t> {
    fn plain(text: &'t str) -> Name<'t> {
        Name { is_alias: false, text }
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_alias { "$" } else { "" }, self.text)
    }
}
