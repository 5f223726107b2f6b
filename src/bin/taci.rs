//! The `taci` command.

fn main() -> std::process::ExitCode {
    quern_cli::taci()
}
