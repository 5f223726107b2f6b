//! `ippe-parser`, `taci`, and `quern` on IPPeCode.

use crate::{Done, Folder, IPPE_PARSER, TACI};

impl Folder {
    fn parser(&self, args: &str) -> Done {
        self.run(IPPE_PARSER, args)
    }

    fn taci(&self, args: &str) -> Done {
        self.run(TACI, args)
    }
}

#[test]
fn the_parser_feeds_the_interpreter_through_files() {
    let folder =
        Folder::with("stdin", "READSTR a&b\nCONCAT a&b a&b \"<&>\"\nPRINT a&b").and("in", "text\n");
    folder.parser("-").assert_prints("");
    folder.parser("- -").assert_prints(&folder.read("out.xml"));
    folder.taci("--input=in out.xml printed").assert_prints("");
    assert_eq!(folder.read("printed"), "text<&>");
}

#[test]
fn each_command_has_its_own_statuses() {
    let folder = Folder::with("twice", "LABEL @a\nLABEL @a").and("open.xml", "<program>");
    folder.parser("absent").assert_exits(19, &["absent"]);
    folder.parser("twice").assert_prints("");
    folder.taci("out.xml").assert_exits(21, &["@a", "first defined here"]);
    folder.taci("absent.xml").assert_exits(20, &["absent.xml"]);
    folder.taci("open.xml").assert_exits(20, &["malformed XML"]);
}

#[test]
fn what_grows_without_end_meets_a_limit() {
    for text in [
        "LABEL @a\nCALL @a",
        "LABEL @a\nPUSH 1\nJUMP @a",
        "MOV s \"ab\"\nLABEL @a\nCONCAT s s s\nJUMP @a",
    ] {
        Folder::with("a.ippecode", text)
            .quern("run a.ippecode --max-memory 1")
            .assert_exits(30, &["out of memory"]);
    }
    let folder = Folder::with("loop.ippecode", "LABEL @a\nJUMP @a")
        .and("square.ippecode", "MOV n 2\nLABEL @a\nMUL n n n\nJUMP @a");
    folder.quern("run loop.ippecode --timeout 0.05").assert_exits(30, &["out of time"]);
    folder.quern("run square.ippecode").assert_exits(30, &["bits"]);
}

#[test]
fn a_folder_passes_over_other_xml() {
    let folder = Folder::with("code/a.ippecode", "PRINT 1").and("code/pom.xml", "<project/>");
    folder.quern("build code").assert_prints("");
    folder.quern("run code/a.xml").assert_prints("1");
    let done = folder.quern("check code --format json");
    assert_eq!((done.status, done.stdout.lines().count()), (0, 2));
}
