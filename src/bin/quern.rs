//! The `quern` command.

use mimalloc::MiMalloc;
use quern_driver::LargeFromSystem;

/// A build makes millions of small allocations on several threads.
#[global_allocator]
static ALLOCATOR: LargeFromSystem<MiMalloc> = LargeFromSystem(MiMalloc);

fn main() -> std::process::ExitCode {
    quern_cli::quern()
}
