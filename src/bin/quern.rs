//! The `quern` command.

use quern_driver::{LargeFromSystem, Mimalloc};

/// A build makes millions of small allocations on several threads.
#[global_allocator]
static ALLOCATOR: LargeFromSystem<Mimalloc> = LargeFromSystem(Mimalloc);

fn main() -> std::process::ExitCode {
    quern_cli::quern()
}
