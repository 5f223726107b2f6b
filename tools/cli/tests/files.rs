//! Source files as people save them.

use std::fs::File;

use crate::{Folder, HELLO};

#[test]
fn encodings_and_line_endings_make_no_difference() {
    let text = "// ž\nvoid main(void) {\n  print(\"ž😀\");\n}";
    let marked = format!("\u{FEFF}{text}");
    for bytes in [
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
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
    folder.quern("run b.txt").assert_fails(2, &["b.txt", "--lang"]);
    folder.quern("run b.txt --lang vyp").assert_fails(14, &["main"]);
}

#[test]
fn an_unreadable_or_oversized_file_is_status_19() {
    let folder = Folder::with("empty/notes.txt", "");
    File::create(folder.path("big.vyp")).unwrap().set_len((64 << 20) + 1).unwrap();
    folder.quern("run missing.vyp").assert_fails(19, &["cannot read missing.vyp"]);
    folder.quern("run big.vyp").assert_fails(19, &["big.vyp", "64 MiB"]);
    folder.quern("check empty").assert_fails(19, &["no source file"]);
}

#[test]
fn an_empty_file_has_an_error_to_show() {
    Folder::with("a.vyp", "").quern("check a.vyp").assert_fails(14, &["a.vyp:1:1", "main"]);
}
