//! The VYPcode machine on Quern's own code for three programs, in instructions a second.

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use quern::{Compiler, Language};

/// Each program's name, text, input and output.
const PROGRAMS: [(&str, &str, &str, &str); 3] = [
    ("fib", include_str!("programs/fib.vyp"), "35", "9227465\n"),
    ("primes", include_str!("programs/primes.vyp"), "800000", "63951\n"),
    ("shapes", include_str!("programs/shapes.vyp"), "15000000", "1610000000\n"),
];

fn machine(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("vypcode");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for (name, text, input, expected) in PROGRAMS {
        let mut compiler = Compiler::new();
        compiler.set_file(name, text, Language::Vyp).unwrap();
        let code = compiler.target_code(name).unwrap();
        compiler.set_file(name, &code, Language::VypCode).unwrap();
        let program = compiler.program(name).unwrap();
        let run = || {
            let mut output = Vec::new();
            let mut runner = program.runner().input(input.as_bytes()).output(&mut output);
            runner.run().unwrap();
            let instructions = runner.instructions().unwrap();
            drop(runner);
            assert_eq!(output, expected.as_bytes());
            instructions
        };
        group.throughput(Throughput::Elements(run()));
        group.bench_function(name, |bencher| bencher.iter(run));
    }
    group.finish();
}

criterion_group!(benches, machine);
criterion_main!(benches);
