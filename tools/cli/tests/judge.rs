//! `quern judge`, on compilers that are Quern with bugs planted around it by a shell script.

use serde_json::Value;

use crate::{Done, Folder, QUERN};

const BUILD: &str = r#""$QUERN" build "$source" -o "$2""#;

/// Each bug is set off by some text in the program, which its finding must then hold.
enum Bug {
    /// The compiler takes the first text for the second.
    Misreads(&'static str, &'static str),
    CrashesOn(&'static str),
    Rejects(&'static str),
}
use Bug::*;

impl Bug {
    fn trigger(&self) -> &'static str {
        let (Misreads(trigger, _) | CrashesOn(trigger) | Rejects(trigger)) = self;
        trigger
    }

    fn shell(&self) -> String {
        let when = format!(r#"if grep -qF -e '{}' "$1"; then"#, self.trigger());
        match self {
            Misreads(from, to) => {
                let [from, to] = [from.replace('*', r"\*"), to.replace('&', r"\&")];
                format!(
                    r#"{when} sed 's@{from}@{to}@g' "$source" > "$source.new"; mv "$source.new" "$source"; fi"#
                )
            }
            CrashesOn(_) => format!("{when} kill -SEGV $$; fi"),
            Rejects(_) => format!("{when} echo 'ERROR: syntax' >&2; exit 12; fi"),
        }
    }
}

impl Folder {
    fn judge(&self, options: &str, command: &str) -> Done {
        let mut judge = self.command(&format!("judge {options}"));
        Done::of(judge.arg(command).env("QUERN", QUERN).env("TMPDIR", self.0.path()))
    }

    /// A script `buggy IN OUT` that spoils a copy of its input, and then does `work`.
    fn with_compiler(bugs: &[Bug], work: &str) -> Folder {
        let bugs: Vec<_> = bugs.iter().map(Bug::shell).collect();
        let copy = r#"source=$(mktemp -d "$PWD/copy.XXXXXX")/${1##*/}; cp "$1" "$source""#;
        Folder::with("buggy", format!("{copy}\n{}\n{work}\n", bugs.join("\n")))
    }
}

#[track_caller]
fn assert_finds(options: &str, work: &str, bugs: [Bug; 4]) {
    let options = format!("--format json --generated 16 --jobs 2 {options}");
    let done = Folder::with_compiler(&bugs, work).judge(&options, "sh buggy {in} {out}");
    assert_eq!(done.status, 1, "{done:?}");
    let mut findings = done.json_lines();
    assert_eq!(findings.pop().unwrap()["findings"], findings.len());
    let programs: Vec<_> = findings.iter().map(|it| it["program"].as_str().unwrap()).collect();
    assert!((4..=8).contains(&programs.len()), "{}", done.stdout);
    for bug in bugs {
        let shows = |it: &&str| it.contains(bug.trigger()) && it.lines().count() <= 25;
        assert!(programs.iter().any(shows), "`{}` is not in {}", bug.trigger(), done.stdout);
    }
}

#[test]
fn planted_bugs_in_vyplanguage() {
    let bugs = [Misreads("<=", "<"), Misreads("||", "&&"), CrashesOn("super"), Rejects("getClass")];
    assert_finds("--lang vyp --compiler", &format!("{BUILD} --base"), bugs);
}

#[test]
fn planted_bugs_in_vyplanguage_s_built_ins() {
    let bugs =
        [Misreads("readInt()", "0"), Misreads(">=", ">"), CrashesOn("subStr"), Rejects("length(")];
    assert_finds("--lang vyp --compiler", &format!("{BUILD} --base"), bugs);
}

#[test]
fn planted_bugs_in_extensions() {
    let bugs = [
        Misreads("break;", "continue;"),
        Misreads("private", "public"),
        CrashesOn("float "),
        Rejects("protected"),
    ];
    let extensions = "FOR,FLOAT,VISIBILITY";
    let work = format!("{BUILD} --extensions {extensions}");
    assert_finds(&format!("--lang vyp --extensions {extensions} --compiler"), &work, bugs);
}

#[test]
fn planted_bugs_in_parl() {
    let bugs = [
        Misreads(" and ", " or "),
        Misreads("__width", "35"),
        CrashesOn("__delay"),
        Rejects("while"),
    ];
    assert_finds("--lang parl --compiler", BUILD, bugs);
}

#[test]
fn planted_bugs_in_a_parser_of_ippecode() {
    let bugs = [
        Misreads("JUMPIFLT", "JUMPIFEQ"),
        Misreads("MUL", "ADD"),
        CrashesOn("READSTR"),
        Rejects("POP"),
    ];
    assert_finds("--lang ippecode --compiler", BUILD, bugs);
}

#[test]
fn planted_bugs_in_an_interpreter_of_ippecode() {
    let bugs =
        [Misreads("SUB", "ADD"), Misreads("DIV", "MUL"), CrashesOn("READINT"), CrashesOn("CALL")];
    assert_finds("--lang ippecode --interpreter", r#""$QUERN" run "$source" > "$2""#, bugs);
}

#[test]
fn planted_bugs_in_an_unparser_of_vc() {
    let bugs = [
        Misreads("||", "&&"),
        Misreads("continue", "break"),
        Misreads(">=", ">"),
        CrashesOn("for ("),
    ];
    let work = r#""$QUERN" vc unparse "$source" > "$2""#;
    assert_finds("--lang vc --stage unparse --compiler", work, bugs);
}

#[test]
fn quern_itself_has_no_finding() {
    for (options, command) in [
        ("--lang vyp --compiler", "build {in} --base -o {out}"),
        ("--lang parl --compiler", "build {in}"),
        ("--lang ippecode --compiler", "build {in} -o -"),
        ("--lang ippecode --interpreter", "run {in}"),
        ("--lang vc --stage scan --compiler", "vc scan {in}"),
        ("--lang vc --stage recognise --compiler", "vc recognise {in}"),
        ("--lang vc --stage check --compiler", "vc check {in}"),
    ] {
        let options = format!("--strict --generated 12 --jobs 2 {options}");
        let done = Folder::new().judge(&options, &format!(r#""$QUERN" {command}"#));
        assert!(done.status == 0 && done.stdout.contains(" 0 failed"), "{options}: {done:?}");
        // A program that the command never saw has not passed.
        let passed = done.stdout.split(' ').next().unwrap();
        assert!(done.stdout.contains(&format!("in {passed} calls")), "{options}: {done:?}");
    }
}

#[test]
fn saved_findings_are_tried_again_alone() {
    let folder = Folder::with_compiler(&[Misreads("MUL", "ADD")], BUILD);
    let judge = |options: &str, command| {
        let done =
            folder.judge(&format!("--lang ippecode --format json {options} --compiler"), command);
        let summary = done.json_lines().pop().unwrap();
        (done.status, summary["findings"].as_u64().unwrap(), summary["calls"].as_u64().unwrap())
    };
    let (status, findings, _) = judge("--generated 0 --save bugs", "sh buggy {in} {out}");
    assert_eq!((status, findings), (1, 1));
    assert_eq!(judge("bugs --save bugs", "sh buggy {in} {out}"), (1, 1, 1));
    assert_eq!(judge("bugs", r#""$QUERN" build {in}"#), (0, 0, 1));
    folder.quern("test bugs").assert_prints("1 passed, 0 failed\n");
}

/// What a user has saved must open in every later release.
#[test]
fn the_first_format_of_a_saved_finding_opens() {
    let note = r#"{"version": 1, "title": "a sign", "section": "9", "kind": "rejected",
        "language": "vyp", "extensions": ["MINUS"], "rejected": false}"#;
    let folder = Folder::with("old/01-a.vyp", "void main(void) { print(-readInt()); }")
        .and("old/01-a.finding", note)
        .and("old/01-a.in", "4\n")
        .and("old/01-a.out", "-4")
        .and("old/01-a.code", "0\n");
    let judge = |options| folder.judge("old --lang vyp --compiler", options);
    assert!(judge(r#""$QUERN" build {in}"#).stdout.starts_with("1 passed"));
    assert!(judge(r#""$QUERN" build {in} --base"#).stdout.starts_with("Finding 1 of 1: a sign"));
}

#[test]
fn a_hopeless_command_gets_advice_and_a_mark_sheet_of_zeros() {
    let folder = Folder::new();
    let done = folder.judge("--lang vyp --format gradescope --compiler", "echo '<&>' >&2; exit 12");
    done.assert_exits(1, &["simplest programs fail"]);
    let sheet: Value = serde_json::from_str(&done.stdout).unwrap();
    let tests = sheet["tests"].as_array().unwrap();
    assert!(tests.len() > 200 && tests.iter().all(|test| test["score"] == 0));

    let junit =
        folder.judge("--lang vyp --format junit --compiler", "echo '<&>' >&2; exit 12").stdout;
    assert!(junit.contains(r#"<testsuite name="basics""#) && junit.contains("&lt;&amp;&gt;"));
    folder.judge("--lang vyp --compiler", "./no-such-compiler {in}").assert_exits(2, &["start"]);
}

#[test]
fn the_user_s_programs_are_tried_with_quern_as_the_reference() {
    let folder = Folder::with_compiler(&[Misreads("77123", "77124")], BUILD)
        .and("mine/a.parl", "let a:int = 1;\n__print a;\n__print 77123;\n")
        .and("mine/endless.parl", "while (true) { }");
    let done =
        folder.judge("mine --lang parl --generated 0 --jobs 2 --compiler", "sh buggy {in} {out}");
    done.assert_exits(1, &["left out", "endless.parl"]);
    assert!(done.stdout.contains("__print 77123;") && !done.stdout.contains("let a"), "{done:?}");
}

#[test]
fn a_finding_ends_with_a_command_that_debugs_it() {
    let note = r#"{"version": 1, "title": "sum", "language": "vyp"}"#;
    let folder = Folder::with_compiler(&[Misreads("+", "-")], BUILD)
        .and("old/a.vyp", "void main(void) { print(readInt() + 2); }")
        .and("old/a.finding", note)
        .and("old/a.in", "40\n")
        .and("old/a.out", "42")
        .and("commands", "continue\n");
    for (save, file) in [("", "/quern-"), ("--save=-it's$x", "/01-sum.vypcode")] {
        let judge = |format| {
            let options = format!("old {save} --lang vyp --format {format} --compiler");
            folder.judge(&options, "sh buggy {in} {out}")
        };
        let report = judge("human").stdout;
        let finding = report.rsplit_once("\n\n").unwrap().0;
        let command = finding.lines().last().unwrap().trim();
        assert!(command.contains(file), "{report}");
        assert_eq!(judge("json").json_lines()[0]["debug"], command);

        let mut shell = folder.command_of("sh", "-c");
        let shown = shell.arg(format!("{command} < commands")).output().unwrap().stdout;
        assert!(String::from_utf8(shown).unwrap().contains("continue\n38\n"), "{command}");
    }
}

#[test]
fn a_finding_is_formatted_unless_its_layout_is_the_bug() {
    let folder =
        Folder::with_compiler(&[CrashesOn("4711"), Rejects("print (")], &format!("{BUILD} --base"))
            .and("a.vyp", "void main(void){print(4711);}")
            .and("b.vyp", "void main(void){print (1);}");
    let done = folder.judge(
        "--format json --generated 0 --jobs 2 --lang vyp a.vyp b.vyp --compiler",
        "sh buggy {in} {out}",
    );
    let programs: Vec<_> = done
        .json_lines()
        .iter()
        .filter_map(|it| Some(it["program"].as_str()?.to_owned()))
        .collect();
    assert!(
        programs.iter().any(|it| it == "void main(void) {\n    print(4711);\n}\n"),
        "{programs:?}"
    );
    assert!(programs.iter().any(|it| it.contains("print (")), "{programs:?}");
}
