//! `quern lsp`: a language server.
//!
//! One thread reads messages off the [`wire`] into the [`inbox`]. The [`server`] takes them out in
//! order, keeps the [`documents`] up to date and has the [`features`] answer. The compiler counts
//! in bytes and the protocol in lines and columns, and only [`text`] knows both.

mod capabilities;
mod documents;
mod features;
mod inbox;
mod params;
mod refusal;
mod server;
mod text;
mod wire;

use std::io;

use quern_driver::{Dialect, Language};

use inbox::Inbox;
use server::Server;

/// Says which extensions a document in each language has.
pub type Dialects<'a> = &'a dyn Fn(Language) -> Dialect;

/// Serves an editor on standard input and output, and gives the status to exit with.
pub fn serve(dialects: Dialects<'_>) -> io::Result<u8> {
    let inbox = Inbox::fed_by(|| wire::receive(&mut io::stdin().lock()));
    Server::new(&inbox, dialects).run()
}
