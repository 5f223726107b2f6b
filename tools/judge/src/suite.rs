//! The built-in suites: small programs of one feature each, with results from the specification.
//!
//! They are the data files in `suites/`, whose format `suites/README.md` describes.

use quern_driver::{Extension, Language, Settings, usual_ending};

use crate::case::{Case, Expected, Subject};
use crate::record::{Record, records};

/// The language, the topic and the text of each data file, with the most basic topics first.
const FILES: &[(&str, &str, &str)] = include!(concat!(env!("OUT_DIR"), "/suites.rs"));

#[derive(Clone, Debug)]
pub struct Entry {
    pub topic: &'static str,
    pub title: &'static str,
    /// The section of the specification that decides the result.
    pub section: &'static str,
    pub case: Case,
    /// For an invalid VC program, the course's number of its error.
    pub course_code: Option<u8>,
    pub needs: Vec<Extension>,
    /// The extensions that would change the result.
    pub excludes: Vec<Extension>,
    pub tags: Vec<Tag>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    /// The specification leaves the result open.
    Strict,
    /// Nearly every compiler fails this, so it is reported after the rest.
    Last,
    /// This is input for VC's first three assignments only, and need not be a program.
    Stage,
    /// This is IPPeCode's XML, for an interpreter.
    Xml,
}

impl Entry {
    pub fn has(&self, tag: Tag) -> bool {
        self.tags.contains(&tag)
    }

    pub fn suits(&self, subject: &Subject) -> bool {
        let is_on = |extension| subject.extensions.contains(extension);
        self.needs.iter().all(is_on) && !self.excludes.iter().any(is_on)
    }
}

/// The whole suite of a language. The data files are ours, so a fault in one is a panic.
pub fn entries(language: Language) -> Vec<Entry> {
    let files = FILES.iter().filter(|(folder, ..)| *folder == usual_ending(language));
    let entries = files.flat_map(|&(_, topic, text)| {
        records(text).map(move |record| entry(language, topic, &record))
    });
    entries.collect()
}

fn entry(language: Language, topic: &'static str, record: &Record) -> Entry {
    let title = record.title;
    let words = |name| record.field(name).split([' ', ',']).filter(|word| !word.is_empty());
    let lines =
        |name| record.part(name).filter(|it| !it.is_empty()).map(|text| format!("{text}\n"));

    let tags: Vec<Tag> = words("tags").map(tag).collect();
    let language = if tags.contains(&Tag::Xml) { Language::IppeXml } else { language };
    let mut statuses: Vec<u8> = words("status").map(|it| it.parse().expect(title)).collect();
    if statuses.is_empty() {
        statuses.push(0);
    }
    let output =
        record.part("output, no final newline").map(str::to_owned).or_else(|| lines("output"));
    let expected = Expected {
        is_rejected: is_compile_error(language, statuses[0]),
        statuses,
        output: output.unwrap_or_default(),
        pixels: record.part("pixels").map(paint).filter(|pixels| pixels.iter().any(|&it| it != 0)),
    };
    let (program, input) =
        (lines("program").unwrap_or_default(), lines("input").unwrap_or_default());
    Entry {
        topic,
        title,
        section: record.field("section"),
        case: Case { program, language, input, expected },
        course_code: words("error").next().map(|number| number.parse().expect(title)),
        needs: words("extensions").map(extension).collect(),
        excludes: words("without").map(extension).collect(),
        tags,
    }
}

/// Every course keeps its statuses from 11 to 19 for the compiler. Malformed XML is 20.
fn is_compile_error(language: Language, status: u8) -> bool {
    (11..=19).contains(&status) || language == Language::IppeXml && status == 20
}

fn tag(name: &str) -> Tag {
    match name {
        "strict" => Tag::Strict,
        "last" => Tag::Last,
        "stage" => Tag::Stage,
        "xml" => Tag::Xml,
        _ => panic!("the suite has an unknown tag `{name}`"),
    }
}

fn extension(name: &str) -> Extension {
    *Extension::ALL.iter().find(|known| known.name() == name).expect(name)
}

/// Each line is a box: `x y width height #rrggbb`.
fn paint(boxes: &str) -> Vec<u32> {
    let (columns, rows) = Settings::default().display;
    let mut pixels = vec![0; columns * rows];
    for line in boxes.lines() {
        let (place, colour) = line.split_once('#').expect(line);
        let place: Vec<usize> =
            place.split_whitespace().map(|it| it.parse().expect(line)).collect();
        let [x, y, width, height] = place[..] else { panic!("`{line}` is no box") };
        for row in y..y + height {
            let start = (rows - 1 - row) * columns + x;
            pixels[start..start + width].fill(u32::from_str_radix(colour.trim(), 16).expect(line));
        }
    }
    pixels
}
