//! What the author probably meant, where an LP file cannot be read.

use crate::format::fault::Fault;

/// What lies beyond linear and integer programs, if `rest` begins with its notation.
pub(super) fn unsupported_feature(rest: &str) -> Option<&'static str> {
    let is_product = rest.strip_prefix('*').is_some_and(|factor| {
        let factor = factor.trim_start_matches([' ', '\t', '+', '-']);
        !factor.starts_with(|first: char| first.is_ascii_digit() || matches!(first, '.' | '('))
    });
    (is_product || rest.starts_with(['[', '^', '²'])).then_some("quadratic terms")
}

/// How to write what an unexpected `word` seems to stand for.
pub(super) fn advice(word: &str, follows_comma: bool) -> Option<&'static str> {
    const LIST: &str = "a comma makes no list here, so give each variable a line of its own";
    Some(match word.chars().next()? {
        _ if word.starts_with("->") || word.starts_with("<->") => {
            "an indicator constraint is written `b = 1 -> x <= 5`"
        }
        '≤' | '≦' | '⩽' => "write `<=`",
        '≥' | '≧' | '⩾' => "write `>=`",
        '＝' => "write `=`",
        '≠' | '!' => "a linear program has no `not equal`",
        '−' | '–' | '—' | '‐' | '‑' | '－' => "write the minus sign as `-`",
        '＋' => "write the plus sign as `+`",
        '∞' => "write `inf`",
        ';' => "a statement ends without a semicolon",
        ',' => LIST,
        _ if follows_comma => LIST,
        _ if word.starts_with("//") || word.starts_with("/*") || word == "#" => {
            "a comment begins with `\\`"
        }
        '*' | '×' | '·' | '⋅' | '∗' | '/' | '÷' => {
            "write one number before the variable, as in `3 x` or `1/2 x`"
        }
        '(' | ')' => "multiply parentheses out",
        _ => return None,
    })
}

/// The fault at `place`, if `text` ends statements with semicolons as lp_solve does.
pub(in crate::format) fn refuse_lp_solve<'a>(text: &str, place: &'a str) -> Option<Fault<'a>> {
    let ends_statement = |line: &str| {
        let code = line.split('\\').next().unwrap_or(line);
        code.rsplit_once(';').is_some_and(|(_, rest)| {
            matches!(rest.trim_ascii().as_bytes(), [] | [b'/', b'/' | b'*', ..])
        })
    };
    let cause = "this is lp_solve's LP format, and only CPLEX's is read; \
                 `lp_solve FILE -wfmps OUT` converts it";
    text.lines().any(ends_statement).then(|| Fault::new(place, cause))
}
