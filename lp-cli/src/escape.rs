//! A name from a file must not steer the terminal, nor reorder the text around it.

use lp_core::__cli::steers_direction;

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
        let breaks_line = matches!(character, '\u{2028}' | '\u{2029}');
        if character != '\n'
            && (character.is_control() || breaks_line || steers_direction(character))
        {
            safe += &spell(character.into());
        } else {
            safe.push(character);
        }
    }
    safe
}
