//! The interpreter's hot loop and the JIT, and the cost of a whole process that does nothing.

use std::process::Command;

use criterion::{Criterion, criterion_group, criterion_main};
use quern::{Compiler, Engine, Language};

/// What each program stresses, its text, its input and its output.
const PROGRAMS: [(&str, &str, &str, &str); 7] = [
    ("calls", include_str!("programs/fib.vyp"), "27", "196418\n"),
    ("arithmetic", include_str!("programs/primes.vyp"), "50000", "5133\n"),
    ("dispatch", include_str!("programs/shapes.vyp"), "300000", "32200000\n"),
    ("allocation", include_str!("programs/trees.vyp"), "10", "327670\n"),
    ("short_strings", include_str!("programs/strings.vyp"), "100000", "1099\n"),
    ("long_strings", include_str!("programs/text.vyp"), "100000", "100000\n"),
    ("arrays.vc", include_str!("programs/sieve.vc"), "5", "47960\n"),
];

fn hot_loop(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("hot_loop");
    for (name, text, input, expected) in PROGRAMS {
        let mut compiler = Compiler::new();
        compiler
            .set_file(name, text, Language::detect(name, text).unwrap_or(Language::Vyp))
            .unwrap();
        let program = compiler.program(name).unwrap();
        for engine in [Engine::Vm, Engine::Auto] {
            group.bench_function(format!("{name}/{engine:?}"), |bencher| {
                bencher.iter(|| {
                    let mut output = Vec::new();
                    program
                        .runner()
                        .engine(engine)
                        .input(input.as_bytes())
                        .output(&mut output)
                        .run()
                        .unwrap();
                    assert_eq!(output, expected.as_bytes());
                });
            });
        }
    }
    group.finish();
}

fn hello_world(criterion: &mut Criterion) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_quern"));
    command.args(["run", concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs/hello.vyp")]);
    // Cargo adds its own folders, and the loader would search each for every system library.
    command.env_remove("LD_LIBRARY_PATH");
    criterion.bench_function("hello_world", |bencher| {
        bencher.iter(|| assert_eq!(command.output().unwrap().stdout, b"Hello, world!\n"));
    });
}

criterion_group!(benches, hot_loop, hello_world);
criterion_main!(benches);
