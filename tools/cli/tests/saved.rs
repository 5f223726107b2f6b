//! Files as people save them, and disks and pipes that give out.

use std::process::Stdio;

use crate::{Folder, HELLO};

const SUM: &str = "void main(void) { print(readInt() + readInt(), \"\\n\"); }";

fn utf_16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn a_programs_input_may_be_utf_16() {
    Folder::with("a.vyp", SUM)
        .and("stdin", utf_16("3\r\n4"))
        .quern("run a.vyp")
        .assert_prints("7\n");
}

#[test]
fn any_line_ending_gives_the_same_language_and_the_same_errors() {
    let stray_brace =
        "class A : Object {\n  void f(void) {\n  }}\n  int g(void) { return 1; }\n}\n";
    let [unix, windows, old_mac] = ["\n", "\r\n", "\r"].map(|ending| {
        let code = "#! /bin/vypint\n# VYPcode: 1.0\nWRITEI 7\n".replace('\n', ending);
        let folder = Folder::with("code", code).and("a.vyp", stray_brace.replace('\n', ending));
        folder.quern("run code").assert_prints("7");
        folder.quern("check a.vyp").stderr
    });
    assert_eq!([&windows, &old_mac], [&unix; 2]);
}

#[test]
fn the_files_beside_a_test_may_be_saved_in_any_way() {
    let folder = Folder::with("A.VYP", SUM).and("A.IN", "\u{feff}3\r4").and("A.CODE", utf_16("0"));
    let folder = folder.and("A.OUT", utf_16("7\r\n"));
    assert_eq!(folder.quern("test .").status, 0);
    assert_eq!(folder.and("A.OUT", "8\n").quern("test .").status, 1);
}

#[test]
fn a_mangled_character_is_named_in_every_language() {
    let xml = |quote| format!("<program language={quote}IPPeCode\"></program>");
    for (name, text, cause) in [
        ("a.vc", "int\u{a0}main() {}".to_owned(), "no-break space"),
        ("a.vc", "int main() {\nputString(\"a”);\n}".to_owned(), "smart quote"),
        ("a.vyp", "v\0o\0i\0d\0".to_owned(), "UTF-16 without a byte-order mark"),
        ("a.parl", "__print\u{a0}1;".to_owned(), "no-break space"),
        ("a.vypcode", "WRITES “a”".to_owned(), "smart quote"),
        ("a.parir", ".main\npush “1”".to_owned(), "smart quote"),
        ("a.ippecode", "PRINT\u{a0}1".to_owned(), "no-break space"),
        ("a.ippecode", "PRINT “a”".to_owned(), "smart quote"),
        ("a.xml", xml('“'), "smart quote"),
    ] {
        let done = Folder::with(name, text).quern(&format!("check {name}"));
        assert!(done.status != 0 && done.stderr.contains(cause), "{name}: {}", done.stderr);
    }
}

#[test]
fn bytes_of_another_encoding_are_harmless_only_in_a_comment_of_xml() {
    let check = |inside: &[u8]| {
        Folder::with("a.xml", [b"<program>", inside, b"</program>"].concat()).quern("check a.xml")
    };
    check(b"<!-- k\xf9\xf2 -->").assert_prints("");
    check(b"<!-- --> k\xf9\xf2").assert_fails(20, &["not valid UTF-8", "save the file as"]);
}

#[test]
fn a_mangled_character_in_the_input_is_named() {
    let folder = Folder::with("a.vc", "int main() { getInt(); }").and("stdin", "41\u{a0}");
    folder.quern("run a.vc").assert_fails(30, &["no-break space"]);
}

#[test]
#[cfg(unix)]
fn a_full_disk_leaves_the_old_output() {
    let folder = Folder::with("a.vyp", HELLO).and("a.ippecode", "PRINT 1").and("out", "old");
    folder.quern("build a.ippecode").assert_prints("");
    for (binary, args, status) in [
        (env!("CARGO_BIN_EXE_quern"), "build a.vyp -o out", 19),
        (env!("CARGO_BIN_EXE_taci"), "a.xml out", 20),
    ] {
        std::fs::write(folder.path("script"), format!("ulimit -f 0; exec '{binary}' {args}"))
            .unwrap();
        folder.run("sh", "script").assert_fails(status, &["cannot write out"]);
        assert_eq!(folder.read("out"), "old");
        assert_eq!(folder.path("").read_dir().unwrap().count(), 5, "a draft is left");
    }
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
