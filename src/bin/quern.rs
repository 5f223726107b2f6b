//! The `quern` command.

#[path = "../cli/mod.rs"]
pub mod cli;

use mimalloc::MiMalloc;
use quern_vm::LargeFromSystem;

/// A build makes millions of small allocations on several threads.
#[global_allocator]
static ALLOCATOR: LargeFromSystem<MiMalloc> = LargeFromSystem(MiMalloc);

fn main() -> std::process::ExitCode {
    cli::main()
}
