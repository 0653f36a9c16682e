//! The little Rust that `lp_const!` runs itself: whole numbers, comparisons and ranges.

use proc_macro2::Delimiter;

use super::pattern::{self, Value};
use crate::rust;
use crate::token::{self, Extent, Kind, Token, starts_with};

/// A mistake, and where it is.
pub type Failure = (Extent, String);

/// The indices in scope, innermost last.
pub type Scope = Vec<(String, i64)>;

/// The binary operators by precedence, loosest first. Truth is 1 and falsehood 0.
const LEVELS: [&[&str]; 5] =
    [&["||"], &["&&"], &["==", "!=", "<=", ">=", "<", ">"], &["+", "-"], &["*", "/", "%"]];

pub fn unsupported(code: &[Token]) -> Failure {
    let message = "`lp_const!` cannot read Rust values: it takes literals, and whole-number \
                   arithmetic on its own indices; write the number out, or use `lp!`";
    (Extent::of(code), message.to_owned())
}

pub fn evaluate(code: &[Token], scope: &Scope) -> Result<i64, Failure> {
    if let Some((body, inner)) = matched(code, scope)? {
        return evaluate(body, &inner);
    }
    let mut reader = Reader { code, rest: code, scope };
    let value = reader.binary(0, true)?;
    if reader.rest.is_empty() { Ok(value) } else { Err(unsupported(code)) }
}

/// A whole number, or a tuple that is written out.
fn value(code: &[Token], scope: &Scope) -> Result<Value, Failure> {
    let Some(parts) = rust::tuple_parts(selected(code, scope)?) else {
        return evaluate(code, scope).map(Value::Whole);
    };
    parts.into_iter().map(|part| value(part, scope)).collect::<Result<_, _>>().map(Value::Tuple)
}

/// The first of some patterns, with their guards, that a value fits. Its names join the scope.
pub fn choose(
    subject: &[Token],
    heads: &mut dyn Iterator<Item = &[Token]>,
    scope: &mut Scope,
) -> Result<usize, Failure> {
    let (value, outer) = (value(subject, scope)?, scope.len());
    for (at, head) in heads.enumerate() {
        let (written, guard) = rust::split_guard(head);
        if pattern::matches(written, &value, scope).ok_or_else(|| unsupported(written))?
            && guard.map_or(Ok(1), |guard| evaluate(guard, scope))? != 0
        {
            return Ok(at);
        }
        scope.truncate(outer);
    }
    Err((Extent::of(subject), "no pattern fits this value; add an arm `_ => ...`".to_owned()))
}

/// If the code is a `match`, the body that it chooses and the scope of that.
pub fn matched<'a>(
    code: &'a [Token],
    scope: &Scope,
) -> Result<Option<(&'a [Token], Scope)>, Failure> {
    let Some(whole) = rust::match_arms(code).filter(|whole| whole.length == code.len()) else {
        return Ok(None);
    };
    let mut inner = scope.clone();
    let at = choose(whole.subject, &mut whole.arms.iter().map(|arm| arm.head), &mut inner)?;
    Ok(Some((whole.arms[at].body(), inner)))
}

/// The items of a range, or of an array written out.
pub fn items(code: &[Token], scope: &Scope) -> Result<Box<dyn Iterator<Item = i64>>, Failure> {
    if let Some((start, is_inclusive, end)) = rust::split_range(code) {
        let (start, end) = (evaluate(start, scope)?, evaluate(end, scope)?);
        return Ok(if is_inclusive { Box::new(start..=end) } else { Box::new(start..end) });
    }
    let [only] = token::unwrapped(code) else { return Err(unsupported(code)) };
    if let Some(inner @ [_, ..]) = only.inside(Delimiter::Parenthesis) {
        return items(inner, scope);
    }
    let elements = rust::split_commas(only.inside(Delimiter::Bracket).ok_or(unsupported(code))?);
    let values: Result<Vec<_>, _> = elements.iter().map(|item| evaluate(item, scope)).collect();
    Ok(Box::new(values?.into_iter()))
}

/// The code that an `if` or the index of an array written out selects, or else the code itself.
pub fn selected<'a>(code: &'a [Token], scope: &Scope) -> Result<&'a [Token], Failure> {
    if let [only] = code
        && let Some(inner @ [_, ..]) = only.inside(Delimiter::Brace)
    {
        return selected(inner, scope);
    }
    let chain = code.first().filter(|first| first.is_word("if")).and_then(|_| rust::if_chain(code));
    let Some(chain) = chain.filter(|chain| chain.length == code.len()) else {
        return Ok(element(code, scope)?.unwrap_or(code));
    };
    for (condition, block) in chain.arms {
        if evaluate(condition, scope)? != 0 {
            return selected(std::slice::from_ref(block), scope);
        }
    }
    selected(std::slice::from_ref(chain.otherwise.ok_or(unsupported(code))?), scope)
}

/// The element of an array written out and indexed, as in `[3, 5][i]` or `[[1, 2], [3, 4]][i][j]`.
fn element<'a>(code: &'a [Token], scope: &Scope) -> Result<Option<&'a [Token]>, Failure> {
    if code.len() < 2 || code.iter().any(|token| token.inside(Delimiter::Bracket).is_none()) {
        return Ok(None);
    }
    let mut chosen = &code[..1];
    for brackets in &code[1..] {
        let [array] = chosen else { return Err(unsupported(code)) };
        let elements =
            rust::split_commas(array.inside(Delimiter::Bracket).ok_or(unsupported(code))?);
        let at = evaluate(brackets.inside(Delimiter::Bracket).unwrap_or_default(), scope)?;
        chosen =
            usize::try_from(at).ok().and_then(|at| elements.get(at).copied()).ok_or_else(|| {
                (
                    brackets.extent(),
                    format!("index {at} is outside this array of {}", elements.len()),
                )
            })?;
    }
    Ok(Some(chosen))
}

struct Reader<'a> {
    code: &'a [Token],
    rest: &'a [Token],
    scope: &'a Scope,
}

impl Reader<'_> {
    /// `counts` is false for the side of `&&` or `||` that Rust would not evaluate.
    fn binary(&mut self, level: usize, counts: bool) -> Result<i64, Failure> {
        let Some(operators) = LEVELS.get(level) else { return self.unary(counts) };
        let mut left = self.binary(level + 1, counts)?;
        while let Some(&operator) = operators.iter().find(|text| starts_with(self.rest, text)) {
            self.rest = &self.rest[operator.len()..];
            let is_decided = (operator == "&&" && left == 0) || (operator == "||" && left != 0);
            let right = self.binary(level + 1, counts && !is_decided)?;
            left = match apply(operator, left, right) {
                Some(value) => value,
                None if counts => {
                    let message =
                        format!("`{left} {operator} {right}` overflows or divides by zero");
                    return Err((Extent::of(self.code), message));
                }
                None => 0,
            };
        }
        Ok(left)
    }

    fn unary(&mut self, counts: bool) -> Result<i64, Failure> {
        let count = self.rest.iter().take_while(|token| token.is('-') || token.is('!')).count();
        let (signs, rest) = self.rest.split_at(count);
        let (whole, rest) = rest.split_at(rust::operand_length(rest));
        let operand = whole.first().ok_or_else(|| unsupported(self.code))?;
        self.rest = rest;
        let value = match &operand.kind {
            _ if whole.len() > 1 && !counts => Some(0),
            Kind::Word(word)
                if word == "match"
                    && rust::match_arms(whole).is_some_and(|it| it.length == whole.len()) =>
            {
                Some(evaluate(whole, self.scope)?)
            }
            _ if whole.len() > 1 => match selected(whole, self.scope)? {
                same if std::ptr::eq(same, whole) => None,
                chosen => Some(evaluate(chosen, self.scope)?),
            },
            Kind::Word(word) if word == "true" || word == "false" => Some((word == "true").into()),
            Kind::Word(_) => {
                self.scope.iter().rfind(|(name, _)| Some(&**name) == operand.name()).map(|i| i.1)
            }
            Kind::Literal(text) if !text.contains('.') => {
                token::signed_literal(std::slice::from_ref(operand))
                    .and_then(|value| value.to_i64())
            }
            Kind::Group(Delimiter::Bracket, _) | Kind::Literal(_) | Kind::Punct(..) => None,
            Kind::Group(..) if !counts => Some(0),
            Kind::Group(_, inner) => Some(evaluate(inner, self.scope)?),
        };
        let apply_sign = |value: i64, sign: &Token| match sign.is('-') {
            true => value.checked_neg(),
            false => Some((value == 0).into()),
        };
        (value.and_then(|value| signs.iter().rev().try_fold(value, apply_sign)))
            .ok_or_else(|| unsupported(self.code))
    }
}

fn apply(operator: &str, left: i64, right: i64) -> Option<i64> {
    let holds = match operator {
        "+" => return left.checked_add(right),
        "-" => return left.checked_sub(right),
        "*" => return left.checked_mul(right),
        "/" => return left.checked_div(right),
        "%" => return left.checked_rem(right),
        "||" => left != 0 || right != 0,
        "&&" => left != 0 && right != 0,
        "==" => left == right,
        "!=" => left != right,
        "<=" => left <= right,
        ">=" => left >= right,
        "<" => left < right,
        _ => left > right,
    };
    Some(holds.into())
}
