//! What follows a name: the parentheses of `sum`, of a function or of a global constraint, or Rust code.

use proc_macro2::Delimiter;

use super::claim::is_claim;
use super::cursor::Parser;
use crate::ast::{Call, Expr, Form, Function, Points};
use crate::diagnostic::Reported;
use crate::rust;
use crate::token::{self, Extent, Token};

const FUNCTIONS: [&str; 5] = ["abs", "min", "max", "piecewise", "extrapolate"];

impl Parser<'_> {
    /// Reads what follows a word.
    pub(super) fn named(&mut self, name: Token) -> Expr {
        let (start, word) = (name.extent(), name.word().unwrap_or_default());
        let parentheses =
            self.peek().and_then(|next| Some((next, next.inside(Delimiter::Parenthesis)?)));
        let form = match parentheses {
            Some((group, inner)) if loop_start(inner).is_some() => {
                self.at += 1;
                if let Some(Function::Global(_)) = Function::<()>::list_named(word) {
                    let extent = start.to(group.extent());
                    self.error(extent, format!("`{word}` is a constraint; as a term that is 1 or 0, it goes in parentheses of its own"));
                    return Expr { extent, ..Expr::skipped(inner) };
                }
                self.over_loops(&name, inner, group.extent())
                    .unwrap_or_else(|Reported| Expr::skipped(inner).form)
            }
            Some((group, inner))
                if FUNCTIONS.contains(&word) && rust::suffix_length(&self.rest()[1..]) == 0 =>
            {
                self.at += 1;
                let code = [name.clone(), group.clone()];
                let extent = Extent::of(&code);
                return self.ambiguous(&code, |parser| {
                    match parser.within(inner).call(word, extent) {
                        Ok(call) => Expr { form: Form::Call(Box::new(call)), extent },
                        Err(Reported) => Expr::skipped(inner),
                    }
                });
            }
            _ => self.chain(vec![name]),
        };
        Expr { form, extent: start.to(self.previous()) }
    }

    /// Reads a call of `all_different`, `sos1` or `sos2`.
    pub(super) fn global(&mut self, code: &[Token], inner: &[Token]) -> Expr {
        let extent = Extent::of(code);
        let form = match loop_start(inner) {
            Some(_) => self.over_loops(&code[0], inner, code[1].extent()),
            None => self
                .within(inner)
                .call(code[0].word().unwrap_or_default(), extent)
                .map(|call| Form::Call(Box::new(call))),
        };
        form.map_or_else(|Reported| Expr::skipped(inner), |form| Expr { form, extent })
    }

    /// Reads the inside of `name(term for ...)`.
    fn over_loops(
        &mut self,
        name: &Token,
        inner: &[Token],
        around: Extent,
    ) -> Result<Form, Reported> {
        let (term, clauses) = inner.split_at(loop_start(inner).unwrap_or(0));
        let word = name.word().unwrap_or_default();
        let function = Function::list_named(word);
        if function.is_none() && word != "sum" {
            self.error(name.extent(), format!("`{word}` takes no `for`; only `sum`, `min`, `max`, `all_different`, `sos1` and `sos2` do"));
        }
        let term = match is_claim(term) {
            true => self.truth(&Token::grouped(Delimiter::Parenthesis, term), term),
            false => self.whole_expression(term, around),
        };
        let clauses = self.all_clauses(clauses, around)?;
        Ok(match function {
            None => Form::Sum(Box::new(term), clauses),
            Some(function) => {
                Form::Call(Box::new(Call { function, arguments: vec![term], clauses }))
            }
        })
    }

    /// Reads the arguments of a function, which are all of this parser's tokens.
    fn call(&mut self, name: &str, extent: Extent) -> Result<Call<Expr>, Reported> {
        let (mut arguments, mut points) = (Vec::new(), Vec::new());
        while !self.rest().is_empty() {
            arguments.push(self.expression()?);
            if !self.eat(',') && !self.rest().is_empty() {
                return Err(self.unexpected());
            }
            if ["piecewise", "extrapolate"].contains(&name) {
                points = rust::split_commas(self.rest());
                break;
            }
        }
        let count = arguments.len() + points.len();
        let function = match (name, count, Function::list_named(name)) {
            ("abs", 1, _) => Function::Abs,
            // One argument may be a family or a slice, which only the checker can tell.
            (_, 1.., Some(function)) => function,
            ("piecewise" | "extrapolate", 2, _) => Function::Piecewise {
                points: self.points(points[0]),
                goes_on: name == "extrapolate",
            },
            _ => return Err(self.error(extent, argument_complaint(name, count))),
        };
        Ok(Call { function, arguments, clauses: Vec::new() })
    }

    /// Points that are written out are numbers of the model, so they are exact and need not be of one type.
    fn points(&mut self, code: &[Token]) -> Points<Expr> {
        let written = match token::unwrapped(code) {
            [array] => array.inside(Delimiter::Bracket),
            [sign, array] if sign.is('&') => array.inside(Delimiter::Bracket),
            _ => None,
        };
        let pair = |point: &[Token]| match rust::tuple_parts(point)?[..] {
            [x, y] => Some([x.to_vec(), y.to_vec()]),
            _ => None,
        };
        let pairs: Option<Vec<_>> =
            written.and_then(|array| rust::split_commas(array).into_iter().map(pair).collect());
        let (points, errors) = self.trial(|parser| {
            let mut read = |end: &Vec<Token>| parser.whole_expression(end, Extent::of(code));
            pairs.map(|pairs| pairs.iter().map(|[x, y]| [read(x), read(y)]).collect())
        });
        match points {
            Some(points) if errors.is_empty() => Points::Written(points),
            _ => Points::Yielded(code.to_vec()),
        }
    }
}

/// For a function that is given the wrong number of arguments.
pub fn argument_complaint(name: &str, count: usize) -> String {
    let form = match name {
        "abs" => "one argument, as in `abs(x - y)`".to_owned(),
        "piecewise" | "extrapolate" => {
            format!("an expression and its points, as in `{name}(x, [(0, 0), (10, 25)])`")
        }
        _ => format!(
            "two or more arguments, a loop, a family or a slice, as in `{name}(x, y)`, \
             `{name}(x[i] for i in 0..n)` or `{name}(x[i, _])`"
        ),
    };
    format!("`{name}` takes {form}; here it has {count}")
}

/// The position of the `for` that follows a term. In arguments that are Rust, any `for` is Rust's.
fn loop_start(inner: &[Token]) -> Option<usize> {
    let is_binder =
        |at: usize| matches!(&inner[at + 1..], [open, tick, ..] if open.is('<') && tick.is('\''));
    let at = (0..inner.len()).find(|&at| inner[at].is_word("for") && !is_binder(at))?;
    (!inner.iter().any(Token::is_block) || !rust::are_arguments(inner)).then_some(at)
}
