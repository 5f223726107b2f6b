//! Guessing which name was meant.

/// The candidate that `written` is most likely a misspelling of.
pub fn closest<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    // Distances take quadratic time, and nobody types a longer name.
    const LONGEST: usize = 64;
    if written.len() > LONGEST {
        return None;
    }
    let tolerance = written.len() / 3;
    let lowercase = written.to_ascii_lowercase();
    candidates
        .into_iter()
        .filter(|&candidate| {
            candidate != written && candidate.len().abs_diff(written.len()) <= tolerance
        })
        .map(|candidate| {
            (strsim::osa_distance(&lowercase, &candidate.to_ascii_lowercase()), candidate)
        })
        .filter(|&(distance, _)| distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}
