//! Number literals, read exactly, and the name that may be glued to one as in `3x`.

use lp_core::Rational;

const NUMBER_TYPES: [&str; 14] = [
    "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize", "f32",
    "f64",
];

pub struct Number<'a> {
    pub value: Rational,
    /// The `x` of `3x`.
    pub name: Option<&'a str>,
    /// Letters that Rust takes for part of the number, as in `2e1`, `2f64` and `0x1`.
    pub lookalike: Option<&'a str>,
}

pub fn number(text: &str) -> Result<Number<'_>, String> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    if !unsigned.starts_with(|first: char| first.is_ascii_digit()) {
        return Err("expected a number; text belongs in an index or in Rust code".to_owned());
    }
    let radix = [("0x", 16), ("0o", 8), ("0b", 2)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((unsigned.strip_prefix(prefix)?, radix)));
    let (magnitude, suffix) = match radix {
        Some((digits, radix)) => {
            let (digits, suffix) = digits.split_at(digit_count(digits, radix));
            let digits = digits.chars().filter_map(|digit| digit.to_digit(radix));
            (digits.fold(Rational::ZERO, |sum, digit| sum * radix + digit), suffix)
        }
        None => {
            let (digits, suffix) = unsigned.split_at(decimal_length(unsigned));
            let value = digits.replace('_', "").parse::<Rational>();
            (value.map_err(|cause| format!("this number cannot be read: {cause}"))?, suffix)
        }
    };
    let name = Some(suffix).filter(|suffix| !suffix.is_empty() && !NUMBER_TYPES.contains(suffix));
    if name.is_some_and(|name| !name.starts_with(|first: char| first.is_alphabetic())) {
        return Err("this number cannot be read; put a space between it and a name".to_owned());
    }
    let letters = unsigned.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == '_');
    Ok(Number {
        value: if unsigned.len() < text.len() { -magnitude } else { magnitude },
        name,
        lookalike: Some(letters).filter(|letters| letters.len() > name.map_or(0, str::len)),
    })
}

fn digit_count(text: &str, radix: u32) -> usize {
    text.find(|c: char| !c.is_digit(radix) && c != '_').unwrap_or(text.len())
}

fn decimal_length(text: &str) -> usize {
    let mut length = digit_count(text, 10);
    if let Some(fraction) = text[length..].strip_prefix('.') {
        length += 1 + digit_count(fraction, 10);
    }
    if let Some(exponent) = text[length..].strip_prefix(['e', 'E']) {
        let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        let count = digit_count(digits, 10);
        if digits[..count].contains(|c: char| c.is_ascii_digit()) {
            length = text.len() - digits.len() + count;
        }
    }
    length
}
