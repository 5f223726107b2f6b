//! `quern dap`: starts the debug adapter.

use crate::problem::Problem;

pub fn serve() -> Result<u8, Problem> {
    quern_dap::serve().map_err(|error| Problem::unwritable("standard output", error))?;
    Ok(0)
}
