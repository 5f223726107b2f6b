//! Writes the large program and its twin in C to two files. `benches/rebuild` compiles and runs this.

#[path = "mod.rs"]
mod generate;

use std::error::Error;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, functions, source, twin] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: write FUNCTIONS SOURCE TWIN".into());
    };
    fs::write(source, generate::program(functions.parse()?))?;
    fs::write(twin, generate::twin_in_c(functions.parse()?))?;
    Ok(())
}
