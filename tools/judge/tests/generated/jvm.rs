//! Runs many VC programs on one JVM.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::sample::{Outcome, Sample};

pub fn run(samples: &[&Sample]) -> Vec<Outcome> {
    let folder = tempfile::tempdir().unwrap();
    let mut files = Vec::new();
    let mut write = |class: &str, code: String| {
        let file = format!("{class}.j");
        fs::write(folder.path().join(&file), code).unwrap();
        files.push(file);
    };
    let mut calls = String::new();
    for sample in samples {
        let class = sample.class_name();
        write(&class, as_subroutine(&sample.target_code));
        calls += &format!("ldc {:?}\ninvokestatic Batch/feed(Ljava/lang/String;)V\n", sample.input);
        calls += &format!("aconst_null\ninvokestatic {class}/main([Ljava/lang/String;)V\n");
        calls += "invokestatic Batch/report()V\n";
    }
    write("Batch", include_str!("batch.j").replace("{CALLS}", &calls));
    output_of("jasmin", &files, folder.path());

    // Code that runs once is not worth the JVM's optimising compiler.
    let arguments = ["-XX:TieredStopAtLevel=1", "-cp", ".", "Batch"].map(String::from);
    let printed = output_of("java", &arguments, folder.path());
    let pieces: Vec<_> = printed.split_terminator('\0').collect();
    assert_eq!(pieces.len(), 2 * samples.len());
    let outcome = |it: &[&str]| Outcome { output: it[0].into(), status: it[1].parse().unwrap() };
    pieces.chunks(2).map(outcome).collect()
}

/// Makes a program run on its caller's thread, and note its status where it would end the JVM.
fn as_subroutine(code: &str) -> String {
    code.replace("java/lang/Thread/start()V", "java/lang/Thread/run()V")
        .replace("invokestatic java/lang/System/exit(I)V", "putstatic Batch/status I")
}

fn output_of(program: &str, arguments: &[String], folder: &Path) -> String {
    let result = Command::new(program).args(arguments).current_dir(folder).output().unwrap();
    let errors = String::from_utf8_lossy(&result.stderr);
    let only_programs_failed = errors.lines().all(|line| line.starts_with("error: "));
    assert!(result.status.success() && only_programs_failed, "{program}: {errors}");
    String::from_utf8(result.stdout).unwrap()
}
