//! Makes a failing program as small as it can, in few calls of the student's compiler.
//!
//! Edits are tried from the largest to the smallest. Quern checks each candidate first, so the
//! compiler sees only programs that are as fair a test as the original.

mod edits;
mod rewrite;
mod spelling;
mod sweep;
#[cfg(test)]
mod tests;

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use quern_driver::syntax::{TokenKind, Tree};
use quern_driver::{Error, Language};

use crate::case::{Case, Subject};
use crate::corners::{self, open_corners};
use crate::features::{is_syntactic, omissions};
use crate::reference::{self, FUEL};

/// How many candidates Quern may check for each call of the compiler that is allowed.
const CHECKS_PER_CALL: usize = 25;

/// A smaller case that still `fails`, which is called at most `budget` times.
pub fn shrink(
    case: &Case,
    subject: &Subject,
    budget: usize,
    fails: &mut dyn FnMut(&Case) -> bool,
) -> Case {
    if case.language == Language::IppeXml {
        return case.clone();
    }
    let fuel_used = reference::compile_and_run(&case.program, &case.input, subject.dialect(), FUEL)
        .map_or(0, |run| run.fuel_used);
    let mut shrinker = Shrinker {
        subject,
        best: case.clone(),
        corners: open_corners(&case.program, &case.input, subject),
        fuel: (2 * fuel_used + 10_000).min(FUEL),
        seen: HashSet::from([(case.program.clone(), case.input.clone())]),
        checked: HashSet::new(),
        calls_left: budget,
        checks_left: budget.saturating_mul(CHECKS_PER_CALL),
        fails,
    };
    match Tree::parse(&case.program, subject.dialect()) {
        Some(tree) => shrinker.by_tree(tree),
        None => shrinker.by_lines(),
    }
    shrinker.drop_unread_input();
    shrinker.best
}

struct Shrinker<'a> {
    subject: &'a Subject,
    best: Case,
    /// The open corners that the original touches. A candidate may touch no others.
    corners: Vec<&'static str>,
    /// A candidate that runs much longer than the original is taken to be endless.
    fuel: u64,
    /// Each edited text that has been looked at, and whether it was swept.
    checked: HashSet<(String, bool)>,
    /// The program and the input of each candidate so far.
    seen: HashSet<(String, String)>,
    calls_left: usize,
    checks_left: usize,
    fails: &'a mut dyn FnMut(&Case) -> bool,
}

impl Shrinker<'_> {
    fn is_spent(&self) -> bool {
        self.calls_left == 0 || self.checks_left == 0
    }

    fn by_tree(&mut self, mut tree: Tree) {
        // The bug may lie in a definition that an edit leaves unused, so every other round keeps them.
        let mut idle_rounds = 0;
        for sweeps in [true, false].into_iter().cycle() {
            let length = tree.text.len();
            tree = self.round(tree, sweeps);
            idle_rounds = if tree.text.len() == length { idle_rounds + 1 } else { 0 };
            if idle_rounds == 2 || self.is_spent() {
                break;
            }
        }
    }

    /// Tries each edit once, including those that earlier ones make possible. If it `sweeps`, an
    /// edit takes with it the definitions that it leaves unused.
    fn round(&mut self, mut tree: Tree, sweeps: bool) -> Tree {
        let mut refused = HashSet::new();
        'smaller: loop {
            let spared = sweep::unused_names(&tree);
            for edit in edits::all(&tree, self.subject.language) {
                if self.is_spent() {
                    break;
                }
                let key = edit.key(&tree);
                if refused.contains(&key) {
                    continue;
                }
                let text = rewrite::apply(&tree.text, edit.changes);
                if let Some(smaller) = self.try_text(&text, &tree, sweeps.then_some(&spared)) {
                    tree = smaller;
                    continue 'smaller;
                }
                refused.insert(key);
            }
            return tree;
        }
    }

    fn try_text(
        &mut self,
        text: &str,
        old: &Tree,
        spared: Option<&HashSet<String>>,
    ) -> Option<Tree> {
        if !self.checked.insert((text.into(), spared.is_some())) {
            return None;
        }
        self.checks_left -= 1;
        let parse = |text: &str| {
            Tree::parse(text, self.subject.dialect()).filter(|it| has_same_mistake(old, it))
        };
        let mut tree = parse(text)?;
        let unused = spared.map(|spared| sweep::removals(&tree, spared)).unwrap_or_default();
        if !unused.is_empty() {
            tree = parse(&rewrite::apply(text, unused)).unwrap_or(tree);
        }
        let subject = self.subject;
        let corners = |input: &str| corners::of_tree(&tree, input, subject);
        let is_simpler = size(&tree) < size(old)
            && (!old.errors.is_empty() || omissions(&tree).is_subset(&omissions(old)));
        (is_simpler && self.offer(&tree.text, self.best.input.clone(), corners)).then_some(tree)
    }

    /// For a text that has no tree, such as IPPeCode: removes ever shorter runs of lines.
    fn by_lines(&mut self) {
        let subject = self.subject;
        let mistake = |text: &str| match reference::compile("program", text, subject.dialect()) {
            Err(Error::Rejected(report)) => report.diagnostics().iter().map(|it| it.code).collect(),
            _ => Vec::new(),
        };
        let original = mistake(&self.best.program);
        let mut chunk = self.best.program.lines().count().div_ceil(2);
        while chunk > 0 && !self.is_spent() {
            let before = self.best.program.len();
            let mut end = self.best.program.lines().count();
            while end > 0 && !self.is_spent() {
                self.checks_left -= 1;
                let start = end.saturating_sub(chunk);
                let text = without_lines(&self.best.program, start..end);
                if mistake(&text) == original {
                    self.offer(&text, self.best.input.clone(), |input| {
                        open_corners(&text, input, subject)
                    });
                }
                end = start;
            }
            if chunk > 1 || self.best.program.len() == before {
                chunk /= 2;
            }
        }
    }

    /// Keeps the fewest first lines of the input that give the same result.
    fn drop_unread_input(&mut self) {
        let (Case { program, input, expected, .. }, subject) = (self.best.clone(), self.subject);
        // Every way to read input has one of these in its name.
        if !program.to_lowercase().contains("read") && !program.contains("get") {
            return self.best.input.clear();
        }
        let lines = input.lines().count();
        let mut shorter = (0..lines.min(20)).map(|kept| without_lines(&input, kept..lines));
        let is_enough = |input: &String| {
            reference::expect(&program, input, subject.dialect()).as_ref() == Some(&expected)
        };
        if let Some(input) = shorter.find(is_enough) {
            self.offer(&program, input, |input| open_corners(&program, input, subject));
        }
    }

    /// Takes a candidate as the best so far if it is new, is a fair test, and fails.
    fn offer(
        &mut self,
        text: &str,
        input: String,
        corners: impl Fn(&str) -> Vec<&'static str>,
    ) -> bool {
        if self.calls_left == 0 || !self.seen.insert((text.into(), input.clone())) {
            return false;
        }
        let Some(case) = self.case(text, input) else { return false };
        if corners(&case.input).iter().any(|corner| !self.corners.contains(corner)) {
            return false;
        }
        self.calls_left -= 1;
        let fails = (self.fails)(&case);
        if fails {
            self.best = case;
        }
        fails
    }

    /// `None` unless the program ends as the original does.
    fn case(&self, text: &str, input: String) -> Option<Case> {
        let (dialect, old) = (self.subject.dialect(), &self.best.expected);
        if let Ok(program) = reference::compile("program", text, dialect)
            && reference::run(&program, &input, self.fuel).ok()?.is_endless
        {
            return None;
        }
        let mut expected = reference::expect(text, &input, dialect)?;
        let has_same_status = expected.statuses.iter().all(|it| old.statuses.contains(it));
        let is_alike = expected.is_rejected == old.is_rejected && has_same_status;
        expected.statuses.clone_from(&old.statuses);
        is_alike.then(|| Case {
            program: text.into(),
            language: self.best.language,
            input,
            expected,
        })
    }
}

/// Names count double, so that a literal is smaller than a variable. Every edit must lower this.
fn size(tree: &Tree) -> (usize, usize) {
    (tree.tokens.len() + tree.words(TokenKind::Name).count(), tree.text.len())
}

fn has_same_mistake(old: &Tree, new: &Tree) -> bool {
    let codes =
        |tree: &Tree| tree.errors.iter().map(|it| (it.code, it.course_code)).collect::<Vec<_>>();
    let messages =
        |tree: &Tree| tree.errors.iter().map(|it| it.message.clone()).collect::<Vec<_>>();
    // Text that does not parse is not checked, so a second mistake could hide in it unseen.
    codes(old) == codes(new)
        && (!old.errors.iter().any(is_syntactic)
            || messages(old) == messages(new)
                && undefined_names(new).is_subset(&undefined_names(old)))
}

fn undefined_names(tree: &Tree) -> BTreeSet<&str> {
    let mut names: BTreeSet<&str> = tree.words(TokenKind::Name).chain(["main"]).collect();
    tree.nodes.iter().filter(|it| it.is_definition()).for_each(|it| _ = names.remove(&*it.name));
    names
}

fn without_lines(text: &str, lines: Range<usize>) -> String {
    let numbered = text.split_inclusive('\n').enumerate();
    numbered.filter(|(number, _)| !lines.contains(number)).map(|(_, line)| line).collect()
}
