//! The display's options, and PArIR on the command line.

use std::fs::File;
use std::io::BufReader;

use crate::Folder;

/// The delay and the top left pixel of each frame.
fn frames(folder: &Folder) -> Vec<(u16, Vec<u8>)> {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let decoder = options.read_info(File::open(folder.path("a.gif")).unwrap()).unwrap();
    decoder
        .into_iter()
        .map(Result::unwrap)
        .map(|frame| (frame.delay, frame.buffer[..3].to_vec()))
        .collect()
}

#[test]
fn the_png_is_the_last_picture_scaled_up_and_a_pipe_gets_only_the_log() {
    let folder = Folder::with("a.parl", "__clear #102030; __write 1, 0, #ffffff; __print 7;");
    folder.quern("run a.parl --display 2x1 --png a.png").assert_prints("7\n");
    let mut reader = png::Decoder::new(BufReader::new(File::open(folder.path("a.png")).unwrap()))
        .read_info()
        .unwrap();
    assert_eq!(reader.info().size(), (432, 216));
    let row = reader.next_row().unwrap().unwrap();
    assert_eq!(row.data()[215 * 3..217 * 3], [0x10, 0x20, 0x30, 255, 255, 255]);
}

#[test]
fn the_gif_has_a_frame_for_each_picture_with_its_delays() {
    let text = "__clear #ff0000; __delay 100; __delay 50; __clear #0000ff; __delay 30;";
    let folder = Folder::with("a.parl", text);
    folder.quern("run a.parl --no-delay --gif a.gif").assert_prints("");
    assert_eq!(frames(&folder), [(15, vec![255, 0, 0]), (3, vec![0, 0, 255])]);
}

#[test]
fn no_frame_is_shorter_than_20_ms_and_the_total_time_is_kept() {
    for (delay, total_ticks) in [(5, 10), (16, 32), (25, 50)] {
        let text = format!(
            "for (let i: int = 0; i < 20; i = i + 1) {{ __write i, 0, #ff0000; __delay {delay}; }}"
        );
        let folder = Folder::with("a.parl", text);
        folder.quern("run a.parl --no-delay --gif a.gif").assert_prints("");
        let ticks: Vec<u16> = frames(&folder).iter().map(|frame| frame.0).collect();
        assert!(ticks.iter().all(|&ticks| ticks >= 2), "{ticks:?}");
        assert_eq!(ticks.iter().sum::<u16>(), total_ticks);
    }
}

#[test]
fn a_picture_that_cannot_be_saved_is_refused_before_the_run() {
    let folder = Folder::with("a.parl", "__print 1;");
    for (args, cause) in [
        ("run a.parl --png ./a.parl", "source file"),
        ("run a.parl --gif no/a.gif", "no/a.gif"),
        ("watch a.parl --run --gif a.parl", "source file"),
    ] {
        let done = folder.quern(args);
        done.assert_exits(19, &[cause]);
        assert_eq!(done.stdout, "");
    }
    assert_eq!(folder.read("a.parl"), "__print 1;");
}

#[test]
fn a_flood_of_warnings_is_cut_off_with_a_count() {
    let folder = Folder::with("a.parir", format!(".main\n{}", "print\n".repeat(150)));
    let done = folder.quern("run a.parir");
    done.assert_exits(0, &["the first 100 of 150 warnings"]);
    assert_eq!(done.stderr.lines().count(), 101);
}

#[test]
fn an_endless_animation_still_leaves_its_file() {
    let folder = Folder::with("a.parl", "while (true) { __clear #00ff00; __delay 20; }");
    folder.quern("run a.parl --timeout 0.2 --gif a.gif").assert_exits(30, &["time"]);
    assert_eq!(frames(&folder)[0].1, [0, 255, 0]);
}

#[test]
fn parir_faults_name_their_line() {
    for (text, status, words) in [
        (".main\npush 9\njmp", 28, ["a.parir:3", "address 9"]),
        (".main\n\npush [0:1]", 28, ["a.parir:3", "level 1"]),
        (".main\npush 1e18\noframe", 30, ["a.parir:3", "memory"]),
        (".main\npush 0\npush .main\ncall", 30, ["a.parir:4", "memory"]),
        ("halt", 22, ["a.parir", ".main"]),
    ] {
        Folder::with("a.parir", text)
            .quern("run a.parir --max-memory 1")
            .assert_exits(status, &words);
    }
}

#[test]
fn the_trace_shows_the_stacks_and_a_warning_comes_once() {
    let folder = Folder::with("a.parir", ".main\npush 1\noframe\npush 5\nadd\nprint");
    let done = folder.quern("run a.parir --trace");
    assert_eq!(done.stdout, "5\n");
    done.assert_exits(0, &["operands [5]  returns []  frames [_]"]);
    assert_eq!(done.stderr.matches("warning: line 5").count(), 1);
}
