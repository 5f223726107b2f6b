//! Findings on disk.
//!
//! Each is a program with the files beside it that `quern test` reads, the student's target code,
//! and a note `NAME.finding`, which marks it as a finding and says what it is called.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use quern_driver::{Extension, Language, language_with_ending, read_source};
use quern_judge::case::{Case, Expected, Subject};
use quern_judge::{Finding, SavedFinding, reference};
use serde_json::{Value, json};

use crate::commands::test::expectation::Expectation;
use crate::files::draft::write_file;
use crate::problem::Problem;

/// The format of a note. Every later release must still read this one.
const VERSION: u64 = 1;
const MAX_NAME_LENGTH: usize = 40;

pub struct Note {
    path: PathBuf,
    fields: Value,
}

/// Adds the findings that the folder does not hold yet. Nothing in it is replaced.
pub fn save(folder: &Path, findings: &[Finding], subject: &Subject) -> Result<(), Problem> {
    let entries = fs::read_dir(folder).map_err(|error| Problem::unreadable(folder, error))?;
    let present: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    let number =
        |path: &PathBuf| path.file_name()?.to_str()?.split('-').next()?.parse::<u32>().ok();
    let first = present.iter().filter_map(number).max().map_or(1, |last| u64::from(last) + 1);
    let is_new = |finding: &&Finding| {
        let noted = present.iter().filter(|path| path.with_extension("finding").is_file());
        let mut texts = noted.filter_map(|path| fs::read(path).ok());
        !texts.any(|text| text == finding.case.program.as_bytes())
    };
    for (number, finding) in (first..).zip(findings.iter().filter(is_new)) {
        let path = folder.join(format!("{number:02}-{}", file_name(&finding.title)));
        for (ending, text) in files(finding, subject) {
            write_file(&path.with_extension(ending), text.as_bytes())?;
        }
    }
    Ok(())
}

/// The ending and the text of each file of a finding.
fn files(finding: &Finding, subject: &Subject) -> Vec<(&'static str, String)> {
    let Finding { title, section, case, failure, .. } = finding;
    let extensions: Vec<&str> = subject.extensions.iter().map(|it| it.name()).collect();
    let statuses: Vec<String> = case.expected.statuses.iter().map(u8::to_string).collect();
    let note = json!({
        "version": VERSION,
        "title": title,
        "section": section,
        "kind": failure.kind.name(),
        "language": quern_driver::usual_ending(case.language),
        "extensions": extensions,
        "rejected": case.expected.is_rejected,
    });
    let arguments = match &extensions[..] {
        _ if case.language != Language::Vyp => None,
        [] => Some("--base\n".to_owned()),
        _ => Some(format!("--extensions {}\n", extensions.join(","))),
    };
    let optional = [
        Some(("in", case.input.clone())).filter(|(_, input)| !input.is_empty()),
        arguments.map(|arguments| ("args", arguments)),
        failure.expected_output.clone().map(|text| ("sol", text)),
        case.language.target_ending().zip(failure.code.clone()),
    ];
    let required = [
        (quern_driver::usual_ending(case.language), case.program.clone()),
        ("out", case.expected.output.clone()),
        ("code", statuses.join(" ") + "\n"),
        ("finding", format!("{note:#}\n")),
    ];
    required.into_iter().chain(optional.into_iter().flatten()).collect()
}

fn file_name(title: &str) -> String {
    let words = title.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
    let mut name = words.collect::<Vec<_>>().join("-").to_lowercase();
    name.truncate(MAX_NAME_LENGTH);
    name
}

pub fn read_note(program: &Path) -> Result<Option<Note>, Problem> {
    let path = program.with_extension("finding");
    let bytes = match fs::read(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        read => read.map_err(|error| Problem::unreadable(&path, error))?,
    };
    let fields: Value = serde_json::from_str(&read_source(&bytes[..])?)
        .map_err(|error| Problem::unreadable(&path, error))?;
    if fields["version"].as_u64().is_none_or(|version| version > VERSION) {
        return Err(Problem::unreadable(&path, "this version of Quern does not know its format"));
    }
    Ok(Some(Note { path, fields }))
}

impl Note {
    /// Whether `program` is the finding's own, and not the student's code that is saved beside it.
    pub fn is_about(&self, program: &Path) -> bool {
        program.extension().is_some_and(|ending| *ending == *self.text("language"))
    }

    /// Turns on in `subject` the extensions that the finding needs.
    pub fn into_finding(
        self,
        program: String,
        input: String,
        expectation: Expectation,
        subject: &mut Subject,
    ) -> Result<SavedFinding, Problem> {
        let language = language_with_ending(&self.text("language"));
        let is_related = |it: &Language| {
            *it == subject.language
                || (*it, subject.language) == (Language::IppeXml, Language::IppeCode)
        };
        let language = language.filter(is_related).ok_or_else(|| {
            Problem::wrong_use(format!("{} is about another language", self.path.display()))
        })?;
        let names = self.fields["extensions"].as_array().cloned().unwrap_or_default();
        for &extension in Extension::ALL {
            if names.contains(&extension.name().into()) && !subject.extensions.contains(&extension)
            {
                subject.extensions.push(extension);
            }
        }
        let output = read_source(&expectation.output.unwrap_or_default()[..])?;
        let expected = Expected {
            is_rejected: self.fields["rejected"] == true,
            statuses: expectation.statuses,
            // Git on Windows may have changed the line ends.
            output: output.replace("\r\n", "\n"),
            pixels: reference::expect(&program, &input, subject.dialect()).and_then(|it| it.pixels),
        };
        let case = Case { program, language, input, expected };
        Ok(SavedFinding { title: self.text("title"), section: self.text("section"), case })
    }

    fn text(&self, field: &str) -> String {
        self.fields[field].as_str().unwrap_or_default().to_owned()
    }
}
