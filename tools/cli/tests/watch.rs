//! `quern watch` on a real disk. The tests wait for what it prints, never for the clock.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use serde_json::Value;

use crate::{Folder, HELLO, UNKNOWN_NAME};

/// Only a failing test waits this long.
const GIVE_UP: Duration = Duration::from_secs(30);

#[test]
fn every_way_of_saving_is_built() {
    let saves: [fn(&Folder, &str); 5] = [
        |folder, text| folder.write("a.vyp", text),
        |folder, text| folder.replace("a.vyp", text),
        |folder, text| {
            fs::remove_file(folder.path("a.vyp")).unwrap();
            folder.write("a.vyp", text);
        },
        |folder, text| {
            folder.rename("a.vyp", "a.vyp~");
            folder.write("a.vyp", text);
            fs::remove_file(folder.path("a.vyp~")).unwrap();
        },
        |folder, text| {
            let mut file = File::create(folder.path("a.vyp")).unwrap();
            text.as_bytes().chunks(4).for_each(|piece| file.write_all(piece).unwrap());
        },
    ];
    for path in ["a.vyp", ".", "a.vyp --poll"] {
        let folder = Folder::with("a.vyp", HELLO);
        let watch = Watch::json(&folder, path);
        watch.next_build();
        // Twice over, since a way of saving may break the watch for the next.
        for (number, save) in saves.iter().chain(&saves).enumerate() {
            save(&folder, &printing(number));
            // On a busy machine a save may be caught halfway.
            while watch.next_build()["exit_code"] != 0 {}
            assert_eq!(folder.read("a.vypcode"), folder.quern("build a.vyp -o -").stdout);
        }
    }
}

#[test]
fn only_what_changed_is_redone() {
    let program = |number| format!("int f(void) {{ return {number}; }} {HELLO}");
    let folder = Folder::with("a.vyp", program(1));
    let watch = Watch::start(&folder, "a.vyp");
    assert!(watch.says("a.vyp: ok in ").contains("typed 2"));
    folder.replace("a.vyp", &program(2));
    assert!(watch.says("a.vyp: ok in ").contains("typed 1"));
}

#[test]
fn an_unchanged_save_and_our_own_outputs_build_nothing() {
    let folder = Folder::with("a.vyp", HELLO).and("z.vyp", HELLO);
    let watch = Watch::json(&folder, ".");
    watch.builds("./a.vyp", 0);
    watch.builds("./z.vyp", 0);
    folder.replace("a.vyp", HELLO);
    folder.write("other.vypcode", "WRITEI 1");
    folder.write(".hidden.vyp", HELLO);
    // Whatever those caused would be reported before this.
    folder.replace("z.vyp", UNKNOWN_NAME);
    watch.builds("./z.vyp", 14);
}

#[test]
fn an_output_that_looks_like_a_source_is_not_one() {
    let folder = Folder::with("a.vyp", HELLO);
    let watch = Watch::json(&folder, ". -o out.vyp");
    watch.builds("./a.vyp", 0);
    folder.replace("a.vyp", UNKNOWN_NAME);
    watch.builds("./a.vyp", 14);
}

#[test]
fn new_files_and_folders_are_found_and_deleted_ones_forgotten() {
    let folder = Folder::new();
    fs::create_dir(folder.path("src")).unwrap();
    let watch = Watch::json(&folder, "src --out-dir out");
    watch.says("waiting for source files in src");
    fs::create_dir_all(folder.path("src/x/y")).unwrap();
    folder.replace("src/x/y/a.vyp", HELLO);
    watch.builds("src/x/y/a.vyp", 0);
    assert!(folder.read("out/x/y/a.vypcode").contains("hello"));

    folder.rename("src/x", "src/w");
    watch.builds("src/w/y/a.vyp", 0);
    folder.replace("src/w/y/a.vyp", UNKNOWN_NAME);
    watch.builds("src/w/y/a.vyp", 14);
    fs::remove_dir_all(folder.path("src/w")).unwrap();
    folder.replace("src/z.vyp", HELLO);
    watch.builds("src/z.vyp", 0);
}

#[test]
fn a_named_file_is_waited_for_even_if_its_folder_goes() {
    let folder = Folder::with("x/y/a.vyp", HELLO);
    let watch = Watch::json(&folder, "x/y/a.vyp");
    watch.builds("x/y/a.vyp", 0);
    for (text, status) in [(UNKNOWN_NAME, 14), (HELLO, 0)] {
        fs::remove_dir_all(folder.path("x")).unwrap();
        watch.says("x/y/a.vyp is gone");
        fs::create_dir_all(folder.path("x/y")).unwrap();
        folder.replace("x/y/a.vyp", text);
        watch.builds("x/y/a.vyp", status);
    }
}

#[cfg(unix)]
#[test]
fn a_folder_further_up_may_be_replaced_even_if_it_is_the_working_folder() {
    for (working_folder, path) in [(".", "top/src/a.vyp"), ("top/src", "a.vyp")] {
        let folder = Folder::with("top/src/a.vyp", HELLO).and("new/src/a.vyp", UNKNOWN_NAME);
        let mut command = folder.command(&format!("watch {path} --format json"));
        command.current_dir(folder.path(working_folder));
        let watch = Watch::spawn(command);
        watch.builds(path, 0);
        folder.rename("top", "old");
        folder.rename("new", "top");
        watch.builds(path, 14);
        folder.replace("top/src/a.vyp", HELLO);
        watch.builds(path, 0);
    }
}

#[test]
fn a_deleted_output_is_written_again() {
    for (args, output) in [("a.vyp", "a.vypcode"), ("a.vyp --out-dir out --poll", "out/a.vypcode")]
    {
        let folder = Folder::with("a.vyp", HELLO);
        let watch = Watch::json(&folder, args);
        watch.builds("a.vyp", 0);
        fs::remove_file(folder.path(output)).unwrap();
        watch.builds("a.vyp", 0);
        assert!(folder.read(output).contains("hello"));
    }
}

#[test]
fn polling_finds_a_new_file_in_a_new_folder() {
    let folder = Folder::with("a.vyp", HELLO);
    let watch = Watch::json(&folder, ". --poll");
    watch.builds("./a.vyp", 0);
    fs::create_dir_all(folder.path("x/y")).unwrap();
    folder.replace("x/y/b.vyp", UNKNOWN_NAME);
    watch.builds("./x/y/b.vyp", 14);
}

#[test]
fn an_option_that_does_nothing_is_a_warning() {
    let folder = Folder::with("a.vyp", HELLO).and("b.vypcode", "WRITEI 1");
    Watch::start(&folder, "a.vyp --seed 1").says("--seed does nothing without --run");
    Watch::start(&folder, "a.vyp --run --seed 1").says("--seed does nothing for a.vyp");
    Watch::start(&folder, "b.vypcode -o out").says("--output does nothing for b.vypcode");
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_wherever_it_points() {
    use std::os::unix::fs::symlink;
    let folder = Folder::with("one/a.vyp", HELLO).and("two/a.vyp", HELLO);
    symlink("one/a.vyp", folder.path("link.vyp")).unwrap();
    let watch = Watch::json(&folder, "link.vyp");
    watch.builds("link.vyp", 0);
    folder.replace("one/a.vyp", UNKNOWN_NAME);
    watch.builds("link.vyp", 14);

    symlink("two/a.vyp", folder.path("new")).unwrap();
    folder.rename("new", "link.vyp");
    watch.builds("link.vyp", 0);
    folder.replace("two/a.vyp", UNKNOWN_NAME);
    watch.builds("link.vyp", 14);
}

#[test]
fn failures_keep_the_old_output_and_end_nothing() {
    let folder = Folder::with("a.vyp", HELLO);
    let watch = Watch::json(&folder, "a.vyp -o out/a.vypcode");
    watch.builds("a.vyp", 19);
    fs::create_dir(folder.path("out")).unwrap();
    folder.replace("a.vyp", HELLO);
    watch.builds("a.vyp", 0);
    folder.replace("a.vyp", UNKNOWN_NAME);
    watch.builds("a.vyp", 14);
    assert!(folder.read("out/a.vypcode").contains("hello"));
}

#[test]
fn a_new_file_that_wants_the_same_output_is_refused() {
    let folder = Folder::with("a.vyp", HELLO);
    let watch = Watch::json(&folder, ". -o out");
    watch.builds("./a.vyp", 0);
    folder.replace("b.vyp", HELLO);
    watch.says("would both write out");
    folder.replace("a.vyp", UNKNOWN_NAME);
    watch.builds("./a.vyp", 14);
}

#[test]
fn a_build_stops_a_program_that_loops_or_waits() {
    let folder = Folder::with("a.vyp", r#"void main(void) { print("loop\n"); while (1) {} }"#);
    let mut watch = Watch::start(&folder, "a.vyp --run");
    assert_eq!(watch.next_line(), "loop");
    for prompt in ["first", "second"] {
        let text = format!(r#"void main(void) {{ print("{prompt}\n"); print(readInt(), "\n"); }}"#);
        folder.replace("a.vyp", &text);
        watch.says("a.vyp: stopped");
        assert_eq!(watch.next_line(), prompt);
    }
    watch.child.stdin.as_mut().unwrap().write_all(b"42\n").unwrap();
    assert_eq!(watch.next_line(), "42");
    watch.says("a.vyp: exited with status 0");
}

#[test]
fn each_run_reads_the_input_file_and_leaves_the_json_alone() {
    let dividing =
        |number| format!(r#"void main(void) {{ print("got ", {number} / readInt()); }}"#);
    let folder = Folder::with("a.vyp", dividing(42)).and("in", "2\n");
    let watch = Watch::json(&folder, "a.vyp --run --input in");
    watch.builds("a.vyp", 0);
    assert_eq!(watch.says("got"), "got 21");
    folder.replace("a.vyp", &dividing(8));
    watch.builds("a.vyp", 0);
    assert_eq!(watch.says("got"), "got 4");
    folder.replace("in", "0\n");
    watch.says("exited with status 27");
}

#[test]
fn named_target_code_is_checked_and_run() {
    let folder = Folder::with("a.vypcode", r#"WRITES "one\n""#);
    let watch = Watch::start(&folder, "a.vypcode --run");
    assert_eq!(watch.next_line(), "one");
    folder.replace("a.vypcode", "NONSENSE 1");
    watch.says("a.vypcode: failed");
    folder.replace("a.vypcode", r#"WRITES "two\n""#);
    assert_eq!(watch.next_line(), "two");
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_only_the_whole_output() {
    let folder = Folder::with("a.vyp", "void main(void) { while (1) {} }");
    let mut watch = Watch::json(&folder, "a.vyp --run");
    watch.builds("a.vyp", 0);
    crate::signals::send(rustix::process::Signal::INT, &watch.child);
    assert_eq!(watch.child.wait().unwrap().code(), Some(130));
    assert_eq!(fs::read_dir(folder.path(".")).unwrap().count(), 2);
    assert_eq!(folder.read("a.vypcode"), folder.quern("build a.vyp -o -").stdout);
}

#[test]
fn what_cannot_be_watched_is_refused_at_once() {
    let folder = Folder::with("a.vyp", HELLO).and("b.vyp", HELLO);
    folder.quern("watch -").assert_exits(2, &["standard input"]);
    folder.quern("watch a.vyp --input b.vyp").assert_exits(2, &["--run"]);
    folder.quern("watch a.vyp -o - --format json").assert_exits(2, &["JSON"]);
    folder.quern("watch . -o out").assert_exits(2, &["would both write"]);
    folder.quern("watch c.vyp").assert_exits(19, &["c.vyp"]);
    folder.quern("watch a.vyp --run --input in").assert_exits(19, &["cannot read in"]);
}

#[test]
fn a_watch_ends_when_nobody_reads_its_reports() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let folder = Folder::with("a.vyp", HELLO);
    let status =
        folder.command("watch a.vyp --format json").stdout(writer).stderr(Stdio::null()).status();
    assert!(status.unwrap().success());
}

fn printing(number: usize) -> String {
    format!("void main(void) {{ print({number}); }}")
}

impl Folder {
    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn rename(&self, from: &str, to: &str) {
        fs::rename(self.path(from), self.path(to)).unwrap();
    }

    /// Saves in one step, so that exactly one build follows.
    fn replace(&self, name: &str, text: &str) {
        self.write("draft", text);
        self.rename("draft", name);
    }
}

/// A running `quern watch`, with the lines that it prints.
struct Watch {
    child: Child,
    stdout: Receiver<String>,
    stderr: Receiver<String>,
}

impl Watch {
    fn start(folder: &Folder, args: &str) -> Watch {
        Watch::spawn(folder.command(&format!("watch {args}")))
    }

    fn spawn(mut command: Command) -> Watch {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let stdout = lines_of(child.stdout.take().unwrap());
        let stderr = lines_of(child.stderr.take().unwrap());
        Watch { child, stdout, stderr }
    }

    fn json(folder: &Folder, args: &str) -> Watch {
        Watch::start(folder, &format!("{args} --format json"))
    }

    #[track_caller]
    fn next_line(&self) -> String {
        self.stdout.recv_timeout(GIVE_UP).expect("a line on standard output")
    }

    #[track_caller]
    fn next_build(&self) -> Value {
        serde_json::from_str(&self.next_line()).unwrap()
    }

    /// Asserts what the very next build is.
    #[track_caller]
    fn builds(&self, file: &str, status: u8) {
        let build = self.next_build();
        assert!(build["file"] == file && build["exit_code"] == status, "{build}");
    }

    /// Waits for a message with these words.
    #[track_caller]
    fn says(&self, words: &str) -> String {
        let mut lines = std::iter::from_fn(|| self.stderr.recv_timeout(GIVE_UP).ok());
        lines.find(|line| line.contains(words)).expect(words)
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn lines_of(stream: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, lines) = mpsc::channel();
    thread::spawn(move || {
        BufReader::new(stream).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    lines
}
