//! Shell one-liners stand in for students' compilers.

use std::fs;

use quern_driver::vc;

use super::*;
use crate::reference;

const PRINTS_ONE: &str = "void main(void) { print(1); }";
const VC_PRINTS: &str = "int main() { putIntLn(getInt() + 1); putFloat(2.0e-3 * 3); return 0; }\n";

fn examiner(language: Language, role: Role, command: &str) -> Examiner {
    let subject = Subject { language, extensions: Vec::new() };
    let (timeout, stop) = (Duration::from_secs(60), Arc::default());
    let command = command.into();
    Examiner::new(Setup { subject, role, command, timeout, jobs: 2, is_strict: false, stop })
        .unwrap()
}

fn case(language: Language, program: &str) -> Case {
    let expected = reference::expect(program, "41\n", language.into()).unwrap();
    Case { program: program.into(), language, input: "41\n".into(), expected }
}

/// The failure's kind and symptom, or "passed".
fn outcome(examiner: &Examiner, case: &Case) -> String {
    match examiner.try_one(case).unwrap() {
        Some(failure) => format!("{} {}", failure.kind.name(), failure.symptom).trim_end().into(),
        None => "passed".into(),
    }
}

#[track_caller]
fn check(language: Language, role: Role, program: &str, commands: &[(&str, &str)]) {
    for (command, expected) in commands {
        let examiner = examiner(language, role, command);
        assert_eq!(outcome(&examiner, &case(language, program)), *expected, "{command}");
    }
}

fn printing(text: &str) -> String {
    shell::substitute("printf %s {text}", &[("{text}", text)])
}

fn target_code(language: Language, program: &str) -> String {
    reference::target_code(program, language.into()).unwrap()
}

fn traceback(statement: &str, error: &str) -> String {
    let head = "Traceback (most recent call last):\n  File \"/a/b.py\", line 3, in f";
    printing(&format!("{head}\n    {statement}\n{error}\n")) + " >&2; exit 1"
}

#[test]
fn placeholders_stay_text_in_any_quotes() {
    let value = "a b'\"$(echo no)`x`\\{name}";
    let line = r#"printf '%s\n' {in} "{in}" '{in}' \"{name}.vc"#;
    let line = shell::substitute(line, &[("{in}", value), ("{name}", "n")]);
    let printed = shell::command(&line).output().unwrap().stdout;
    assert_eq!(String::from_utf8(printed).unwrap(), format!("{value}\n{value}\n{value}\n\"n.vc\n"));
}

#[test]
fn a_valid_vyplanguage_program() {
    let commands = [
        ("echo WRITEI 1 > {out}; echo done", "passed"),
        ("cat; echo WRITEI 1 > {dir}/other; mkfifo {dir}/pipe", "passed"),
        ("sleep 600 & yes | head -c 20000000 >&2; echo WRITEI 1", "passed"),
        ("echo WRITEI 2", "wrong-output"),
        ("echo 'WRITEI $1'", "bad-code never-written at WRITEI"),
        ("echo WRITE 1", "bad-code unknown-instruction at WRITE"),
        ("echo LABEL a; echo JUMP a", "timed-out endless code"),
        ("echo \"error 3: near 'x'\" >&2; exit 12", "rejected error near"),
        ("kill -SEGV $$", "crashed a segmentation fault"),
        (&traceback("a.b", "KeyError: 'x'"), "crashed KeyError b.py, line 3, in f"),
    ];
    check(Language::Vyp, Role::Compiler, PRINTS_ONE, &commands);
}

#[test]
fn what_only_our_machine_runs_is_not_portable() {
    let examiner = examiner(Language::Vyp, Role::Compiler, r##"echo 'WRITES "#"'"##);
    let case = case(Language::Vyp, r##"void main(void) { print("#"); }"##);
    assert!(outcome(&examiner, &case).starts_with("not-portable"));
}

#[test]
fn vyplanguage_statuses_count() {
    let commands =
        [("exit 12", "passed"), ("exit 2", "wrong-status exits 2 for 12"), ("true", "accepted")];
    check(Language::Vyp, Role::Compiler, "void main(void) {", &commands);
    let commands =
        [("echo 'DIVI $0, 1, 0'", "passed"), (": > {out}", "wrong-status exits 0 for 27")];
    check(Language::Vyp, Role::Compiler, "void main(void) { int a; a = 1 / a; }", &commands);
}

#[test]
fn a_command_that_hangs_is_ended_with_its_children() {
    let mut examiner = examiner(Language::Vyp, Role::Compiler, "sleep 600 & yes");
    examiner.caller.setup.timeout = Duration::from_millis(100);
    assert_eq!(outcome(&examiner, &case(Language::Vyp, PRINTS_ONE)), "timed-out the command hangs");
}

#[test]
fn a_missing_command_or_an_interruption_halts() {
    let examiner = examiner(Language::Vyp, Role::Compiler, "./no-such-compiler {in}");
    let case = case(Language::Vyp, PRINTS_ONE);
    assert!(matches!(examiner.try_all(&[&case; 5]), Err(Halt::CannotStart(_))));
    examiner.caller.setup.stop.store(true, Ordering::Relaxed);
    assert!(matches!(examiner.try_all(&[&case]), Err(Halt::Interrupted)));
}

#[test]
fn outcomes_keep_the_order_of_their_cases() {
    let examiner = examiner(Language::Vyp, Role::Compiler, "echo WRITEI 1");
    let cases = [PRINTS_ONE, "void main(void) {}"].map(|it| case(Language::Vyp, it));
    let outcomes = examiner.try_all(&[&cases[0], &cases[1], &cases[0]]).unwrap();
    assert_eq!(outcomes.iter().map(Option::is_some).collect::<Vec<_>>(), [false, true, false]);
    assert_eq!(examiner.calls(), 3);
}

#[test]
fn parl_is_judged_by_its_log_and_pixels() {
    let program = "__print 1.5; __write 1, 2, #ff0000;";
    let code = target_code(Language::Parl, program);
    let chatty = printing(&format!("Parsing...\n{code}\n=====\nAll done\n"));
    let other = printing(&target_code(Language::Parl, &program.replace("1, 2", "2, 1")));
    let commands = [(&*chatty, "passed"), (&other, "wrong-output pixels"), ("true", "rejected")];
    check(Language::Parl, Role::Compiler, program, &commands);
}

#[test]
fn any_deliberate_rejection_of_parl_passes() {
    let commands = [
        ("true", "passed"),
        ("echo Type error; echo .main; echo halt", "passed"),
        (&traceback("raise TypeError(m)", "TypeError: no"), "passed"),
        (&traceback("a + b", "TypeError: no"), "crashed TypeError b.py, line 3, in f"),
        ("echo No errors; echo .main; echo halt", "accepted"),
        ("echo 0 errors; echo .main; echo halt", "accepted"),
        ("echo 'Done (0 errors)'; echo .main; echo halt", "accepted"),
        ("echo 10 errors; echo .main; echo halt", "passed"),
        ("echo 1:0 error; echo .main; echo halt", "passed"),
    ];
    check(Language::Parl, Role::Compiler, "let a:int = true;", &commands);
}

#[test]
fn ippecode_xml_is_compared_as_a_tree() {
    let xml = "ok\n<program>\n<tac order='1' opcode='PRINT'><src1 type='variable'>a</src1></tac></program>";
    let commands = [
        (&*printing(xml), "passed"),
        (&(printing(xml) + " > {out}.xml"), "passed"),
        (&printing(&xml.replace("src1", "dst")), "wrong-output name of <dst>"),
        (&printing(&xml.replace("</tac>", "")), "bad-code invalid-xml"),
    ];
    check(Language::IppeCode, Role::Compiler, "PRINT a\n", &commands);
}

#[test]
fn an_interpreter_gets_xml_and_input() {
    let commands = [
        ("grep -q '<tac' {in} && cat", "passed"),
        ("echo hello; cat > {out}", "passed"),
        ("echo 1", "wrong-output"),
    ];
    check(Language::IppeCode, Role::Interpreter, "READINT a\nPRINTLN a\n", &commands);
    let commands = [("exit 24", "passed"), ("true", "wrong-status exits 0 for 24")];
    check(Language::IppeCode, Role::Interpreter, "PRINT a\n", &commands);
}

#[test]
fn the_solution_of_each_stage_passes() {
    use Assignment::*;
    for assignment in [Scanner, Recogniser, Parser, Checker] {
        for program in [VC_PRINTS, "int main() { int a = {1}; b; }\n", "int \"a\n"] {
            let solution = printing(&vc::solve(assignment, "", program).unwrap().text);
            check(Language::Vc, Role::Stage(assignment), program, &[(&solution, "passed")]);
        }
        let examiner = examiner(Language::Vc, Role::Stage(assignment), "true");
        assert!(outcome(&examiner, &case(Language::Vc, VC_PRINTS)).starts_with("wrong-output"));
    }
}

#[test]
fn a_checker_needs_only_the_first_error() {
    let commands = [
        ("echo 'ERROR: *5: identifier undeclared here'", "passed"),
        ("echo Compilation was successful.", "accepted *5: identifier undeclared"),
    ];
    check(Language::Vc, Role::Stage(Assignment::Checker), "int main() { b; break; }", &commands);
}

#[test]
#[ignore = "needs a JDK and Jasmin"]
fn jasmin_runs_on_one_jvm() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let command = format!("sed s,CLASS,{{dir}}/{{name}}, {} > {{out}}", file.path().display());
    let examiner = examiner(Language::Vc, Role::Compiler, &command);
    let class = |body: &str| {
        let head = ".class public CLASS\n.super java/lang/Object";
        let main = ".method public static main([Ljava/lang/String;)V\n.limit stack 2";
        format!("{head}\n{main}\n{body}\nreturn\n.end method\n")
    };
    let right = "invokestatic VC/lang/System/getInt()I\niconst_1\niadd\n\
        invokestatic VC/lang/System/putIntLn(I)V\n\
        ldc 0.002\nldc 3.0\nfmul\ninvokestatic VC/lang/System/putFloat(F)V";
    let codes = [
        (class(right), "passed"),
        (class(""), "wrong-output"),
        (class("L:\ngoto L"), "timed-out"),
        (class("pop"), "bad-code Unable to pop"),
        (class("no such thing"), "bad-code"),
        (class("iconst_1\niconst_0\nidiv"), "bad-code java.lang.ArithmeticException"),
        (class(&format!("{right}\nldc \"\\\\\"")), "not-portable"),
        (target_code(Language::Vc, "int main() { return 1 / 0; }"), "wrong-output"),
        (target_code(Language::Vc, VC_PRINTS), "passed"),
    ];
    for (code, expected) in codes {
        fs::write(&file, &code).unwrap();
        let outcome = outcome(&examiner, &case(Language::Vc, VC_PRINTS));
        assert!(outcome.starts_with(expected), "{outcome}\n{code}");
    }
}
