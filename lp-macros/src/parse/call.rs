//! What follows a name: the parentheses of `sum`, `abs`, `min`, `max` or `piecewise`, or Rust code.

use proc_macro2::Delimiter;

use super::cursor::Parser;
use crate::ast::{Call, Expr, Form, Function};
use crate::diagnostic::Reported;
use crate::rust;
use crate::token::{self, Extent, Token};

const FUNCTIONS: [&str; 4] = ["abs", "min", "max", "piecewise"];

impl Parser<'_> {
    /// Reads what follows a word.
    pub(super) fn named(&mut self, name: Token) -> Expr {
        let (start, word) = (name.extent(), name.word().unwrap_or_default());
        let parentheses =
            self.peek().and_then(|next| Some((next, next.inside(Delimiter::Parenthesis)?)));
        let form = match parentheses {
            Some((group, inner)) if loop_start(inner).is_some() => {
                self.at += 1;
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

    /// Reads the inside of `name(term for ...)`.
    fn over_loops(
        &mut self,
        name: &Token,
        inner: &[Token],
        around: Extent,
    ) -> Result<Form, Reported> {
        let (term, clauses) = inner.split_at(loop_start(inner).unwrap_or(0));
        let function = match name.word().unwrap_or_default() {
            "sum" => None,
            "min" => Some(Function::Min),
            "max" => Some(Function::Max),
            word => {
                self.error(
                    name.extent(),
                    format!("`{word}` takes no `for`; only `sum`, `min` and `max` do"),
                );
                None
            }
        };
        let term = self.whole_expression(term, around);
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
            if name == "piecewise" {
                points = rust::split_commas(self.rest());
                break;
            }
        }
        let count = arguments.len() + points.len();
        let function = match (name, count) {
            ("abs", 1) => Function::Abs,
            // One argument may be a family or a slice, which only the checker can tell.
            ("min", 1..) => Function::Min,
            ("max", 1..) => Function::Max,
            ("piecewise", 2) => self.points(points[0]),
            _ => return Err(self.error(extent, argument_complaint(name, count))),
        };
        Ok(Call { function, arguments, clauses: Vec::new() })
    }

    /// Points that are written out are numbers of the model, so they are exact and need not be of one type.
    fn points(&mut self, code: &[Token]) -> Function<Expr> {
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
            Some(points) if errors.is_empty() => Function::PiecewiseThrough(points),
            _ => Function::PiecewiseOver(code.to_vec()),
        }
    }
}

/// For a function that is given the wrong number of arguments.
pub fn argument_complaint(name: &str, count: usize) -> String {
    let form = match name {
        "abs" => "one argument, as in `abs(x - y)`".to_owned(),
        "piecewise" => {
            "an expression and its points, as in `piecewise(x, [(0, 0), (10, 25)])`".to_owned()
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
