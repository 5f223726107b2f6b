//! Lists the data files in `suites/`, so that adding one takes no change to the code.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=suites");
    let root = Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("suites");
    let name = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let mut list = String::new();
    for folder in sorted_entries(&root)?.iter().filter(|path| path.is_dir()) {
        for file in sorted_entries(folder)? {
            let stem = name(&file);
            let topic = stem.trim_start_matches(|it: char| it.is_ascii_digit() || it == '-');
            list += &format!("({:?}, {topic:?}, include_str!({file:?})),", name(folder));
        }
    }
    let out = Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("suites.rs");
    fs::write(out, format!("&[{list}]"))
}

fn sorted_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths: Vec<PathBuf> = paths.collect::<io::Result<_>>()?;
    paths.sort();
    Ok(paths)
}
