//! Machine code fails, stops and runs out of room just as the interpreter does.

use std::io::{self, Write};
use std::time::Duration;

use quern::{Compiler, Engine, Error, Language, Program};

const ENGINES: [Engine; 3] = [Engine::Vm, Engine::Jit, Engine::Auto];

fn program(name: &str, text: &str) -> Program {
    let mut compiler = Compiler::new();
    compiler.set_file(name, text, Language::detect(name, text).unwrap()).unwrap();
    compiler.program(name).unwrap()
}

/// The output and the error's text, which must be the same on every engine.
fn outcome(program: &Program) -> String {
    let [vm, others @ ..] = ENGINES.map(|engine| {
        let mut output = Vec::new();
        let result = program.runner().engine(engine).output(&mut output).run();
        String::from_utf8(output).unwrap()
            + &result.err().map(|it| it.to_string()).unwrap_or_default()
    });
    others.iter().for_each(|other| assert_eq!(other, &vm));
    vm
}

#[test]
fn an_error_in_a_hot_inlined_call_has_its_line_and_its_callers() {
    for (expression, message) in [
        ("9 / (30000 - n)", "division by zero"),
        ("pick(n).size", "null reference"),
        ("pick(n).twice()", "null reference"),
        ("((Box) any(n)).size", "cannot cast an object of class `Object` to `Box`"),
    ] {
        let text = format!(
            "class Box : Object {{ int size; int twice(void) {{ return 2 * this.size; }} }}
             Box pick(int n) {{ Box box; if (n < 30000) {{ box = new Box; }} return box; }}
             Object any(int n) {{ if (n < 30000) {{ return new Box; }} return new Object; }}
             int inner(int n) {{ return {expression}; }}
             int outer(int n) {{ return inner(n) + 1; }}
             void main(void) {{ int n, sum; while (1) {{ sum = sum + outer(n); n = n + 1; }} }}"
        );
        let shown = outcome(&program("a.vyp", &text));
        for words in
            [message, "in inner, at a.vyp:4:", "in outer, at a.vyp:5:", "in main, at a.vyp:6:"]
        {
            assert!(shown.contains(words), "no `{words}` in:\n{shown}");
        }
    }
}

#[test]
fn a_hot_loop_that_runs_off_its_array_names_the_index() {
    let text = "int a[20000]; int main() { int i; for (i = 0; ; i = i + 1) a[i] = i; return 0; }";
    let shown = outcome(&program("a.vc", text));
    assert!(shown.contains("index 20000 is out of range for an array of length 20000"), "{shown}");
}

#[test]
fn a_recursion_too_deep_for_the_native_stack_keeps_its_values() {
    let text = "int down(int n, string s) {
                    if (n == 0) { return 0; }
                    return down(n - 1, (string) (n + 10000000)) + length(s) + n;
                }
                void main(void) { print(down(1000000, \"\")); }";
    assert_eq!(outcome(&program("a.vyp", text)), "500008499992");
}

#[test]
fn limits_end_every_engine_with_status_30() {
    let class = "class Node : Object { Node next; }";
    for (body, message) in [
        ("main();", "stack overflow"),
        (
            "Node all, one; while (1) { one = new Node; one.next = all; all = one; }",
            "out of memory",
        ),
        ("string s = \"ab\"; while (1) { s = s + s; }", "out of memory"),
    ] {
        let program = program("a.vyp", &format!("{class} void main(void) {{ {body} }}"));
        for engine in ENGINES {
            let error = program.runner().engine(engine).max_memory(4 << 20).run().unwrap_err();
            assert_eq!(error.exit_status(), 30);
            assert!(error.to_string().contains(message), "{engine:?}: {error}");
        }
    }
}

#[test]
fn a_timeout_ends_loops_and_recursions_without_loops() {
    let wide = "int f(int n) { if (n < 2) { return n; } return f(n - 1) + f(n - 2); }";
    for body in ["while (1) {}", "print(f(200));"] {
        let program = program("a.vyp", &format!("{wide} void main(void) {{ {body} }}"));
        for engine in ENGINES {
            let outcome = program.runner().engine(engine).timeout(Duration::from_millis(200)).run();
            assert!(outcome.unwrap_err().to_string().contains("out of time"), "{engine:?}");
        }
    }
}

#[test]
fn a_panic_in_the_callers_writer_passes_through_machine_code() {
    struct Broken;
    impl Write for Broken {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            panic!("broken writer")
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let program = program("a.vyp", "void main(void) { while (1) { print(1); } }");
    let outcome = program.runner().engine(Engine::Jit).output(Broken).run();
    assert!(matches!(outcome, Err(Error::Internal(message)) if message == "broken writer"));
}

#[test]
fn small_parts_of_large_strings_do_not_keep_them_alive() {
    let text = "class Part : Object { Part next; string text; }
                void main(void) {
                    string large = \"0123456789\";
                    while (length(large) < 100000) { large = large + large; }
                    Part all;
                    for (int i = 0; i < 200; i = i + 1) {
                        Part one = new Part;
                        one.text = subStr((string) i + large + large, 0, 100);
                        one.next = all;
                        all = one;
                    }
                    print(length(all.next.text));
                }";
    program("a.vyp", text).runner().max_memory(8 << 20).run().unwrap();
}

#[test]
fn a_function_too_large_to_compile_runs_its_hot_loop_and_its_callees() {
    let steps = "sum = next(sum) * 3;".repeat(3000);
    let text = format!(
        "int next(int n) {{ return n / 4 + 1; }}
         void main(void) {{ int i, sum; while (i < 20000) {{ i = i + 1; }} {steps} print(i + sum); }}"
    );
    assert_eq!(outcome(&program("a.vyp", &text)), "20003");
}
