//! `quern build` on one file, and `vypcomp`.

use crate::{Done, Folder, HELLO, UNKNOWN_NAME, VYPCOMP};

impl Folder {
    fn vypcomp(&self, args: &str) -> Done {
        self.run(VYPCOMP, args)
    }
}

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
    folder.quern("build bad.vyp --emit ast -o out").assert_exits(14, &[]);
    assert_eq!(folder.read("out"), "old");
    folder.quern("build good.vyp --emit mir -o out").assert_prints("");
    folder.quern("build good.vyp --emit mir -o -").assert_prints(&folder.read("out"));
}

#[test]
fn an_output_that_cannot_be_written_is_status_19() {
    let folder = Folder::with("a.vyp", HELLO);
    folder.quern("build a.vyp --emit mir -o nowhere/out").assert_exits(19, &["nowhere/out"]);
    folder.quern("build a.vyp --emit mir -o ./a.vyp").assert_exits(19, &["source"]);
    assert_eq!(folder.read("a.vyp"), HELLO);
}

#[test]
fn target_code_goes_beside_the_source_and_vypcomp_writes_the_same_to_out_vc() {
    let folder = Folder::with("a.vyp", HELLO);
    folder.quern("build a.vyp").assert_prints("");
    folder.vypcomp("a.vyp").assert_prints("");
    assert!(folder.read("a.vypcode").contains("WRITES \"hello\\n\""));
    assert_eq!(folder.read("out.vc"), folder.read("a.vypcode"));
}

#[test]
fn vypcomp_exits_with_the_statuses_of_the_course() {
    let folder =
        Folder::with("bad.txt", UNKNOWN_NAME).and("minus", "void main(void) { print(-1); }");
    folder.vypcomp("bad.txt").assert_exits(14, &["total"]);
    folder.vypcomp("--base minus").assert_exits(12, &["MINUS"]);
    folder.vypcomp("absent.vyp").assert_exits(19, &["absent.vyp"]);
    folder.vypcomp("").assert_exits(19, &["INPUT"]);
}

#[test]
fn a_frame_larger_than_the_stack_of_the_target_is_status_15() {
    let params: Vec<_> = (0..66_000).map(|index| format!("int p{index}")).collect();
    let text = format!("void wide({}) {{}} {HELLO}", params.join(", "));
    Folder::with("a.vyp", text).quern("build a.vyp").assert_exits(15, &["65535"]);
}

#[test]
fn annotate_shows_source_lines_and_says_when_it_cannot() {
    let folder = Folder::with("a.vyp", "void main(void) {\n  print(42);\n}\n")
        .and("b.ippecode", "PRINT 1\n");
    folder.quern("build a.vyp --annotate").assert_prints("");
    assert!(folder.read("a.vypcode").contains("# 2: print(42);\n"));
    folder.quern("run a.vypcode").assert_prints("42");
    folder.quern("build a.vyp --annotate --emit mir").assert_exits(2, &["--annotate", "--emit"]);
    let idle = folder.quern("build b.ippecode --annotate -o -");
    assert!(idle.stderr.contains("--annotate does nothing for b.ippecode"), "{idle:?}");
    assert_eq!((idle.status, idle.stdout), (0, folder.quern("build b.ippecode -o -").stdout));
}
