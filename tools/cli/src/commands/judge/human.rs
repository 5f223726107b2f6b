//! The judge's report for people.

use std::fmt::Write;

use quern_judge::trial::Kind;
use quern_judge::{Ending, Finding, Verdict};

use crate::terminal::excerpt::{shorten, visible, visible_source};

/// How many of the user's programs that were left out are named.
const MOST_SKIPPED: usize = 10;
/// Of a long output, this many lines are shown before the first that differs.
const CONTEXT_LINES: usize = 3;

const ADVICE: &str = "\
Even the simplest programs fail, so the rest were not tried. Save the program above, run your command
on it by hand, and check that it reads {in}, and writes its code to {out}, to a new file in {dir} or
to standard output.
";

/// `debug` gives the command that debugs a finding, if there is one.
pub fn report(verdict: &Verdict, debug: impl Fn(&Finding) -> Option<String>) -> String {
    let Verdict { findings, passed, failed, calls, .. } = verdict;
    let mut out = String::new();
    for (index, finding) in findings.iter().enumerate() {
        let _ = write!(out, "Finding {} of {}: {}", index + 1, findings.len(), describe(finding));
        if let Some(command) = debug(finding) {
            let _ = writeln!(out, "  To debug your code:\n      {command}");
        }
        out.push('\n');
    }
    let (count, calls) = (plural(findings.len(), "finding"), plural(*calls, "call"));
    out + &format!("{passed} passed, {failed} failed: {count}, in {calls} of your command\n")
}

/// What the user should know about the run, whatever the format of the report.
pub fn remarks(Verdict { skipped, ending, .. }: &Verdict) -> String {
    let mut out = String::new();
    for (name, reason) in skipped.iter().take(MOST_SKIPPED) {
        let _ = writeln!(out, "left out {}: {reason}", visible(name.as_bytes()));
    }
    if skipped.len() > MOST_SKIPPED {
        let _ = writeln!(out, "left out {} in all", plural(skipped.len(), "program"));
    }
    out + match ending {
        Ending::Complete => "",
        Ending::GaveUp => ADVICE,
        Ending::Interrupted => "interrupted: these are the findings so far\n",
    }
}

pub fn describe(finding: &Finding) -> String {
    let Finding { title, section, case, failure, cases, .. } = finding;
    let mut out = format!("{}\n", visible(title.as_bytes()));
    let (kind, count) = (failure.kind.name(), plural(*cases, "program"));
    let _ = writeln!(out, "  {kind}, in {count}; specification: {}", visible(section.as_bytes()));
    if finding.is_common {
        out += "  Nearly every student's compiler has this bug.\n";
    }
    let summary = visible(failure.summary.as_bytes());
    let _ = writeln!(out, "\n  On this program, {}:", summary.trim_end_matches('.'));
    quote(&mut out, &visible_source(&case.program));
    part(&mut out, "Input", &case.input);

    let expected = failure.expected_output.as_ref().unwrap_or(&case.expected.output);
    let has_run = matches!(failure.kind, Kind::WrongOutput | Kind::BadCode | Kind::WrongStatus);
    if has_run && *expected != failure.output {
        let pairs = expected.lines().zip(failure.output.lines());
        let same = pairs.take_while(|(expected, actual)| expected == actual).count();
        let skipped = same.saturating_sub(CONTEXT_LINES);
        let from = if skipped > 0 { format!(", from line {}", skipped + 1) } else { String::new() };
        let has_final_newline = expected.ends_with('\n') || failure.output.ends_with('\n');
        for (name, text) in [("Expected output", expected), ("Actual output", &failure.output)] {
            let rest: String = text.split_inclusive('\n').skip(skipped).collect();
            let note = match rest.chars().last() {
                None => " (nothing)",
                Some(last) if last != '\n' && has_final_newline => " (with no final newline)",
                Some(_) => "",
            };
            let _ = writeln!(out, "  {name}{from}{note}:");
            quote(&mut out, &shorten(&visible(rest.as_bytes())));
        }
    }
    part(&mut out, "Your command said", failure.message.trim());
    part(
        &mut out,
        "What went wrong",
        failure.explanation.as_deref().unwrap_or_default().trim_end(),
    );
    out
}

fn part(out: &mut String, heading: &str, text: &str) {
    if !text.is_empty() {
        let _ = writeln!(out, "  {heading}:");
        quote(out, &shorten(&visible(text.replace('\t', "    ").as_bytes())));
    }
}

fn quote(out: &mut String, text: &str) {
    text.lines().for_each(|line| _ = writeln!(out, "      {line}"));
}

fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
