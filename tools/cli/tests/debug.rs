//! `quern debug`, with its commands from a pipe.

use crate::{Done, Folder};

const SQUARES: &str = include_str!("../../../examples/squares.vypcode");
const VYP: &str = "\
int twice(int n) {
    return n + n;
}
void main(void) {
    int total;
    total = twice(4);
    total = total + readInt();
    print(total);
}
";

impl Folder {
    /// The commands are separated by semicolons.
    fn debug(self, args: &str, commands: &str) -> Done {
        self.and("stdin", commands.replace("; ", "\n") + "\n").quern(&format!("debug {args}"))
    }
}

impl Done {
    /// Asserts that there was no complaint, and that these texts were printed in this order.
    #[track_caller]
    fn assert_shows(&self, texts: &[&str]) {
        assert_eq!((self.status, &*self.stderr), (0, ""), "{}", self.stdout);
        let mut rest = &*self.stdout;
        for text in texts {
            let Some((_, after)) = rest.split_once(text) else {
                panic!("no `{text}` in its place in:\n{}", self.stdout)
            };
            rest = after;
        }
    }
}

#[test]
fn the_transcript_in_the_manual_is_what_it_prints() {
    let page = include_str!("../../../docs/debugging.md").replace("\r\n", "\n");
    let blocks = page.split("```console\n").skip(1).map(|it| it.split("```").next().unwrap());
    let transcript: String = blocks.collect();
    let (command, shown) = transcript.split_once('\n').unwrap();
    let typed: Vec<_> = shown.lines().filter_map(|line| line.strip_prefix("(quern) ")).collect();
    assert!(typed.contains(&"who $1"));
    let args = command.strip_prefix("$ quern debug ").unwrap();
    Folder::with(args, SQUARES).debug(args, &typed.join("; ")).assert_prints(shown);
}

#[test]
fn every_language_goes_back_to_the_last_write() {
    let vc = "int main() {\n int x = 1;\n x = 7;\n putIntLn(x);\n return 0;\n}";
    let parir = ".main\npush 1\noframe\npush 7\npush 0\npush 0\nst\npush [0:0]\nprint\nhalt";
    for (name, text, place, writes, prints) in [
        ("a.vyp", "void main(void) {\n int x;\n x = 7;\n print(x);\n}", "x", 3, 4),
        ("a.vc", vc, "x", 3, 4),
        ("a.parl", "let x: int = 1;\nx = 7;\n__print x;", "x", 2, 3),
        ("a.vypcode", "SET $0, 1\nSET $0, 7\nSET $1, 2\nWRITEI $0", "$0", 2, 4),
        ("a.parir", parir, "[0:0]", 7, 9),
        ("a.ippecode", "MOV x 1\nMOV x 7\nMOV y 2\nPRINT x", "x", 2, 4),
    ] {
        let commands = format!("b {prints}; c; p {place}; c; who; who; c; rc; who {place}; c; c");
        let done = Folder::with(name, text).debug(name, &commands);
        done.assert_shows(&[
            &format!("Breakpoint 1 at line {prints}"),
            &format!("{place} = 7"),
            "\n7\nThe program has finished",
            "Last output, \"7",
            &format!(" line {prints}, step"),
            "No earlier step has printed",
            "(quern) rc\nBreakpoint 1",
            &format!("Last write of {place}"),
            &format!("Line {writes} will write"),
            "Breakpoint 1",
            "(quern) c\nThe program has finished",
        ]);
    }
}

#[test]
fn calls_are_entered_inspected_and_left_in_both_directions() {
    let commands = "tb twice; r; bt; i locals; up; p total; down; rf; s; fin; i b";
    Folder::with("a.vyp", VYP).debug("a.vyp", commands).assert_shows(&[
        "Temporary breakpoint 1: in twice, line 2",
        "=> #0 twice, line 2\n   #1 main, line 6",
        "  n = 4",
        "total = 0",
        "(quern) rf\nStopped: in main, line 6",
        "(quern) s\nStopped: in twice",
        "(quern) fin\nStopped: in main",
        "There are no breakpoints.",
    ]);
}

#[test]
fn counts_conditions_and_empty_lines() {
    let text = "LABEL again\nADDI $SP, $SP, 1\nLTI $1, $SP, 9\nJUMPNZ again, $1\nWRITEI $SP";
    let commands = "s 3; ; rs 2; watch $SP if $SP > 3; c 2; d 1; display/x $SP + 10; until 5; \
        b again; run; who $1; goto 3; undisplay; d; s 2; u";
    Folder::with("a.vypcode", text).debug("a.vypcode", commands).assert_shows(&[
        "step 3",
        "step 6",
        "step 4",
        "Watchpoint 1 on $SP:",
        "Line 2 wrote $SP = 5 (was 4)",
        "1: $SP + 10 = 0xf",
        "line 5, step 27",
        "1: $SP + 10 = 0x13",
        "Breakpoint 2:",
        "step 0",
        "No earlier step has written $1.",
        "line 2, step 3",
        "(quern) u\nStopped",
        "line 5, step 27",
    ]);
}

#[test]
fn each_output_is_traced_to_its_step() {
    let text = "LABEL again\nWRITEI $0\nSET $2, 0\nLABEL wait\nADDI $2, $2, 1\nLTI $1, $2, 3000\n\
        JUMPNZ wait, $1\nADDI $0, $0, 1\nLTI $1, $0, 3\nJUMPNZ again, $1";
    let folder = Folder::with("a.vypcode", format!("SET $0, 0\n{text}"));
    folder.debug("a.vypcode", "c; who; ; ; ").assert_shows(&[
        "\"2\": in <start>, line 3, step 18011",
        "\"1\": in <start>, line 3, step 9006",
        "\"0\": in <start>, line 3, step 1\n",
        "No earlier step",
    ]);
}

#[test]
fn input_comes_from_a_file_or_from_the_pipe_and_is_read_once() {
    let folder = || Folder::with("a.vyp", VYP).and("in", "30\n");
    folder().debug("a.vyp --input in", "c").assert_shows(&["(quern) c\n38\n"]);
    let texts = ["wants input", "input> 5\n13\n", "Starting again", "total = 13"];
    folder().debug("a.vyp", "c; 5; b 8; run; p total").assert_shows(&texts);
    folder().debug("a.vyp", "c").assert_shows(&["wants input", "\n8\n"]);
    folder().debug("a.vyp --input missing", "").assert_exits(19, &["cannot read missing"]);
    folder().debug("- --lang vyp", "").assert_exits(2, &["standard input"]);
}

#[test]
fn a_fault_is_shown_as_run_shows_it_and_can_be_left_backwards() {
    let folder = Folder::with("a.vypcode", "SET $1, 0\nSET $2, 1\nDIVI $0, 1, $1");
    let run = folder.quern("run a.vypcode");
    let done = folder.debug("a.vypcode", "c; who $1");
    assert_eq!(done.stderr, run.stderr);
    let done = Done { stderr: String::new(), ..done };
    done.assert_shows(&["failed with status 27", "Line 1 will write $1 = 0"]);
}

#[test]
fn a_mistake_is_explained_and_the_session_goes_on() {
    let commands = "contniue; rev; s x; p; p nothing; b 99; b sqare; d 4; up; fin; i fish; \
        picture; l 99; more; who 1; quit now; f 3; p 6 * 7";
    let done = Folder::with("a.vypcode", SQUARES).debug("a.vypcode", commands);
    done.assert_exits(
        0,
        &["mean `continue`?", "`reverse-step` or", "mean `square`?", "`registers`"],
    );
    assert_eq!(done.stderr.lines().count(), commands.matches(';').count(), "{}", done.stderr);
    assert!(done.stdout.ends_with("6 * 7 = 42\n"));
}

#[test]
fn a_label_with_a_colon_is_not_taken_for_a_file() {
    let folder = Folder::with("src/a.vypcode", "SET $0, 1\nLABEL code:int\nSET $0, 2");
    let done = folder.debug("src/a.vypcode", "b code:int; b a.vypcode:1");
    done.assert_shows(&["Breakpoint 1 at line 3", "Breakpoint 2 at line 1"]);
}

#[test]
fn a_command_that_needs_a_frame_says_that_the_program_has_finished() {
    let commands = "c; p total; watch total; who total; bt; up; down; f 0; fin";
    let done = Folder::with("a.vyp", VYP).and("in", "1").debug("a.vyp --input in", commands);
    let complaint = "error: the program has finished; `rs` goes back into it\n";
    assert_eq!(done.stderr, complaint.repeat(commands.matches(';').count()));
}

#[test]
fn the_program_s_text_is_escaped_and_shortened() {
    let text =
        format!("SET $0, \"\\x00001b[2J{}\" # \x1b[2J\nSET $1, 1 # \x1b[2J", "x".repeat(999));
    let done = Folder::with("a.vypcode", text).debug("a.vypcode", "s; p $0; more; info; list");
    done.assert_shows(&["\\u{1b}[2J", "… and 983 more", "… and 963 more"]);
    assert!(!done.stdout.contains('\x1b'));
    assert!(done.stdout.lines().all(|line| line.len() < 300), "{}", done.stdout);
}

#[test]
fn the_picture_is_that_of_the_present_step() {
    let folder = Folder::with("a.parl", "__clear #ffffff;\n__delay 1000000;");
    let done = folder.debug("a.parl --display 3x2 --seed 1", "c; picture; start; picture");
    done.assert_shows(&["│@@@│", "│   │"]);
}
