//! The corners that a specification leaves open, on which a program's result may depend.
//!
//! A compiler that differs from Quern on one of these is not wrong. Things that nearly every
//! compiler gets wrong are listed too, because they would hide other bugs. In doubt, a corner counts.

mod ippe;
mod parl;
#[cfg(test)]
mod tests;
mod trap;
mod vc;
mod vyp;

use quern_driver::Language;
use quern_driver::syntax::Tree;

use crate::case::Subject;
use crate::reference::FUEL;

const BEYOND_LIMITS: &str = "a program beyond Quern's limits";
const SEVERAL_MISTAKES: &str = "which of several mistakes is reported";

/// The corners that a program touches when it is run on this input.
pub fn open_corners(text: &str, input: &str, subject: &Subject) -> Vec<&'static str> {
    if matches!(subject.language, Language::IppeCode | Language::IppeXml) {
        return ippe::corners(text, input).0;
    }
    match Tree::parse(text, subject.dialect()) {
        Some(tree) => of_tree(&tree, input, subject),
        None => vec![BEYOND_LIMITS],
    }
}

pub(crate) fn of_tree(tree: &Tree, input: &str, subject: &Subject) -> Vec<&'static str> {
    let mut corners = Corners::default();
    let course = match subject.language {
        Language::Vyp => &vyp::COURSE,
        Language::Vc => &vc::COURSE,
        _ => &parl::COURSE,
    };
    (course.of_form)(tree, &mut corners);
    for error in &tree.errors {
        corners.add((course.of_error)(tree, error));
        let is_limit = ["too-deep", "too-long", "too-many-overrides"].contains(&error.code);
        corners.add_if(is_limit, BEYOND_LIMITS);
        corners.add_if(error.code != tree.errors[0].code, SEVERAL_MISTAKES);
    }
    if tree.errors.is_empty() {
        (course.of_meaning)(tree, input, subject, &mut corners);
        // The traps make a run longer.
        corners.add(trap::first_corner(tree, input, subject, course, 8 * FUEL));
    }
    corners.0
}

/// What one course's specification leaves open.
struct Course {
    /// The constructs that a compiler may refuse, whether or not the program is valid.
    of_form: fn(&Tree, &mut Corners),
    /// The constructs of a valid program that may have another effect.
    of_meaning: fn(&Tree, &str, &Subject, &mut Corners),
    /// Why a mistake may be accepted, or get another status.
    of_error: fn(&Tree, &quern_driver::Diagnostic) -> Option<&'static str>,
    /// Why a run-time fault may show in another way.
    of_fault: fn(&Tree, &quern_driver::Failure) -> Option<&'static str>,
    traps: &'static [trap::Trap],
}

/// Each corner once, in the order in which they were found.
#[derive(Default)]
struct Corners(Vec<&'static str>);

impl Corners {
    fn add(&mut self, corner: Option<&'static str>) {
        self.0.extend(corner.filter(|it| !self.0.contains(it)));
    }

    fn add_if(&mut self, is_touched: bool, corner: &'static str) {
        self.add(is_touched.then_some(corner));
    }
}
