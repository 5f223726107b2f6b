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
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod terminal;
mod test;
mod vypint;
mod watch;

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

const QUERN: &str = env!("CARGO_BIN_EXE_quern");
const VYPCOMP: &str = env!("CARGO_BIN_EXE_vypcomp");
const VYPINT: &str = env!("CARGO_BIN_EXE_vypint");
const IPPE_PARSER: &str = env!("CARGO_BIN_EXE_ippe-parser");
const TACI: &str = env!("CARGO_BIN_EXE_taci");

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

/// The text as Windows saves "Unicode".
fn utf_16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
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
        self.command_of(QUERN, args)
    }

    fn command_of(&self, binary: &str, args: &str) -> Command {
        #[cfg(unix)]
        signals::let_children_hear();
        let mut command = Command::new(binary);
        command.args(args.split_whitespace()).current_dir(&self.0);
        if let Ok(input) = File::open(self.path("stdin")) {
            command.stdin(input);
        }
        command
    }

    fn quern(&self, args: &str) -> Done {
        self.run(QUERN, args)
    }

    fn run(&self, binary: &str, args: &str) -> Done {
        Done::of(&mut self.command_of(binary, args))
    }
}

impl Done {
    /// Runs a command to its end.
    fn of(command: &mut Command) -> Done {
        let Output { status, stdout, stderr } = command.output().unwrap();
        Done {
            status: status.code().expect("the command exits by itself"),
            stdout: String::from_utf8(stdout).unwrap(),
            stderr: String::from_utf8(stderr).unwrap(),
        }
    }

    fn json_lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    fn assert_prints(&self, stdout: &str) {
        assert_eq!((self.status, &*self.stdout, &*self.stderr), (0, stdout, ""));
    }

    /// Asserts the status, and that standard error has each of these words.
    #[track_caller]
    fn assert_exits(&self, status: i32, words: &[&str]) {
        assert_eq!(self.status, status, "{}", self.stderr);
        for word in words {
            assert!(self.stderr.contains(word), "no `{word}` in:\n{}", self.stderr);
        }
    }
}
