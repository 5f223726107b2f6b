//! `quern fmt`.

use std::fs;

use crate::Folder;

const UNTIDY: &str = "void main(void){print(1);}";
const TIDY: &str = "void main(void) {\n    print(1);\n}\n";

#[test]
fn a_folder_is_formatted_apart_from_what_is_faulty_or_no_source() {
    let others = [
        ("bad.vyp", "void main(void){print(1)}"),
        ("a.ippecode", "PRINT  1"),
        ("out.vc", "WRITEI  1"),
    ];
    let folder = Folder::with("sub/a.vyp", UNTIDY).and("unknown.parl", "__print  x;");
    let folder = others.iter().fold(folder, |folder, (name, text)| folder.and(name, text));
    folder.quern("fmt .").assert_exits(12, &["expected `;`", "3 files: 2 changed, 1 left alone"]);
    assert_eq!([folder.read("sub/a.vyp"), folder.read("unknown.parl")], [TIDY, "__print x;\n"]);
    assert!(others.iter().all(|(name, text)| folder.read(name) == *text));
    folder.quern("fmt a.ippecode").assert_exits(2, &["cannot be formatted"]);
}

#[test]
fn check_shows_a_diff_and_changes_nothing() {
    let folder = Folder::with("a.vyp", UNTIDY).and("b.vyp", TIDY);
    let done = folder.quern("fmt --check a.vyp");
    assert_eq!((done.status, &*folder.read("a.vyp")), (1, UNTIDY));
    assert!(
        done.stdout.starts_with("--- a.vyp\n+++ a.vyp\n")
            && done.stdout.contains("\n+    print(1);\n")
    );
    folder.quern("fmt --check b.vyp").assert_prints("");
    let done = folder.and("c.vyp", TIDY.replace(";\n", ";\r\n")).quern("fmt --check c.vyp");
    assert_eq!((done.status, &*done.stdout), (1, "c.vyp mixes kinds of line end\n"));
}

#[test]
fn standard_input_goes_to_standard_output() {
    Folder::with("stdin", UNTIDY).quern("fmt -").assert_prints(TIDY);
    Folder::with("stdin", TIDY).quern("fmt -").assert_prints(TIDY);
}

#[test]
fn a_file_keeps_its_encoding_and_the_bytes_in_its_comments() {
    // A `?` stands for bytes that are no character.
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.bytes().map(|it| if it == b'?' { 0xE8 } else { it }).collect(),
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| utf16(text).flat_map(u16::to_le_bytes).collect(),
        |text| utf16(text).flat_map(u16::to_be_bytes).collect(),
    ];
    fn utf16(text: &str) -> impl Iterator<Item = u16> {
        [0xFEFF].into_iter().chain(text.encode_utf16().map(|it| if it == 63 { 0xD800 } else { it }))
    }
    for encode in encodings {
        let folder = Folder::with("a.parl", encode("/* ?ž\x1a? */\r\n__print  1;// ??"));
        folder.quern("fmt a.parl").assert_prints("");
        assert_eq!(
            fs::read(folder.path("a.parl")).unwrap(),
            encode("/* ?ž\x1a? */\r\n__print 1; // ??\r\n")
        );
    }
}

#[test]
fn the_examples_are_formatted() {
    let done = Folder::new()
        .command("fmt --check")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/examples"))
        .output()
        .unwrap();
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stdout));
}
