//! What a command must not write over, and what it writes through.

use std::fs;

use crate::{Folder, HELLO, IPPE_PARSER, TACI, VYPCOMP};

#[test]
fn no_input_is_written_over_and_nothing_else_is_written_then() {
    let folder = Folder::with("a.vyp", HELLO).and("b.vyp", HELLO).and("a.vypcode", "WRITEI 1");
    folder.quern("build a.vyp b.vyp -o b.vyp").assert_exits(19, &["b.vyp", "being read"]);
    folder.quern("build a.vyp a.vypcode b.vyp").assert_exits(19, &["a.vypcode", "being read"]);
    assert_eq!([folder.read("b.vyp"), folder.read("a.vypcode")], [HELLO, "WRITEI 1"]);
    assert!(!folder.path("b.vypcode").exists());
}

#[test]
fn no_source_is_replaced_whatever_its_name() {
    for (name, text) in [
        ("b.vyp", "half typed"),
        ("b.txt", "let side:int = 6;"),
        ("out.vc", "int f() { return 1; }"),
        ("b.test", "public static void main(String[] args) { print(1); }"),
        ("b.prl", "half typed"),
        ("b.ippecode", "PRINT 1"),
    ] {
        let folder = Folder::with("a.vyp", HELLO).and("a.ippecode", "PRINT 2").and(name, text);
        folder.run(VYPCOMP, &format!("a.vyp {name}")).assert_exits(19, &[name, "source"]);
        folder.run(IPPE_PARSER, &format!("a.ippecode {name}")).assert_exits(19, &["source"]);
        folder.run(IPPE_PARSER, "a.ippecode").assert_prints("");
        folder.run(TACI, &format!("out.xml {name}")).assert_exits(20, &["source"]);
        assert_eq!(folder.read(name), text);
    }
}

#[test]
fn an_earlier_output_is_replaced_in_silence() {
    for example in ["expressions.vyp", "sorting.vc", "rain.parl"] {
        let folder = Folder::with(example, fs::read(format!("examples/{example}")).unwrap());
        let stages = ["tokens", "ast", "hir", "layout", "mir", "bytecode"];
        let goals = stages.map(|stage| format!("--emit {stage} -o out.txt"));
        for goal in goals.iter().map(String::as_str).chain(["-o out.txt", "-o out.vc"]) {
            for _ in 0..2 {
                folder.quern(&format!("build {example} {goal}")).assert_prints("");
            }
        }
    }
}

#[test]
fn a_read_only_output_is_refused() {
    let folder = Folder::with("a.vyp", HELLO).and("a.vypcode", "old");
    let mut permissions = fs::metadata(folder.path("a.vypcode")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("a.vypcode"), permissions).unwrap();
    folder.quern("build a.vyp").assert_exits(19, &["read-only"]);
    assert_eq!(folder.read("a.vypcode"), "old");
}

#[test]
#[cfg(unix)]
fn links_are_written_through() {
    use std::io::Write;
    use std::os::unix::fs::symlink;

    let folder = Folder::with("a.vyp", HELLO).and("one", "old");
    let code = folder.quern("build a.vyp -o -").stdout;
    symlink("real", folder.path("dangling")).unwrap();
    fs::hard_link(folder.path("one"), folder.path("two")).unwrap();
    folder.quern("build a.vyp -o dangling").assert_prints("");
    folder.quern("build a.vyp -o two").assert_prints("");
    assert!(folder.path("dangling").is_symlink());
    assert_eq!([folder.read("real"), folder.read("one")], [&*code; 2]);

    let mut log = fs::File::create(folder.path("log")).unwrap();
    write!(log, "before").unwrap();
    folder.command("build a.vyp -o /dev/stdout").stdout(log.try_clone().unwrap()).status().unwrap();
    write!(log, "after").unwrap();
    assert_eq!(folder.read("log"), format!("before{code}after"));
}

#[test]
fn two_results_never_share_a_file_and_a_picture_replaces_no_program() {
    let listing = ".main\npush 1\nprint";
    let folder = Folder::with("t.1", "__print 1;").and("t.2", "__print 2;").and("b.parir", listing);
    folder.quern("test t.1 t.2 --bless").assert_exits(2, &["would both write t.out"]);
    folder.quern("run t.1 --png o --gif o").assert_exits(2, &["would both write o"]);
    folder.quern("run t.1 --png b.parir").assert_exits(19, &["holds a program"]);
}

#[test]
fn the_file_behind_standard_input_is_an_input() {
    let folder = Folder::with("a.ippecode", "READINT x").and("stdin", "5");
    folder.quern("build a.ippecode").assert_prints("");
    folder.run(TACI, "a.xml stdin").assert_exits(20, &["being read"]);
}

#[test]
#[cfg(unix)]
fn a_full_disk_leaves_the_old_output() {
    let folder = Folder::with("a.vyp", HELLO).and("a.ippecode", "PRINT 1").and("out", "old");
    folder.quern("build a.ippecode").assert_prints("");
    for (binary, args, status) in
        [(crate::QUERN, "build a.vyp -o out", 19), (TACI, "a.xml out", 20)]
    {
        fs::write(folder.path("script"), format!("ulimit -f 0; exec '{binary}' {args}")).unwrap();
        folder.run("sh", "script").assert_exits(status, &["cannot write out"]);
        assert_eq!(folder.read("out"), "old");
        assert_eq!(folder.path("").read_dir().unwrap().count(), 5, "a draft is left");
    }
}
