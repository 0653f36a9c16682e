//! Putting a file's indicators, sets, semi-continuous variables and general constraints in the model's terms.

use std::collections::HashSet;
use std::mem::take;

use super::constructs::{
    Arrow, Constructs, Equation, FileFunction, IndicatorRow, OrderedSet, Points,
};
use super::draft::Draft;
use super::fault::{Fault, Parsed, Quoted};
use crate::model::{
    Bounds, Claim, Comparison, Expression, Figure, Global, Inequality, Model, Relation, Sides,
    Variable,
};
use crate::number::{Rational, Scalar};

pub(super) struct Restater<'a, 'd> {
    pub(super) model: Model,
    /// For its names and its warnings. Its program has moved to the model.
    pub(super) draft: &'d mut Draft<'a>,
    /// Of the constraints. They are gathered when the first is added.
    labels: HashSet<String>,
}

impl<'a, 'd> Restater<'a, 'd> {
    pub(super) fn new(draft: &'d mut Draft<'a>) -> Self {
        Self {
            model: Model::from_parts(take(&mut draft.program), take(&mut draft.names)),
            draft,
            labels: HashSet::new(),
        }
    }

    pub(super) fn add_constraints(&mut self, constructs: &Constructs<'a>) -> Parsed<'a> {
        self.tie_rows(&constructs.indicators)?;
        for name in &constructs.semi_continuous {
            self.add_semi_continuous(name)?;
        }
        constructs.sets.iter().try_for_each(|set| self.add_set(set))?;
        constructs.equations.iter().try_for_each(|equation| self.add_equation(equation))
    }

    pub(super) fn variable(&self, name: &'a str, section: &str) -> Parsed<'a, Variable> {
        let column = self.draft.find_column(name).ok_or_else(|| {
            Fault::about(name, &format!("stands in {section}, but is no variable of the model"))
        })?;
        Ok(self.model.content.variable(column))
    }

    /// Constraints are looked up by name, so a label that is taken gets the row's number appended.
    fn add(&mut self, label: Option<&str>, comparison: Comparison) {
        let (names, count) =
            (&self.model.content.names().rows, self.model.content.program.rows.len());
        if self.labels.is_empty() {
            self.labels.extend((0..count).map(|row| names.get(row).unwrap_or_default().to_owned()));
        }
        let mut name = label.unwrap_or_default().to_owned();
        while !name.is_empty() && !self.labels.insert(name.clone()) {
            name += &format!("#{}", count + 1);
        }
        self.model.add_constraint(name, comparison);
    }

    /// Turns the rows that have an indicator into rules.
    fn tie_rows(&mut self, indicators: &[IndicatorRow<'a>]) -> Parsed<'a> {
        if indicators.is_empty() {
            return Ok(());
        }
        let mut rules: Vec<Option<Claim>> = vec![None; self.model.content.program.rows.len()];
        for indicator in indicators {
            if rules[indicator.row].replace(self.rule(indicator)?.claim).is_some() {
                return Err(Fault::new(indicator.place, "this is the second indicator of its row"));
            }
        }
        let content = self.model.content_mut();
        let written = content.program.clone();
        (content.program.rows, content.program.terms) = Default::default();
        for (index, (row, rule)) in written.rows.iter().zip(rules).enumerate() {
            if let Some(rule) = rule {
                content.logic_mut().rules.push((index, rule));
                content.program.finish_row(Relation::Between, Bounds::FREE, row.stamp);
            } else {
                content.program.terms.extend_from_slice(written.row_terms(index));
                content.program.finish_row(row.relation, row.bounds.clone(), row.stamp);
            }
        }
        Ok(())
    }

    fn rule(
        &self,
        &IndicatorRow { place, row, binary, is_on, arrow }: &IndicatorRow<'a>,
    ) -> Parsed<'a, Comparison> {
        let (content, program, mut sum) =
            (&self.model.content, &self.model.content.program, Expression::default());
        if !program.columns[binary].is_binary() {
            return Err(Fault::new(
                place,
                format!(
                    "{} switches an indicator constraint, but is not declared binary",
                    Quoted(&content.column_name(binary))
                ),
            ));
        }
        for term in program.row_terms(row) {
            if arrow != Arrow::Forward && !program.columns[term.column].integer {
                let name = content.column_name(term.column);
                return Err(Fault::new(
                    place,
                    format!(
                        "this indicator needs its row to fail strictly, which has no exact meaning for the continuous {}; only `->` or IF has one",
                        Quoted(&name)
                    ),
                ));
            }
            sum.terms
                .push((content.variable(term.column), Scalar::Finite(term.coefficient.clone())));
        }
        let sides = Sides::of(program.rows[row].relation, program.rows[row].bounds.clone());
        let (holds, is_set) = (
            Comparison { claim: Claim::Compare(Inequality { sum, sides }) },
            Comparison { claim: Claim::Is(content.variable(binary), is_on) },
        );
        Ok(match arrow {
            Arrow::Forward => is_set.implies(holds),
            Arrow::Backward => holds.implies(is_set),
            Arrow::Both => is_set.iff(holds),
        })
    }

    /// The bounds grow to take in zero, and a constraint closes the gap.
    fn add_semi_continuous(&mut self, name: &'a str) -> Parsed<'a> {
        let variable = self.variable(name, "the semi-continuous variables")?;
        let (column, zero) = (
            &mut self.model.content_mut().program.columns[variable.index],
            Bounds::fixed(Rational::ZERO),
        );
        let range = column.bounds.clone();
        column.bounds = if range.is_empty() { zero } else { range.hull(&zero) };
        let alternatives = match range {
            _ if range.is_empty() => return Ok(()),
            Bounds { lower: Some(lower), .. } if lower > 0 => {
                variable.at_most(0).or(variable.at_least(lower))
            }
            Bounds { upper: Some(upper), .. } if upper < 0 => {
                variable.at_least(0).or(variable.at_most(upper))
            }
            _ => return Ok(()),
        };
        self.add(Some(&format!("semi[{name}]")), alternatives);
        Ok(())
    }

    fn add_set(&mut self, set: &OrderedSet<'a>) -> Parsed<'a> {
        if set.members.is_empty() {
            return Err(Fault::new(set.place, "this SOS has no members: the section is cut short"));
        }
        let (mut members, mut seen): (Vec<_>, _) = (set.members.iter().collect(), HashSet::new());
        members.sort_by(|one, other| one.1.cmp(&other.1));
        let mut variables = Vec::with_capacity(members.len());
        for (place, (name, weight)) in members.iter().enumerate() {
            variables.push(self.variable(name, "an SOS")?.into());
            if !seen.insert(name) {
                return Err(Fault::about(name, "is a member of this SOS twice"));
            }
            if set.kind == Global::Sos2 && place > 0 && members[place - 1].1 == *weight {
                return Err(Fault::about(
                    name,
                    "has the weight of another member, so this SOS has no order",
                ));
            }
        }
        self.add(set.label, Comparison { claim: Claim::Global(set.kind, variables) });
        Ok(())
    }

    fn add_equation(&mut self, equation: &Equation<'a>) -> Parsed<'a> {
        let Equation { place, function, constants, .. } = equation;
        let mut variables = Vec::with_capacity(equation.variables.len());
        for name in &equation.variables {
            variables.push(self.variable(name, "a general or piecewise constraint")?);
        }
        let cut_short =
            || Fault::new(place, "this constraint lacks its operands: the section is cut short");
        let (&result, arguments) = variables.split_first().ok_or_else(cut_short)?;
        let operands: Vec<Expression> = arguments
            .iter()
            .map(Expression::from)
            .chain(constants.iter().map(Expression::from))
            .collect();
        let sizes = || operands.iter().cloned().map(Expression::abs);
        let comparison = match (function, arguments) {
            _ if operands.is_empty() => return Err(cut_short()),
            (FileFunction::Max, _) => result.equal_to(Expression::max_of(operands)),
            (FileFunction::Min, _) => result.equal_to(Expression::min_of(operands)),
            _ if !constants.is_empty() => return Err(Fault::about(place, "takes only variables")),
            (FileFunction::SumNorm, _) => result.equal_to(sizes().sum::<Expression>()),
            (FileFunction::MaxNorm, _) => result.equal_to(Expression::max_of(sizes())),
            (FileFunction::And | FileFunction::Or, _) => {
                variables
                    .iter()
                    .zip(&equation.variables)
                    .for_each(|(variable, name)| self.make_binary(*variable, name));
                let join =
                    if *function == FileFunction::And { Comparison::and } else { Comparison::or };
                Comparison::from(result).iff(
                    arguments
                        .iter()
                        .map(|&argument| argument.into())
                        .reduce(join)
                        .ok_or_else(cut_short)?,
                )
            }
            (FileFunction::Abs, [argument]) => result.equal_to(argument.abs()),
            (FileFunction::Piecewise(slopes), [argument]) => result.equal_to(self.broken_line(
                *argument,
                &equation.points,
                slopes.as_ref(),
                place,
            )?),
            _ => return Err(Fault::about(place, "takes one variable")),
        };
        self.add(equation.label, comparison);
        Ok(())
    }

    /// As Gurobi does.
    fn make_binary(&mut self, variable: Variable, name: &'a str) {
        let column = &mut self.model.content_mut().program.columns[variable.index];
        if !column.is_binary() {
            (column.integer, column.bounds) = (true, column.bounds.intersection(&Bounds::BINARY));
            self.draft.warn(name, "stands in an AND or an OR, so it is made binary");
        }
    }

    /// It goes on with the `slopes` given, or else along its end segments.
    pub(super) fn broken_line(
        &self,
        argument: Variable,
        points: &Points,
        slopes: Option<&[Rational; 2]>,
        place: &'a str,
    ) -> Parsed<'a, Expression> {
        if let Some(pair) = points.windows(2).find(|pair| pair[0].0 > pair[1].0) {
            return Err(Fault::new(
                place,
                format!(
                    "the points must have rising x, but {} follows {}",
                    Figure(&pair[1].0),
                    Figure(&pair[0].0)
                ),
            ));
        }
        let bounds = &self.model.content.program.columns[argument.index].bounds;
        match (&points[..], slopes) {
            ([first, ..], Some([before, after])) => {
                let last = &points[points.len() - 1];
                let ends = [(&first.0 - 1, &first.1 - before), (&last.0 + 1, &last.1 + after)];
                Ok(argument.extrapolate(ends[..1].iter().chain(points).chain(&ends[1..])))
            }
            ([first, second, ..], None) => {
                let (last_but_one, last) = (&points[points.len() - 2], &points[points.len() - 1]);
                if first.0 == second.0 && bounds.lower.as_ref().is_none_or(|lower| *lower < first.0)
                    || last_but_one.0 == last.0
                        && bounds.upper.as_ref().is_none_or(|upper| *upper > last.0)
                {
                    return Err(Fault::new(
                        place,
                        "the points end in a jump, so the function has no value beyond it; bound its variable there, or add a point",
                    ));
                }
                Ok(argument.extrapolate(points))
            }
            _ => Err(Fault::new(
                place,
                "this piecewise function has too few points: the section is cut short",
            )),
        }
    }
}
