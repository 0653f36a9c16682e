//! A model as algebra, in the notation of `lp!`.

use std::fmt::{self, Debug, Display};

use super::{
    Bounds, Call, Claim, Column, Connective, Content, Expression, Function, FunctionKind, Global,
    Inequality, Model, Relation, Sense, Sides, Variable,
};
use crate::number::{Rational, Scalar};

/// Functions may nest without limit and share their arguments, so their text is cut off this deep.
const DEEPEST_PRINTED: usize = 8;

/// A number of a model, printed exactly: as a decimal where it has one, since most data does.
pub(crate) struct Figure<'a>(pub(crate) &'a Rational);

impl Display for Figure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_PLACES: usize = 40;
        match self.0.decimal_places() {
            Some(places @ 1..=MOST_PLACES) => write!(f, "{:.places$}", self.0),
            _ => write!(f, "{}", self.0),
        }
    }
}

/// One row of a model without its label: `3 x + 2 y <= 18`.
pub(crate) struct Algebra<'a> {
    pub(crate) content: &'a Content,
    pub(crate) row: usize,
}

impl Display for Algebra<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (content, program) = (self.content, &self.content.program);
        if let Some(claim) = content.written_rule(self.row) {
            return content.write_claim(f, claim, 0);
        }
        write_comparison(
            f,
            program.rows[self.row].relation,
            content.written_sides(self.row),
            &|f| {
                let mut sum = SumWriter::new(content, f);
                for term in program.row_terms(self.row) {
                    sum.term(&term.coefficient, &content.column_name(term.column))?;
                }
                sum.finish(&Rational::ZERO)
            },
        )
    }
}

fn write_comparison(
    f: &mut fmt::Formatter<'_>,
    relation: Relation,
    bounds: &Bounds,
    write_sum: &dyn Fn(&mut fmt::Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    if let (Some(lower), Some(upper)) = (&bounds.lower, &bounds.upper)
        && lower != upper
    {
        write!(f, "{} <= ", Figure(lower))?;
    }
    write_sum(f)?;
    match (&bounds.lower, &bounds.upper) {
        (Some(lower), Some(upper)) if lower == upper => write!(f, " == {}", Figure(upper)),
        (_, Some(upper)) => write!(f, " <= {}", Figure(upper)),
        (Some(lower), None) => write!(f, " >= {}", Figure(lower)),
        (None, None) if relation == Relation::AtLeast => f.write_str(" >= -inf"),
        (None, None) => f.write_str(" <= inf"),
    }
}

/// A function with its arguments: `abs(x - 3)`.
pub(crate) struct Formula<'a> {
    content: &'a Content,
    function: &'a Function,
    depth: usize,
}

impl<'a> Formula<'a> {
    pub(crate) fn new(content: &'a Content, function: &'a Function) -> Self {
        Self { content, function, depth: 1 }
    }
}

impl Display for Formula<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (content, Function { kind, arguments }) = (self.content, self.function);
        match kind {
            FunctionKind::Product | FunctionKind::Truth(_) if self.depth > DEEPEST_PRINTED => {
                return f.write_str("(...)");
            }
            FunctionKind::Product => {
                content.write_factor(f, &arguments[0], self.depth)?;
                f.write_str(" * ")?;
                return content.write_factor(f, &arguments[1], self.depth);
            }
            FunctionKind::Truth(comparison) => {
                f.write_str("(")?;
                content.write_claim(f, &comparison.claim, self.depth)?;
                return f.write_str(")");
            }
            _ => write!(f, "{}(", kind.name())?,
        }
        if self.depth > DEEPEST_PRINTED {
            return f.write_str("...)");
        }
        content.write_arguments(f, arguments, ", ", self.depth)?;
        if let FunctionKind::Piecewise(points) | FunctionKind::Extrapolate(points) = kind {
            f.write_str(", [")?;
            for (at, (x, y)) in points.iter().enumerate() {
                write!(f, "{}({}, {})", if at == 0 { "" } else { ", " }, spelt(x), spelt(y))?;
            }
            f.write_str("]")?;
        }
        f.write_str(")")
    }
}

/// The opposite of a comparison with one side, as its sum, operator and side.
fn as_strict(negated: &Claim) -> Option<(&Expression, &'static str, &Scalar)> {
    let Claim::Compare(Inequality { sum, sides: Sides::One(relation, side) }) = negated else {
        return None;
    };
    let operator = match relation {
        Relation::AtMost => ">",
        Relation::AtLeast => "<",
        Relation::Equal | Relation::Between => "!=",
    };
    Some((sum, operator, side))
}

/// Stacks a claim that stands beside a connective, in parentheses if it has one of its own.
fn push_operand<'a>(pending: &mut Vec<(&'static str, Option<&'a Claim>)>, operand: &'a Claim) {
    match operand {
        Claim::Joined(Connective::Not, _) => pending.push(("", Some(operand))),
        Claim::Joined(..) | Claim::Global(Global::Equivalent, _) => {
            pending.extend([(")", None), ("(", Some(operand))])
        }
        _ => pending.push(("", Some(operand))),
    }
}

fn spelt(number: &Scalar) -> String {
    match number {
        Scalar::Finite(value) => Figure(value).to_string(),
        Scalar::Infinite { negative } => if *negative { "-inf" } else { "inf" }.to_owned(),
        Scalar::Flawed(_) => "NaN".to_owned(),
    }
}

/// Writes terms with the signs between them.
struct SumWriter<'a, 'f> {
    content: &'a Content,
    f: &'a mut fmt::Formatter<'f>,
    is_first: bool,
    /// How many functions stand around the sum.
    depth: usize,
}

impl<'a, 'f> SumWriter<'a, 'f> {
    fn new(content: &'a Content, f: &'a mut fmt::Formatter<'f>) -> Self {
        Self { content, f, is_first: true, depth: 0 }
    }

    fn sign(&mut self, is_negative: bool) -> fmt::Result {
        self.f.write_str(match (is_negative, std::mem::take(&mut self.is_first)) {
            (true, true) => "-",
            (false, true) => "",
            (true, false) => " - ",
            (false, false) => " + ",
        })
    }

    fn term(&mut self, coefficient: &Rational, what: &dyn Display) -> fmt::Result {
        if coefficient.is_zero() {
            return Ok(());
        }
        self.sign(coefficient.is_negative())?;
        if coefficient.abs() != 1 {
            write!(self.f, "{} ", Figure(&coefficient.abs()))?;
        }
        write!(self.f, "{what}")
    }

    fn unchecked_term(&mut self, coefficient: &Scalar, what: &dyn Display) -> fmt::Result {
        if let Scalar::Finite(coefficient) = coefficient {
            return self.term(coefficient, what);
        }
        self.sign(false)?;
        write!(self.f, "{} {what}", spelt(coefficient))
    }

    fn calls(&mut self, calls: &[Call]) -> fmt::Result {
        for (function, coefficient) in calls {
            let formula = Formula { content: self.content, function, depth: self.depth + 1 };
            self.unchecked_term(coefficient, &formula)?;
        }
        Ok(())
    }

    fn whole(mut self, expression: &Expression) -> fmt::Result {
        for (variable, coefficient) in &expression.terms {
            self.unchecked_term(coefficient, &self.content.handle_name(*variable))?;
        }
        self.calls(&expression.calls)?;
        if let Scalar::Finite(constant) = &expression.constant {
            return self.finish(constant);
        }
        self.sign(false)?;
        self.f.write_str(&spelt(&expression.constant))
    }

    fn finish(mut self, constant: &Rational) -> fmt::Result {
        if self.is_first || !constant.is_zero() {
            self.sign(constant.is_negative())?;
            write!(self.f, "{}", Figure(&constant.abs()))?;
        }
        Ok(())
    }
}

impl Content {
    /// A row's label or, if it has none and is short, its algebra.
    pub(crate) fn row_label_or_algebra(&self, row: usize) -> String {
        const MOST_TERMS: usize = 5;
        match self.names().rows.get(row) {
            None if self.rule(row).is_none() && self.program.row_terms(row).len() <= MOST_TERMS => {
                Algebra { content: self, row }.to_string()
            }
            _ => self.row_name(row).into_owned(),
        }
    }

    fn handle_name(&self, variable: Variable) -> String {
        match self.column_of(variable) {
            Ok(column) => self.column_name(column).into_owned(),
            Err(_) => format!("{variable:?}"),
        }
    }

    /// `depth` functions stand around it.
    fn write_sum(&self, f: &mut fmt::Formatter<'_>, sum: &Expression, depth: usize) -> fmt::Result {
        SumWriter { depth, ..SumWriter::new(self, f) }.whole(sum)
    }

    fn write_arguments(
        &self,
        f: &mut fmt::Formatter<'_>,
        arguments: &[Expression],
        joint: &str,
        depth: usize,
    ) -> fmt::Result {
        for (at, argument) in arguments.iter().enumerate() {
            f.write_str(if at == 0 { "" } else { joint })?;
            self.write_sum(f, argument, depth)?;
        }
        Ok(())
    }

    fn write_factor(
        &self,
        f: &mut fmt::Formatter<'_>,
        factor: &Expression,
        depth: usize,
    ) -> fmt::Result {
        let is_bare = factor.terms.len() + factor.calls.len() == 1
            && factor.constant == Scalar::Finite(Rational::ZERO);
        f.write_str(if is_bare { "" } else { "(" })?;
        self.write_sum(f, factor, depth)?;
        f.write_str(if is_bare { "" } else { ")" })
    }

    fn write_claim(&self, f: &mut fmt::Formatter<'_>, claim: &Claim, depth: usize) -> fmt::Result {
        let literal = |binary: &Variable, is_on: &bool| {
            format!("{}{}", if *is_on { "" } else { "!" }, self.handle_name(*binary))
        };
        // What is still to be written, last first: some text, and then perhaps a claim.
        let mut pending = vec![("", Some(claim))];
        while let Some((text, claim)) = pending.pop() {
            f.write_str(text)?;
            match claim {
                None => {}
                Some(Claim::Compare(inequality)) => {
                    let bounds = inequality.sides.bounds().unwrap_or_default();
                    write_comparison(f, inequality.sides.relation(), &bounds, &|f| {
                        self.write_sum(f, &inequality.sum, depth)
                    })?;
                }
                Some(Claim::Global(Global::Equivalent, sides)) => {
                    self.write_arguments(f, sides, " <=> ", depth)?
                }
                Some(Claim::Global(kind, arguments)) => {
                    write!(f, "{}(", kind.name())?;
                    self.write_arguments(f, arguments, ", ", depth)?;
                    f.write_str(")")?;
                }
                Some(Claim::Joined(Connective::Not, parts)) => match as_strict(&parts.0[0]) {
                    Some((sum, operator, side)) => {
                        self.write_sum(f, sum, depth)?;
                        write!(f, " {operator} {}", spelt(side))?;
                    }
                    None => pending.extend([(")", None), ("!(", parts.0.first())]),
                },
                Some(Claim::Joined(Connective::Implies, parts)) => {
                    push_operand(&mut pending, &parts.0[1]);
                    pending.push((" => ", None));
                    push_operand(&mut pending, &parts.0[0]);
                }
                Some(Claim::Is(binary, is_on)) => f.write_str(&literal(binary, is_on))?,
                Some(Claim::Joined(Connective::If(binary, is_on), parts)) => {
                    f.write_str(&literal(binary, is_on))?;
                    match &parts.0[0] {
                        looser @ Claim::Global(Global::Equivalent, _) => {
                            push_operand(&mut pending, looser)
                        }
                        consequence => pending.push(("", Some(consequence))),
                    }
                    pending.push((" => ", None));
                }
                Some(Claim::Joined(connective, parts)) => {
                    let joint = if *connective == Connective::All { " && " } else { " || " };
                    for (at, part) in parts.0.iter().enumerate().rev() {
                        push_operand(&mut pending, part);
                        pending.push((if at == 0 { "" } else { joint }, None));
                    }
                }
            }
        }
        Ok(())
    }

    fn write_objectives(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let keyword = |sense: Sense| if sense == Sense::Maximize { "maximize" } else { "minimize" };
        write!(f, "{} ", keyword(self.program.sense))?;
        let mut sum = SumWriter::new(self, f);
        for (index, column) in self.program.columns.iter().enumerate() {
            sum.term(&column.cost, &self.column_name(index))?;
        }
        sum.calls(&self.logic().objective_calls)?;
        sum.finish(&self.program.constant)?;
        for (number, objective) in self.logic().later_objectives.iter().enumerate() {
            f.write_str(";")?;
            if let Some(allowance) =
                self.logic().allowances.get(number).filter(|allowance| !allowance.is_zero())
            {
                let (amount, share) = (Figure(&allowance.absolute), Figure(&allowance.relative));
                write!(f, " // may get worse by {amount}, or by {share} of its optimum")?;
            }
            write!(f, "\nthen {} ", keyword(objective.sense))?;
            SumWriter::new(self, f).whole(&objective.sum)?;
        }
        Ok(())
    }

    fn write_declaration(
        &self,
        f: &mut fmt::Formatter<'_>,
        index: usize,
        column: &Column,
    ) -> fmt::Result {
        write!(f, "var {}", self.column_name(index))?;
        let Bounds { lower, upper } = &column.bounds;
        match (column.integer, lower, upper) {
            (true, Some(lower), Some(upper)) if *lower == 0 && *upper == 1 => {
                return writeln!(f, ": binary;");
            }
            (false, None, None) => return writeln!(f, ": free;"),
            (true, ..) => f.write_str(": integer")?,
            (false, ..) => {}
        }
        if column.bounds != Bounds::NON_NEGATIVE {
            f.write_str(" in ")?;
            lower.iter().try_for_each(|lower| write!(f, "{}", Figure(lower)))?;
            f.write_str("..")?;
            upper.iter().try_for_each(|upper| write!(f, "={}", Figure(upper)))?;
        }
        writeln!(f, ";")
    }
}

/// Prints the algebra. Variables are declared only if one is more than just `>= 0`.
impl Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (content, program) = (&*self.content, &self.content.program);
        if let Some(fault) = &content.fault {
            writeln!(f, "// {fault}")?;
        }
        if program
            .columns
            .iter()
            .any(|column| column.integer || column.bounds != Bounds::NON_NEGATIVE)
        {
            for (index, column) in program.columns.iter().enumerate() {
                content.write_declaration(f, index, column)?;
            }
        }
        if !content.tolerance.is_zero() {
            writeln!(f, "tolerance {};", Figure(&content.tolerance))?;
        }
        content.write_objectives(f)?;
        f.write_str(if program.rows.is_empty() { ";" } else { ";\nsubject to" })?;
        for row in 0..program.rows.len() {
            f.write_str(if content.disabled(row).is_some() { "\n    // off: " } else { "\n    " })?;
            match content.weight(row) {
                Some(weight) if *weight == 1 => write!(f, "soft {}: ", content.row_name(row))?,
                Some(weight) => {
                    write!(f, "soft {} weight {}: ", content.row_name(row), Figure(weight))?
                }
                None => content
                    .names()
                    .rows
                    .get(row)
                    .iter()
                    .try_for_each(|label| write!(f, "{label}: "))?,
            }
            write!(f, "{};", Algebra { content, row })?;
        }
        Ok(())
    }
}

impl Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
