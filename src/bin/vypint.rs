//! The `vypint` command.

fn main() -> std::process::ExitCode {
    quern_cli::vypint()
}
