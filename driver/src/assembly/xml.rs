//! The words of IPPeCode's XML, which has the same instructions and names as its text.

use super::words::{Role, Word, ippecode_role};

pub(super) fn scan(text: &str) -> Vec<Word<'_>> {
    let mut scanner = Scanner { text, ..Scanner::default() };
    while scanner.offset < text.len() {
        scanner.content();
        if scanner.rest().starts_with("<!--") {
            let length = scanner.rest().find("-->").map_or(scanner.rest().len(), |at| at + 3);
            scanner.take(length, Role::Comment);
        } else {
            scanner.tag();
        }
    }
    scanner.words
}

#[derive(Default)]
struct Scanner<'t> {
    text: &'t str,
    offset: usize,
    words: Vec<Word<'t>>,
    /// Of the latest instruction.
    opcode: &'t str,
    /// Of the latest tag.
    element: &'t str,
    operand_type: &'t str,
}

impl<'t> Scanner<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.offset..]
    }

    fn take(&mut self, length: usize, role: Role<'t>) -> &'t str {
        let range = self.offset..self.offset + length;
        self.offset = range.end;
        self.words.extend((length > 0).then(|| Word { range: range.clone(), role }));
        &self.text[range]
    }

    /// What stands between two tags.
    fn content(&mut self) {
        let content = self.rest().split('<').next().unwrap_or_default();
        let (end, word) = (self.offset + content.len(), content.trim());
        let role = match self.operand_type {
            "label" | "variable" | "integer" => {
                ippecode_role(word, if self.element == "dst" { 1 } else { 2 }, self.opcode)
            }
            _ => Role::Text(None),
        };
        self.offset = end - content.trim_start().len();
        self.take(word.len(), role);
        self.offset = end;
    }

    fn tag(&mut self) {
        let is_in_name = |it: char| it.is_alphanumeric() || "_-:.".contains(it);
        let mut attribute = "";
        (self.element, self.operand_type) = ("", "");
        while let Some(next) = self.rest().chars().next() {
            if is_in_name(next) {
                let length = self.rest().find(|it| !is_in_name(it)).unwrap_or(self.rest().len());
                attribute = self.take(length, Role::Markup);
                self.element = if self.element.is_empty() { attribute } else { self.element };
                continue;
            }
            self.offset += next.len_utf8();
            match next {
                '>' => return,
                '"' | '\'' => self.value(attribute, next),
                _ => {}
            }
        }
    }

    fn value(&mut self, attribute: &str, quote: char) {
        // A value that is still being typed ends with its line.
        let length = self.rest().find([quote, '\n']).unwrap_or(self.rest().len());
        match attribute {
            "opcode" => self.opcode = self.take(length, Role::Instruction),
            "type" => self.operand_type = self.take(length, Role::Text(None)),
            _ => _ = self.take(length, Role::Text(None)),
        }
        self.offset = self.text.len().min(self.offset + 1);
    }
}
