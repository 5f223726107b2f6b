use crate::{Folder, HELLO, UNKNOWN_NAME};

#[test]
fn every_stage_can_be_shown() {
    let text = "class Box : Object { int width; } void main(void) { print((new Box).width); }";
    let folder = Folder::with("a.vyp", text);
    let mut shown = Vec::new();
    for stage in ["tokens", "ast", "hir", "layout", "mir", "bytecode"] {
        let done = folder.quern(&format!("build a.vyp --emit {stage}"));
        assert_eq!((done.status, &*done.stderr), (0, ""));
        assert!(done.stdout.contains("Box") && !shown.contains(&done.stdout), "{stage}: {done:?}");
        shown.push(done.stdout);
    }
}

#[test]
fn only_early_stages_are_shown_for_a_program_with_errors() {
    let folder = Folder::with("a.vyp", UNKNOWN_NAME);
    let (ast, mir) =
        (folder.quern("build a.vyp --emit ast"), folder.quern("build a.vyp --emit mir"));
    assert_eq!((ast.status, mir.status, &*mir.stdout), (14, 14, ""));
    assert!(ast.stdout.contains("total"));
}

#[test]
fn only_a_good_build_replaces_the_output() {
    let folder = Folder::with("good.vyp", HELLO).and("bad.vyp", UNKNOWN_NAME).and("out", "old");
    folder.quern("build bad.vyp --emit ast -o out").assert_fails(14, &[]);
    assert_eq!(folder.read("out"), "old");
    folder.quern("build good.vyp --emit mir -o out").assert_prints("");
    folder.quern("build good.vyp --emit mir -o -").assert_prints(&folder.read("out"));
}

#[test]
fn an_output_that_cannot_be_written_is_status_19() {
    let folder = Folder::with("a.vyp", HELLO);
    folder.quern("build a.vyp --emit mir -o nowhere/out").assert_fails(19, &["nowhere/out"]);
    folder.quern("build a.vyp --emit mir -o ./a.vyp").assert_fails(19, &["source"]);
    assert_eq!(folder.read("a.vyp"), HELLO);
}
