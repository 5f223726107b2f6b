//! The interpreter's hot loop and the JIT, and the cost of a whole process that does nothing.

use std::process::Command;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode, criterion_group, criterion_main};
use quern::{Compiler, Engine, Language};

/// A program's name, its text, its input and the last lines of its output.
type Benchmark = (&'static str, &'static str, &'static str, &'static str);

/// Each is named for the one thing that it stresses.
const KERNELS: [Benchmark; 7] = [
    ("calls", include_str!("programs/fib.vyp"), "27", "196418\n"),
    ("arithmetic", include_str!("programs/primes.vyp"), "50000", "5133\n"),
    ("dispatch", include_str!("programs/shapes.vyp"), "300000", "32200000\n"),
    ("allocation", include_str!("programs/trees.vyp"), "10", "327670\n"),
    ("mixed_strings", include_str!("programs/strings.vyp"), "100000", "6334\n"),
    ("long_strings", include_str!("programs/text.vyp"), "100000", "100000\n"),
    ("arrays.vc", include_str!("programs/sieve.vc"), "5", "47960\n"),
];

/// The inputs are smaller than those of `benches/compare`, on which the interpreter takes seconds.
const LARGER: [Benchmark; 7] = [
    ("ast.vyp", include_str!("larger/ast.vyp"), "500", "67485\n"),
    ("heat.vc", include_str!("larger/heat.vc"), "20", "320\n86\n33\n16\n6\n5\n3\n2\n"),
    ("life.parl", include_str!("larger/life.parl"), "", include_str!("larger/twins/life.out")),
    ("lines.vyp", include_str!("larger/lines.vyp"), "100000", "out 9 8\n1945967\n"),
    ("rays.vyp", include_str!("larger/rays.vyp"), "100", "5889538\n"),
    ("sorts.vc", include_str!("larger/sorts.vc"), "2", "875808\n"),
    ("words.vyp", include_str!("larger/words.vyp"), "3000", "39000 12286 416993879\n"),
];

fn hot_loop(criterion: &mut Criterion) {
    time_engines(criterion.benchmark_group("hot_loop"), &KERNELS);
}

fn larger(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("larger");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    time_engines(group, &LARGER);
}

fn time_engines(mut group: BenchmarkGroup<'_, WallTime>, benchmarks: &[Benchmark]) {
    for &(name, text, input, ending) in benchmarks {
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
                        .delays(false)
                        .input(input.as_bytes())
                        .output(&mut output)
                        .run()
                        .unwrap();
                    assert!(output.ends_with(ending.as_bytes()), "{name} printed the wrong output");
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

criterion_group!(benches, hot_loop, larger, hello_world);
criterion_main!(benches);
