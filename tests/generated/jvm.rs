//! Runs many VC programs in one JVM.

use std::fs;
use std::process::Command;

use crate::machines::{Compiled, Outcome};

pub fn run_all(programs: &[Compiled]) -> Vec<Outcome> {
    let folder = tempfile::tempdir().unwrap();
    let mut files = vec!["Batch.j".to_owned()];
    let mut calls = String::new();
    for (index, program) in programs.iter().enumerate() {
        // It notes its status instead of ending the process, and is started from outside.
        let code = program.target_code(&format!("P{index}"));
        let code =
            code.replace("invokestatic java/lang/System/exit(I)V", "putstatic Batch/status I");
        files.push(format!("P{index}.j"));
        fs::write(
            folder.path().join(&files[index + 1]),
            code.replace("private <init>", "public <init>"),
        )
        .unwrap();
        calls += &format!(
            "new P{index}\ndup\ninvokespecial P{index}/<init>()V\ninvokevirtual P{index}/run()V\n\
             invokestatic Batch/report()V\n"
        );
    }
    fs::write(folder.path().join("Batch.j"), include_str!("batch.j").replace("{CALLS}", &calls))
        .unwrap();

    let assembled = Command::new("jasmin").args(files).current_dir(&folder).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&assembled.stderr), "");
    let ran =
        Command::new("java").args(["-cp", ".", "Batch"]).current_dir(&folder).output().unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    let printed = String::from_utf8(ran.stdout).unwrap();
    let parts: Vec<&str> = printed.split_terminator('@').collect();
    assert_eq!(parts.len(), 2 * programs.len());
    let outcome =
        |pair: &[&str]| Outcome { output: pair[0].to_owned(), status: pair[1].parse().unwrap() };
    parts.chunks(2).map(outcome).collect()
}
