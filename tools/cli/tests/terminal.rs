//! The display and the debugger on a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::Child;

use rustix::fs::{Mode, OFlags};
use rustix::process::Signal;
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{LocalModes, tcgetattr};

use crate::Folder;
use crate::signals::send;

const SHOW_CURSOR: &str = "\x1b[?25h";

#[test]
fn a_signal_gives_back_the_echo_and_the_cursor() {
    let folder = Folder::with("a.parl", "while (true) { __write 0, 0, #ff0000; __delay 50; }");
    for args in ["run a.parl", "watch a.parl --run"] {
        let mut terminal = Terminal::start(&folder, args, "");
        terminal.read_until("q: quit");
        assert!(!terminal.echoes());
        send(Signal::TERM, &terminal.child);
        terminal.read_until(SHOW_CURSOR);
        assert!(terminal.echoes());
    }
}

#[test]
fn without_colour_the_picture_is_drawn_in_shades() {
    let text = "__write_box 0, 0, 1, 2, #ffffff; __write 2, 0, #0000ff;";
    let folder = Folder::with("a.parl", text);
    let shown = Terminal::start(&folder, "run a.parl --display 3,2", "1").read_until(SHOW_CURSOR);
    assert!(shown.contains("@ .") && !shown.contains("does not fit"), "{shown:?}");
}

#[test]
fn a_picture_that_does_not_fit_says_so() {
    let folder = Folder::with("a.parl", "__clear #ff0000;");
    let mut terminal = Terminal::start(&folder, "run a.parl --display 4000x2", "");
    let shown = terminal.read_until(SHOW_CURSOR);
    assert!(shown.contains("does not fit") && shown.contains("4000 columns"), "{shown:?}");
}

#[test]
fn the_keys_work_before_the_first_drawing() {
    for (name, text) in [
        ("a.parl", "__print 7; while (true) { }"),
        ("a.parl", "__print 7; __delay 1000000;"),
        ("a.parir", ".main\npush 7\nprint\npush #PC\njmp"),
    ] {
        let folder = Folder::with(name, text);
        let mut terminal = Terminal::start(&folder, &format!("run {name} --timeout 60"), "");
        terminal.read_until("7\r\n");
        terminal.press("r");
        let shown = terminal.read_until("7\r\n");
        assert!(!shown.contains('▀'), "{shown:?}");
        terminal.press(" ");
        terminal.read_until("paused");
        if name == "a.parir" {
            terminal.press("ss");
            terminal.read_until("next: jmp");
        }
        terminal.press("q");
        terminal.read_until(SHOW_CURSOR);
        assert!(terminal.child.wait().unwrap().success() && terminal.echoes(), "{text}");
    }
}

#[test]
fn the_debugger_has_a_history_and_is_only_paused_by_ctrl_c() {
    let text = "READI $1\nWRITEI $1\nWRITES \"!\\n\"\nLABEL again\nJUMP again";
    let folder = Folder::with("a.vypcode", text);
    let mut terminal = Terminal::start(&folder, "debug a.vypcode", "1");
    terminal.answer("(quern) ", "p 6 * 7\r");
    terminal.read_until("= 42");
    // The up arrow and a backspace.
    terminal.answer("(quern) ", "\x1b[A\x7f8\r");
    terminal.read_until("= 48");
    terminal.answer("(quern) ", "half a line\x03");
    terminal.read_until("\n");
    terminal.answer("(quern) ", "continue\r");
    terminal.answer("input> ", "5\r");
    terminal.read_until("5!");
    send(Signal::INT, &terminal.child);
    terminal.read_until("Paused");
    terminal.answer("(quern) ", "who $1\r");
    terminal.read_until("Line 1 will write $1 = 5");
    terminal.read_until("(quern) ");
    assert!(!terminal.echoes());
    send(Signal::TERM, &terminal.child);
    terminal.child.wait().unwrap();
    assert!(terminal.echoes());
}

struct Terminal {
    child: Child,
    screen: File,
    device: File,
}

impl Terminal {
    fn start(folder: &Folder, args: &str, no_color: &str) -> Terminal {
        let screen = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        pty::grantpt(&screen).and_then(|()| pty::unlockpt(&screen)).unwrap();
        let name = pty::ptsname(&screen, Vec::new()).unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let device = File::from(rustix::fs::open(name, flags, Mode::empty()).unwrap());
        let stream = || device.try_clone().unwrap();
        let mut command = folder.command(args);
        command.env("NO_COLOR", no_color).env("TERM", "xterm");
        command.stdin(stream()).stdout(stream()).stderr(stream());
        Terminal { child: command.spawn().unwrap(), screen: screen.into(), device }
    }

    fn read_until(&mut self, words: &str) -> String {
        let (mut shown, mut byte) = (Vec::new(), [0]);
        while !shown.ends_with(words.as_bytes()) {
            self.screen.read_exact(&mut byte).unwrap();
            shown.extend(byte);
        }
        String::from_utf8_lossy(&shown).into_owned()
    }

    fn answer(&mut self, prompt: &str, keys: &str) {
        self.read_until(prompt);
        self.press(keys);
    }

    fn press(&mut self, keys: &str) {
        self.screen.write_all(keys.as_bytes()).unwrap();
    }

    fn echoes(&self) -> bool {
        tcgetattr(&self.device).unwrap().local_modes.contains(LocalModes::ECHO)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
