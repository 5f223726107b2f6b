use quern_driver::Extension;

use super::*;

/// Each line is a program, then `=>` and part of its one corner's name, if it has one.
fn check(language: Language, table: &str) {
    let subject = Subject { language, extensions: Extension::ALL.to_vec() };
    let is_wrong = |line: &&str| {
        let (program, corner) = line.split_once(" => ").unzip();
        let found =
            open_corners(&program.unwrap_or(line).trim().replace(" | ", "\n"), "", &subject);

        found.len() != corner.iter().len()
            || found.iter().zip(corner).any(|(it, part)| !it.contains(part))
    };
    assert_eq!(table.lines().filter(is_wrong).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn vyplanguage() {
    check(
        Language::Vyp,
        r#"void main(void) { int a; a = 0 - 3; print((a) * 4 + a * a - 1, (string)(a + 1), 1.0 / 2.0); }
        void main(void) { print(1 / 0); }
        void main(void) { print(-7 / 2); } => rounded
        int f(void) { print(1); return 2; } void main(void) { print(f() + f()); } => order of operands
        int f(void) { print(1); return 2; } void main(void) { if (!(0 && f())) {} }
        int f(void) { print(1); return 2; } void main(void) { print(0 && f()); } => stop early
        void main(void) { print(1, 1 / 0); } => `print`
        void main(void) { print(4294967296 * 4294967296); } => 64 bits
        void main(void) { print(9223372036854775807 + 1); } => 64 bits
        void main(void) { print(1.0 / 0.0); } => float by zero
        void main(void) { print("a;b"); } => in a string
        int f(void) { print(1); return 2; } void main(void) { print(f(), 3); }
        int f(void) { print(1); return 2; } void main(void) { print(3, f()); } => `print`
        class A : Object {} void main(void) { Object o; A a; o = new A; a = (A)o; }
        class A : Object {} void main(void) { Object o; A a; o = new Object; a = (A)o; }
        class A : Object {} void main(void) { Object o; A a; a = (A)o; } => cast of null
        class A : Object { int x; } void main(void) { A a; print(a.x); } => when null
        class A : Object {} void main(void) { A a; a = new A; print(a.toString()); } => toString
        class A : Object { void A(void) { this.m(); } void m(void) {} } void main(void) {}
        class A : Object { void A(void) { this.m(); } void m(void) {} } class B : A { void m(void) {} } void main(void) {} => virtual
        void main(void) { int a; a = "x"; }
        void main(void) { print(007); } => status"#,
    );
}

#[test]
fn vc() {
    check(
        Language::Vc,
        "int main() { int i, j; for (i = 0; i < 2; i = i + 1) { j = i; putInt(j); } return 0; }
        int main() { int i; if (true) i = 1; else return 0; putInt(i); }
        int main() { int i; if (true) i = 1; putInt(i); } => uninitialised
        int main() { int i; boolean b = false && (i = 1) > 0; putInt(i); } => uninitialised
        int main() { int i; i = i + true; }
        int f() { putLn(); } int main() { f(); } => missing
        int main() { int a[1]; putInt(a[0]); } => uninitialised
        int main() { int a[1]; a[1] = 0; } => fault
        int g = -1; int main() { putInt(g); }
        int swap; int main() { return 0; } => Jasmin
        int f() { return 1; } int main() { return f(); } => result",
    );
}

#[test]
fn parl() {
    check(
        Language::Parl,
        "let a:int[] = [4, 2]; __print a[0] / a[1] + 3 * (-2) - 1; __print 1.0 / 4.0; __print 6 / 2 as float;
        let a:int = 7; __print a / 2; => remainder
        __print 7 / 2 as float; => remainder
        __print 1 / 0; => fault
        __print 4294967296 * 4294967296; => 53 bits
        __print -2 + 5; => reach
        for (let i:int = 0; i < 1; i = i + 1) {} let i:int = 2; => again
        fun f() -> int { __print 1; return 1; } __print f() + 1;
        fun f() -> int { __print 1; return 1; } __print f() + f(); => order
        let a:int[3] = [0]; => fill
        let a:int = 1; fun f() -> int { return a; } => top-level
        fun f() -> int { __print 1; }",
    );
}

#[test]
fn ippecode() {
    check(
        Language::IppeCode,
        "DIV a 7 2 | PRINT a
        SUB a 9 1 | DIV a a 3
        DIV a -7 2 | PRINT a => rounds
        JUMP @nowhere
        LEN a \"b\" => optional
        JUMPIFEQ @nowhere 1 2 => missing label",
    );
}
