//! Models built in parts.

use std::collections::HashMap;

use inline_lp::{Constraint, Error, Expression, Family, FamilyKey, Model, Variable, lp};

fn add_store(model: &mut Model, name: &str, size: f64, n: usize) -> Vec<Expression> {
    let part = lp! {
        extend model named name;
        var fill[t in 0..n] in -2..=2;
        subject to room[t in 0..n]: 0 <= sum(fill[k] for k in 0..=t) <= size;
    };
    part.fill.values().map(Expression::from).collect()
}

#[test]
fn parts_share_a_model_and_prefix_their_names() {
    let (price, n) = ([1, 2, 9], 3);
    let mut model = Model::new();
    let (a, b) = (add_store(&mut model, "cellar", 1.0, n), add_store(&mut model, "barn", 9.0, n));
    lp! { extend &mut model; use a, b; minimize sum(price[t] * (a[t] + b[t]) for t in 0..a.len()) };
    let s = model.solve().unwrap();
    assert_eq!((s.objective(), s.evaluate(&a[0]).unwrap()), ((-8 - 16).into(), 1.into()));
    assert!(model.find_constraint("barn.room[2]").is_some());
    let spare = model.add_variable("spare", 0..);
    assert_eq!(model.variable_name(spare).unwrap(), "spare");
    assert!(model.find_variable("cellar.fill[0]").is_some());
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Shift {
    Day,
}

impl FamilyKey for Shift {}

struct Crew {
    hours: Family<(String, Shift), Variable>,
    pay: Family<usize, Expression>,
    cap: Family<&'static str, Constraint>,
    on: Variable,
}

fn add_crew(model: &mut Model) -> Crew {
    let names = ["Ada".to_owned()];
    let part = lp! {
        extend model;
        var hours[name in &names, shift in [Shift::Day]];
        var on: binary;
        let pay[rate in 1..3] = rate * max(sum(hours), 1);
        subject to cap[name in ["Ada"]]: hours[name, Shift::Day] <= 8;
    };
    Crew { hours: part.hours, pay: part.pay, cap: part.cap, on: part.on }
}

#[test]
fn the_whole_language_works_on_used_values() {
    let mut model = Model::new();
    let crews = [add_crew(&mut model), add_crew(&mut model)];
    let flags: HashMap<u8, Variable> = HashMap::from([(0, crews[0].on), (1, crews[1].on)]);
    let part = lp! {
        extend &mut model named format_args!("week{}", 1);
        use crews, flags, first = crews[0].hours;
        let total = sum(sum(crew.hours) for crew in &crews);
        minimize cost: sum(rate * crew.pay[2] for (crew, rate) in crews.iter().zip([1, 3])) + sum(flags);
        then maximize first["Ada", Shift::Day];
        subject to
            total >= 12;
            for crew in &crews { !crew.on => sum(crew.hours) <= 0; }
            crews[1].on => abs(first["Ada", Shift::Day] - 4) <= 3;
    };
    let s = model.solve().unwrap();
    assert_eq!(
        [s.objective(), s.evaluate(&part.cost).unwrap(), s.evaluate(part.total).unwrap()],
        [46, 46, 12]
    );
    assert_eq!(s.constraint(crews[0].cap["Ada"]).unwrap().slack(), 1);
}

#[test]
fn a_part_extends_a_problem() {
    let mut problem = lp! { var x[i in 0..2] in 0..=5; let both = sum(x); maximize both };
    let cut = lp! {
        extend problem.model_mut();
        use h = problem.handles();
        var bonus: integer in 0..=2;
        maximize bonus;
        subject to cut: h.both + 2 bonus <= 3; 1 <= h.x[0];
    };
    let s = problem.solve().unwrap();
    assert_eq!([s.objective(), s.value(cut.bonus).unwrap(), s.both], [3, 0, 3]);
}

#[test]
fn a_conflict_names_the_part_and_its_line() {
    let mut model = Model::new();
    let fill = add_store(&mut model, "cellar", 1.0, 2);
    let line = line!() + 1;
    lp! { extend &mut model named "order"; use fill; sum(fill) >= 2 };
    let Err(Error::Infeasible(infeasible)) = model.solve() else { panic!() };
    let conflict = infeasible.conflict().to_string();
    assert!(
        conflict.contains("cellar.room[1]: 0 <= cellar.fill[0] + cellar.fill[1] <= 1"),
        "{conflict}"
    );
    assert!(conflict.contains(&format!(
        "order #3: cellar.fill[0] + cellar.fill[1] >= 2    at {}:{line}",
        file!()
    )));
}

#[test]
fn mistakes_in_a_part_make_the_model_invalid() {
    let fault = |add: fn(&mut Model, &[Expression])| {
        let mut model = Model::new();
        let fill = add_store(&mut model, "", 1.0, 2);
        add(&mut model, &fill);
        let Err(Error::InvalidModel(fault)) = model.solve() else { panic!() };
        fault.to_string()
    };
    let opposite = fault(|model, fill| {
        lp! { extend model; use fill; minimize fill[0] };
        lp! { extend model named "sales"; use fill; maximize fill[1] };
    });
    assert!(opposite.contains("part `sales`") && opposite.contains("opposite sense"), "{opposite}");
    let foreign = fault(|model, _| {
        let other = add_store(&mut Model::new(), "", 1.0, 1);
        lp! { extend model; use other; c: other[0] <= 1 };
    });
    assert!(foreign.contains("`c`") && foreign.contains("another model"), "{foreign}");
    let missing = fault(|model, fill| {
        lp! { extend model; use fill; [t in 0..2]: fill[t] >= fill[t - 1] };
    });
    assert!(missing.contains("`fill[t - 1]`"), "{missing}");
    let not_binary = fault(|model, fill| {
        lp! { extend model; use fill; fill[0] => fill[1] <= 0 };
    });
    assert!(not_binary.contains("not a binary"), "{not_binary}");
}

#[test]
fn a_part_that_leaves_early_changes_nothing() {
    fn add(model: &mut Model, limit: &str) -> Result<(), std::num::ParseIntError> {
        lp! { extend model; var x; maximize x; subject to x >= 1; 2x <= abs(x) + limit.parse::<i32>()? };
        Ok(())
    }
    let mut model = lp! { maximize y; y <= 1 }.into_model();
    let before = model.to_string();
    assert!(add(&mut model, "many").is_err());
    assert_eq!((model.to_string(), model.solve().unwrap().objective()), (before, 1.into()));
}

struct Unit {
    rebate: f64,
    most: u8,
    power: Vec<Variable>,
}

#[test]
fn a_used_struct_may_hold_numbers_beside_its_handles() {
    let mut model = Model::new();
    let units = [Unit { rebate: 0.25, most: 4, power: vec![model.add_variable("power", 0..)] }];
    let twice = |t: usize| 2 * units[0].power[t];
    lp! {
        extend &mut model;
        use units, twice;
        var spare in 0..=units[0].most;
        maximize sum((1 - unit.rebate) * (unit.power[0] + 4) for unit in &units) + units[0].rebate * spare;
        subject to units[0].most * units[0].power[0] + abs(twice(0) - 1) <= if units.len() > 9 { 0 } else { 47 / 2 };
    };
    assert_eq!(model.solve().unwrap().objective(), 6 + 1);

    let by_name = HashMap::from([("a", &units[0])]);
    let (mut second, mut third) = (model.clone(), model.clone());
    lp! { extend &mut model; use units; units[1].power[0] <= 1 };
    lp! { extend &mut second; use by_name; by_name["b"].power[0] <= 1 };
    lp! { extend &mut third; use by_name; [t in 0..1]: by_name["a"].power[t - 1] <= 1 };
    for model in [model, second, third] {
        assert!(model.solve().unwrap_err().to_string().contains("has no key"));
    }
}

#[test]
fn a_named_objective_follows_edits_and_additions() {
    let mut problem = lp! { var x, y in 0..=10; maximize profit: 2x; then maximize rest: y };
    let x = problem.handles().x;
    problem.model_mut().set_cost(x, 5).unwrap();
    lp! { extend problem.model_mut(); maximize 1; then maximize 2 };
    let s = problem.solve().unwrap();
    assert_eq!([s.profit, s.rest], [51, 12]);
}
