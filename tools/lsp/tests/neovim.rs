//! A real editor, with the configuration from the documentation. `.ci/run` asks for this test.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::PROGRAMS;

#[test]
#[ignore = "needs Neovim"]
fn neovim_gets_a_diagnostic_jumps_and_renames() {
    let (_, rest) = include_str!("../../../docs/editors.md").split_once("```lua\n").unwrap();
    let (configuration, _) = rest.split_once("```").unwrap();
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("init.lua"), configuration).unwrap();
    fs::write(folder.path().join("user.lua"), include_str!("neovim.lua")).unwrap();

    let binaries = Path::new(env!("CARGO_BIN_EXE_quern")).parent().unwrap().to_owned();
    let inherited = env::var_os("PATH").unwrap();
    let path = env::join_paths([binaries].into_iter().chain(env::split_paths(&inherited))).unwrap();
    for (name, text) in PROGRAMS {
        // Neovim counts in bytes and the protocol in UTF-16, which differ after this comment.
        let text = text.replace("twice(total", "/* ž😀 */ twice(total");
        let file = folder.path().join(name);
        fs::write(&file, text.replace("(total", "(totol")).unwrap();
        let output = Command::new("nvim")
            .args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", name])
            .args(["-c", "luafile user.lua", "-c", "cquit"])
            .current_dir(&folder)
            .env("PATH", &path)
            .envs(["XDG_CACHE_HOME", "XDG_STATE_HOME"].map(|place| (place, folder.path())))
            .stdin(Stdio::null())
            .output()
            .unwrap();
        assert!(output.status.success(), "{name}: {}", String::from_utf8_lossy(&output.stderr));
        assert_eq!(fs::read_to_string(file).unwrap(), text.replace("twice", "doubled"));
    }
}
