//! The `vypcomp` command.

/// A build makes millions of small allocations on several threads.
#[global_allocator]
static ALLOCATOR: quern_driver::Mimalloc = quern_driver::Mimalloc;

fn main() -> std::process::ExitCode {
    quern_cli::vypcomp()
}
