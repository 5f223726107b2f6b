//! Numbers as programs read and print them.

use rustc_apfloat::Float;
use rustc_apfloat::ieee::Double;

const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const MIN_EXPONENT: i64 = -1022;
const MAX_EXPONENT: i64 = 1023;

/// The integer that is the first word of `line`, or zero.
pub(crate) fn int_of_line(line: &str) -> i64 {
    line.split_whitespace().next().and_then(parse_int).unwrap_or(0)
}

/// The float that is the first word of `line`, or zero.
pub(crate) fn float_of_line(line: &str) -> f64 {
    line.split_whitespace().next().and_then(parse_float).unwrap_or(0.0)
}

/// A sign, then decimal or `0x` digits. Wraps up to 2^64 - 1.
pub(crate) fn parse_int(text: &str) -> Option<i64> {
    let (is_negative, text) = split_sign(text);
    let (radix, digits) = strip_hex_prefix(text).map_or((10, text), |digits| (16, digits));
    if digits.starts_with('+') {
        return None;
    }
    let magnitude = u64::from_str_radix(digits, radix).ok()?.cast_signed();
    Some(if is_negative { magnitude.wrapping_neg() } else { magnitude })
}

/// A float as Java reads it: `3`, `.5`, `5.`, `1e3`, `1.5f`, `0x1.8p1`, `NaN`, `-Infinity`.
pub(crate) fn parse_float(text: &str) -> Option<f64> {
    let (is_negative, text) = split_sign(text);
    let magnitude = match text.strip_suffix(['f', 'F', 'd', 'D']).unwrap_or(text) {
        _ if text == "NaN" => f64::NAN,
        _ if text == "Infinity" => f64::INFINITY,
        number if number.starts_with(|c: char| c.is_ascii_digit() || c == '.') => {
            parse_hex_float(number).or_else(|| number.parse().ok())?
        }
        _ => return None,
    };
    Some(if is_negative { -magnitude } else { magnitude })
}

/// An unsigned `0x1.8p1`, rounded to the nearest float. The exponent is required.
fn parse_hex_float(text: &str) -> Option<f64> {
    strip_hex_prefix(text)?;
    text.parse::<Double>().ok().map(|value| f64::from_bits(value.to_bits() as u64))
}

/// `0x1.8p1`: no trailing zeros but one digit at least, and no `+`.
pub fn hex_float(value: f64) -> String {
    if value.is_nan() {
        return "NaN".to_owned();
    }
    let sign = if value.is_sign_negative() { "-" } else { "" };
    if value.is_infinite() {
        return format!("{sign}Infinity");
    }
    let bits = value.abs().to_bits();
    let fraction = bits & ((1 << FRACTION_BITS) - 1);
    let (whole, exponent) = match bits >> FRACTION_BITS {
        0 if fraction == 0 => (0, 0),
        0 => (0, MIN_EXPONENT),
        biased => (1, biased.cast_signed() - MAX_EXPONENT),
    };
    let zeros = (fraction.trailing_zeros() as usize / 4).min(12);
    let (fraction, width) = (fraction >> (4 * zeros), 13 - zeros);
    format!("{sign}0x{whole}.{fraction:0width$x}p{exponent}")
}

/// As JavaScript prints a number: `5`, `2.5`, `1e+21`, `1e-7`.
pub(crate) fn js_float(value: f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        1e-6..1e21 => value.to_string(),
        f64::INFINITY => value.to_string().replace("inf", "Infinity"),
        1e21.. => format!("{value:e}").replace('e', "e+"),
        _ => format!("{value:e}"),
    }
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
}

fn strip_hex_prefix(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))
}

#[cfg(test)]
mod tests {
    use proptest::proptest;

    use super::*;

    #[test]
    fn an_int_is_the_first_word_or_zero() {
        let lines = [" 5 6", "+7", "-0x10", "010", "18446744073709551615"];
        assert_eq!(lines.map(int_of_line), [5, 7, -16, 10, -1]);
        let junk = ["", "5x", "1.5", "-+5", "0x+5", "0x", "18446744073709551616"];
        assert_eq!(junk.map(int_of_line), [0; 7]);
    }

    #[test]
    fn a_float_is_the_first_word_or_zero() {
        let lines = ["3 4", ".5", "5.", "1e3", "-0x1.8p1", "1.5f", "-Infinity"];
        assert_eq!(lines.map(float_of_line), [3.0, 0.5, 5.0, 1e3, -3.0, 1.5, f64::NEG_INFINITY]);
        assert!(float_of_line("NaN").is_nan());
        assert_eq!(["", "inf", "nan", "0x1.8", "0xp1", "--1", "."].map(float_of_line), [0.0; 7]);
    }

    #[test]
    fn hex_floats_round_to_even() {
        let bits = |text| parse_hex_float(text).unwrap().to_bits();
        assert_eq!(bits("0x1.00000000000008p0"), 1f64.to_bits());
        assert_eq!(bits("0x1.000000000000080000000001p0"), 1f64.to_bits() + 1);
        assert_eq!(bits("0x1.00000000000018p0"), 1f64.to_bits() + 2);
        assert_eq!(["0x1p-1075", "0x1.1p-1075", "0x1p-99999999999"].map(bits), [0, 1, 0]);
        let huge = ["0x1.fffffffffffff8p1023", "0x1p99999999999", "0xffffffffffffffffp99999999999"];
        assert_eq!(huge.map(bits), [f64::INFINITY.to_bits(); 3]);
        assert_eq!(bits("0x0.00000000000000001p-99999999999"), 0);
    }

    #[test]
    fn javascript_uses_exponents_only_at_the_extremes() {
        let values = [-0.0, 5.0, -2.5, 1e-6, 1.5e-7, 1e20, 1e21, f64::NEG_INFINITY, f64::NAN];
        let shown = [
            "0",
            "5",
            "-2.5",
            "0.000001",
            "1.5e-7",
            "100000000000000000000",
            "1e+21",
            "-Infinity",
            "NaN",
        ];
        assert_eq!(values.map(js_float), shown);
    }

    #[test]
    fn hex_floats_keep_one_digit() {
        assert_eq!(
            [0.0, -2.5, 0.5, f64::MIN_POSITIVE / 2.0, f64::NEG_INFINITY, f64::NAN].map(hex_float),
            ["0x0.0p0", "-0x1.4p1", "0x1.0p-1", "0x0.8p-1022", "-Infinity", "NaN"]
        );
    }

    proptest! {
        #[test]
        fn a_printed_float_reads_back(value: f64) {
            assert_eq!(parse_float(&hex_float(value)).map(f64::to_bits), Some(value.to_bits()));
        }
    }
}
