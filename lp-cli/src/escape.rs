//! A name from a file must not steer the terminal, nor reorder the text around it.

/// The text with each such character spelt like `\u{9b}`. Line breaks stay.
pub fn printable(text: &str) -> String {
    escaped(text, |code| format!("\\u{{{code:x}}}"))
}

/// JSON text with the same meaning, and each such character spelt like `\u009b`.
pub fn json(text: &str) -> String {
    escaped(text, |code| format!("\\u{code:04x}"))
}

fn escaped(text: &str, spell: fn(u32) -> String) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\n' => safe.push(character),
            '\0'..='\u{1f}'
            | '\u{7f}'..='\u{9f}'
            | '\u{61c}'
            | '\u{200e}'..='\u{200f}'
            | '\u{2028}'..='\u{202e}'
            | '\u{2066}'..='\u{2069}' => safe += &spell(character.into()),
            _ => safe.push(character),
        }
    }
    safe
}
