//! The manual keeps up with the code.

const SOURCES: [&str; 7] = [
    include_str!("../db/src/code.rs"),
    include_str!("../vm/src/vypcode/problem.rs"),
    include_str!("../driver/src/failure.rs"),
    include_str!("../driver/src/target/ippe.rs"),
    include_str!("../driver/src/target/parir.rs"),
    include_str!("../driver/src/target/vypcode.rs"),
    include_str!("../tools/cli/src/problem.rs"),
];

#[test]
fn every_diagnostic_code_is_listed() {
    let pages =
        [include_str!("../docs/diagnostics.md"), include_str!("../docs/vypcode-machine.md")];
    let is_code = |text: &&str| {
        text.contains('-') && text.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-')
    };
    for source in SOURCES {
        let codes: Vec<_> = source.split('"').filter(is_code).collect();
        assert!(!codes.is_empty());
        for code in codes {
            assert!(pages.iter().any(|page| page.contains(&format!("`{code}`"))), "{code}");
        }
    }
}
