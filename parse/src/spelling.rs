//! Guessing which name was meant.

/// The candidate that `written` is most likely a misspelling of.
pub fn closest<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let near = candidates.into_iter().filter(|&candidate| candidate != written);
    near.filter_map(|it| Some((distance(written, it)?, it))).min().map(|(_, candidate)| candidate)
}

/// Whether `meant` is nearer to `written` than all other `names` are, which makes the guess certain.
pub fn is_unrivalled<'a>(
    written: &str,
    meant: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> bool {
    let best = distance(written, meant);
    let others = names.into_iter().filter(|&name| name != meant);
    others.filter_map(|name| distance(written, name)).all(|other| Some(other) > best)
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
