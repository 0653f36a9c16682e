//! Seeded models of functions and logic within each other, and the direct evaluation of each at
//! every point. Weights may be zero, functions flat or unused, sums empty and variables fixed. The soak test uses them too.

use super::variations::Draw;
use super::{Comparison, Error, Expression, Model, Rational, Variable};

/// Two integers, a continuous variable that a rule holds at one of three values, and two binaries.
const NUMBERS: usize = 3;
const BINARIES: [usize; 2] = [3, 4];

/// After the variables, a point has a 0 or 1 for each of this many values that they leave open.
const MOST_OPEN: usize = 2;
/// A hundred times what the finest unit lacks of 1, and far less than any other difference of objectives.
const MOST_ROUNDING: f64 = 2e-3;
const FIRST_OPEN: usize = 5;

enum Term {
    Linear(Vec<Rational>, Rational),
    Sum(Vec<(Rational, Term)>),
    Abs(Box<Term>),
    Min(Vec<Term>),
    Max(Vec<Term>),
    Piecewise {
        argument: Box<Term>,
        points: Vec<(Rational, Rational)>,
        goes_on: bool,
        side_of_jump: Option<usize>,
    },
    Product(usize, Box<Term>),
    /// Under a tolerance, a rule may be free to hold or to fail.
    Truth(Box<Rule>, Option<usize>),
}

enum Rule {
    /// At most (-1), exactly (0) or at least (1) a side.
    Compare(Term, i64, Rational),
    Is(usize),
    When(usize, bool, Box<Rule>),
    Or(Box<Rule>, Box<Rule>),
    And(Box<Rule>, Box<Rule>),
    Not(Box<Rule>),
    Implies(Box<Rule>, Box<Rule>),
    Iff(Box<Rule>, Box<Rule>),
    AllDifferent(Vec<Term>),
    /// Of type 1 or 2.
    Sos(usize, Vec<Term>),
}

struct Dice<'a> {
    draw: Draw<'a>,
    /// What most numbers are multiples of.
    unit: Rational,
    has_tolerance: bool,
    /// The continuous variable is being left out.
    is_whole: bool,
    /// It has been allowed where a strict inequality may be needed.
    may_be_invalid: bool,
    open_values: usize,
}

impl Dice<'_> {
    /// Makes something that may have to fail.
    fn mostly_whole<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let is_whole = self.is_whole || self.whole(0, 7) > 0;
        self.may_be_invalid |= !is_whole;
        let outer = std::mem::replace(&mut self.is_whole, is_whole);
        let made = make(self);
        self.is_whole = outer;
        made
    }

    fn open_value(&mut self) -> Option<usize> {
        self.open_values += 1;
        (self.open_values <= MOST_OPEN).then(|| FIRST_OPEN + self.open_values - 1)
    }

    fn binary(&mut self) -> usize {
        BINARIES[self.whole(0, 1) as usize]
    }

    fn terms(&mut self, depth: u32, least: i64, most: i64) -> Vec<Term> {
        (0..self.whole(least, most)).map(|_| self.term(depth)).collect()
    }
    fn whole(&mut self, least: i64, most: i64) -> i64 {
        (self.draw)(least, most)
    }

    fn number(&mut self, least: i64, most: i64) -> Rational {
        let whole = Rational::from(self.whole(least, most));
        if self.whole(0, 2) == 0 { whole } else { whole * &self.unit }
    }

    fn linear(&mut self) -> Term {
        let only = self.whole(0, 2 * NUMBERS as i64 - 1) as usize;
        let count = NUMBERS - usize::from(self.is_whole);
        let mut weights: Vec<_> = (0..NUMBERS)
            .map(|at| self.number(-2, 2) * i64::from(at < count && (only == at || only > NUMBERS)))
            .collect();
        weights.push(self.number(-2, 2) * i64::from(only == NUMBERS));
        let constant = if self.whole(0, 2) == 0 { Rational::ZERO } else { self.number(-3, 3) };
        Term::Linear(weights, constant)
    }

    fn constant(&mut self, least: i64, most: i64) -> Term {
        Term::Linear(vec![Rational::ZERO; NUMBERS], self.number(least, most))
    }

    fn term(&mut self, depth: u32) -> Term {
        let kind = if depth == 0 { 0 } else { self.whole(0, 12) };
        let several = |dice: &mut Self| dice.terms(depth - 1, 1, 3);
        match kind {
            0 => self.linear(),
            1 => Term::Sum(
                self.terms(depth - 1, 0, 3)
                    .into_iter()
                    .map(|term| (self.number(-2, 2), term))
                    .collect(),
            ),
            9 | 10 => Term::Product(self.binary(), self.term(depth - 1).into()),
            11 | 12 => match self.has_tolerance.then(|| self.open_value()) {
                Some(None) => self.linear(),
                open => Term::Truth(
                    self.mostly_whole(|dice| dice.rule(depth - 1, depth - 1)).into(),
                    open.flatten(),
                ),
            },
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
        let goes_on = self.whole(0, 2) == 0;
        let (argument, mut x) = match is_clamped {
            true => (self.clamped(depth), self.number(-5, 1)),
            false if goes_on => (self.term(depth - 1), self.number(-4, 0)),
            false => (self.term(depth - 1), self.number(-14, -2)),
        };
        let (mut points, height, spread) =
            (Vec::new(), self.number(-3, 3), self.whole(0, 3).min(1) * 4);
        for _ in 0..self.whole(2, 4) {
            points.push((x.clone(), &height + self.number(-spread, spread)));
            x += self.number(2, if goes_on { 3 } else { 9 });
        }
        let side_of_jump = if self.whole(0, 2) == 0 { self.open_value() } else { None };
        if side_of_jump.is_some() {
            let at = self.whole(0, points.len() as i64 - 1) as usize;
            points.insert(
                at,
                (points[at].0.clone(), &points[at].1 + [-3, -1, 2][self.whole(0, 2) as usize]),
            );
        }
        Term::Piecewise { argument: argument.into(), points, goes_on, side_of_jump }
    }

    /// Its terms nest up to `term_depth`.
    fn rule(&mut self, depth: u32, term_depth: u32) -> Rule {
        let inner = |dice: &mut Self| Box::new(dice.rule(depth - 1, term_depth));
        let term_depth = self.whole(0, term_depth.into()) as u32;
        match self.whole(0, if depth == 0 { 6 } else { 17 }) {
            0..=3 => {
                let way = [-1, -1, 0, 1, 1][self.whole(0, 4) as usize];
                Rule::Compare(self.term(term_depth), way, self.number(-3, 4))
            }
            4 => Rule::Is(self.binary()),
            5 => Rule::AllDifferent(self.mostly_whole(|dice| dice.terms(term_depth.min(1), 0, 4))),
            6 => Rule::Sos(self.whole(1, 2) as usize, self.terms(term_depth.min(1), 0, 4)),
            7 | 8 => Rule::When(self.binary(), self.whole(0, 1) == 1, inner(self)),
            9 | 10 => Rule::Or(inner(self), inner(self)),
            11 => Rule::And(inner(self), inner(self)),
            12..=14 => Rule::Not(self.mostly_whole(inner)),
            15 | 16 => Rule::Implies(self.mostly_whole(inner), inner(self)),
            _ => self.mostly_whole(|dice| Rule::Iff(inner(dice), inner(dice))),
        }
    }
}

fn all_at(terms: &[Term], point: &[Rational], tolerance: &Rational) -> Option<Vec<Rational>> {
    terms.iter().map(|term| term.at(point, tolerance)).collect()
}

impl Term {
    /// `None` outside the points of a piecewise function.
    fn at(&self, point: &[Rational], tolerance: &Rational) -> Option<Rational> {
        match self {
            Self::Linear(weights, constant) => {
                Some(weights.iter().zip(point).map(|(a, x)| a * x).sum::<Rational>() + constant)
            }
            Self::Sum(parts) => {
                parts.iter().map(|(weight, term)| Some(term.at(point, tolerance)? * weight)).sum()
            }
            Self::Abs(inner) => Some(inner.at(point, tolerance)?.abs()),
            Self::Min(terms) => all_at(terms, point, tolerance)?.into_iter().min(),
            Self::Max(terms) => all_at(terms, point, tolerance)?.into_iter().max(),
            Self::Piecewise { argument, points, goes_on, side_of_jump } => {
                let x = argument.at(point, tolerance)?;
                let mut listed = points.iter().filter(|listed| listed.0 == x);
                if let Some((_, y)) = if side_of_jump.is_some_and(|side| point[side] == 1) {
                    listed.next_back()
                } else {
                    listed.next()
                } {
                    return Some(y.clone());
                }
                let before = points.iter().filter(|listed| listed.0 < x).count();
                let [(x0, y0), (x1, y1)] = &points[before.clamp(1, points.len() - 1) - 1..][..2]
                else {
                    return None;
                };
                match (x0 == x1, before) {
                    _ if !goes_on && (before == 0 || before == points.len()) => None,
                    (true, 0) => Some(y0.clone()),
                    (true, _) => Some(y1.clone()),
                    (false, _) => Some((x - x0) * (y1 - y0) / (x1 - x0) + y0),
                }
            }
            Self::Product(binary, factor) => Some(factor.at(point, tolerance)? * &point[*binary]),
            Self::Truth(rule, open) => {
                let [may_fail, may_hold] = rule.outcomes(point, tolerance)?;
                Some(
                    u8::from(may_hold && (!may_fail || open.is_some_and(|open| point[open] == 1)))
                        .into(),
                )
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
            Self::Piecewise { argument, points, goes_on: false, .. } => {
                argument.expression(x).piecewise(points)
            }
            Self::Piecewise { argument, points, .. } => argument.expression(x).extrapolate(points),
            Self::Product(binary, factor) => x[*binary].times(factor.expression(x)),
            Self::Truth(rule, _) => rule.comparison(x).into(),
        }
    }
}

impl Rule {
    /// Whether it may count as failing, and as holding. Only a tolerance allows both. `None` outside the
    /// points of a piecewise function, whether or not its part is in force.
    fn outcomes(&self, point: &[Rational], tolerance: &Rational) -> Option<[bool; 2]> {
        let certainly = |holds: bool| [!holds, holds];
        let either = |[one_fails, one_holds]: [bool; 2], [other_fails, other_holds]: [bool; 2]| {
            [one_fails && other_fails, one_holds || other_holds]
        };
        let not = |[fails, holds]: [bool; 2]| [holds, fails];
        let of = |rule: &Self| rule.outcomes(point, tolerance);
        Some(match self {
            Self::Compare(term, way, side) => {
                let margin = tolerance * (side - term.constant()).abs().max(Rational::ONE);
                let excess = term.at(point, tolerance)? - side;
                let holds = excess.is_zero() || (excess > 0) == (*way > 0) && *way != 0;
                [!holds, holds || excess.abs() <= margin]
            }
            Self::Is(binary) => certainly(point[*binary] == 1),
            Self::When(binary, is_on, rule) => {
                either(certainly(point[*binary].is_zero() == *is_on), of(rule)?)
            }
            Self::Or(left, right) => either(of(left)?, of(right)?),
            Self::And(left, right) => not(either(not(of(left)?), not(of(right)?))),
            Self::Not(rule) => not(of(rule)?),
            Self::Implies(condition, consequence) => either(not(of(condition)?), of(consequence)?),
            Self::Iff(left, right) => {
                let (left, right) = (of(left)?, of(right)?);
                [
                    left[0] && right[1] || left[1] && right[0],
                    left[0] && right[0] || left[1] && right[1],
                ]
            }
            Self::AllDifferent(terms) => {
                let values = all_at(terms, point, tolerance)?;
                certainly((0..values.len()).all(|at| !values[..at].contains(&values[at])))
            }
            Self::Sos(width, terms) => {
                let values = all_at(terms, point, tolerance)?;
                certainly((0..values.len()).all(|at| {
                    values[at].is_zero() || values.iter().skip(at + width).all(Rational::is_zero)
                }))
            }
        })
    }

    fn comparison(&self, x: &[Variable]) -> Comparison {
        let items =
            |terms: &[Term]| terms.iter().map(|term| term.expression(x)).collect::<Vec<_>>();
        match self {
            Self::Is(binary) => x[*binary].into(),
            Self::Not(rule) => !rule.comparison(x),
            Self::Implies(condition, consequence) => {
                condition.comparison(x).implies(consequence.comparison(x))
            }
            Self::Iff(left, right) => left.comparison(x).iff(right.comparison(x)),
            Self::AllDifferent(terms) => Comparison::all_different(items(terms)),
            Self::Sos(1, terms) => Comparison::sos1(items(terms)),
            Self::Sos(_, terms) => Comparison::sos2(items(terms)),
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

/// States the ranges of the integers under every choice of the binaries, where no big M follows from them.
fn hide_bounds(model: &mut Model, x: &[Variable]) {
    for &integer in &x[..2] {
        let (Some(least), Some(most)) = model.bounds(integer).unwrap() else { unreachable!() };
        model.set_bounds(integer, ..).unwrap();
        for case in 0..4 {
            let [a, b] = [0, 1].map(|bit| {
                if case >> bit & 1 == 1 {
                    Comparison::from(x[BINARIES[bit]])
                } else {
                    !Comparison::from(x[BINARIES[bit]])
                }
            });
            model.add_constraint(
                "",
                a.implies(
                    b.implies(integer.greater_than(&least - 1).and(integer.less_than(&most + 1))),
                ),
            );
        }
    }
}

/// Solves one model, and compares it with direct evaluation. Tells whether it has a solution.
pub fn check(draw: Draw) -> Result<bool, String> {
    let unit = [Rational::ONE, Rational::new(2, 3), Rational::new(999_983, 1_000_003)]
        [draw(0, 2) as usize]
        .clone();

    // A tolerance this wide changes which whole points are feasible, if the data is fine enough to count as rounded.
    let (has_tolerance, has_bounds) = (draw(0, 3) == 0, draw(0, 2) > 0);
    let mut dice =
        Dice { draw, unit, has_tolerance, is_whole: false, may_be_invalid: false, open_values: 0 };
    let tolerance = Rational::new(has_tolerance.into(), 20);
    let mut rules: Vec<Rule> = (0..dice.whole(1, 3)).map(|_| dice.rule(2, 2)).collect();

    let (mut model, mut x, mut choices) = (Model::new(), Vec::new(), Vec::new());
    for at in 0..2 {
        let least = dice.whole(-3, 0);
        let most = if dice.whole(0, 9) == 0 { least } else { dice.whole(1, 3) };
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

    if !has_bounds {
        hide_bounds(&mut model, &x);
    }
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

    let open_values = vec![vec![Rational::ZERO, Rational::ONE]; dice.open_values.min(MOST_OPEN)];
    let rank = |point: &Vec<Rational>| {
        let mut values = all_at(&goals, point, &tolerance)?;
        values[0] += &point[BINARIES[0]] * rewards[0] + &point[BINARIES[1]] * rewards[1];
        rules
            .iter()
            .all(|rule| rule.outcomes(point, &tolerance).is_some_and(|[_, holds]| holds))
            .then_some(values)
    };
    let best_of = |choices: &[Vec<Rational>]| {
        every_point(&[choices, &open_values].concat()).iter().filter_map(rank).min()
    };
    let best = best_of(&choices);
    let found = match model.solve() {
        Ok(solution) => {
            model.verify(solution.certificate()).map_err(|fault| format!("{fault}\n{model}"))?;
            let values = best_of(&x.iter().map(|&x| vec![solution[x].clone()]).collect::<Vec<_>>());
            let is_reported = |values: &Vec<Rational>| values[0] == solution.objective();
            Some(
                values
                    .filter(is_reported)
                    .ok_or_else(|| format!("{solution:?} is no solution of\n{model}"))?,
            )
        }
        Err(Error::InvalidModel(fault))
            if dice.may_be_invalid && fault.cause().contains("`z` is continuous") =>
        {
            return Ok(false);
        }
        Err(Error::Infeasible(_)) => None,
        Err(other) => return Err(format!("{other}\n{model}")),
    };
    // Under a tolerance, a gain that is only what the finest unit lacks of 1 may count as rounding.
    let is_rounding = |(found, best): (&Vec<Rational>, &Vec<Rational>)| {
        (&found[0] - &best[0]).to_f64().abs() < MOST_ROUNDING
    };
    if found == best || has_tolerance && found.as_ref().zip(best.as_ref()).is_some_and(is_rounding)
    {
        Ok(best.is_some())
    } else {
        Err(format!("{found:?} in place of {best:?} for\n{model}"))
    }
}
