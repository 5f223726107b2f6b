use super::*;

type Read = fn(&mut Input, usize) -> Result<Option<String>, NoInput>;

/// Feeds `text` only when it is asked for, in pieces of each size in turn.
fn assert_reads(text: &[u8], read: Read, expected: &[&str]) {
    for size in 1..=text.len() {
        let (mut input, mut pieces, mut found) = (Input::default(), text.chunks(size), Vec::new());
        while let Some(result) = read(&mut input, 99).transpose() {
            match result {
                Ok(text) => found.push(text),
                Err(_) => match pieces.next() {
                    Some(piece) => input.feed(piece),
                    None => input.close(),
                },
            }
        }
        assert_eq!(found, expected);
    }
}

#[test]
fn lines_end_in_three_ways_wherever_the_input_is_cut() {
    let text = b"\xef\xbb\xbfa\r\nb\r\rc\n\n\xff";
    assert_reads(text, Input::read_line, &["a", "b", "", "c", "", "\u{fffd}"]);
}

#[test]
fn utf_16_is_decoded_wherever_the_input_is_cut() {
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        let text: Vec<u8> = "\u{feff}ž\r\n😀 b".encode_utf16().flat_map(unit).collect();
        assert_reads(&text, Input::read_line, &["ž", "😀 b"]);
    }
}

#[test]
fn words_are_found_wherever_the_input_is_cut() {
    assert_reads("\u{feff}12 \t-3\r\n\né".as_bytes(), Input::read_word, &["12", "-3", "é"]);
}

#[test]
fn a_line_is_too_long_before_its_end_arrives() {
    let mut input = Input::default();
    input.feed(&[b'x'; 100]);
    assert_eq!(input.read_line(99), Err(NoInput::TooLong));
}

#[test]
fn input_may_go_on_after_it_has_ended_once() {
    let mut input = Input::default();
    input.end_once();
    assert_eq!(input.read_line(9), Ok(None));
    assert_eq!(input.read_line(9), Err(NoInput::NotYet));
}
