//! Runs VC on the JVM. What needs `jasmin` and `java` is ignored unless asked for, as `.ci/run` does.

// The ban on files and the terminal is for the library, not for its tests.
#![allow(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]

#[expect(dead_code, reason = "the other tests use the rest")]
#[path = "../../tests/common/mod.rs"]
mod common;

use std::fs::{self, File};
use std::process::Command;

use common::Case;
use quern::{Compiler, Error, Language};

#[test]
#[ignore = "needs Jasmin and Java"]
fn programs_do_the_same_on_the_jvm() {
    let mut cases = Case::all("programs");
    cases.retain(|case| Language::detect(&case.path, &case.text) == Some(Language::Vc));
    assert!(!cases.is_empty());
    for case in cases {
        assert_same(&case.name, &case.text, &[&case.beside("in").unwrap_or_default()]);
    }
}

#[test]
#[ignore = "needs Jasmin and Java"]
fn floats_are_printed_alike() {
    let scattered = (0..20_000_u32).map(|index| index.wrapping_mul(0x9e37_79b9));
    let powers_of_two = (0..512).map(|exponent| exponent << 23);
    let floats = scattered.chain(powers_of_two).chain(1..99).map(f32::from_bits);
    let words: Vec<_> = floats.map(|it| format!("{it:e} ").replace("inf", "Infinity")).collect();
    assert_same("echo", "int main() { for (;;) putFloatLn(getFloat()); }", &[&words.concat()]);

    let constants = "7.038531e-26 1e-45 -0.0 0.0/0.0 1.0/0.0 -1.0/0.0 2e-3 1e7 3.4028235e38";
    let prints: Vec<_> = constants.split(' ').map(|it| format!("putFloatLn({it});")).collect();
    assert_same("constants", &format!("int main() {{ {} }}", prints.concat()), &[""]);
}

#[test]
#[ignore = "needs Jasmin and Java"]
fn the_same_words_are_numbers() {
    let text = "int main() { for (;;) { putIntLn(getInt()); putFloatLn(getFloat()); } }";
    let good = "\u{feff}+7 5.\r\n-2147483648\t.5E+1 010 -NaN 0 1e99";
    assert_same("words", text, &[good, "2147483648", "٣", "1.0", "1 1f", "1 0x1p0", "1 inf"]);
    let utf_16: Vec<u8> = good.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_same("words", text, &[utf_16]);
}

#[test]
#[ignore = "needs Jasmin and Java"]
fn errors_keep_the_output_and_have_their_status() {
    let text = "int down(int n) { if (n == 0) return 0; return down(n - 1) + 1; }
        int main() {
            int a[1], n = getInt();
            putIntLn(down(1000000)); 1 / n; a[n / 2]; putInt(down(n));
        }";
    assert_same("errors", text, &["0", "2", "-1", "1"]);
}

#[test]
#[ignore = "needs Jasmin and Java"]
fn awkward_names_long_strings_and_far_jumps_work() {
    let text = format!(
        r#"int pop = 1, from[2]; float to;
        void run() {{ putString("{}"); }} void wait() {{}} void finalize() {{}} int swap() {{ return 2; }}
        int main() {{
            int i, x = getInt();
            run(); wait(); finalize();
            for (i = 0; i < 3; i = i + 1) if (i != pop) {{ {} }}
            putInt(x + swap() + from[1]); putFloat(to);
        }}"#,
        r#"§😀\"\'\\u0041\b;\n"#.repeat(9_000),
        "x = x * x + i; putInt(x);".repeat(5_000),
    );
    assert_same("names", &text, &["3"]);
}

#[test]
fn what_the_jvm_cannot_hold_is_refused_with_the_reason() {
    let each = |count, text: fn(usize) -> String| (0..count).map(text).collect::<String>();
    let programs = [
        (format!("void f() {{ {} }}", "putInt(1);".repeat(17_000)), "bytes of code"),
        (format!("void f({}int z) {{}}", each(255, |n| format!("int p{n}, "))), "256 parameters"),
        (each(22_000, |n| format!("void f{n}() {{}}\n")), "constant pool"),
    ];
    for (text, reason) in programs {
        let compiler = compiler("a.vc", &(text + "\nint main() {}"));
        let Err(Error::Rejected(report)) = compiler.target_code("a.vc") else { panic!("{reason}") };
        assert_eq!(report.exit_status(), 15);
        assert!(report.to_string().contains(reason), "{report}");
    }
}

#[test]
fn the_class_is_named_at_no_cost_and_has_only_the_routines_in_use() {
    let mut compiler = compiler("src/gcd.vc", "int main() { putInt(1); }");
    let code = compiler.target_code("src/gcd.vc").unwrap();
    assert!(code.starts_with(".class public gcd\n"));
    assert!(code.contains("io$print(I)V") && !code.contains("io$read"));
    compiler.take_executed();
    let mut both = code.clone();
    compiler.append_target_code("src/gcd.vc", "Other", &mut both).unwrap();
    assert_eq!(both.strip_prefix(&code), Some(&*code.replace("gcd", "Other")));
    assert_eq!(compiler.take_executed().emit, 0);
}

#[test]
fn the_class_keeps_to_what_jasmin_1_06_reads() {
    let (name, long) = ("f".repeat(70_000), "x".repeat(2_000));
    let text = format!(
        r#"int {name}g; void {name}a() {{ {name}g = 1; }} void {name}b() {{ putString("{long}"); }}
        int main() {{
            {name}a(); {name}b(); putString("C:\\ř");
            putFloat(-2.5); putFloat(1e-45); putFloat(3.4028235e38);
        }}"#
    );
    let code = compiler("a.vc", &text).target_code("a.vc").unwrap();
    let lines = code.lines().filter(|line| !line.starts_with(';'));
    assert!(lines.flat_map(str::split_whitespace).all(|token| token.len() <= 512));
    assert!(code.contains(r#"ldc "C:\134\305\231""#));
    assert!(code.contains("ldc 2.5\n    fneg\n"));
    assert!(
        code.contains("ldc 1.4012984643248171E-45") && code.contains("ldc 3.4028234663852886E38")
    );
    let methods: Vec<_> = code.lines().filter(|line| line.contains("static fff")).collect();
    assert!(methods.len() == 2 && methods[0] != methods[1]);
}

fn compiler(name: &str, text: &str) -> Compiler {
    let mut compiler = Compiler::new();
    compiler.set_file(name, text, Language::Vc).unwrap();
    compiler
}

/// On each input, the JVM must print what the VM prints and exit as it does.
fn assert_same(name: &str, text: &str, inputs: &[impl AsRef<[u8]>]) {
    let (compiler, folder) = (compiler(name, text), tempfile::tempdir().unwrap());
    let command = |program, argument| {
        let mut command = Command::new(program);
        command.arg(argument).current_dir(&folder).env("LC_ALL", "C").env("CLASSPATH", ".");
        command
    };
    let (mut code, input_file) = (String::new(), folder.path().join("input"));
    compiler.append_target_code(name, "Main", &mut code).unwrap();
    fs::write(folder.path().join("Main.j"), code).unwrap();
    let assembled = command("jasmin", "Main.j").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&assembled.stderr), "", "{name}");

    let program = compiler.program(name).unwrap();
    for input in inputs {
        let mut output = Vec::new();
        let outcome = program.runner().input(input.as_ref()).output(&mut output).run();
        let status = outcome.map_or_else(|error| error.exit_status(), |()| 0);

        fs::write(&input_file, input).unwrap();
        let jvm = command("java", "Main").stdin(File::open(&input_file).unwrap()).output().unwrap();
        let message = String::from_utf8_lossy(&jvm.stderr);
        assert_eq!(jvm.status.code(), Some(status.into()), "{name}: {message}");
        assert_eq!(message.contains("error: "), status != 0, "{name}: {message}");
        let (found, expected) = (String::from_utf8(jvm.stdout), String::from_utf8(output));
        let (found, expected) = (found.unwrap(), expected.unwrap());
        let difference = found.lines().zip(expected.lines()).find(|(jvm, vm)| jvm != vm);
        assert!(found == expected, "{name}: {difference:?}");
    }
}
