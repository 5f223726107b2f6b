//! The default values that `<!ATTLIST …>` gives attributes. The XML reader skips those declarations.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use roxmltree::{Document, Node};

use super::xml::options;
use super::xml_limits::tag_length;

const KEYWORD: &str = "<!ATTLIST";

/// What stands before the root element.
pub(super) struct Prolog<'a> {
    text: &'a str,
    attribute_lists: Vec<Range<usize>>,
    end: usize,
}

/// By the names of the element and the attribute.
#[derive(Default)]
pub(super) struct Defaults<'a>(HashMap<(&'a str, &'a str), String>);

impl<'a> Prolog<'a> {
    pub fn of(text: &'a str) -> Prolog<'a> {
        let (mut attribute_lists, mut end) = (Vec::new(), 0);
        while let Some(found) = text[end..].find('<') {
            end += found;
            let rest = &text[end..];
            let up_to = |mark| rest.find(mark).unwrap_or(rest.len());
            let length = match rest.as_bytes().get(1) {
                _ if rest.starts_with("<!--") => up_to("-->"),
                _ if rest.starts_with("<!DOCTYPE") => 1,
                Some(b'?') => up_to("?>"),
                Some(b'!') => tag_length(rest),
                _ => break,
            };
            if rest.starts_with(KEYWORD) && rest[..length].ends_with('>') {
                attribute_lists.push(end + KEYWORD.len()..end + length - 1);
            }
            end += length;
        }
        Prolog { text, attribute_lists, end }
    }

    /// The whole text, without the `>` in a default at which the reader would end its declaration.
    pub fn readable_text(&self) -> Cow<'a, str> {
        let mut text = Cow::from(self.text);
        for list in
            self.attribute_lists.iter().filter(|&list| self.text[list.clone()].contains('>'))
        {
            text.to_mut().replace_range(list.clone(), &self.text[list.clone()].replace('>', " "));
        }
        text
    }

    pub fn defaults(&self) -> Result<Defaults<'a>, roxmltree::Error> {
        let lists = self.attribute_lists.iter().map(|list| &self.text[list.clone()]);
        let (names, literals): (Vec<_>, Vec<_>) = lists.flat_map(declared_defaults).unzip();
        let mut defaults = Defaults::default();
        if names.is_empty() {
            return Ok(defaults);
        }
        // A default may refer to entities, so the reader is shown each as an ordinary attribute.
        let elements: String = literals.iter().map(|it| format!("<default value={it}/>")).collect();
        let text = format!("{}<all>{elements}</all>", &self.readable_text()[..self.end]);
        let document = Document::parse_with_options(&text, options())?;
        for (names, element) in names.into_iter().zip(document.root_element().children()) {
            // Of two declarations, the first one counts.
            defaults
                .0
                .entry(names)
                .or_insert_with(|| element.attribute("value").unwrap_or_default().to_owned());
        }
        Ok(defaults)
    }
}

/// The names of the element and the attribute, with each default between its quotes.
fn declared_defaults(list: &str) -> Vec<((&str, &str), &str)> {
    let mut words = words(list);
    let (element, mut found) = (words.next().unwrap_or_default(), Vec::new());
    while let Some(attribute) = words.next() {
        let is_literal = |word: &&str| word.starts_with(['"', '\'']);
        let default =
            words.find(|word| is_literal(word) || matches!(*word, "#REQUIRED" | "#IMPLIED"));
        found.extend(default.filter(is_literal).map(|literal| ((element, attribute), literal)));
    }
    found
}

/// What stands between blanks, which do not count inside quotes.
fn words(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let length = match rest.chars().next()? {
            quote @ ('"' | '\'') => rest[1..].find(quote)? + 2,
            _ => rest.find(char::is_whitespace).unwrap_or(rest.len()),
        };
        let word;
        (word, rest) = rest.split_at(length);
        Some(word)
    })
}

impl Defaults<'_> {
    /// An attribute as it is written or else by default, without the blanks around it.
    pub fn attribute<'a>(&'a self, node: Node<'a, '_>, name: &'a str) -> Option<&'a str> {
        let default = || self.0.get(&(node.tag_name().name(), name)).map(String::as_str);
        node.attribute(name).or_else(default).map(str::trim)
    }
}
