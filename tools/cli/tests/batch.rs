//! `quern check` and `quern build` on many files.

use crate::{Folder, HELLO, UNKNOWN_NAME};

#[test]
fn a_build_goes_on_past_bad_files_and_sums_up() {
    let folder = Folder::with("a.vyp", UNKNOWN_NAME).and("c/d.vyp", HELLO).and("e.vyp", "void");
    let done = folder.quern("build e.vyp c b.vyp a.vyp");
    done.assert_exits(14, &["cannot read b.vyp", "built 4 files", "1 ok, 3 failed"]);
    assert!(!folder.path("a.vypcode").exists());
    folder.quern("run c/d.vypcode").assert_prints("hello\n");
}

#[test]
fn each_file_is_reported_once_in_path_order() {
    let names: Vec<_> = (10..50).map(|number| format!("all/{number}.vyp")).collect();
    let folder = names.iter().fold(Folder::new(), |folder, name| folder.and(name, HELLO));
    for jobs in [1, 4] {
        let done = folder.quern(&format!("check all/30.vyp all --format json --jobs {jobs}"));
        let lines = done.json_lines().into_iter();
        assert_eq!(lines.map(|line| line["file"].clone()).collect::<Vec<_>>(), names);
    }
}

#[test]
fn an_output_folder_mirrors_the_sources() {
    let folder = Folder::with("in/a.vyp", HELLO).and("in/deep/a.vyp", HELLO);
    assert_eq!(folder.quern("build in --out-dir out").status, 0);
    assert_eq!(folder.read("out/a.vypcode"), folder.read("out/deep/a.vypcode"));
    assert!(!folder.path("in/a.vypcode").exists());
}

#[test]
fn two_sources_for_one_output_are_refused() {
    let folder = Folder::with("x/a.vyp", HELLO).and("y/a.vyp", HELLO);
    for args in ["build x y --out-dir out", "build x y -o out"] {
        folder.quern(args).assert_exits(2, &["x/a.vyp and y/a.vyp would both write"]);
        assert!(!folder.path("out").exists());
    }
}

#[test]
fn a_second_build_passes_over_the_first_one_s_output() {
    let folder = Folder::with("a.vyp", HELLO).and("b.vyp", HELLO);
    for _ in 0..2 {
        folder.quern("build .").assert_exits(0, &["2 ok, 0 failed"]);
    }
}
