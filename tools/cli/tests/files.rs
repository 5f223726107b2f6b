//! Programs, and the files beside them, as people save them.

use std::fs::File;

use crate::{Folder, HELLO, utf_16};

const SUM: &str = "void main(void) { print(readInt() + readInt(), \"\\n\"); }";

#[test]
fn encodings_and_line_endings_make_no_difference() {
    let text = "// ž\nvoid main(void) {\n  print(\"ž😀\");\n}";
    let marked = format!("\u{FEFF}{text}");
    for bytes in [
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        utf_16(text),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into_bytes(),
        [b"/* \x9E\xE9 */", text.as_bytes()].concat(),
    ] {
        Folder::with("a.vyp", bytes).quern("run a.vyp").assert_prints("ž😀");
    }
}

#[test]
fn the_language_comes_from_the_ending_the_text_or_the_option() {
    let folder = Folder::with("stdin", HELLO).and("a.txt", HELLO).and("b.txt", "int f(void) {}");
    folder.quern("run -").assert_prints("hello\n");
    folder.quern("run a.txt").assert_prints("hello\n");
    folder.quern("run b.txt").assert_exits(2, &["b.txt", "--lang"]);
    folder.quern("run b.txt --lang vyp").assert_exits(14, &["main"]);
}

#[test]
fn an_unreadable_or_oversized_file_is_status_19() {
    let folder = Folder::with("empty/notes.txt", "");
    File::create(folder.path("big.vyp")).unwrap().set_len((64 << 20) + 1).unwrap();
    folder.quern("run missing.vyp").assert_exits(19, &["cannot read missing.vyp"]);
    folder.quern("run big.vyp").assert_exits(19, &["big.vyp", "64 MiB"]);
    folder.quern("check empty").assert_exits(19, &["no source file"]);
}

#[test]
fn an_empty_file_has_an_error_to_show() {
    Folder::with("a.vyp", "").quern("check a.vyp").assert_exits(14, &["a.vyp:1:1", "main"]);
}

#[test]
fn a_program_s_input_may_be_utf_16() {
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
    check(b"<!-- --> k\xf9\xf2").assert_exits(20, &["not valid UTF-8", "save the file as"]);
}

#[test]
fn a_mangled_character_in_the_input_is_named() {
    let folder = Folder::with("a.vc", "int main() { getInt(); }").and("stdin", "41\u{a0}");
    folder.quern("run a.vc").assert_exits(30, &["no-break space"]);
}
