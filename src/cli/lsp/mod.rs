//! `quern lsp`: a language server.
//!
//! One thread reads messages off the [`wire`] into the [`inbox`]. The [`server`] takes them out in
//! order, keeps the [`documents`] up to date and has the [`features`] answer. The compiler counts
//! in bytes and the protocol in lines and columns, and only [`text`] knows both.

mod capabilities;
mod documents;
mod features;
mod inbox;
mod refusal;
mod server;
mod text;
mod wire;

use std::io;

use super::input::ExtensionArgs;
use super::problem::Problem;
use inbox::Inbox;
use server::Server;

#[derive(clap::Args)]
pub struct Args {
    /// Changes nothing, but some editors pass it
    #[arg(long)]
    stdio: bool,
    /// The editor's process. Changes nothing: the server ends when its input does
    #[arg(long = "clientProcessId", value_name = "PID")]
    client_process_id: Option<u32>,
    #[command(flatten)]
    extensions: ExtensionArgs,
}

pub fn serve(args: &Args) -> Result<u8, Problem> {
    let inbox = Inbox::fed_by(|| wire::receive(&mut io::stdin().lock()));
    Server::new(&inbox, &args.extensions).run()
}
