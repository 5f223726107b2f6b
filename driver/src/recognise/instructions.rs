//! Recognising VYPcode, PArIR and IPPeCode, which have one instruction a line.

use quern_vm::{ippe, parir, vypcode};

use crate::Language;

/// How many lines of code are looked at.
const MAX_LINES: usize = 200;

struct Candidate {
    language: Language,
    /// Whether a line starts with an instruction's name, or is a label.
    starts_well: fn(&str) -> bool,
    /// Whether its operands are well formed too.
    is_well_formed: fn(&str) -> bool,
}

const CANDIDATES: [Candidate; 3] = [
    Candidate {
        language: Language::VypCode,
        starts_well: vypcode::starts_like_vypcode,
        is_well_formed: |line| {
            // 21 is the status for syntax. A line alone cannot know its labels and aliases.
            vypcode::read(&line.into(), u64::MAX)
                .problems
                .iter()
                .all(|it| it.kind.exit_status() != 21)
        },
    },
    Candidate {
        language: Language::ParIr,
        starts_well: parir::starts_like_parir,
        is_well_formed: parir::is_instruction,
    },
    Candidate {
        language: Language::IppeCode,
        starts_well: ippe::text::starts_like_ippecode,
        is_well_formed: |line| ippe::text::read(line).is_ok(),
    },
];

/// The one language that most of the lines are instructions of.
pub(super) fn recognise(text: &str) -> Option<Language> {
    let is_comment = |line: &str| ["#", ";", "//"].iter().any(|sign| line.starts_with(sign));
    // A source program may keep its listing in a block comment.
    let lines = text.split(['\n', '\r']).map(str::trim).take_while(|line| !line.starts_with("/*"));
    let lines: Vec<&str> =
        lines.filter(|line| !line.is_empty() && !is_comment(line)).take(MAX_LINES).collect();

    let mut scores = CANDIDATES.map(|candidate| (candidate.score(&lines), candidate.language));
    scores.sort_by_cached_key(|&(score, _)| score);
    let [_, (second, _), (best, language)] = scores;
    (best > second).then_some(language)
}

/// Whether both languages are among these three, which share many instructions' names.
pub(super) fn shares_names(one: Language, other: Language) -> bool {
    [one, other].iter().all(|&language| CANDIDATES.iter().any(|it| it.language == language))
}

impl Candidate {
    /// The well-formed lines and then the well-started ones, unless there are too few of them.
    fn score(&self, lines: &[&str]) -> Option<(usize, usize)> {
        let started: Vec<&str> =
            lines.iter().copied().filter(|line| (self.starts_well)(line)).collect();
        let formed = started.iter().filter(|line| (self.is_well_formed)(line)).count();
        // English has lines such as `Add the eggs`, but no `$`, `@` or `[` and few capitals.
        let is_no_prose = |line: &&str| {
            let (name, operands) = line.split_once([' ', '\t']).unwrap_or((line, ""));
            let is_plain = operands.chars().all(|it| it.is_alphabetic() || " .,!?".contains(it));
            !is_plain || name == ".main" || name.bytes().all(|it| it.is_ascii_uppercase())
        };
        let is_enough = if formed == lines.len() && formed > 2 {
            !started.iter().all(|line| line.starts_with('.'))
        } else {
            (formed + started.len() > lines.len() || formed * 2 == lines.len())
                && started.iter().any(is_no_prose)
        };
        (is_enough && formed > 0).then_some((formed, started.len()))
    }
}
