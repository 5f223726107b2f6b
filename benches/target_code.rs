//! How many instructions a second the VYPcode and PArIR machines run, on code that Quern compiled.

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use quern::{Compiler, Language};

/// A program's name, text, input and output.
type Benchmark<'a> = (&'a str, &'a str, &'a str, &'a str);

fn vypcode(criterion: &mut Criterion) {
    let programs = [
        ("fib", include_str!("programs/fib.vyp"), "35", "9227465\n"),
        ("primes", include_str!("programs/primes.vyp"), "800000", "63951\n"),
        ("shapes", include_str!("programs/shapes.vyp"), "15000000", "1610000000\n"),
    ];
    time(criterion, Language::Vyp, Language::VypCode, &programs);
}

fn parir(criterion: &mut Criterion) {
    // PArL reads no input, so the work is cut down in the text.
    let gcd = include_str!("programs/gcd.parl").replace("1000", "300");
    let fib = "fun fib(n:int) -> int { if (n < 2) { return n; } return fib(n - 1) + fib(n - 2); }
        __print fib(27);";
    let programs = [("gcd", &*gcd, "", "336784\n"), ("fib", fib, "", "196418\n")];
    time(criterion, Language::Parl, Language::ParIr, &programs);
}

fn time(criterion: &mut Criterion, source: Language, target: Language, programs: &[Benchmark<'_>]) {
    let mut group = criterion.benchmark_group(source.target_ending().unwrap());
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for &(name, text, input, expected) in programs {
        let mut compiler = Compiler::new();
        compiler.set_file(name, text, source).unwrap();
        let code = compiler.target_code(name).unwrap();
        compiler.set_file(name, &code, target).unwrap();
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

criterion_group!(benches, vypcode, parir);
criterion_main!(benches);
