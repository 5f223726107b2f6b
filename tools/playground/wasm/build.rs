//! Gives the module as much stack as a main thread has natively. The linker's default is 1 MiB.

#![allow(clippy::disallowed_macros, reason = "a build script speaks to cargo by printing")]

fn main() {
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        println!("cargo::rustc-link-arg-cdylib=-zstack-size={}", 8 << 20);
    }
}
