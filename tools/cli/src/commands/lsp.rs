//! `quern lsp`: starts the language server.

use crate::options::language::ExtensionArgs;
use crate::problem::Problem;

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
    quern_lsp::serve(&|language| args.extensions.dialect(language))
        .map_err(|error| Problem::unwritable("standard output", error))
}
