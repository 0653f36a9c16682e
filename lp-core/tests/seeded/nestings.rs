//! Seeded models of functions and logic within each other, and the direct evaluation of each at
//! every point. Weights may be zero, and functions flat or unused. The soak test uses them too.

use super::variations::Draw;
use super::{Comparison, Error, Expression, Model, Rational, Variable};

/// Two integers, a continuous variable that a rule holds at one of three values, and two binaries.
const NUMBERS: usize = 3;
const BINARIES: [usize; 2] = [3, 4];

enum Term {
    Linear(Vec<Rational>, Rational),
    Sum(Vec<(Rational, Term)>),
    Abs(Box<Term>),
    Min(Vec<Term>),
    Max(Vec<Term>),
    Piecewise(Box<Term>, Vec<(Rational, Rational)>),
}

enum Rule {
    /// At most (-1), exactly (0) or at least (1) a side.
    Compare(Term, i64, Rational),
    When(usize, bool, Box<Rule>),
    Or(Box<Rule>, Box<Rule>),
    And(Box<Rule>, Box<Rule>),
}

struct Dice<'a> {
    draw: Draw<'a>,
    /// What most numbers are multiples of.
    unit: Rational,
}

impl Dice<'_> {
    fn whole(&mut self, least: i64, most: i64) -> i64 {
        (self.draw)(least, most)
    }

    fn number(&mut self, least: i64, most: i64) -> Rational {
        let whole = Rational::from(self.whole(least, most));
        if self.whole(0, 2) == 0 { whole } else { whole * &self.unit }
    }

    fn linear(&mut self) -> Term {
        let only = self.whole(0, 2 * NUMBERS as i64 - 1) as usize;
        let weights = (0..NUMBERS)
            .map(|at| self.number(-2, 2) * i64::from(only == at || only >= NUMBERS))
            .collect();
        Term::Linear(weights, self.number(-3, 3))
    }

    fn constant(&mut self, least: i64, most: i64) -> Term {
        Term::Linear(vec![Rational::ZERO; NUMBERS], self.number(least, most))
    }

    fn term(&mut self, depth: u32) -> Term {
        let kind = if depth == 0 { 0 } else { self.whole(0, 8) };
        let several = |dice: &mut Self| {
            (0..dice.whole(1, 3)).map(|_| dice.term(depth - 1)).collect::<Vec<_>>()
        };
        match kind {
            0 => self.linear(),
            1 => Term::Sum(
                several(self).into_iter().map(|term| (self.number(-2, 2), term)).collect(),
            ),
            2 => Term::Abs(self.term(depth - 1).into()),
            3 => Term::Min(several(self)),
            4 => Term::Max(several(self)),
            5 => Term::Abs(self.clamped(depth).into()),
            6 => self.piecewise(depth, false),
            _ => self.piecewise(depth, true),
        }
    }

    /// A term whose range is known whatever the variables are, which lowering makes use of.
    fn clamped(&mut self, depth: u32) -> Term {
        let raised = Term::Max(vec![self.term(depth - 1), self.constant(-3, 2)]);
        let clamped = Term::Min(vec![raised, self.constant(1, 5)]);
        if self.whole(0, 1) == 0 {
            clamped
        } else {
            Term::Sum(vec![(self.number(-1, 1), clamped), (1.into(), self.constant(-2, 2))])
        }
    }

    fn piecewise(&mut self, depth: u32, is_clamped: bool) -> Term {
        let (argument, mut x) = match is_clamped {
            true => (self.clamped(depth), self.number(-5, 1)),
            false => (self.term(depth - 1), self.number(-14, -2)),
        };
        let (mut points, height, spread) =
            (Vec::new(), self.number(-3, 3), self.whole(0, 3).min(1) * 4);
        for _ in 0..self.whole(2, 4) {
            points.push((x.clone(), &height + self.number(-spread, spread)));
            x += self.number(2, 9);
        }
        Term::Piecewise(argument.into(), points)
    }

    fn rule(&mut self, depth: u32) -> Rule {
        let inner = |dice: &mut Self| Box::new(dice.rule(depth - 1));
        match self.whole(0, if depth == 0 { 0 } else { 6 }) {
            0 | 1 => {
                let (depth, way) =
                    (self.whole(0, 2) as u32, [-1, -1, 0, 1, 1][self.whole(0, 4) as usize]);
                Rule::Compare(self.term(depth), way, self.number(-3, 4))
            }
            2 | 3 => {
                Rule::When(BINARIES[self.whole(0, 1) as usize], self.whole(0, 1) == 1, inner(self))
            }
            4 | 5 => Rule::Or(inner(self), inner(self)),
            _ => Rule::And(inner(self), inner(self)),
        }
    }
}

impl Term {
    /// `None` outside the points of a piecewise function.
    fn at(&self, point: &[Rational]) -> Option<Rational> {
        let all =
            |terms: &[Term]| terms.iter().map(|term| term.at(point)).collect::<Option<Vec<_>>>();
        match self {
            Self::Linear(weights, constant) => {
                Some(weights.iter().zip(point).map(|(a, x)| a * x).sum::<Rational>() + constant)
            }
            Self::Sum(parts) => {
                parts.iter().map(|(weight, term)| Some(term.at(point)? * weight)).sum()
            }
            Self::Abs(inner) => Some(inner.at(point)?.abs()),
            Self::Min(terms) => all(terms)?.into_iter().min(),
            Self::Max(terms) => all(terms)?.into_iter().max(),
            Self::Piecewise(inner, points) => {
                let x = inner.at(point)?;
                let [(x0, y0), (x1, y1)] =
                    points.windows(2).find(|pair| pair[0].0 <= x && x <= pair[1].0)?
                else {
                    return None;
                };
                Some((x - x0) * (y1 - y0) / (x1 - x0) + y0)
            }
        }
    }

    /// The constant outside every function, which counts toward a comparison's side.
    fn constant(&self) -> Rational {
        match self {
            Self::Linear(_, constant) => constant.clone(),
            Self::Sum(parts) => parts.iter().map(|(weight, term)| weight * term.constant()).sum(),
            _ => Rational::ZERO,
        }
    }

    fn expression(&self, x: &[Variable]) -> Expression {
        match self {
            Self::Linear(weights, constant) => {
                let used = weights.iter().zip(x).filter(|(weight, _)| !weight.is_zero());
                used.map(|(weight, &x)| x * weight).sum::<Expression>() + constant
            }
            Self::Sum(parts) => {
                parts.iter().map(|(weight, term)| term.expression(x) * weight).sum()
            }
            Self::Abs(inner) => inner.expression(x).abs(),
            Self::Min(terms) => Expression::min_of(terms.iter().map(|term| term.expression(x))),
            Self::Max(terms) => Expression::max_of(terms.iter().map(|term| term.expression(x))),
            Self::Piecewise(inner, points) => inner.expression(x).piecewise(points),
        }
    }
}

impl Rule {
    /// `None` outside the points of a piecewise function, whether or not its part is in force.
    fn holds(&self, point: &[Rational], tolerance: &Rational) -> Option<bool> {
        Some(match self {
            Self::Compare(term, way, side) => {
                let margin = tolerance * (side - term.constant()).abs().max(Rational::ONE);
                let excess = term.at(point)? - side;
                excess.abs() <= margin || (excess > 0) == (*way > 0) && *way != 0
            }
            Self::When(binary, is_on, rule) => {
                rule.holds(point, tolerance)? | (point[*binary].is_zero() == *is_on)
            }
            Self::Or(left, right) => {
                left.holds(point, tolerance)? | right.holds(point, tolerance)?
            }
            Self::And(left, right) => {
                left.holds(point, tolerance)? & right.holds(point, tolerance)?
            }
        })
    }

    fn comparison(&self, x: &[Variable]) -> Comparison {
        match self {
            Self::Compare(term, -1, side) => term.expression(x).at_most(side),
            Self::Compare(term, 0, side) => term.expression(x).equal_to(side),
            Self::Compare(term, _, side) => term.expression(x).at_least(side),
            Self::When(binary, true, rule) => rule.comparison(x).when(x[*binary]),
            Self::When(binary, false, rule) => rule.comparison(x).unless(x[*binary]),
            Self::Or(left, right) => left.comparison(x).or(right.comparison(x)),
            Self::And(left, right) => left.comparison(x).and(right.comparison(x)),
        }
    }
}

fn every_point(choices: &[Vec<Rational>]) -> Vec<Vec<Rational>> {
    let mut points = vec![Vec::new()];
    for values in choices {
        points = points
            .iter()
            .flat_map(|point| {
                values.iter().map(move |value| [&point[..], std::slice::from_ref(value)].concat())
            })
            .collect();
    }
    points
}

/// Solves one model, and compares it with direct evaluation. Tells whether it has a solution.
pub fn check(draw: Draw) -> Result<bool, String> {
    let unit = [Rational::ONE, Rational::new(2, 3), Rational::new(999_983, 1_000_003)]
        [draw(0, 2) as usize]
        .clone();
    let mut dice = Dice { draw, unit };
    // A tolerance this wide changes which whole points are feasible, if the data is fine enough to count as rounded.
    let has_tolerance = dice.whole(0, 3) == 0;
    let tolerance = Rational::new(has_tolerance.into(), 20);
    let mut rules: Vec<Rule> = (0..dice.whole(1, 3)).map(|_| dice.rule(2)).collect();

    let (mut model, mut x, mut choices) = (Model::new(), Vec::new(), Vec::new());
    for at in 0..2 {
        let (least, most) = (dice.whole(-3, 0), dice.whole(1, 3));
        x.push(model.add_integer(format!("x{at}"), least..=most));
        choices.push((least..=most).map(Rational::from).collect());
        // A row just short of the bound, which only the tolerance lets the variable reach.
        if has_tolerance {
            let weights = (0..NUMBERS).map(|other| i64::from(other == at).into()).collect();
            rules.push(Rule::Compare(
                Term::Linear(weights, Rational::ZERO),
                -1,
                Rational::new(1001 * most - 10, 1001),
            ));
        }
    }
    let ends = [dice.number(-2, 0), dice.number(1, 2)];
    let mut values = vec![ends[0].clone(), (&ends[0] + &ends[1]) / 2, ends[1].clone()];
    values.truncate(if has_tolerance { 1 } else { 3 });
    let z = model.add_variable(
        "z",
        ends[0].clone()..=if has_tolerance { ends[0].clone() } else { 9.into() },
    );
    model.add_constraint(
        "",
        values.iter().map(|value| z.equal_to(value)).reduce(Comparison::or).unwrap(),
    );
    x.extend([z, model.add_binary("a"), model.add_binary("b")]);
    choices.extend([values, vec![0.into(), 1.into()], vec![0.into(), 1.into()]]);

    for rule in &rules {
        model.add_constraint("", rule.comparison(&x));
    }
    let goals: Vec<Term> =
        (0..if has_tolerance { 1 } else { 2 }).map(|rank| dice.term(2 - rank)).collect();
    let rewards = [dice.whole(-3, 3), dice.whole(-3, 3)];
    model.minimize(
        goals[0].expression(&x) + x[BINARIES[0]] * rewards[0] + x[BINARIES[1]] * rewards[1],
    );
    goals[1..].iter().for_each(|goal| model.then_minimize(goal.expression(&x)));
    model.set_tolerance(&tolerance).unwrap();

    let rank = |point: &Vec<Rational>| {
        let mut values: Vec<Rational> =
            goals.iter().map(|goal| goal.at(point)).collect::<Option<_>>()?;
        values[0] += &point[BINARIES[0]] * rewards[0] + &point[BINARIES[1]] * rewards[1];
        rules.iter().all(|rule| rule.holds(point, &tolerance) == Some(true)).then_some(values)
    };
    let best = every_point(&choices).iter().filter_map(rank).min();
    let found = match model.solve() {
        Ok(solution) => {
            model.verify(solution.certificate()).map_err(|fault| format!("{fault}\n{model}"))?;
            let values = rank(&x.iter().map(|&x| solution[x].clone()).collect());
            let is_reported = |values: &Vec<Rational>| values[0] == solution.objective();
            Some(
                values
                    .filter(is_reported)
                    .ok_or_else(|| format!("{solution:?} is no solution of\n{model}"))?,
            )
        }
        Err(Error::Infeasible(_)) => None,
        Err(other) => return Err(format!("{other}\n{model}")),
    };
    if found == best {
        Ok(best.is_some())
    } else {
        Err(format!("{found:?} in place of {best:?} for\n{model}"))
    }
}
