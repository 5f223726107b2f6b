//! The one question about signals that the commands cannot ask in safe code.

use std::ffi::c_int;
use std::{mem, ptr};

/// Whether the process ignores `signal`, as it does a hang-up under `nohup`.
#[allow(unsafe_code)]
pub fn is_signal_ignored(signal: c_int) -> bool {
    // SAFETY: All zeros are a valid `sigaction`. Without a new action, the call only reads the
    // current one, and writes it to memory that we own.
    unsafe {
        let mut current: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut current) == 0
            && current.sa_sigaction == libc::SIG_IGN
    }
}
