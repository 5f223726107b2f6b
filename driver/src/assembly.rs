//! What an editor asks about the languages of one instruction a line, and IPPeCode's XML.
//!
//! Their loaders keep no positions of operands, and give up on a faulty line. So the answers come
//! from a scan of the [`words`], which makes the best of any text.

mod manual;
mod repair;
mod words;
mod xml;

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::lookup::Lookup;
use crate::target::Target;
use crate::{Completion, Declaration, Error, Highlight, Reference, Symbol, SymbolKind};
use manual::Manual;
pub(crate) use repair::repair_line;
use words::{Name, NameKind, Role, Word};

/// A description shows this many bytes of the line that defines a name.
const MAX_DESCRIPTION: usize = 200;

pub(crate) struct Assembly<'t> {
    text: &'t str,
    manual: Manual,
    words: Vec<Word<'t>>,
    /// For each name, the word whose definition counts.
    definitions: FxHashMap<Name<'t>, usize>,
}

impl<'t> Assembly<'t> {
    pub(crate) fn new(text: &'t str, target: Target) -> Assembly<'t> {
        let (manual, words) = match target {
            Target::VypCode { .. } => (manual::VYPCODE, words::VYPCODE.scan(text)),
            Target::ParIr => (manual::PARIR, words::PARIR.scan(text)),
            Target::IppeText => (manual::IPPECODE, words::IPPECODE.scan(text)),
            Target::IppeXml => (manual::IPPECODE, xml::scan(text)),
        };
        let mut definitions = FxHashMap::default();
        for (index, word) in words.iter().enumerate() {
            if let Role::Definition(name, _) = word.role {
                let counted = definitions.entry(name).or_insert(index);
                // PArIR lets a label be defined again, and then goes to the last.
                if target == Target::ParIr {
                    *counted = index;
                }
            }
        }
        Assembly { text, manual, words, definitions }
    }

    /// Where each instruction's name starts.
    pub(crate) fn instruction_offsets(&self) -> impl Iterator<Item = usize> {
        self.words.iter().filter(|it| it.role == Role::Instruction).map(|it| it.range.start)
    }

    fn word_at(&self, offset: usize) -> Option<&Word<'t>> {
        let started = self.words.partition_point(|word| word.range.start <= offset);
        self.words[..started].last().filter(|word| offset <= word.range.end)
    }

    fn definition_of(&self, word: &Word<'t>) -> Option<&Word<'t>> {
        Some(&self.words[*self.definitions.get(&word.role.name()?)?])
    }

    fn kind(&self, word: &Word<'t>) -> Option<SymbolKind> {
        Some(match word.role {
            Role::Comment => SymbolKind::Comment,
            Role::Text(_) => SymbolKind::String,
            Role::Number => SymbolKind::Number,
            Role::Instruction => SymbolKind::Keyword,
            Role::Markup => SymbolKind::Type,
            Role::Register | Role::Definition(_, NameKind::Alias) => SymbolKind::Parameter,
            Role::Definition(_, NameKind::Label) => SymbolKind::Function,
            Role::Definition(_, NameKind::Constant | NameKind::Variable) => SymbolKind::Variable,
            Role::Use(_) => return self.kind(self.definition_of(word)?),
        })
    }

    /// The line of a definition, without the blanks around it.
    fn describe(&self, definition: &Word<'t>) -> String {
        let start = definition.range.start;
        let before =
            &self.text[self.text.ceil_char_boundary(start.saturating_sub(MAX_DESCRIPTION))..start];
        let after = &self.text[start..self.text.floor_char_boundary(start + MAX_DESCRIPTION)];
        let is_break = |it: char| it == '\n' || it == '\r';
        let line = [before.rsplit(is_break).next(), after.split(is_break).next()];
        line.into_iter().flatten().collect::<String>().trim().to_owned()
    }

    /// The definition that counts for each name, in the order of the text.
    fn defined(&self) -> impl Iterator<Item = (&Word<'t>, Name<'t>)> {
        self.words.iter().enumerate().filter_map(|(index, word)| match word.role {
            Role::Definition(name, _) if self.definitions[&name] == index => Some((word, name)),
            _ => None,
        })
    }
}

impl Lookup for Assembly<'_> {
    fn symbol_at(&self, offset: usize) -> Result<Option<Symbol>, Error> {
        let symbol = |word: &Word<'_>| {
            let (definition, range) = (self.definition_of(word), word.range.clone());
            let description = match definition {
                Some(definition) => self.describe(definition),
                None if word.role == Role::Instruction => {
                    self.manual.entry(&self.text[range.clone()])?.to_string()
                }
                None if word.role == Role::Register => {
                    let written = &self.text[range.clone()];
                    self.manual.registers().find(|it| it.name() == written)?.to_string()
                }
                None => return None,
            };
            let kind = self.kind(definition.unwrap_or(word))?;
            Some(Symbol {
                range,
                kind,
                definition: definition.map(|it| it.range.clone()),
                description,
            })
        };
        Ok(self.word_at(offset).and_then(symbol))
    }

    fn references(&self, offset: usize) -> Result<Vec<Reference>, Error> {
        let word = self.word_at(offset).filter(|word| self.definition_of(word).is_some());
        let Some(name) = word.and_then(|word| word.role.name()) else { return Ok(Vec::new()) };
        let reference = |word: &Word<'_>| Reference {
            range: word.range.clone(),
            is_definition: matches!(word.role, Role::Definition(..)),
        };
        Ok(self.words.iter().filter(|it| it.role.name() == Some(name)).map(reference).collect())
    }

    fn completions(&self, offset: usize, limit: usize) -> Result<Vec<Completion>, Error> {
        let offset = self.text.floor_char_boundary(offset);
        let word = self.word_at(offset);
        let typed = word.map_or("", |word| &self.text[word.range.start..offset]);
        let line = self.text[..offset].rsplit(['\n', '\r']).next().unwrap_or_default();
        let fits = |name: &str| crate::analysis::starts_like(name, typed);
        Ok(match word.map(|word| word.role) {
            Some(
                Role::Comment | Role::Text(_) | Role::Number | Role::Markup | Role::Definition(..),
            ) => Vec::new(),
            role if role == Some(Role::Instruction) || line.trim().is_empty() => {
                let instructions = self.manual.entries().filter(|it| fits(it.name()));
                instructions.take(limit).map(|it| it.completion(SymbolKind::Keyword)).collect()
            }
            _ => {
                let completions = self.defined().filter_map(|(word, name)| {
                    let (name, kind) = (name.to_string(), self.kind(word)?);
                    fits(&name).then(|| Completion { name, kind, description: self.describe(word) })
                });
                let registers = self.manual.registers().filter(|it| fits(it.name()));
                let registers = registers.map(|it| it.completion(SymbolKind::Parameter));
                completions.chain(registers).take(limit).collect()
            }
        })
    }

    fn highlights(&self, range: Range<usize>) -> Result<Vec<Highlight>, Error> {
        let overlaps = |it: &&Word<'_>| it.range.start < range.end && range.start < it.range.end;
        let highlight = |word: &Word<'_>| {
            let is_definition = matches!(word.role, Role::Definition(..));
            Some(Highlight { range: word.range.clone(), kind: self.kind(word)?, is_definition })
        };
        Ok(self.words.iter().filter(overlaps).filter_map(highlight).collect())
    }

    fn outline(&self) -> Result<Vec<Declaration>, Error> {
        let declarations = self.defined().filter_map(|(word, name)| {
            Some(Declaration {
                name: name.to_string(),
                kind: self.kind(word)?,
                description: self.describe(word),
                range: word.range.clone(),
                name_range: word.range.clone(),
                members: Vec::new(),
            })
        });
        Ok(declarations.collect())
    }
}
