//! Reads the judge's data files: the suites, and the mistakes that the generator plants.
//!
//! ```text
//! === a title
//! field: value
//! --- the name of a part
//! the lines of that part
//! ```

pub struct Record {
    pub title: &'static str,
    fields: Vec<(&'static str, &'static str)>,
    parts: Vec<(&'static str, &'static str)>,
}

/// Text before the first title is a comment.
pub fn records(file: &'static str) -> impl Iterator<Item = Record> {
    let texts = file.split("\n=== ").skip(usize::from(!file.starts_with("=== ")));
    texts.map(|text| Record::parse(text.trim_start_matches("=== ")))
}

impl Record {
    fn parse(text: &'static str) -> Record {
        let mut parts = text.split("\n--- ");
        let mut header = parts.next().unwrap_or_default().lines();
        Record {
            title: header.next().unwrap_or_default().trim(),
            fields: header.filter_map(|line| line.split_once(':')).collect(),
            parts: parts.map(|part| part.split_once('\n').unwrap_or((part, ""))).collect(),
        }
    }

    /// It is empty if the record has no such field.
    pub fn field(&self, name: &str) -> &'static str {
        self.fields.iter().find(|it| it.0 == name).map_or("", |it| it.1.trim())
    }

    /// Its text, without the line breaks at the end.
    pub fn part(&self, name: &str) -> Option<&'static str> {
        self.parts.iter().find(|it| it.0.trim() == name).map(|it| it.1.trim_end_matches('\n'))
    }
}
