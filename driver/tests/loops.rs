//! In bytecode, each loop has one header and one backward jump, whatever its shape in the source.

use quern_driver::{Compiler, Engine, Language, Stage};

/// How many loops each becomes, and what it leaves in `n`. An arm that goes straight back to the
/// test that chose it is a loop of its own.
const LOOPS: [(&str, usize, i32); 12] = [
    ("while (i < k) { if (i > 2) n = n + 2; else n = n + 1; i = i + 1; }", 1, 11),
    ("while (i < k) { i = i + 1; if (i == 2) { n = n + 10; continue; } n = n + 1; }", 1, 16),
    ("while (i < k && n * 2 < 9) { i = i + 1; n = n + 2; }", 1, 6),
    ("while (i < k || n * 2 < 19) { i = i + 1; n = n + 1; }", 1, 10),
    ("while (true) { if (n > k) break; n = n + 3; }", 1, 9),
    ("for (i = 0; i < 9; i = i + 1) { if (i < k) n = n + 1; else n = n + 10; }", 1, 27),
    ("for (i = 0; i < 9; i = i + 1) { if (i > 0) n = n + 1; n = n * 2; }", 1, 510),
    ("for (i = 0; i < 3; i = i + 1) { while (n * 2 < k) n = n + 1; k = k + 4; }", 2, 8),
    ("for (i = 0; i < 3; i = i + 1) { while (n < k) n = n + 1; k = k + 4; }", 2, 15),
    ("while (true) { i = i + 1; if (i > 3) break; while (n < k * i) n = n + 1; }", 2, 21),
    ("while (true) { if (n < k) n = n + 2; else { k = k + 3; if (k > 20) break; } }", 2, 20),
    ("while (i < k) { i = i + 1; while (true) { n = n + 1; if (n > i * 2) break; } }", 2, 15),
];

/// The address and the target of each jump.
fn jumps(bytecode: &str) -> Vec<(usize, usize)> {
    let jump = |line: &str| {
        let (instruction, target) = line.split_once('@')?;
        Some((instruction.split_whitespace().next()?.parse().ok()?, target.parse().ok()?))
    };
    bytecode.lines().filter_map(jump).collect()
}

#[test]
fn loops_are_regular_and_keep_their_meaning() {
    for (statement, count, result) in LOOPS {
        let text = format!(
            "int f(int i, int k, int n) {{ {statement} return n; }}
             int main() {{ putInt(f(0, 7, 0)); return 0; }}"
        );
        let mut compiler = Compiler::new();
        compiler.set_file("a", &text, Language::Vc).unwrap();
        let bytecode = compiler.show("a", Stage::Bytecode).unwrap();
        let jumps = jumps(&bytecode);
        let loops: Vec<_> = jumps.iter().filter(|(from, to)| to <= from).collect();
        assert_eq!(loops.len(), count, "{statement}\n{bytecode}");
        for &&(end, header) in &loops {
            for &(from, to) in &jumps {
                let is_side_entry = header < to && to <= end && !(header..=end).contains(&from);
                let is_second_way_back = to == header && header <= from && from != end;
                assert!(!is_side_entry && !is_second_way_back, "{statement}\n{bytecode}");
            }
        }
        let mut output = Vec::new();
        let program = compiler.program("a").unwrap();
        program.runner().engine(Engine::Vm).output(&mut output).run().unwrap();
        assert_eq!(String::from_utf8(output).unwrap(), result.to_string(), "{statement}");
    }
}
