//! Building a large program from cold and after each kind of edit, and building many small ones.

mod generate;
mod settings;

use std::fs;
use std::process::Command;
use std::time::Instant;

use criterion::{BatchSize, Criterion, SamplingMode, criterion_group, criterion_main};
use quern::{Compiler, Language};

const FUNCTIONS: usize = 8000;
const SMALL_PROGRAMS: usize = 1000;

/// Each kind of edit, as replacements in the large program.
const EDITS: [(&str, &[(&str, &str)]); 6] = [
    ("new_class", &[("int f4000(", "class Added : Object { int size; }\nint f4000(")]),
    ("body", &[("1000000 + 4000;", "2000000 + 4000;")]),
    ("comment", &[("1000000 + 4000;", "1000000 + 4000; // A remark.")]),
    (
        "new_function",
        &[
            ("int f4000(", "int added(int n) { return n + 1; }\nint f4000("),
            ("= f4000(value)", "= f4000(added(value))"),
        ],
    ),
    ("new_field", &[("int field81;", "int added; int field81;")]),
    (
        "signature",
        &[("f4000(int seed)", "f4000(int seed, int added)"), ("f4000(value)", "f4000(value, 1)")],
    ),
];

/// What may have been typed so far at the start of one body.
const HALF_TYPED: [(&str, &str); 5] = [
    ("valid", "seed = 1;"),
    ("syntax_error", "seed = 1 +"),
    ("type_error", "seed = \"1\";"),
    ("unknown_function", "seed = f400x(1);"),
    ("open_brace", "if (seed) {"),
];

fn build(compiler: &mut Compiler, text: &str) -> String {
    compiler.set_file("large.vyp", text, Language::Vyp).unwrap();
    compiler.target_code("large.vyp").unwrap()
}

fn large_program(criterion: &mut Criterion) {
    let original = generate::program(FUNCTIONS);
    let mut group = criterion.benchmark_group("large_program");
    group.sampling_mode(SamplingMode::Flat);
    group.bench_function("cold", |bencher| {
        let cold = |compiler: &mut Compiler| build(compiler, &original);
        bencher.iter_batched_ref(Compiler::new, cold, BatchSize::PerIteration);
    });

    // With each statement run into the next, every line has to be laid out.
    let untidy = original.replace("\n    ", " ");
    group.bench_function("format", |bencher| {
        let format = |compiler: &mut Compiler| {
            compiler.set_file("large.vyp", &untidy, Language::Vyp).unwrap();
            quern_driver::format(compiler, "large.vyp").unwrap()
        };
        bencher.iter_batched_ref(Compiler::new, format, BatchSize::PerIteration);
    });

    let mut compiler = Compiler::new();
    for (kind, replacements) in EDITS {
        let edited = replacements.iter().fold(original.clone(), |text, (old, new)| {
            assert_eq!(text.matches(old).count(), 1, "{old}");
            text.replace(old, new)
        });
        group.bench_function(kind, |bencher| {
            build(&mut compiler, &original);
            // The edit is made and undone in turn, so that every build follows a change.
            let mut versions = [&edited, &original].into_iter().cycle();
            bencher.iter(|| build(&mut compiler, versions.next().unwrap()));
        });
    }
    group.finish();
}

/// What `watch --run` needs after an edit, beside tcc's time for as much C if tcc is installed.
fn runnable_program(criterion: &mut Criterion) {
    let original = generate::program(FUNCTIONS);
    let (old, new) = EDITS.into_iter().find(|edit| edit.0 == "body").unwrap().1[0];
    let edited = original.replace(old, new);
    let mut group = criterion.benchmark_group("runnable_program");
    let (mut compiler, mut versions) = (Compiler::new(), [&edited, &original].into_iter().cycle());
    group.sampling_mode(SamplingMode::Flat).bench_function("body", |bencher| {
        let mut link = || {
            compiler.set_file("large.vyp", versions.next().unwrap(), Language::Vyp).unwrap();
            compiler.program("large.vyp").unwrap()
        };
        link();
        bencher.iter(link);
    });

    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("large.c"), generate::twin_in_c(FUNCTIONS)).unwrap();
    let mut tcc = Command::new("tcc");
    if tcc.args(["-c", "large.c"]).current_dir(&folder).status().is_ok() {
        group.bench_function("tcc", |bencher| {
            bencher.iter(|| assert!(tcc.status().unwrap().success()))
        });
    }
    group.finish();
}

/// What an editor asks for after each key.
fn check_large_program(criterion: &mut Criterion) {
    let original = generate::program(FUNCTIONS);
    let header = "int f4000(int seed) {";
    let in_body = HALF_TYPED.map(|(kind, typed)| (kind, format!("{header} {typed}")));
    let outside = [
        ("signature", "int f4000(int seed, int added) {".to_owned()),
        ("new_function", format!("void added(void) {{}} {header}")),
    ];
    let mut group = criterion.benchmark_group("check_large_program");
    let mut compiler = Compiler::new();
    let mut check = |text: &str| {
        compiler.set_file("large.vyp", text, Language::Vyp).unwrap();
        compiler.check("large.vyp").unwrap()
    };
    for (kind, replacement) in in_body.into_iter().chain(outside) {
        let edited = original.replace(header, &replacement);
        group.sampling_mode(SamplingMode::Flat).bench_function(kind, |bencher| {
            // Only the step from the valid text is timed, not the way back.
            bencher.iter_custom(|rounds| {
                let round = |_| {
                    check(&original);
                    let start = Instant::now();
                    check(&edited);
                    start.elapsed()
                };
                (0..rounds).map(round).sum()
            });
        });
    }
    group.finish();
}

fn small_programs(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().unwrap();
    for number in 0..SMALL_PROGRAMS {
        let path = folder.path().join(format!("{number}.vyp"));
        fs::write(path, generate::program(1 + number % 5)).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_quern"));
    command.arg("build").arg(folder.path());
    let mut group = criterion.benchmark_group("small_programs");
    group.sampling_mode(SamplingMode::Flat).bench_function("build_1000", |bencher| {
        bencher.iter(|| assert!(command.output().unwrap().status.success()));
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2 * SMALL_PROGRAMS);
    });
    group.finish();
}

/// The allocator of the commands.
#[global_allocator]
static ALLOCATOR: quern_driver::Mimalloc = quern_driver::Mimalloc;

criterion_group! {
    name = benches;
    config = settings::brief();
    targets = large_program, runnable_program, check_large_program, small_programs
}
criterion_main!(benches);
