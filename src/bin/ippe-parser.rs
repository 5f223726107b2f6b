//! The `ippe-parser` command.

fn main() -> std::process::ExitCode {
    quern_cli::ippe_parser()
}
