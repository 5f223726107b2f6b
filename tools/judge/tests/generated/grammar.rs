//! Expands a grammar into random text.
//!
//! A rule is `name = alternative`, with `| alternative` on further lines. Any other indented line
//! continues an alternative, and one that starts with `3*` is three times as likely. A rule called
//! `name.mode` replaces `name` when that mode is on. Text is expanded from left to right:
//!
//! | Text | Becomes |
//! |---|---|
//! | `$name` | The value of that variable, or else a random alternative of that rule |
//! | `$(a\|b)`, `$(1..8)` | One of the choices, a number from 1 to 8 |
//! | `$[name=text]` | Nothing, but sets the variable to the expansion of `text` |

use std::collections::HashMap;

use fastrand::Rng;

/// Expands the rule `program`.
pub fn expand(grammar: &str, modes: &[&str], rng: Rng) -> String {
    let mut rules = parse(grammar);
    for mode in modes {
        let suffix = format!(".{mode}");
        for (name, alternatives) in rules.clone() {
            if let Some(name) = name.strip_suffix(&suffix) {
                rules.insert(name, alternatives);
            }
        }
    }
    Expander { rules: &rules, variables: HashMap::new(), rng }.expand("$program")
}

type Rules<'g> = HashMap<&'g str, Vec<Alternative>>;

#[derive(Clone)]
struct Alternative {
    weight: usize,
    text: String,
}

fn parse(grammar: &str) -> Rules<'_> {
    let (mut rules, mut name) = (Rules::new(), "");
    for line in grammar.lines().filter(|it| !it.is_empty() && !it.starts_with('#')) {
        let text = if !line.starts_with(' ') {
            let (head, text) = line.split_once(" =").expect(line);
            name = head;
            assert!(rules.insert(name, Vec::new()).is_none(), "two rules are called {name}");
            text.trim()
        } else if let Some(text) = line.trim().strip_prefix('|') {
            text.trim()
        } else {
            let last = rules.get_mut(name).and_then(|it| it.last_mut()).expect(line);
            last.text += &format!(" {}", line.trim());
            continue;
        };
        let weighted = text.split_once('*').and_then(|(it, rest)| Some((it.parse().ok()?, rest)));
        let (weight, text) = weighted.unwrap_or((1, text));
        rules.entry(name).or_default().push(Alternative { weight, text: text.trim().to_owned() });
    }
    rules
}

struct Expander<'g> {
    rules: &'g Rules<'g>,
    variables: HashMap<&'g str, String>,
    rng: Rng,
}

impl<'g> Expander<'g> {
    fn expand(&mut self, mut text: &'g str) -> String {
        let mut result = String::new();
        while let Some((before, rest)) = text.split_once('$') {
            result += before;
            if let Some(rest) = rest.strip_prefix('(') {
                let (choices, after) = split_outside_brackets(rest, ')').expect(rest);
                result += &self.choose(choices);
                text = after;
            } else if let Some(rest) = rest.strip_prefix('[') {
                let (assignment, after) = split_outside_brackets(rest, ']').expect(rest);
                let (name, value) = assignment.split_once('=').expect(assignment);
                let value = self.expand(value);
                self.variables.insert(name, value);
                text = after;
            } else {
                let end = rest.find(|it: char| !it.is_alphanumeric() && it != '_');
                let (name, after) = rest.split_at(end.unwrap_or(rest.len()));
                result += &self.look_up(name);
                text = after;
            }
        }
        result + text
    }

    fn choose(&mut self, mut text: &'g str) -> String {
        if let Some((low, high)) = text.split_once("..")
            && let (Ok(low), Ok(high)) = (low.parse::<u64>(), high.parse())
        {
            return self.rng.u64(low..=high).to_string();
        }
        let mut choices = Vec::new();
        while let Some((choice, rest)) = split_outside_brackets(text, '|') {
            choices.push(choice);
            text = rest;
        }
        choices.push(text);
        let choice = choices[self.rng.usize(..choices.len())];
        self.expand(choice)
    }

    fn look_up(&mut self, name: &str) -> String {
        if let Some(value) = self.variables.get(name) {
            return value.clone();
        }
        let alternatives =
            self.rules.get(name).unwrap_or_else(|| panic!("no rule is called {name}"));
        let tickets: Vec<&'g str> =
            alternatives.iter().flat_map(|it| std::iter::repeat_n(&*it.text, it.weight)).collect();
        let text = tickets[self.rng.usize(..tickets.len())];
        self.expand(text)
    }
}

fn split_outside_brackets(text: &str, separator: char) -> Option<(&str, &str)> {
    let mut depth = 0;
    for (offset, character) in text.char_indices() {
        match character {
            _ if character == separator && depth == 0 => {
                return Some((&text[..offset], &text[offset + 1..]));
            }
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ => {}
        }
    }
    None
}
