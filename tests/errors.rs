//! Each program in `errors/` has a snapshot beside it: its messages, as a user sees them.
//!
//! To add one, write the program and run `INSTA_UPDATE=always cargo test --test errors`.

mod common;

use common::Case;
use quern::Style;

#[test]
fn messages_match_their_snapshots() {
    for case in Case::all("errors") {
        let report = case.compiler().check(&case.name).unwrap();
        let shown = format!("{}exit status {}", report.render(Style::Plain), report.exit_status());
        let mut settings = insta::Settings::new();
        settings.set_snapshot_path(case.path.parent().unwrap());
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        let name = case.path.file_stem().unwrap().to_str().unwrap();
        settings.bind(|| insta::assert_snapshot!(name, shown));
    }
}
