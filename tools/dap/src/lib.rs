//! `quern dap`: a debug adapter, through which an editor drives [`quern_driver::debug`].
//!
//! One thread reads the messages of the [`client`], which are those of the [`protocol`]. The
//! [`adapter`] answers them in order, and between two of them lets the program run for a moment. A
//! [`launch`] compiles the program, a [`session`] is one run of it, and the [`breakpoints`] last
//! from one session to the next.

mod adapter;
mod breakpoints;
mod client;
mod launch;
mod protocol;
mod session;

use std::io;

/// Serves an editor on standard input and output, until it disconnects or closes the input.
pub fn serve() -> io::Result<()> {
    adapter::Adapter::new(client::Client::connect()?).run()
}
