//! Ctrl-C, SIGTERM and a hang-up. The tests wait for a sign of life before they send one.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::sync::Once;
use std::thread;
use std::time::Duration;

use quern_driver::is_signal_ignored;
use rustix::process::{Pid, Signal, kill_process};

use crate::{Folder, QUERN, TACI, VYPINT};

const SIGNALS: [Signal; 3] = [Signal::INT, Signal::TERM, Signal::HUP];

/// Under `nohup`, or in a script's background, the tests start with some signals ignored, and a
/// child would inherit that. It does not inherit a handler, so one that does nothing takes its place.
pub fn let_children_hear() {
    static DONE: Once = Once::new();
    DONE.call_once(|| {
        for signal in SIGNALS.map(Signal::as_raw).into_iter().filter(|&it| is_signal_ignored(it)) {
            signal_hook::flag::register(signal, Default::default()).unwrap();
        }
    });
}

pub fn send(signal: Signal, child: &Child) {
    kill_process(Pid::from_child(child), signal).unwrap();
}

fn spawn(mut command: Command) -> Child {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[track_caller]
fn assert_dies_of(signal: Signal, child: &mut Child) {
    // Waiting would close the input, which also ends a read.
    let _silent_input = child.stdin.take();
    send(signal, child);
    assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
}

#[test]
fn what_a_looping_program_has_printed_is_flushed() {
    // The text is long enough for its start to be written at once. Its end is held back.
    let long = "x".repeat(40_000);
    let text = format!("WRITES \"{long}\"\nLABEL again\nJUMP again");
    let folder = Folder::with("a.vypcode", text);
    for (binary, args) in [(QUERN, "run a.vypcode"), (VYPINT, "a.vypcode")] {
        for signal in SIGNALS {
            let mut child = spawn(folder.command_of(binary, args));
            let (mut stdout, mut rest) = (child.stdout.take().unwrap(), String::new());
            stdout.read_exact(&mut [0]).unwrap();
            assert_dies_of(signal, &mut child);
            stdout.read_to_string(&mut rest).unwrap();
            assert_eq!(1 + rest.len(), long.len());
        }
    }
}

#[test]
fn a_delay_ends_and_the_picture_is_saved() {
    let folder = Folder::with("a.parl", "__clear #ff0000; __print 1; __delay 1000000;");
    for signal in SIGNALS {
        let mut child = spawn(folder.command("run a.parl --png a.png"));
        child.stdout.as_mut().unwrap().read_exact(&mut [0; 2]).unwrap();
        assert_dies_of(signal, &mut child);
        fs::remove_file(folder.path("a.png")).unwrap();
    }
}

#[test]
fn a_wait_for_input_ends_with_the_output_file_in_place_and_no_draft() {
    let folder = Folder::with("a.ippecode", "PRINT \"x\"\nREADINT n\n");
    folder.quern("build a.ippecode").assert_prints("");
    let files = || fs::read_dir(folder.path(".")).unwrap().map(|entry| entry.unwrap().path());
    for signal in SIGNALS {
        let mut child = spawn(folder.command_of(TACI, "a.xml result"));
        while !files().any(|path| fs::read(path).is_ok_and(|bytes| bytes == b"x")) {
            assert_eq!(child.try_wait().unwrap(), None);
            thread::sleep(Duration::from_millis(5));
        }
        assert_dies_of(signal, &mut child);
        assert_eq!((&*folder.read("result"), files().count()), ("x", 3));
        fs::remove_file(folder.path("result")).unwrap();
    }
}

#[test]
fn a_program_that_is_stuck_on_a_full_pipe_still_ends() {
    let text = format!("void main(void) {{ print(\"{}\"); }}", "x".repeat(1 << 20));
    let folder = Folder::with("a.vyp", text);
    let mut child = spawn(folder.command("run a.vyp"));
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    assert_dies_of(Signal::TERM, &mut child);
}

#[test]
fn watch_survives_nohup() {
    let folder = Folder::with("a.vyp", crate::HELLO);
    let mut command = folder.command_of("nohup", "");
    command.args([QUERN, "watch", "a.vyp"]);
    let mut child = spawn(command);
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.any(|line| line.starts_with("a.vyp: ok")));
    send(Signal::HUP, &child);
    fs::write(folder.path("a.vyp"), crate::UNKNOWN_NAME).unwrap();
    assert!(lines.any(|line| line.starts_with("a.vyp: failed")));
    assert_dies_of(Signal::TERM, &mut child);
}
