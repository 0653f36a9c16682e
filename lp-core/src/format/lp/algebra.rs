//! Names that look like algebra, such as the `(y` and `z)` of `x - (y + z)`.
//!
//! The format allows them, so they are only pointed out. A name that our writer could have made
//! needs evidence from the other names of the file, and one with a leading `_` is never suspected.

/// What a written name may hold besides letters and digits.
pub(in crate::format) const PORTABLE_MARKS: &str = "_.,()#@&!?%{}~";

const FUNCTIONS: [&str; 13] =
    ["abs", "min", "max", "sum", "sqrt", "pow", "exp", "log", "ln", "sin", "cos", "floor", "ceil"];

/// The indices of the `names` that look like algebra.
pub(in crate::format) fn find_algebra(
    names: &[&str],
    is_variable: &dyn Fn(&str) -> bool,
) -> Vec<usize> {
    let (mut found, mut unclosed, mut unopened) = (Vec::new(), Vec::new(), Vec::new());
    for (index, &name) in names.iter().enumerate() {
        if is_plain(name) {
            continue;
        }
        let parts = Parts::of(name);
        if parts.has_operator || name.starts_with(['(', ')', '{', '}', '%', '&', '!']) {
            found.push(index);
        } else if name.starts_with('_') {
            continue;
        } else if parts.joins_variables(is_variable) || is_call(name, is_variable) {
            found.push(index);
        } else if parts.is_unopened {
            unopened.push(index);
        } else if parts.is_unclosed {
            unclosed.push(index);
        }
    }
    // One alone may be a name that was cut short, but `a(x` with `y)` is a product.
    if !unclosed.is_empty() && !unopened.is_empty() {
        found.extend(unclosed);
        found.extend(unopened);
    }
    found
}

pub(super) fn is_plain(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// A name, cut at the punctuation that stands outside its indices.
#[derive(Default)]
struct Parts<'a> {
    words: Vec<&'a str>,
    has_operator: bool,
    is_unopened: bool,
    is_unclosed: bool,
}

impl<'a> Parts<'a> {
    fn of(name: &'a str) -> Self {
        let (mut parts, mut start, mut depth) = (Self::default(), 0, 0_usize);
        for (at, character) in name.char_indices() {
            let is_last = at + 1 == name.len();
            let cuts = match character {
                '(' | '{' | '[' => {
                    depth += 1;
                    false
                }
                ')' | '}' | ']' if depth > 0 => {
                    depth -= 1;
                    false
                }
                _ if depth > 0 => false,
                ')' | '}' => {
                    parts.is_unopened = true;
                    true
                }
                ',' | '&' | '!' => true,
                '%' => !is_last,
                '.' | '~' | '?' => is_last,
                _ => {
                    parts.has_operator |= is_operator(character);
                    false
                }
            };
            if cuts {
                parts.words.push(&name[start..at]);
                start = at + 1;
            }
        }
        parts.words.push(&name[start..]);
        parts.is_unclosed = depth > 0;
        parts
    }

    /// Whether the name is only other variables and numbers, as `x,y` and the `x!` of `x!=3` are.
    fn joins_variables(&self, is_variable: &dyn Fn(&str) -> bool) -> bool {
        let is_number = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        self.words.len() > 1 && self.words.iter().all(|word| is_number(word) || is_variable(word))
    }
}

/// Whether the name is a function of a variable, such as `abs(x)`.
fn is_call(name: &str, is_variable: &dyn Fn(&str) -> bool) -> bool {
    let Some((function, rest)) = name.split_once('(') else { return false };
    let mut arguments = rest.strip_suffix(')').unwrap_or(rest).split([',', '/']);
    FUNCTIONS.iter().any(|it| function.eq_ignore_ascii_case(it)) && arguments.any(is_variable)
}

fn is_operator(character: char) -> bool {
    // The increment sign serves as the letter delta.
    character != '∆'
        && matches!(character,
            '/' | ';' | '|' | '¬' | '±' | '÷' | '¹' | '³' | '¼'..='¾' | '˗' | '•' | '⁄'
            | '\u{2010}'..='\u{2016}' // dashes
            | '\u{2061}'..='\u{2064}' // invisible operators
            | '\u{2070}'..='\u{207f}' // superscripts
            | '\u{2150}'..='\u{215f}' // fractions
            | '\u{2190}'..='\u{230b}' // arrows and mathematical operators
            | '\u{2715}'..='\u{2717}' | '\u{2795}'..='\u{2797}' // ornamental signs
            | '\u{27c0}'..='\u{27ff}' | '\u{2980}'..='\u{2aff}' // further operators
            | '\u{fe61}'..='\u{fe66}' // small signs
            | '\u{ff08}'..='\u{ff0f}' | '\u{ff1a}'..='\u{ff1e}' // full-width signs
        )
}
