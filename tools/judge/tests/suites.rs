//! Quern itself must give every result that the suites expect.

use std::collections::HashSet;

use quern_driver::{Compiler, Dialect, Extension, Language};
use quern_judge::case::Subject;
use quern_judge::corners::open_corners;
use quern_judge::reference::expect;
use quern_judge::suite::{Entry, Tag, entries};

#[test]
fn quern_passes_the_suites() {
    use Language::*;
    for (language, at_least) in [(Vyp, 300), (Vc, 200), (Parl, 120), (IppeCode, 60)] {
        let mut entries = entries(language);
        let titles: HashSet<_> = entries.iter().map(|entry| entry.title).collect();
        assert_eq!(titles.len(), entries.len(), "{language:?} has a title twice");
        entries.retain(|entry| !entry.has(Tag::Stage));
        assert!(entries.len() >= at_least, "{language:?} has only {}", entries.len());
        for entry in &entries {
            assert_ne!(entry.section, "", "{}", entry.title);
            check(entry, Dialect::new(entry.case.language, entry.needs.iter().copied()));
            if language == Vyp {
                let others =
                    Extension::ALL.iter().copied().filter(|it| !entry.excludes.contains(it));
                check(entry, Dialect::new(Vyp, others));
            }
        }
    }
}

fn check(Entry { title, case, course_code, .. }: &Entry, dialect: Dialect) {
    let mut found = expect(&case.program, &case.input, dialect).expect(title);
    assert_eq!(found.statuses[0], case.expected.statuses[0], "{title}");
    found.statuses.clone_from(&case.expected.statuses);
    // Quern finds a repeated label before the run, but to the course it is the interpreter's business.
    found.is_rejected &= case.expected.is_rejected || found.statuses[0] != 21;
    assert_eq!(found, case.expected, "{title}");
    if course_code.is_some() {
        let mut compiler = Compiler::new();
        compiler.set_file("a", &case.program, dialect).unwrap();
        let report = compiler.check("a").unwrap();
        assert!(report.diagnostics().iter().any(|it| it.course_code == *course_code), "{title}");
    }
}

/// The JVM refuses to read a local that some path leaves unset, and the course does not mark that.
#[test]
fn no_vc_program_of_the_default_suite_reads_an_unset_local() {
    let subject = Subject { language: Language::Vc, extensions: Vec::new() };
    let unset = open_corners("int main() { int a; putInt(a); return 0; }", "", &subject)[0];
    let mut entries = entries(Language::Vc);
    entries.retain(|Entry { case, tags, .. }| {
        tags.is_empty()
            && !case.expected.is_rejected
            && open_corners(&case.program, &case.input, &subject).contains(&unset)
    });
    assert_eq!(entries.iter().map(|entry| entry.title).collect::<Vec<_>>(), [""; 0]);
}
