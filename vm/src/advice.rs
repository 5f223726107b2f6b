//! What the readers of target code share to say why a line is wrong.

use std::ops::Range;

use rustc_hash::FxHashSet;

/// A file may have a wrong name on each of its lines, so each is compared with only so many.
pub(crate) const MOST_NAMES: usize = 2_000;

/// A message about a place in target code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark<Kind> {
    pub kind: Kind,
    /// In bytes of the text.
    pub span: Range<usize>,
    pub message: String,
    pub hint: Option<String>,
    /// Boxed to keep a remark small, as nearly every function of a reader may return one.
    pub respelling: Option<Box<Respelling>>,
    /// Where a name that is defined twice was first defined.
    pub first_definition: Option<Range<usize>>,
}

/// The repair of a misspelt word, which may be only a part of what its remark underlines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Respelling {
    pub word: Range<usize>,
    pub meant: String,
}

impl<Kind> Remark<Kind> {
    pub(crate) fn new(kind: Kind, span: Range<usize>, message: impl Into<String>) -> Self {
        let message = message.into();
        Remark { kind, span, message, hint: None, respelling: None, first_definition: None }
    }

    pub(crate) fn hint(self, hint: impl Into<String>) -> Self {
        self.maybe_hint(Some(hint))
    }

    /// Sets the hint if there is one to give, and otherwise keeps the present one.
    pub(crate) fn maybe_hint(self, hint: Option<impl Into<String>>) -> Self {
        Remark { hint: hint.map(Into::into).or(self.hint), ..self }
    }

    /// Gives advice, if there is any, on the word that the remark underlines.
    pub(crate) fn advise(self, advice: Option<Advice>) -> Self {
        let word = self.span.clone();
        self.advise_on(word, advice)
    }

    /// The same for a remark that underlines more than the `word` in question.
    pub(crate) fn advise_on(self, word: Range<usize>, advice: Option<Advice>) -> Self {
        let Some(Advice { hint, meant }) = advice else { return self };
        let respelling = meant.map(|meant| Box::new(Respelling { word, meant }));
        Remark { hint: Some(hint), respelling, ..self }
    }

    pub(crate) fn first_defined_at(self, span: Range<usize>) -> Self {
        Remark { first_definition: Some(span), ..self }
    }
}

/// What to say about a word that is wrong.
pub(crate) struct Advice {
    pub hint: String,
    /// The word that an editor may put in its place.
    meant: Option<String>,
}

impl Advice {
    pub fn hint(hint: impl Into<String>) -> Advice {
        Advice { hint: hint.into(), meant: None }
    }

    pub fn respell(meant: &str) -> Advice {
        Advice::guess(meant).mended_by(meant)
    }

    /// For a word that is likely, but not certain enough for an editor to put it in.
    pub fn guess(meant: &str) -> Advice {
        Advice::hint(format!("did you mean `{meant}`?"))
    }

    pub fn mended_by(self, meant: &str) -> Advice {
        Advice { meant: Some(meant.to_owned()), ..self }
    }
}

/// Rows of spellings from other languages, with blanks between them, and what to write instead.
/// A spelling that ends in `…` stands for every word that starts so.
pub(crate) struct Habits(pub &'static [(&'static str, &'static str)]);

impl Habits {
    pub fn hint(&self, word: &str) -> Option<&'static str> {
        let fits = |spelling: &str| match spelling.strip_suffix('…') {
            Some(start) => word.get(..start.len()).is_some_and(|it| it.eq_ignore_ascii_case(start)),
            None => word.eq_ignore_ascii_case(spelling),
        };
        self.0.iter().find(|(spellings, _)| spellings.split(' ').any(fits)).map(|&(_, hint)| hint)
    }
}

/// The causes that have been reported. A habit shows on many lines, but it is one mistake.
#[derive(Default)]
pub(crate) struct Causes(FxHashSet<String>);

impl Causes {
    pub fn is_new(&mut self, cause: &str) -> bool {
        self.0.insert(cause.to_owned())
    }
}

/// Asks about the name that differs from `written` only in case, or else by one slip of the finger.
/// If several are as close, that is only a guess.
pub(crate) fn did_you_mean<'a>(
    written: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Option<Advice> {
    const LONGEST: usize = 64;
    let most_slips = usize::from(written.trim_start_matches(['.', '@', '$']).len() > 2);
    let near: Vec<_> = (names.into_iter().take(MOST_NAMES))
        .filter(|&name| name != written && name.len() <= LONGEST)
        .filter(|name| name.len().abs_diff(written.len()) <= most_slips)
        .filter_map(|name| Some((slips(written.as_bytes(), name.as_bytes())?, name)))
        .filter(|&(slips, _)| slips <= most_slips)
        .collect();
    let &(best, meant) = near.iter().min()?;
    let has_rival = near.iter().any(|&(slips, name)| slips == best && name != meant);
    let is_certain = !has_rival && is_garbled(written, meant);
    Some(if is_certain { Advice::respell(meant) } else { Advice::guess(meant) })
}

/// Whether `written` is `name` with letters swapped or left out. With a letter of its own or with
/// other digits it may well mean something else, as `XOR` does beside `OR`, and `if2` beside `if1`.
fn is_garbled(written: &str, name: &str) -> bool {
    let count =
        |word: &str, letter: u8| word.bytes().filter(|it| it.eq_ignore_ascii_case(&letter)).count();
    written.bytes().all(|letter| count(written, letter) <= count(name, letter))
        && written.bytes().filter(u8::is_ascii_digit).eq(name.bytes().filter(u8::is_ascii_digit))
}

/// How many letters were added, dropped, changed or swapped, if at most one was. Case is ignored.
fn slips(written: &[u8], name: &[u8]) -> Option<usize> {
    let is_same = |(a, b): &(&u8, &u8)| a.eq_ignore_ascii_case(b);
    let start = written.iter().zip(name).take_while(is_same).count();
    let (written, name) = (&written[start..], &name[start..]);
    let end = written.iter().rev().zip(name.iter().rev()).take_while(is_same).count();
    match (&written[..written.len() - end], &name[..name.len() - end]) {
        ([], []) => Some(0),
        ([] | [_], [] | [_]) => Some(1),
        (&[a, b], swapped) if swapped.eq_ignore_ascii_case(&[b, a]) => Some(1),
        _ => None,
    }
}

/// Such as `two operands`.
pub(crate) fn operand_count(count: usize) -> String {
    let words = ["no operand", "one operand", "two operands", "three operands"];
    words.get(count).map_or_else(|| format!("{count} operands"), |&words| words.to_owned())
}
