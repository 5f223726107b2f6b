//! The `quern` command, driven as a user drives it.

mod batch;
mod build;
mod check;
mod debug;
mod display;
mod files;
mod fmt;
mod ippe;
#[cfg(unix)]
mod judge;
mod names;
mod overwriting;
mod released;
mod run;
mod saved;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod terminal;
mod test;
mod vypint;
mod watch;

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

const HELLO: &str = "void main(void) { print(\"hello\\n\"); }\n";
const UNKNOWN_NAME: &str = "void main(void) {\n    print(total);\n}\n";

#[test]
fn wrong_use_is_status_2() {
    let folder = Folder::with("a.vyp", HELLO);
    for args in [
        "",
        "run",
        "run a.vyp --timeout 0",
        "run a.vyp --timeout nan",
        "run a.vyp --max-memory 0",
        "run a.vyp --extensions GOTO",
        "run a.vyp --base --extensions FOR",
        "build a.vyp --emit nothing",
    ] {
        let done = folder.quern(args);
        assert_eq!((done.status, &*done.stdout), (2, ""), "quern {args}");
        assert_ne!(done.stderr, "");
    }
}

#[test]
fn completions_know_the_options() {
    let done = Folder::new().quern("completions bash");
    assert_eq!(done.status, 0);
    assert!(done.stdout.contains("--max-memory"));
}

/// A temporary folder to run commands in.
struct Folder(TempDir);

#[derive(Debug)]
struct Done {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Folder {
        Folder(TempDir::new().unwrap())
    }

    fn with(name: &str, content: impl AsRef<[u8]>) -> Folder {
        Folder::new().and(name, content)
    }

    fn and(self, name: &str, content: impl AsRef<[u8]>) -> Folder {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The command with these arguments. A file named `stdin` is its standard input.
    fn command(&self, args: &str) -> Command {
        self.command_of(env!("CARGO_BIN_EXE_quern"), args)
    }

    fn command_of(&self, binary: &str, args: &str) -> Command {
        let mut command = Command::new(binary);
        command.args(args.split_whitespace()).current_dir(&self.0);
        if let Ok(input) = File::open(self.path("stdin")) {
            command.stdin(input);
        }
        command
    }

    fn quern(&self, args: &str) -> Done {
        self.run(env!("CARGO_BIN_EXE_quern"), args)
    }

    fn run(&self, binary: &str, args: &str) -> Done {
        let output = self.command_of(binary, args).output().unwrap();
        Done {
            status: output.status.code().expect("quern exits by itself"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Done {
    #[track_caller]
    fn assert_prints(&self, stdout: &str) {
        assert_eq!((self.status, &*self.stdout, &*self.stderr), (0, stdout, ""));
    }

    #[track_caller]
    fn assert_fails(&self, status: i32, words: &[&str]) {
        assert_eq!(self.status, status, "{}", self.stderr);
        for word in words {
            assert!(self.stderr.contains(word), "no `{word}` in:\n{}", self.stderr);
        }
    }
}
