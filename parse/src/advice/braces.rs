//! Finds a missing or a surplus brace by indentation.
//!
//! A parser pairs braces by counting, so it notices only at the end of the function or the file.

use std::ops::Range;

use quern_db::{Category, Code, Diagnostic, Span};

use super::is_syntactic;
use crate::split::scanner::{RawToken, Scanner};

/// If the braces of the file do not balance, replaces the errors that follow from that with one at
/// the place where the indentation first disagrees with them.
pub(super) fn place_by_indentation(text: &str, found: &mut Vec<Diagnostic>) {
    if found.iter().any(|it| matches!(it.code, Code::UnclosedString | Code::UnclosedComment)) {
        return;
    }
    let start = |diagnostic: &Diagnostic| diagnostic.primary.place.start as usize;
    let starts = || found.iter().filter(|it| is_syntactic(it)).map(start);
    let (Some(earliest), Some(latest)) = (starts().min(), starts().max()) else { return };
    // Counting is far quicker than finding the lines, so only the lines around the errors are found.
    let Count { surplus, sound_until } = count(text, earliest);
    if surplus == 0 {
        return;
    }
    let lines = lines(text, sound_until..latest);
    let Some(Fault { error, line, noticed }) = fault(text, &lines, surplus > 0) else { return };
    let definition = definition_around(text, &lines, line);
    // Any other mistake from that line on may be the real cause, and a lexical one decides the status.
    let first = found.iter().find(|it| is_syntactic(it) && start(it) >= lines[line].span.start);
    let Some(first) =
        first.filter(|it| it.code.category() == Category::Syntax && start(it) >= noticed)
    else {
        return;
    };
    if first.code != Code::UnclosedBlock && start(first) > definition.end {
        return;
    }
    let spoilt = definition.start..=definition.end.max(start(first));
    // The parser's own complaint may come as late as the end of the file.
    let unclosed = found.iter().find(|it| it.code == Code::UnclosedBlock && start(it) >= noticed);
    let late = unclosed.filter(|_| surplus > 0).map(start);
    found.retain(|it| match it.code.category() {
        _ if it.code == Code::UnclosedBlock && Some(start(it)) == late => false,
        Category::Lexical | Category::Limit => true,
        Category::Syntax => start(it) < noticed || !spoilt.contains(&start(it)),
        _ => !spoilt.contains(&start(it)),
    });
    found.insert(found.partition_point(|it| start(it) <= start(&error)), error);
}

/// Where to insert the `}` of the `{` at this offset, and with what before it, if the indentation
/// leaves no doubt.
pub(super) fn closing_brace(text: &str, brace: usize) -> Option<(Range<usize>, String)> {
    let lines = lines(text, count(text, brace).sound_until..text.len());
    let Fault { error, line, noticed: due } = fault(text, &lines, true)?;
    if error.primary.place.start as usize != brace {
        return None;
    }
    let (opener, next) = (&lines[line], lines.partition_point(|it| it.span.end <= due));
    // A statement with more of the block below it has only slipped to the left.
    let has_slipped = matches!(&lines[next..], [first, second, ..]
        if text[first.span.clone()].ends_with(';') && second.indentation > first.indentation);
    let is_indented = lines[next - 1].indentation > opener.indentation;
    let end = text[due..].find(['\n', '\r']).map_or(text.len(), |length| due + length);
    let is_in_comment = text[due..end].rfind("/*") > text[due..end].rfind("*/");
    if has_slipped || !is_indented || is_in_comment {
        return None;
    }
    let line_end = ["\r\n", "\r"].into_iter().find(|it| text.contains(it)).unwrap_or("\n");
    let before = &text[..opener.span.start];
    let indentation = &before[before.trim_end_matches([' ', '\t']).len()..];
    Some((end..end, format!("{line_end}{indentation}}}")))
}

struct Count {
    /// How many more `{` there are than `}`.
    surplus: i64,
    /// The end of a definition up to which the braces balance, well above the first error.
    sound_until: usize,
}

fn count(text: &str, first_error: usize) -> Count {
    let (mut scanner, mut surplus) = (Scanner::new(text), 0);
    // The definition just above the error may have ended too early, so the one before it is kept.
    let mut ends = [0; 2];
    while let Some(step) = scanner.pass_brace() {
        surplus += step;
        let end = scanner.offset;
        if surplus == 0 && end <= first_error && scanner.follows_unindented_brace() {
            ends = [ends[1], end];
        }
    }
    Count { surplus, sound_until: ends[0] }
}

/// A line of code, with those that continue it inside round brackets.
struct Line {
    span: Range<usize>,
    indentation: usize,
    /// The offset of each brace, and whether it opens.
    braces: Vec<(usize, bool)>,
}

impl Line {
    /// Whether it starts a definition or a statement that is in no other, as the `first` line does.
    fn is_outermost(&self, text: &str, first: &Line) -> bool {
        let text = &text[self.span.clone()];
        self.indentation <= first.indentation
            && !text.starts_with(['{', '}'])
            && !text.starts_with("else")
    }
}

struct Fault {
    error: Diagnostic,
    /// The index of the line that the error is in.
    line: usize,
    /// The offset before which a parser cannot have noticed.
    noticed: usize,
}

/// The lines of a part of the text, and those up to the start of the next definition.
fn lines(text: &str, part: Range<usize>) -> Vec<Line> {
    let (mut scanner, mut lines, mut brackets) = (Scanner::new(text), Vec::<Line>::new(), 0_usize);
    scanner.offset = scanner.offset.max(part.start);
    loop {
        let gap = scanner.offset;
        scanner.skip_trivia();
        let (start, token) = (scanner.offset, scanner.next());
        if token == RawToken::End {
            return lines;
        }
        if lines.is_empty() || brackets == 0 && text[gap..start].contains(['\n', '\r']) {
            let is_past = |it: &Line| it.span.start > part.end && it.is_outermost(text, &lines[0]);
            if lines.last().is_some_and(is_past) {
                return lines;
            }
            lines.push(Line {
                span: start..start,
                indentation: scanner.indentation(start),
                braces: Vec::new(),
            });
        }
        let line = lines.last_mut().expect("the first token starts a line");
        line.span.end = scanner.offset;
        match token {
            RawToken::Symbol(b'(') => brackets += 1,
            RawToken::Symbol(b')') => brackets = brackets.saturating_sub(1),
            RawToken::Symbol(brace @ (b'{' | b'}')) => {
                brackets = 0;
                line.braces.push((start, brace == b'{'));
            }
            _ => {}
        }
    }
}

fn fault(text: &str, lines: &[Line], lacks_close: bool) -> Option<Fault> {
    // For each open block, the index of its line and the offset of its `{`.
    let mut open: Vec<(usize, usize)> = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let closes = text[line.span.clone()].starts_with('}');
        if let Some(&(opener, brace)) = open.last() {
            let outer = lines[opener].indentation;
            // A block whose lines are not indented says nothing about where it ends.
            let is_indented =
                lines[opener + 1].indentation > outer || brace + 1 < lines[opener].span.end;
            let has_ended = line.indentation < outer || line.indentation == outer && !closes;
            if lacks_close && is_indented && has_ended {
                return Some(unclosed(opener, brace, lines[index - 1].span.end));
            }
            if !lacks_close && closes && line.indentation > outer {
                return Some(unopened(text, lines, index));
            }
        }
        for &(offset, opens) in &line.braces {
            if opens {
                open.push((index, offset));
            } else if open.pop().is_none() {
                return (offset == line.span.start).then(|| unopened(text, lines, index));
            }
        }
    }
    let (opener, brace) = open.pop()?;
    Some(unclosed(opener, brace, lines.last()?.span.end))
}

fn unclosed(line: usize, brace: usize, due: usize) -> Fault {
    let error =
        Diagnostic::new(Code::UnclosedBlock, Span::from(brace..brace + 1), "a `}` is missing")
            .label("this `{` is never closed")
            .also(Span::from(due..due), "going by the indentation, its block ends here");
    Fault { error, line, noticed: due }
}

/// The fault of the `}` that starts the line `closer`, and that no `{` is in line with.
fn unopened(text: &str, lines: &[Line], closer: usize) -> Fault {
    let start = lines[closer].span.start;
    let brace = Span::from(start..start + 1);
    let header = lines[..closer].iter().rposition(|it| it.indentation <= lines[closer].indentation);
    match header.filter(|&it| !text[lines[it].span.clone()].ends_with([';', '{', '}'])) {
        Some(line) => {
            let due = lines[line].span.end;
            let error =
                Diagnostic::new(Code::UnexpectedToken, Span::from(due..due), "a `{` is missing")
                    .label("going by the indentation, a block starts here")
                    .also(brace, "this `}` closes it")
                    .mended_by(" {");
            Fault { error, line, noticed: due }
        }
        None => {
            let error = Diagnostic::new(Code::UnexpectedToken, brace, "there is a `}` too many")
                .label("going by the indentation, this closes nothing")
                .hint("remove it, or add the `{` that is missing above");
            Fault { error, line: closer, noticed: start }
        }
    }
}

/// The text of the outermost definition or statement that holds this line, going by indentation.
fn definition_around(text: &str, lines: &[Line], line: usize) -> Range<usize> {
    let starts_one = |it: &&Line| it.is_outermost(text, &lines[0]);
    let start = lines[..=line].iter().rfind(starts_one).unwrap_or(&lines[0]).span.start;
    start..lines[line + 1..].iter().find(starts_one).map_or(text.len(), |it| it.span.start - 1)
}

#[cfg(test)]
mod tests {
    use super::closing_brace;

    #[test]
    fn a_stray_brace_above_leaves_the_place_of_a_missing_one_in_doubt() {
        let text = "void f(void) {\n    a = 1;\n";
        assert!(closing_brace(text, 13).is_some());
        assert_eq!(closing_brace(&format!("}}\n{text}"), 15), None);
    }
}
