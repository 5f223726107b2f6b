//! How many instructions a second the PArIR machine runs, on code that Quern compiled.

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use quern::{Compiler, Language};

const FIB: &str = "
fun fib(n:int) -> int { if (n < 2) { return n; } return fib(n - 1) + fib(n - 2); }
__print fib(27);";

fn instructions(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("parir");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    let gcd = include_str!("programs/gcd.parl").replace("1000", "300");
    for (name, text) in [("gcd", &*gcd), ("fib", FIB)] {
        let mut compiler = Compiler::new();
        compiler.set_file("source", text, Language::Parl).unwrap();
        compiler.set_file(name, &compiler.target_code("source").unwrap(), Language::ParIr).unwrap();
        let program = compiler.program(name).unwrap();
        let mut runner = program.runner();
        runner.run().unwrap();
        group.throughput(Throughput::Elements(runner.instructions().unwrap()));
        group.bench_function(name, |bencher| bencher.iter(|| runner.run().unwrap()));
    }
    group.finish();
}

criterion_group!(benches, instructions);
criterion_main!(benches);
