//! From bytes as editors save them to text whose lines end in `\n` and whose blanks are ASCII.
//!
//! A small gzip file can hold a huge text. So the text is changed in place where that is possible,
//! and a lack of memory for it is an error rather than an abort.

use std::collections::TryReserveError;

use super::fault::{Fault, ReadError};

const PACKED: [(&[u8], &str); 5] = [
    (b"\x1f\x8b", "gzip"),
    (b"BZh", "bzip2"),
    (b"\xfd7zXZ", "xz"),
    (b"\x28\xb5\x2f\xfd", "zstd"),
    (b"PK\x03\x04", "zip"),
];

pub(super) fn decode(bytes: Vec<u8>) -> Result<String, ReadError> {
    if let Some((_, packer)) = PACKED.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(ReadError::new(format!("the file is packed with {packer}; unpack it first")));
    }
    // A model begins with an ASCII character, so its zero bytes give away a missing mark.
    let text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => utf32(&bytes, u32::from_be_bytes)?,
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(&bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(&bytes, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes).or_else(|error| windows_1252(error.into_bytes()))?,
    };
    if is_plain(&text) {
        return Ok(text);
    }
    let text = made_plain(text);
    match text.find('\0') {
        Some(at) => {
            Err(Fault::new(&text[at..], "a zero byte: the file is not text").into_error(&text))
        }
        None => Ok(text),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, ReadError> {
    let (units, rest) = bytes.as_chunks();
    let mut characters = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
    collect(&mut characters, rest, "UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, ReadError> {
    let (units, rest) = bytes.as_chunks();
    collect(&mut units.iter().copied().map(unit).map(char::from_u32), rest, "UTF-32")
}

fn collect(
    characters: &mut dyn Iterator<Item = Option<char>>,
    rest: &[u8],
    encoding: &str,
) -> Result<String, ReadError> {
    let mut text = String::new();
    // A line break appended by a tool that knows only bytes is no damage.
    let cut_short = (!rest.trim_ascii().is_empty()).then_some(None);
    for character in characters.chain(cut_short) {
        let Some(character) = character else {
            let cause = format!("the {encoding} text is damaged or cut short");
            return Err(Fault::new(&text[text.len()..], cause).into_error(&text));
        };
        text.try_reserve(character.len_utf8()).map_err(out_of_memory)?;
        text.push(character);
    }
    Ok(text)
}

fn out_of_memory(error: TryReserveError) -> ReadError {
    ReadError::from_io(error.into())
}

/// Latin-1, and the characters that Windows puts in its gap.
fn windows_1252(mut bytes: Vec<u8>) -> Result<String, ReadError> {
    const GAP: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let character = |byte: u8| match byte {
        0x80..0xa0 => GAP.chars().nth(usize::from(byte - 0x80)).unwrap_or(byte.into()),
        _ => char::from(byte),
    };
    if bytes.starts_with(b"\xef\xbb\xbf") {
        bytes.drain(..3);
    }
    let (mut unread, mut growth) = (bytes.len(), 0);
    for &byte in bytes.iter().filter(|byte| !byte.is_ascii()) {
        growth += character(byte).len_utf8() - 1;
    }
    bytes.try_reserve_exact(growth).map_err(out_of_memory)?;
    bytes.resize(unread + growth, 0);
    // Going backwards, each character lands on bytes that have been read.
    while let Some(at) = bytes[..unread].iter().rposition(|byte| !byte.is_ascii()) {
        let wide = character(bytes[at]);
        bytes.copy_within(at + 1..unread, at + 1 + growth);
        growth -= wide.len_utf8() - 1;
        wide.encode_utf8(&mut bytes[at + growth..]);
        unread = at;
    }
    Ok(String::from_utf8(bytes).expect("every byte beyond ASCII was encoded"))
}

/// Whether the text is visible ASCII, blanks and line ends. A return before `\n` is a blank.
fn is_plain(text: &str) -> bool {
    let bytes = text.as_bytes();
    let is_plain = |byte: u8, next: u8| {
        (byte.wrapping_sub(b' ') < 95)
            | (byte == b'\n')
            | (byte == b'\t')
            | (byte == b'\r') & (next == b'\n')
    };
    // Without branches or an early exit this loop is vectorised.
    let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
    pairs.fold(true, |plain, (&byte, &next)| plain & is_plain(byte, next))
        && bytes.last().is_none_or(|&byte| is_plain(byte, 0))
}

/// No character is replaced by a longer one, so the result fits where the text was.
fn made_plain(text: String) -> String {
    let mut bytes = text.into_bytes();
    let (mut read, mut written) = (0, 0);
    loop {
        let rest = &bytes[read..];
        let run = rest.iter().position(|byte| !matches!(byte, b' '..=b'~' | b'\n' | b'\t'));
        let run = run.unwrap_or(rest.len());
        if written < read {
            bytes.copy_within(read..read + run, written);
        }
        (read, written) = (read + run, written + run);
        let Some(character) = first_character(&bytes[read..]) else { break };
        read += character.len_utf8();
        let plain = match character {
            // A file converted twice ends its lines with two returns.
            '\r' if matches!(bytes[read..], [b'\n', ..] | [b'\r', b'\n', ..]) => continue,
            '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
            // A byte-order mark, a zero-width space, and the end-of-file mark of DOS.
            '\u{feff}' | '\u{200b}' | '\u{1a}' => continue,
            _ if character.is_whitespace() => ' ',
            _ => character,
        };
        written += plain.encode_utf8(&mut bytes[written..]).len();
    }
    bytes.truncate(written);
    String::from_utf8(bytes).expect("only whole characters were moved")
}

fn first_character(utf8: &[u8]) -> Option<char> {
    let length = utf8.first()?.leading_ones().max(1) as usize;
    str::from_utf8(&utf8[..length]).ok()?.chars().next()
}
