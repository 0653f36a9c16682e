//! Functions and logic, against direct evaluation at every point of small integer boxes.

use lp_core::{
    Certificate, Change, Comparison, Error, Expression, Format, Model, Rational, Tableau, Variable,
};

struct Dice(u64);

impl Dice {
    fn range(&mut self, low: i64, high: i64) -> i64 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        low + (self.0 >> 33) as i64 % (high - low + 1)
    }

    fn weight(&mut self) -> i64 {
        [-3, -2, -1, 1, 2, 3][self.range(0, 5) as usize]
    }
}

/// Two integers, and then two binaries.
const BOX: [(i64, i64); 4] = [(-3, 3), (-1, 4), (0, 1), (0, 1)];

enum Tree {
    Linear([i64; 2], i64),
    Sum(i64, Box<Tree>, i64, Box<Tree>),
    Abs(Box<Tree>),
    Min(Vec<Tree>),
    Max(Vec<Tree>),
    Piecewise(Box<Tree>, Vec<(i64, i64)>),
}

impl Tree {
    fn random(dice: &mut Dice, depth: u32) -> Self {
        let inner = |dice: &mut Dice| Self::random(dice, depth - 1);
        let several = |dice: &mut Dice| (0..dice.range(1, 3)).map(|_| inner(dice)).collect();
        match if depth == 0 { 0 } else { dice.range(0, 6) } {
            0 => Self::Linear([dice.range(-2, 2), dice.range(-2, 2)], dice.range(-3, 3)),
            1 | 2 => {
                Self::Sum(dice.weight(), inner(dice).into(), dice.weight(), inner(dice).into())
            }
            3 => Self::Abs(inner(dice).into()),
            4 => Self::Min(several(dice)),
            5 => Self::Max(several(dice)),
            _ => {
                let mut x = dice.range(-20, -2);
                let mut points = Vec::new();
                for _ in 0..dice.range(2, 5) {
                    points.push((x, dice.range(-6, 6)));
                    x += dice.range(2, 14);
                }
                Self::Piecewise(inner(dice).into(), points)
            }
        }
    }

    /// `None` outside the points of a piecewise function.
    fn at(&self, point: &[i64]) -> Option<Rational> {
        let all =
            |trees: &[Tree]| trees.iter().map(|tree| tree.at(point)).collect::<Option<Vec<_>>>();
        match self {
            Self::Linear([a, b], c) => Some((a * point[0] + b * point[1] + c).into()),
            Self::Sum(a, left, b, right) => Some(left.at(point)? * *a + right.at(point)? * *b),
            Self::Abs(inner) => Some(inner.at(point)?.abs()),
            Self::Min(trees) => all(trees)?.into_iter().min(),
            Self::Max(trees) => all(trees)?.into_iter().max(),
            Self::Piecewise(inner, points) => {
                let x = inner.at(point)?;
                let pair = points.windows(2).find(|pair| x >= pair[0].0 && x <= pair[1].0)?;
                let ((x0, y0), (x1, y1)) = (pair[0], pair[1]);
                Some((x - x0) * Rational::new(y1 - y0, x1 - x0) + y0)
            }
        }
    }

    fn expression(&self, x: &[Variable]) -> Expression {
        match self {
            Self::Linear([a, b], c) => x[0] * *a + x[1] * *b + *c,
            Self::Sum(a, left, b, right) => left.expression(x) * *a + right.expression(x) * *b,
            Self::Abs(inner) => inner.expression(x).abs(),
            Self::Min(trees) => Expression::min_of(trees.iter().map(|tree| tree.expression(x))),
            Self::Max(trees) => Expression::max_of(trees.iter().map(|tree| tree.expression(x))),
            Self::Piecewise(inner, points) => inner.expression(x).piecewise(points),
        }
    }
}

enum Rule {
    Compare(Tree, i64, i64),
    Between(Tree, Tree, Tree),
    When(usize, bool, Box<Rule>),
    Or(Box<Rule>, Box<Rule>),
    And(Box<Rule>, Box<Rule>),
}

impl Rule {
    fn random(dice: &mut Dice, depth: u32) -> Self {
        let inner = |dice: &mut Dice| Box::new(Self::random(dice, depth - 1));
        match dice.range(0, if depth == 0 { 2 } else { 8 }) {
            0 | 1 => Self::Compare(Tree::random(dice, 2), dice.range(-1, 1), dice.range(-4, 6)),
            2 => Self::Between(Tree::random(dice, 0), Tree::random(dice, 1), Tree::random(dice, 1)),
            3 | 4 => Self::When(dice.range(2, 3) as usize, dice.range(0, 1) == 1, inner(dice)),
            5..=7 => Self::Or(inner(dice), inner(dice)),
            _ => Self::And(inner(dice), inner(dice)),
        }
    }

    fn holds(&self, point: &[i64]) -> Option<bool> {
        Some(match self {
            Self::Compare(tree, way, side) => {
                let order = tree.at(point)?.cmp(&(*side).into());
                order.is_eq() || order as i64 == *way
            }
            Self::Between(low, middle, high) => {
                (low.at(point)?..=high.at(point)?).contains(&middle.at(point)?)
            }
            Self::When(flag, is_on, rule) => rule.holds(point)? | ((point[*flag] == 1) != *is_on),
            Self::Or(left, right) => left.holds(point)? | right.holds(point)?,
            Self::And(left, right) => left.holds(point)? & right.holds(point)?,
        })
    }

    fn comparison(&self, x: &[Variable]) -> Comparison {
        match self {
            Self::Compare(tree, -1, side) => tree.expression(x).at_most(*side),
            Self::Compare(tree, 0, side) => tree.expression(x).equal_to(*side),
            Self::Compare(tree, _, side) => tree.expression(x).at_least(*side),
            Self::Between(low, middle, high) => {
                middle.expression(x).between(low.expression(x), high.expression(x))
            }
            Self::When(flag, true, rule) => rule.comparison(x).when(x[*flag]),
            Self::When(flag, false, rule) => rule.comparison(x).unless(x[*flag]),
            Self::Or(left, right) => left.comparison(x).or(right.comparison(x)),
            Self::And(left, right) => left.comparison(x).and(right.comparison(x)),
        }
    }
}

fn points(bounds: &[(i64, i64)]) -> Vec<Vec<i64>> {
    bounds.iter().fold(vec![Vec::new()], |points, &(low, high)| {
        points
            .iter()
            .flat_map(|point| (low..=high).map(move |next| [&point[..], &[next]].concat()))
            .collect()
    })
}

/// With `by_rows`, the box follows only from rows that propagation cannot take apart.
fn boxed(by_rows: bool) -> (Model, Vec<Variable>) {
    let mut model = Model::new();
    let x: Vec<_> =
        (0..4).map(|at| model.add_integer(format!("x{at}"), BOX[at].0..=BOX[at].1)).collect();
    if by_rows {
        let (sum, difference) =
            (model.add_variable("sum", ..), model.add_variable("difference", ..));
        model.add_constraint("", sum.equal_to(x[0] + x[1]));
        model.add_constraint("", difference.equal_to(x[0] - x[1]));
        for (at, sign) in [(0, 1), (1, -1)] {
            model.set_bounds(x[at], ..).unwrap();
            model.add_constraint(
                "",
                (sum + sign * difference).between(2 * BOX[at].0, 2 * BOX[at].1),
            );
        }
    }
    (model, x)
}

#[test]
fn random_nestings_have_the_optimum_of_direct_evaluation() {
    let (mut solved, mut infeasible) = (0, 0);
    for seed in 0..400 {
        let mut dice = Dice(seed);
        let rules: Vec<_> = (0..dice.range(1, 2)).map(|_| Rule::random(&mut dice, 2)).collect();
        let goals = [Tree::random(&mut dice, 2), Tree::random(&mut dice, 1)];
        let (mut model, x) = boxed(seed % 4 == 3);
        let handles: Vec<_> =
            rules.iter().map(|rule| model.add_constraint("", rule.comparison(&x))).collect();
        model.minimize(goals[0].expression(&x));
        model.then_maximize(goals[1].expression(&x));
        let rank = |point: &Vec<i64>| {
            let is_feasible = rules.iter().all(|rule| rule.holds(point) == Some(true));
            Some((goals[0].at(point)?, -goals[1].at(point)?)).filter(|_| is_feasible)
        };
        match (model.solve(), points(&BOX).iter().filter_map(rank).min()) {
            (Ok(s), Some(best)) => {
                let point = x.iter().map(|&x| s.value(x).unwrap().to_i64().unwrap()).collect();
                assert_eq!((rank(&point), s.objective()), (Some(best.clone()), best.0), "{model}");
                assert_eq!(s.evaluate(goals[1].expression(&x)).unwrap(), -best.1);
                assert!(handles.iter().all(|&rule| s.constraint(rule).unwrap().slack() >= 0));
                model.verify(s.certificate()).unwrap();
                solved += 1;
            }
            (Err(Error::Infeasible(_)), None) => infeasible += 1,
            (found, expected) => panic!("seed {seed}: {found:?} but {expected:?}\n{model}"),
        }
    }
    assert!(solved > 200 && infeasible > 10, "{solved} {infeasible}");
}

#[test]
fn every_point_is_feasible_exactly_if_the_rule_holds_there() {
    for seed in 1000..1040 {
        let rule = Rule::random(&mut Dice(seed), 2);
        let (mut model, x) = boxed(false);
        model.add_constraint("rule", rule.comparison(&x));
        // The file keeps the big Ms of the whole box, which fixing a point would otherwise shrink.
        let written = model.write(Format::Lp).unwrap();
        let mut flat = Model::read(written.text.as_bytes()).unwrap().model;
        for point in points(&BOX) {
            for (at, value) in point.iter().enumerate() {
                flat.set_bounds(flat.find_variable(&format!("x{at}")).unwrap(), value..=value)
                    .unwrap();
            }
            assert_eq!(
                flat.solve().is_ok(),
                rule.holds(&point) == Some(true),
                "{point:?}\n{model}"
            );
        }
    }
}

#[test]
fn a_conflict_names_rules_that_conflict_and_are_all_needed() {
    let mut checked = 0;
    for seed in 2000..2150 {
        let mut dice = Dice(seed);
        let rules: Vec<_> = (0..4).map(|_| Rule::random(&mut dice, 1)).collect();
        let (mut model, x) = boxed(false);
        for rule in &rules {
            model.add_constraint("", rule.comparison(&x));
        }
        let Err(Error::Infeasible(infeasible)) = model.solve() else { continue };
        let conflict = infeasible.conflict();
        let members: Vec<_> = conflict.constraints().map(|member| &rules[member.index()]).collect();
        let mut bounds = [(-9, 9), (-9, 9), (0, 1), (0, 1)];
        conflict.lower_bounds().for_each(|x| bounds[x.index()].0 = BOX[x.index()].0);
        conflict.upper_bounds().for_each(|x| bounds[x.index()].1 = BOX[x.index()].1);
        let satisfies =
            |point: &Vec<i64>| members.iter().all(|rule| rule.holds(point) == Some(true));
        assert!(!points(&bounds).iter().any(satisfies), "{conflict}");
        assert!(!format!("{conflict} {infeasible}").contains("helper"));
        checked += usize::from(conflict.is_irreducible() && members.len() < rules.len());
    }
    assert!(checked > 20, "{checked}");
}

fn two_free_variables() -> (Model, Variable, Variable) {
    let mut model = Model::new();
    let (x, y) = (model.add_variable("x", ..), model.add_variable("y", ..));
    (model, x, y)
}

#[test]
fn convex_uses_stay_linear_and_keep_their_duals() {
    let (mut model, x, y) = two_free_variables();
    let tariff = [(0, 1), (2, 2), (10, 26)];
    model
        .minimize((x - 7).abs().piecewise(tariff) + (y - 1).abs().abs().max(2 * x - 20) - y.min(0));
    let cap = model.add_constraint("cap", x.abs().max(y - 50).at_most(4));
    let s = model.solve().unwrap();
    assert!(matches!(s.certificate(), Certificate::Optimal { .. }));
    assert_eq!((s.objective(), s.constraint(cap).unwrap().dual()), (5.into(), (-3).into()));
    let sensitivity = s.sensitivity().unwrap();
    assert!(sensitivity.is_unique());
    assert_eq!(sensitivity.rhs_range(cap).unwrap().upper().unwrap(), 5);
    assert!(!format!("{s} {s:?} {sensitivity} {model}").contains("helper"));
    assert!(Tableau::new(&model).is_ok());

    model.set_rhs(cap, 3).unwrap();
    assert_eq!(model.solve().unwrap().objective(), 8);
}

#[test]
fn a_missing_bound_is_no_error_and_an_edit_derives_the_big_m_again() {
    let (mut model, x, y) = two_free_variables();
    let on = model.add_binary("on");
    model.maximize(x - on);
    model.add_constraint("idle", x.at_most(0).unless(on));
    assert!(matches!(model.solve(), Err(Error::Unbounded(_))));

    model.add_constraint("", x.at_most(y));
    let cap = model.add_constraint("cap", y.at_most(10));
    for limit in [10, 1_000_000, 3] {
        model.set_rhs(cap, limit).unwrap();
        let s = model.solve().unwrap();
        assert_eq!(
            (s.objective(), s.constraint(cap).unwrap().dual()),
            ((limit - 1).into(), 1.into())
        );
    }
    model.set_bounds(on, 0..=2).unwrap();
    assert!(model.solve().unwrap_err().to_string().contains("not a binary"));
}

#[test]
fn limits_are_found_through_alternatives_and_differences() {
    let mut model = Model::new();
    let make = model.add_variable("make", 0..);
    model.maximize(make);
    model.add_constraint("", make.equal_to(0).or(make.between(20, 50)));
    assert_eq!(model.solve().unwrap().objective(), 50);

    let (mut model, x, y) = two_free_variables();
    model.add_constraint("", (x - y).between(-3, 2));
    model.maximize(x.max(y) - x + (x - y).abs());
    assert_eq!(model.solve().unwrap().objective(), 6);
}

#[test]
fn a_conflict_keeps_the_constraint_that_a_big_m_came_from() {
    let (mut model, x, _) = two_free_variables();
    let on = model.add_binary("on");
    let cap = model.add_constraint("cap", x.between(0, 10));
    model.add_constraint("idle", x.equal_to(0).unless(on));
    let need = model.add_constraint("need", (x - 30).abs().at_most(8));
    let Err(Error::Infeasible(infeasible)) = model.solve() else { panic!() };
    let conflict = infeasible.conflict();
    assert!(conflict.constraints().eq([cap, need]) && conflict.is_irreducible());
    assert_eq!(conflict.shortfall().unwrap(), 12);
    assert!(conflict.to_string().contains("need: abs(x - 30) <= 8"));
}

#[test]
fn bad_functions_are_invalid() {
    let fault = |make: fn(Variable) -> Expression| {
        let (mut model, x, _) = two_free_variables();
        model.add_constraint("c", make(x).at_most(1));
        model.solve().unwrap_err().to_string()
    };
    assert!(fault(|x| x.piecewise([(0, 0), (5, 1), (4, 2)])).contains("rising x"));
    assert!(fault(|_| Expression::max_of(Vec::<Variable>::new())).contains("empty"));
    assert!(fault(|x| (x + f64::NAN).abs()).contains("NaN"));
    assert!(fault(|_| Model::new().add_binary("b").abs()).contains("another model"));
}

#[test]
fn functions_may_nest_as_deep_as_a_loop_is_long() {
    let (mut model, x, _) = two_free_variables();
    let mut stock = Expression::from(x);
    for _ in 0..50_000 {
        stock = (stock.clone() + 1).max(0).min(stock + 1);
    }
    model.add_constraint("", x.equal_to(2));
    assert_eq!(model.solve().unwrap().evaluate(&stock).unwrap(), 50_002);
}

#[test]
fn a_later_objective_breaks_ties_and_is_missed_in_a_file() {
    let mut model = Model::new();
    let (x, y) = (model.add_variable("x", 0..), model.add_variable("y", 0..));
    let total = model.add_constraint("total", (x + y).at_most(10));
    model.maximize(x + y);
    model.then_minimize((x - 3).abs());
    let s = model.solve().unwrap();
    let found = [s.objective(), s.value(x).unwrap(), s.constraint(total).unwrap().dual()];
    assert_eq!(found, [10, 3, 1]);
    model.verify(s.certificate()).unwrap();
    assert!(s.sensitivity().unwrap_err().to_string().contains("ranked"));
    let changes = model.write(Format::Lp).unwrap().changes;
    assert!(changes.iter().any(|change| matches!(change, Change::Omitted { .. })));

    let z = model.add_variable("z", 0..);
    model.then_maximize(z);
    let Err(Error::Unbounded(unbounded)) = model.solve() else { panic!() };
    assert!(unbounded.to_string().contains("objective number 3 rises"));
    model.verify(unbounded.certificate()).unwrap();
}

#[test]
fn limits_follow_a_long_chain_of_functions_and_conditions() {
    let mut model = Model::new();
    let mut level = model.add_variable("", 0..=0);
    for step in 0..600 {
        let next = model.add_variable("", ..);
        if step % 2 == 0 {
            let flow = model.add_variable("", -1..=1);
            model.add_constraint("", next.equal_to((level + flow).max(0)));
        } else {
            let on = model.add_binary("");
            model.add_constraint("", next.equal_to(level + 1).when(on));
            model.add_constraint("", next.equal_to(level).unless(on));
        }
        level = next;
    }
    let probe = model.add_binary("probe");
    model.add_constraint("last", level.at_most(0).unless(probe));
    // Each step can add at most 1, so that is the big M.
    assert!(model.write(Format::Lp).unwrap().text.contains("- 600 probe <= 0"));
}
