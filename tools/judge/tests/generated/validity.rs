//! The generator keeps its promises, in every dialect.

use quern_driver::{Error, Language, Severity};
use quern_judge::case::Subject;
use quern_judge::corners::open_corners;
use quern_judge::generate::{Options, generate};
use quern_judge::reference::{compile, run};

use crate::sample::subject;
use crate::seeds;

const FUEL: u64 = 3_000_000;

#[test]
fn valid_programs_compile_print_and_end() {
    for (subject, seed, options) in requests(false) {
        let generated = generate(&subject, seed, &options);
        let context = format!("{}\n{subject:?} {options:?} seed {seed}", generated.program);
        let program = compile("a", &generated.program, subject.dialect())
            .unwrap_or_else(|error| panic!("{context}: {error}"));
        let run = run(&program, &generated.input, FUEL).unwrap();
        assert!(!run.is_endless, "{context}");
        match run.error {
            // The only failure that a specification decides is that of a downcast.
            Some(error) => assert!(options.is_strict || error.exit_status() == 28, "{context}"),
            None => assert!(!run.output.is_empty(), "{context}"),
        }
    }
}

#[test]
fn a_planted_mistake_is_the_only_error() {
    for (subject, seed, options) in requests(true) {
        let generated = generate(&subject, seed, &options);
        let context =
            format!("{}\n{subject:?} {:?}", generated.program, generated.mistake.unwrap());
        let Err(Error::Rejected(report)) = compile("a", &generated.program, subject.dialect())
        else {
            panic!("{context} is accepted");
        };
        let errors = report.diagnostics().iter().filter(|it| it.severity == Severity::Error);
        assert_eq!(errors.count(), 1, "{context}: {:#?}", report.diagnostics());
    }
}

#[test]
fn few_programs_touch_an_open_corner_unless_they_are_strict() {
    let lenient: Vec<_> =
        requests(false).chain(requests(true)).filter(|it| !it.2.is_strict).collect();
    let mut touched = Vec::new();
    for (subject, seed, options) in &lenient {
        let generated = generate(subject, *seed, options);
        let corners = open_corners(&generated.program, &generated.input, subject);
        touched.extend(corners.first().map(|&corner| (subject.language, seed, corner)));
    }
    println!("{} of {} programs touch a corner: {touched:?}", touched.len(), lenient.len());
    assert!(touched.len() * 20 <= lenient.len());
}

fn requests(plants_mistake: bool) -> impl Iterator<Item = (Subject, u64, Options)> {
    seeds().flat_map(move |seed| {
        let vyp = [0, seed * 37, u64::MAX].map(|mask| subject(Language::Vyp, mask));
        let others = [Language::Vc, Language::Parl, Language::IppeCode].map(|it| subject(it, 0));
        vyp.into_iter().chain(others).flat_map(move |subject| {
            let size = seed as usize % 11;
            let options = |is_strict| Options { size, plants_mistake, is_strict, is_hot: false };
            [false, true].map(|is_strict| (subject.clone(), seed, options(is_strict)))
        })
    })
}
