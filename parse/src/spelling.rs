//! Guessing which name was meant.

/// The candidate that `written` is most likely a misspelling of.
pub fn closest<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let near = candidates.into_iter().filter(|&candidate| candidate != written);
    near.filter_map(|it| Some((distance(written, it)?, it))).min().map(|(_, candidate)| candidate)
}

/// Whether the guess is certain: `written` is one slip from `meant`, and further from all other `names`.
pub fn is_unrivalled<'a>(
    written: &str,
    meant: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> bool {
    let best = distance(written, meant);
    let others = names.into_iter().filter(|&name| name != meant);
    best.is_some_and(|slips| slips <= 1)
        && !are_siblings(written, meant)
        && others.filter_map(|name| distance(written, name)).all(|other| Some(other) > best)
}

/// Names such as `total1` and `total2`, or `getX` and `setX`, differ on purpose.
fn are_siblings(one: &str, other: &str) -> bool {
    let digits = |name: &str| name.matches(|it: char| it.is_ascii_digit()).collect::<String>();
    let pairs = || one.bytes().zip(other.bytes());
    let differs = |(a, b): (u8, u8)| !a.eq_ignore_ascii_case(&b);
    let differs_in_one = one.len() == other.len() && pairs().filter(|&it| differs(it)).count() == 1;
    let ends = [pairs().next(), pairs().next_back()];
    digits(one) != digits(other) || differs_in_one && ends.into_iter().flatten().any(differs)
}

/// How many slips of the finger turn `name` into `written`, unless they are too many to believe.
fn distance(written: &str, name: &str) -> Option<usize> {
    // Distances take quadratic time, and nobody types a longer name.
    const LONGEST: usize = 64;
    let tolerance = written.len() / 3;
    if written.len() > LONGEST || name.len().abs_diff(written.len()) > tolerance {
        return None;
    }
    let slips = strsim::osa_distance(&written.to_ascii_lowercase(), &name.to_ascii_lowercase());
    (slips <= tolerance).then_some(slips)
}
