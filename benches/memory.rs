//! The memory that a `Compiler` holds through a long session of edits that keep inventing names
//! and literals. Fails if it grows past 1.5 times the early figure plus 5 MB.

mod generate;

use std::alloc::System;

use cap::Cap;
use quern::{Compiler, Language};

#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

const EARLY: usize = 100;
const LATE: usize = 10_000;

fn main() {
    let unchanged = generate::program(10);
    let before = ALLOCATOR.allocated();
    let mut compiler = Compiler::new();
    let (mut early, mut late, mut most) = (0, 0, 0);
    for edit in 1..=LATE {
        compiler.set_file("a.vyp", &(invented(edit) + &unchanged), Language::Vyp).unwrap();
        compiler.target_code("a.vyp").unwrap();
        compiler.program("a.vyp").unwrap();
        late = ALLOCATOR.allocated() - before;
        most = most.max(late);
        if edit == EARLY {
            early = late;
        }
    }
    let bound = early * 3 / 2 + 5_000_000;
    println!("after {EARLY} edits: {early} bytes");
    println!("after {LATE} edits: {late} bytes");
    println!("most after any edit: {most} bytes, of {bound} allowed");
    assert!(most <= bound, "the compiler keeps too much of what edits leave behind");
}

/// Definitions in which every name and literal is new.
fn invented(n: usize) -> String {
    format!(
        "class Class_{n} : Object {{
    int field_{n};
    string method_{n}(int parameter_{n}) {{ this.field_{n} = parameter_{n}; return \"text {n}\"; }}
}}
void function_{n}(void) {{
    Class_{n} local_{n} = new Class_{n};
    print(local_{n}.method_{n}({n}), {n}.5);
}}
"
    )
}
