//! Numbers of 32 bits in decimal, read and printed so that a JVM can do exactly the same.

/// The words that `parse_int` accepts if they fit, as a regular expression.
pub const INT_PATTERN: &str = "[+-]?[0-9]+";
/// The words that `parse_float` accepts, as a regular expression.
pub const FLOAT_PATTERN: &str =
    "[+-]?(([0-9]+([.][0-9]*)?|[.][0-9]+)([eE][+-]?[0-9]+)?|Infinity|NaN)";

pub(crate) fn parse_int(word: &str) -> Option<i32> {
    word.parse().ok()
}

pub(crate) fn parse_float(word: &str) -> Option<f32> {
    let magnitude = word.strip_prefix(['+', '-']).unwrap_or(word);
    let is_numeral = magnitude.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    word.parse().ok().filter(|_| is_numeral || matches!(magnitude, "Infinity" | "NaN"))
}

/// `0.001`, `1.0`, `1.0E7`: the fewest digits that tell `value` from every other float.
pub fn java_float(value: f32) -> String {
    if value.is_nan() {
        return "NaN".to_owned();
    }
    let sign = if value.is_sign_negative() { "-" } else { "" };
    if value.is_infinite() {
        return format!("{sign}Infinity");
    }
    let scientific = shortest_scientific(value.abs());
    let (mantissa, exponent) = scientific.split_once('e').expect("it has an exponent");
    let exponent: isize = exponent.parse().expect("an exponent is a number");
    let digits = mantissa.replace('.', "");
    let (digits, point, suffix) = match exponent {
        -3..0 => ("0".repeat(exponent.unsigned_abs()) + &digits, 1, String::new()),
        0..7 => (format!("{digits:0<8}"), exponent.unsigned_abs() + 1, String::new()),
        _ => (digits, 1, format!("E{exponent}")),
    };
    let (whole, fraction) = digits.split_at(point);
    format!("{sign}{whole}.{:0<1}{suffix}", fraction.trim_end_matches('0'))
}

/// Unlike Rust, Java uses two digits at least, and of two equally near numerals the even one.
fn shortest_scientific(value: f32) -> String {
    let shortest = format!("{value:e}");
    let digits = shortest.bytes().take_while(|&it| it != b'e').filter(u8::is_ascii_digit).count();
    let nearest = format!("{value:.*e}", digits.max(2) - 1);
    if nearest.parse() == Ok(value) { nearest } else { shortest }
}

#[cfg(test)]
mod tests {
    use proptest::proptest;
    use proptest::string::string_regex;

    use super::*;

    #[test]
    fn floats_are_printed_as_in_java() {
        let texts = "0.0 -0.0 1.0 0.001 9.0E-4 0.33333334 9999999.0 1.0E7 1048576.2 1.4E-45 \
            3.4028235E38 -Infinity NaN";
        for text in texts.split(' ') {
            assert_eq!(java_float(parse_float(text).unwrap()), text);
        }
    }

    #[test]
    fn junk_is_no_number() {
        assert_eq!(["1.0", "0x1", "2147483648", "+-1", "-"].map(parse_int), [None; 5]);
        assert_eq!(["inf", "nan", "1f", "0x1p0", ".", "1e", "--1"].map(parse_float), [None; 7]);
    }

    proptest! {
        #[test]
        fn a_printed_float_reads_back(value: f32) {
            assert_eq!(parse_float(&java_float(value)).map(f32::to_bits), Some(value.to_bits()));
        }

        #[test]
        fn what_fits_the_pattern_is_a_float(word in string_regex(FLOAT_PATTERN).unwrap()) {
            assert!(parse_float(&word).is_some());
        }
    }
}
